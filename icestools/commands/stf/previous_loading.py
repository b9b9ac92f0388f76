"""The run that `previous` names, and what the advice of a stored forecast rested on."""

import re
from pathlib import Path

import numpy as np

from icestools.commands.stf.description import TITLE_START, StfDescription
from icestools.core.arrays import Array
from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import Target, parse_targets
from icestools.errors import InputError, warn
from icestools.forecast.advice_change import AdviceBasis, held_targets
from icestools.forecast.totals import reference_f
from icestools.formats import stored_run
from icestools.report.descriptions import RunData
from icestools.report.views.inputs import inputs_of
from icestools.runs import files
from icestools.runs.stored import StoredRun

_WAY_OUT = "Name the folder that stf or advise wrote last year."


def read_previous(folder: Path) -> StoredRun:
    """The run of `stf` in this folder, or in just one of its subfolders, as `advise` leaves it."""
    disk = files.current()
    if not disk.is_folder(folder):
        found = "a file" if disk.is_file(folder) else "nothing of that name"
        raise InputError(f"{folder}: expected the folder of a run as previous, found {found}.\n{_WAY_OUT}")
    command = _command_in(folder)
    inside = [folder]
    if command != "stf":
        inside = [folder / name for name in disk.names_in(folder) if _command_in(folder / name) == "stf"]
    if len(inside) != 1:
        found = f"a run of {command} without one" if command else "none"
        if inside:
            found = f"{len(inside)} in its subfolders"
        raise InputError(f"{folder}: expected one run of stf as previous, found {found}.\n{_WAY_OUT}")
    disk.require_inside(inside[0] / stored_run.RESULTS)
    run = stored_run.read_run(inside[0])
    if any("did not converge" in str(warning) for warning in run.warnings):
        warn(f"previous: {folder} rests on a fit that did not converge. Check that it is the run behind the advice.")
    return run


def _command_in(folder: Path) -> str | None:
    disk, path = files.current(), folder / stored_run.DESCRIPTION
    if not disk.is_file(path):
        return None
    disk.require_inside(path)
    return stored_run.read_command(path)


def require_comparable(previous: StfDescription, current: StfDescription, folder: Path) -> None:
    """Refuse a run without advice, another stock, and a run that is later than this one."""
    if current.advised is None:
        raise InputError(
            "previous: expected advice to compare with it, but this forecast has none.\n"
            "Give --fmsy and keep advice_tables on, or leave out previous."
        )
    if previous.advised is None:
        raise InputError(
            f"{folder}: expected a forecast with advice as previous, found one without.\n"
            "Make that forecast again with its --fmsy and --btrigger."
        )
    before, now = (description.title.removeprefix(TITLE_START) for description in (previous, current))
    if _without_year(before) != _without_year(now):
        raise InputError(
            f"{folder}: expected a forecast of {now!r} as previous, found one of {before!r}.\n"
            "If they are one stock, give this run the other's name with --name."
        )
    if previous.advice_year > current.advice_year:
        raise InputError(
            f"{folder}: expected advice for {current.advice_year} or earlier as previous, found advice for "
            f"{previous.advice_year}.\nGive the earlier run as previous of the later one."
        )


def _without_year(name: str) -> list[str]:
    """A title often holds the year of its working group."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<!\d)(19|20)\d\d(?!\d)", " ", name.casefold()))


def require_whole(run: RunData[StfDescription]) -> None:
    """Raises ValueError for a stored forecast with a gap in the tables or figures that are compared."""
    description = run.description
    table, history = inputs_of(description.prediction), description.stock.history
    by_age = [table.m, table.mat, table.pf, table.pm, table.stock_wt]
    for fleet in table.fleets:
        by_age += [fleet.sel_land, fleet.sel_disc, fleet.land_wt, fleet.disc_wt]
    for values in by_age:
        if not values.size or values.shape[1:] != (len(table.ages),) or not (values >= 0).all():
            raise ValueError("its inputs lack a number of 0 or more for some age")
    if history is not None:
        limits = [side for pair in (history.intervals or {}).values() for side in (pair.low, pair.high)]
        if any(values.shape != (len(history.years),) for values in (*history.series.values(), *limits)):
            raise ValueError("its history does not have one figure for each year")
    if description.advice and set(description.advice.interim) != set(description.interim_years):
        raise ValueError("its years do not fit its interim years")
    scenario, years = description.advice_rows[0].name, description.years[:-1]
    totals = ("recruitment", "ssb", "f", "catch", "landings")
    figures = [run.figures.array(quantity, scenario=scenario, year=years) for quantity in totals]
    figures.append(run.figures.array("n", scenario=scenario, year=years, age=table.ages))
    if not all((values >= 0).all() for values in figures):
        raise ValueError(f"figures of {scenario!r} are missing or negative")


def advice_basis(run: RunData[StfDescription], interim_count: int) -> AdviceBasis:
    """From `interim_count` years before the advice year, with the numbers that the run has for that year."""
    description, figures = run.description, run.figures
    if description.advice is None or description.advised is None:
        raise KeyError("advice")
    advised, year = description.advised.name, description.advice_year
    unlimited = next((row.name for row in description.advice.rows if row.name == f"{advised}, not limited"), None)
    inputs = _inputs(run, advised, range(year - interim_count, year + 1))
    basis = AdviceBasis(
        inputs=inputs,
        interim=[_interim(run, inputs, at, description.advice.interim[at]) for at in range(inputs.first_year, year)],
        target_f=figures.value("f", scenario=unlimited or advised, year=year),
        catch=figures.value("catch", scenario=advised, year=year),
        unlimited_catch=figures.value("catch", scenario=unlimited, year=year) if unlimited else None,
        is_simulated=description.simulation is not None,
    )
    needed = [basis.target_f, basis.catch, basis.rule_catch, *inputs.numbers, *inputs.recruits.values()]
    if np.isnan([*needed, *(target.value for targets in basis.interim for target in targets)]).any():
        raise ValueError(f"figures of {advised!r} are missing")
    return basis


def _ages(text: str) -> range:
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def _inputs(run: RunData[StfDescription], scenario: str, years: range) -> Prediction:
    """The numbers and recruits are the run's results, which are medians if it was simulated."""
    description = run.description
    table, fbar = inputs_of(description.prediction), description.prediction.fbar

    def from_first_year(values: Array) -> Array:
        if values.shape != (len(table.m), len(table.ages)) or not values.size:
            raise ValueError("an input does not have the years and ages of the others")
        return values[min(years.start - table.first_year, len(values) - 1) :]

    fleets = [
        Fleet(
            name=fleet.name,
            landings_selection=from_first_year(fleet.sel_land),
            discards_selection=from_first_year(fleet.sel_disc),
            landings_weight=from_first_year(fleet.land_wt),
            discards_weight=from_first_year(fleet.disc_wt),
            fbar_ages=_ages(fleet.fbar or fbar),
        )
        for fleet in table.fleets
    ]
    return Prediction(
        title=description.title,
        first_year=years.start,
        ages=table.ages,
        plus_group=table.plus_group,
        fbar_ages=_ages(fbar),
        numbers=run.figures.array("n", scenario=scenario, year=years.start, age=table.ages),
        m=from_first_year(table.m),
        maturity=from_first_year(table.mat),
        pf=from_first_year(table.pf),
        pm=from_first_year(table.pm),
        stock_weight=from_first_year(table.stock_wt),
        fleets=tuple(fleets),
        recruits={year: run.figures.value("recruitment", scenario=scenario, year=year) for year in years},
        discarding=description.discarding,
    )


def _interim(run: RunData[StfDescription], inputs: Prediction, year: int, text: str) -> tuple[Target, ...]:
    """A target that the run missed gives way to the F that it reached."""
    description, figures = run.description, run.figures
    scenario = description.advice_rows[0].name
    multipliers = {}
    for place, fleet in enumerate(inputs.fleets):
        name = fleet.name if inputs.has_named_fleets else None
        multipliers[place] = figures.value("fmult", scenario=scenario, name=name, year=year)
        if description.simulation and (unit_f := sum(reference_f(inputs, year, place))):
            # A simulation's multiplier is on an F that is itself drawn.
            multipliers[place] = figures.value("f", scenario=scenario, name=name, year=year) / unit_f
    is_missed = figures.value("target_missed", scenario=scenario, year=year) == 1
    targets = parse_targets(text, [fleet.name for fleet in inputs.fleets], description.stock.points)
    return held_targets(() if is_missed else targets, multipliers)
