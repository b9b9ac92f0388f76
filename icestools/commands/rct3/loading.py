"""The series of `rct3`: from its own file, or from a stock's N and tuning data."""

from pathlib import Path

import numpy as np

from icestools.commands.loading.stock import wrong_kind
from icestools.commands.loading.surveys import place_of
from icestools.commands.rct3 import settings as s
from icestools.core.arrays import span
from icestools.core.stock import Role, Stock, Survey
from icestools.errors import InputError
from icestools.formats import rct3, stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.rct3 import Series
from icestools.formats.text.file import TextFile
from icestools.settings import catch_at_age as s_catches
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings

_OTHER_KINDS = (Kind.TUNING, Kind.SUMMARY, Kind.SEN, Kind.INPUTS, Kind.RESULTS, Kind.LOG, Kind.AGEPRO, Kind.PROST)


def load_series(path: Path, settings: Settings) -> tuple[Series, list[str]]:
    """The series, and sentences on where they came from."""
    path = stock_files.locate(path)
    if found := stock_files.read_stock(path):
        return _from_stock(found.with_results(settings.get(s_stock.N), None).stock, settings)
    file = TextFile.read(path)
    if kind_of(file) in _OTHER_KINDS and not rct3.is_csv(file):
        raise wrong_kind(file, "an RCT3 file, a CSV of year_class, vpa and indices, or a stock with N and tuning data")
    series, age = rct3.read_series(file), settings.get(s_recruits.AGE)
    at = "an age that is not stated: a forecast takes it as the stock's first" if age is None else f"age {age}"
    return series, [f"Year classes {span(series.year_classes)} of {path.name}, in its units, at {at}."]


def _chosen(stock: Stock, settings: Settings) -> list[Survey]:
    # With a tuning file of its own, xsa numbers other fleets than the stock's.
    if (tuned := settings.entries.get(s_catches.FLEETS.name)) and s_catches.TUNING.name not in settings.entries:
        settings.derive(s.FLEETS, tuned.value, "fleets under [xsa]")
    labels = settings.get(s.FLEETS) if stock.surveys else None
    places = {place_of(label, stock.surveys) for label in labels or ()}
    return [survey for place, survey in enumerate(stock.surveys) if place in places or not labels]


def _choice(settings: Settings) -> list[str]:
    said = []
    if settings.get(s.FLEETS) and not settings.is_given(s.FLEETS):
        said.append("Fleets: those chosen for xsa.")
    if trims := [one.key for one in (s_catches.FLEET_YEARS, s_catches.FLEET_AGES) if one.name in settings.entries]:
        said.append(f"Not applied here: {' and '.join(trims)} of xsa.")
    return said


def _from_stock(stock: Stock, settings: Settings) -> tuple[Series, list[str]]:
    n = stock.need(Role.N)
    settings.derive(s_recruits.AGE, n.age_range.start, n.source)
    age, oldest = settings[s_recruits.AGE], n.age_range[-1]
    if not n.age_range.start <= age < oldest:
        raise InputError(f"age: expected one of {span(n.age_range[:-1])}, as in {n.source}, found {age}.\nChange age.")
    # The last age may be a plus group, which is no year class.
    settings.derive(s.SURVEY_AGES, [0, min(age + 2, oldest - 1)], "age")
    ages = settings[s.SURVEY_AGES]
    # Catch per unit effort has no natural scale, so adding 1 to it would mean something else in every fleet.
    settings.derive(s.LOG_PLUS_ONE, False, "a tuning file")
    columns = [(survey, a) for survey in _chosen(stock, settings) for a in survey.catch.ages or () if a in ages]
    if not columns:
        found = "; ".join(f"{one.name} with ages {span(one.catch.ages or ()) or 'none'}" for one in stock.surveys)
        raise InputError(
            f"{stock.source}: expected tuning data for ages {span(ages)}, found {found or 'no tuning file'}.\n"
            "List a tuning file in the index, or change survey_ages."
        )
    # A row of N after the last F holds survivors and an assumed recruitment.
    last = min(table.years[-1] for table in (n, stock.tables.get(Role.F, n)))
    kept = range(n.years.start, last + 1 - settings[s.LEAVE_OUT])
    if not kept:
        raise InputError(f"leave_out: expected fewer than the years of {n.source} ({span(n.years)}).\nLower it.")
    classes = range(kept.start - age, max(last - age, *(one.catch.years[-1] - a for one, a in columns)) + 1)
    vpa = np.full(len(classes), np.nan)
    vpa[: len(kept)] = n.at(kept, range(age, age + 1))[:, 0]
    indices = np.hstack(
        [
            one.catch.holding(one.index).at(range(classes.start + a, classes.stop + a), range(a, a + 1))
            for one, a in columns
        ]
    )
    names = rct3.distinct([f"{one.name} age {a}" for one, a in columns])
    vpa, indices = (np.where(values > 0, values, np.nan) for values in (vpa, indices))
    first = "" if settings.is_given(s_recruits.AGE) else ", the stock's first,"
    dropped = f"; {span(range(kept.stop, last + 1))} left out as uncertain" if kept[-1] < last else ""
    return Series(stock.title or stock.source, list(classes), vpa, indices, names), [
        f"VPA recruits, in thousands: age {age}{first} of {n.source} in {span(kept)}{dropped}.",
        f"Indices: catch per unit effort at ages {span(sorted({a for _, a in columns}))}; a 0 counts as missing.",
        *_choice(settings),
    ]
