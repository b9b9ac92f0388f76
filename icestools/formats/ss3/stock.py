"""A stock from a Report.sso, checked against the report's own time series."""

from pathlib import Path

import numpy as np

from icestools.assessment.checks import own_totals
from icestools.assessment.checks.own_totals import OwnTotals
from icestools.assessment.morphs import merge, with_maturity_as_proportion
from icestools.core import limits
from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable, Stock
from icestools.errors import InputError, warn
from icestools.formats.r_tables import SLOTS
from icestools.formats.ss3.at_age import Layout, read_morphs
from icestools.formats.ss3.report import Report, Table
from icestools.formats.stock_source import StockFiles


def read_report(path: Path) -> StockFiles:
    """The tables are named after the slots of an FLStock. Forecast years are left out."""
    report = Report.read(path)
    _require_one(path, "season", report.stated("N_seasons"))
    _require_one(path, "area", report.stated("N_areas"))
    own = _time_series(report.table("TIME_SERIES", "area").where("era", "TIME"))
    morphs, layout = read_morphs(report, own.years)
    # Where fish settle at age 1, age 0 is empty.
    ages = layout.ages if morphs.n[..., 0].any() else layout.ages[1:]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        merged = {role: values[:, ages.start :] for role, values in merge(morphs).items()}
    if not all((values < limits.LARGEST_VALUE).all() for values in merged.values()):
        raise InputError(
            f"{path}: expected rates that leave some fish alive, found none.\nCheck that the model converged."
        )

    _warn_of_merging(path, layout)
    if missed := list(own_totals.totals_not_reproduced(merged, own)):
        warn(
            f"{path}: the tables at age miss the report's own TIME_SERIES: {'; '.join(missed)}. The model has "
            "something that is not read here, so compare any forecast with that of Stock Synthesis."
        )
    for finding in (*own_totals.discards_as_landings(own), *own_totals.output_that_is_no_biomass(morphs, merged)):
        warn(f"{path}: {finding}")

    slot_of = {role: slot for slot, role in SLOTS.items()}
    tables = {
        role: AgeTable(f"{path.name}:{slot_of[role]}", own.years, ages, values)
        for role, values in with_maturity_as_proportion(merged).items()
    }
    return StockFiles(Stock(path.name, str(path), tables), path.parent, (path,))


def _require_one(path: Path, what: str, count: float | None) -> None:
    if count is not None and count > 1:
        raise InputError(
            f"{path}: expected a model with one {what}, found {count:g} {what}s.\n"
            "Save it as an annual FLStock of one area, as with the R package ss3om, and give that file."
        )


def _time_series(table: Table) -> OwnTotals:
    _require_one(table.header.path, "season", max(table.integers("seas"), default=1))
    _require_one(table.header.path, "area", max(table.integers("area"), default=1))
    listed = table.integers("yr")
    years = range(listed[0], listed[0] + len(listed)) if listed else range(0)
    if not listed or listed != list(years) or len(years) > limits.YEARS or years[-1] > 9999:
        expected = "one row for each year of the era TIME in TIME_SERIES"
        raise table.header.error(expected, "Give the whole report, as it was written.", span(listed) or "none")

    def total(start: str) -> Array:
        places = [place for place, column in enumerate(table.columns) if column.startswith(start)]
        summed: Array = table.numbers(places or [table.place(start)]).sum(axis=1)
        return summed

    ssb, tsb = table.numbers([table.place("spawnbio"), table.place("bio_all")]).T
    return OwnTotals(years=years, ssb=ssb, tsb=tsb, dead=total("dead(b)"), retained=total("retain(b)"))


def _warn_of_merging(path: Path, layout: Layout) -> None:
    kinds = ["two sexes"] if layout.sexes > 1 else []
    if len(layout.morphs) > layout.sexes:
        kinds.append(f"{len(layout.morphs)} morphs (growth patterns, settlements or platoons)")
    if kinds:
        females = " SSB is that of the females." if layout.sexes > 1 else ""
        warn(
            f"{path}: the model's {' and '.join(kinds)} are merged into one stock.{females} The past is kept, but a "
            "forecast may differ by a few percent from that of Stock Synthesis, so compare them."
        )
