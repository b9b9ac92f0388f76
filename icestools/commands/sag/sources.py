"""Read each input of `sag` as what it offers: an assessment, a forecast or reference points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from icestools.commands import settings_file
from icestools.commands.loading.stock import aligned_stock, assessed_stock, stock_history, wrong_kind
from icestools.commands.loading.titles import name_in
from icestools.commands.sag import without_ages
from icestools.commands.sag.source import ASSESSMENT, FORECAST, POINTS, Source
from icestools.commands.shared.facts import history_facts
from icestools.commands.shared.record import STARTING_NUMBERS
from icestools.commands.stf.description import HIGH, LOW, StfDescription
from icestools.core.arrays import span
from icestools.core.history import Limits, from_summary
from icestools.core.intervals import ESTIMATED
from icestools.core.targets import BIOMASS_POINTS
from icestools.errors import InputError, collecting_warnings
from icestools.formats import aberdeen, stock_files, stored_run
from icestools.formats.kinds import SUMMARY_KINDS, kind_of
from icestools.formats.sag import SERIES, Terms
from icestools.formats.stock_writer import SUMMARY_FILE
from icestools.formats.text.file import TextFile
from icestools.reference_points.ices.conventions import rounded_biomass, rounded_f
from icestools.report.descriptions import StockHistory, StockRecruitPairs
from icestools.runs import files
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings

FROM_FORECAST = ("recruitment", "ssb")
_CATCHES = ("catch", "landings", "discards")


@dataclass(frozen=True, eq=False, kw_only=True)
class _RunFacts:
    """What is taken from the description of any command's run, under the names of its fields."""

    title: str
    history: StockHistory | None = None
    fbar: str = ""
    points: Mapping[str, float] = field(default_factory=dict)
    pairs: StockRecruitPairs | None = None
    peels: Sequence[str] | None = None
    sag: Terms | None = None

    @property
    def name(self) -> str:
        return self.title.partition(": ")[2]


def read_source(path: Path, settings: Settings) -> Source:
    source = _read_source(path, settings)
    if source.history and source.history.intervals_are_lower_bound:
        # The database would publish them as the assessment's 95% intervals.
        return replace(source, history=replace(source.history, intervals=None))
    return source


def _read_source(path: Path, settings: Settings) -> Source:
    disk = files.current()
    folder = path.parent if path.name in (stored_run.RESULTS, stored_run.DESCRIPTION) else path
    if not disk.is_file(folder / stored_run.DESCRIPTION):
        return _from_stock(stock_files.locate(path), settings)
    for name in (stored_run.RESULTS, stored_run.DESCRIPTION):
        disk.require_inside(folder / name)
    run = stored_run.read_run(folder)
    # The settings are those of the first input, but any input may rest on a fit that did not converge.
    entries = settings_file.for_input(folder, None)
    for mark in s_stock.MARKS:
        if mark.name in entries:
            settings.entries.setdefault(mark.name, entries[mark.name])
    try:
        # A run need not have every quantity.
        with collecting_warnings([]):
            if run.command == "production":
                return without_ages.from_production(folder, run, settings)
            if run.command == "dls":
                return without_ages.from_dls(folder, run)
            return from_run(folder, run)
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"{folder / stored_run.DESCRIPTION}: expected the whole description of a {run.command} run, found a "
            f"damaged one ({error}).\nRerun the run's log, which writes it again."
        ) from None


def _from_stock(path: Path, settings: Settings) -> Source:
    found = assessed_stock(path, settings)
    if found is None or found.future:
        file = TextFile.read(path)
        if kind_of(file) not in SUMMARY_KINDS:
            raise wrong_kind(file, f"the history of an assessed stock: {stock_files.STOCK_INPUTS} or a SUM file")
        settings.derive(s_stock.NAME, name_in(file.title) or path.name, str(path))
        history = history_facts(from_summary(aberdeen.read_summary(file)))
    else:
        totals = stock_history(found, aligned_stock(found, settings), settings)
        if "f" not in totals.series:
            ages = span(settings[s_stock.FBAR])
            raise InputError(f"fbar: expected ages that {path} has, found {ages}.\nCorrect the setting.")
        history = history_facts(totals)
    if history and (fbar_ages := settings.get(s_stock.FBAR)) and span(fbar_ages) != history.fbar:
        raise InputError(
            f"fbar: expected {history.fbar}, the ages of the F in {history.source}; found {span(fbar_ages)}.\n"
            "Correct the setting, or take that file out of the index to have F worked out."
        )
    return Source(path=path, role=ASSESSMENT, name=settings[s_stock.NAME], history=history)


def from_run(folder: Path, run: StoredRun) -> Source:
    facts = from_plain(_RunFacts, run.about)
    past = facts.history
    if past and any(len(values) != len(past.years) for values in past.series.values()):
        raise ValueError("series of other lengths than its years")
    if run.command == "refpts":
        points = {
            key: rounded_biomass(value) if key in BIOMASS_POINTS else rounded_f(value)
            for key, value in facts.points.items()
        }
        return Source(path=folder, role=POINTS, name=facts.name, history=past, fbar=facts.fbar, points=points)
    if run.command == "stf":
        forecast = from_plain(StfDescription, run.about)
        return Source(
            path=folder,
            role=FORECAST,
            name=facts.name,
            history=past,
            points=facts.points,
            fbar=forecast.prediction.fbar,
            ahead=_status_quo(run, forecast),
            start=next((text for text in forecast.assumptions if text.startswith(STARTING_NUMBERS)), ""),
            pairs=facts.pairs,
        )
    history = _assessed_history(run, facts)
    if history is None:
        raise InputError(
            f"{folder}: expected the run of an assessment, of stf or of refpts, found one of {run.command}.\n"
            "Name the assessment or the stock file that it was made from."
        )
    return Source(
        path=folder,
        role=ASSESSMENT,
        name=facts.name,
        history=_with_reported_catches(history, run, folder),
        terms=facts.sag or Terms(model_name=run.command.upper()),
        peels=len(facts.peels or ()),
        rho={key: run.figures.value(key, statistic="mohn_rho") for key in ("f", "ssb", "recruitment")},
    )


def _assessed_history(run: StoredRun, facts: _RunFacts) -> StockHistory | None:
    """From the rows by year alone, with their statistics low and high. None if the run is no assessment."""
    figures = run.figures
    years = [int(year) for year in figures.labels("year", scenario=None, name=None, age=None, quantity="ssb")]
    if not years or not (facts.history or facts.sag):
        return None
    all_years = range(min(years), max(years) + 1)
    rows = {key: figures.array(key, year=all_years) for key in SERIES}
    series = {key: values for key, values in rows.items() if np.isfinite(values).any()}
    if "ssb" not in series:
        return None
    return StockHistory(
        source=run.run_id,
        years=all_years,
        recruit_age=facts.history.recruit_age if facts.history else 0,
        fbar=facts.history.fbar if facts.history else "",
        series=series,
        intervals=_intervals(run, ESTIMATED, all_years, statistics=("low", "high")),
        intervals_are_lower_bound=facts.history.intervals_are_lower_bound if facts.history else None,
    )


def _with_reported_catches(history: StockHistory, run: StoredRun, folder: Path) -> StockHistory:
    """SAG takes catches as data. A run that estimates them has the reported ones in its summary file."""
    if not np.isfinite(run.figures.array("catch", statistic="observed", year=history.years)).any():
        return history
    summary = from_summary(aberdeen.read_summary(TextFile.read(folder / SUMMARY_FILE)))
    if summary.years != history.years:
        raise InputError(
            f"{folder / SUMMARY_FILE}: expected the run's years, {span(history.years)}; found {span(summary.years)}.\n"
            "Rerun the run's log, which writes it again."
        )
    reported = {key: values for key, values in summary.series.items() if key in _CATCHES}
    return replace(history, series={**history.series, **reported})


def _status_quo(run: StoredRun, forecast: StfDescription) -> StockHistory:
    years, scenario, inputs = forecast.years, forecast.status_quo, forecast.prediction.inputs
    if inputs is None:
        raise KeyError("inputs")
    return StockHistory(
        source=run.run_id,
        years=years,
        recruit_age=inputs.ages.start,
        fbar=forecast.prediction.fbar,
        series={key: run.figures.array(key, scenario=scenario, year=years) for key in FROM_FORECAST},
        intervals=_intervals(run, FROM_FORECAST, years, statistics=(LOW, HIGH), scenario=scenario),
    )


def _intervals(
    run: StoredRun, keys: Sequence[str], years: range, *, statistics: tuple[str, str], scenario: str | None = None
) -> dict[str, Limits]:
    intervals = {}
    for key in keys:
        low, high = run.figures.array(key, scenario=scenario, statistic=statistics, year=years)
        # A figure that was given, such as a year's recruits, is the same in all simulations: it has no interval.
        is_known = low < high
        if is_known.any():
            intervals[key] = Limits(low=np.where(is_known, low, np.nan), high=np.where(is_known, high, np.nan))
    return intervals
