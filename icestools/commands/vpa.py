"""`icestools vpa`."""

import numpy as np

from icestools.assessment import vpa
from icestools.assessment.cohorts import Assessed
from icestools.commands.base import Command, Run
from icestools.commands.loading import catches as loading
from icestools.commands.loading.catches import CatchData
from icestools.core.arrays import Array, span
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.settings import vpa as s
from icestools.settings.model import Settings


def work(run: Run) -> None:
    data, settings = loading.load_catches(run, s.RANGES), run.settings
    if settings[s.SEPARABLE]:
        assessed, said = _separable(run, data)
        loading.hand_on(run, data, assessed, "Separable VPA", said)
        return
    exact, (last_f, last_source), (oldest_f, oldest_source) = (
        settings[s.EXACT],
        _last_f(data, settings),
        _oldest_f(data, settings),
    )
    said = [
        "The catch equation is solved exactly." if exact else "Pope's approximation to the catch equation.",
        f"F in the last year: {last_source}. F at the oldest true age: {oldest_source}. Nothing is tuned.",
    ]
    loading.hand_on(
        run, data, vpa.untuned(data.catches, last_f, oldest_f, exact), "VPA" if exact else "Cohort analysis", said
    )


def _from_file(data: CatchData, role: Role, years: range, ages: range, way_out: str) -> tuple[Array, str]:
    table = data.stock.tables.get(role)
    values = table.at(years, ages).ravel() if table else np.zeros(1)
    if table is None or not ((values > 0) & (values <= 20)).all():
        raise InputError(
            f"{table.source if table else data.stock.source}: expected {role}, above 0 for {span(years)} at age "
            f"{span(ages)}; found {'gaps' if table else 'no such file'}.\n{way_out}"
        )
    return values, table.source


def _last_f(data: CatchData, settings: Settings) -> tuple[Array, str]:
    ages, given = data.catches.ages[:-1], settings.get(s.LAST_F)
    if not given:
        values, source = _from_file(
            data,
            Role.F_LAST_YEAR,
            data.catches.years[-1:],
            ages[:-1],
            "List a type 10 file, or give --last-f AGE=F,...",
        )
        return np.append(values, values[-1]), source
    if ages.start not in given:
        raise InputError(
            f"last_f: expected a value for age {ages.start}, found {span(given)}.\nStart with the first age."
        )
    return np.array([given[max(key for key in given if key <= age)] for age in ages]), "given"


def _oldest_f(data: CatchData, settings: Settings) -> tuple[Array | vpa.YoungerAges, str]:
    years, ages = data.catches.years, data.catches.ages
    if count := settings.get(s.OLDEST_AGES):
        factor = settings[s.OLDEST_FACTOR]
        return vpa.YoungerAges(count, factor), f"{factor:g} x the mean F of ages {span(ages[:-2][-count:])}"
    if given := settings.get(s.OLDEST_F):
        return np.full(len(years), given), f"{given:g}"
    return _from_file(
        data, Role.F_OLDEST_AGE, years, ages[-2:-1], "List a type 9 file, or give --oldest-f or --oldest-ages."
    )


def _separable(run: Run, data: CatchData) -> tuple[Assessed, list[str]]:
    settings, years, ages = run.settings, data.catches.years, data.catches.ages[:-1]
    reference, last_f, oldest = settings[s.REF_AGE], settings[s.TERMINAL_F], settings[s.TERMINAL_S]
    if reference not in ages[:-1]:
        raise InputError(
            f"ref_age: expected an age of {span(ages[:-1])}, found {reference}.\nChoose a well-fished age."
        )
    fit = vpa.separable(data.catches, ages.index(reference), last_f, oldest, settings[s.MAXIT])
    if not fit.converged:
        warn(f"The separable fit did not fully converge in {fit.sweeps} sweeps. Raise maxit to see whether it matters.")
    run.figures.add("f_level", fit.level, year=years)
    run.figures.add("selection", fit.selection, age=ages)
    run.figures.add("residual", fit.residuals, year=years[:-1], age=ages[:-1])
    run.figures.add("sum_of_squares", squares := np.nansum(fit.residuals**2))
    run.about["separable"] = True
    return fit.assessed, [
        f"Selection is 1 at age {reference} and {oldest:g} at age {ages[-1]}; "
        f"F at age {reference} in {years[-1]} is {last_f:g}.",
        f"{fit.sweeps} sweeps; the sum of squared log catch-ratio residuals is {squares:.5g}.",
    ]


COMMAND = Command(
    "vpa",
    "Untuned cohort analysis, exact VPA or separable VPA of catch at age. The run's folder is an INPUT for stf and "
    "the other commands.",
    (
        "vpa index.txt --fbar 3-6 --exact --last-f 1=0.05,2=0.2,3=0.4 --oldest-ages 3",
        "vpa index.txt --fbar 3-6 --separable --first-year 2011 --ref-age 4 --terminal-f 0.4",
    ),
    (*s.ALL, *loading.SETTINGS),
    work,
)
