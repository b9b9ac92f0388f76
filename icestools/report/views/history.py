"""The past of a stock: its summary table and stock against recruitment, which go with the standard graphs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Chart, Mark, Panel, Points
from icestools.report.descriptions import StockFacts, StockRecruitPairs
from icestools.report.table import Cell, Table, amount, fixed, label
from icestools.report.views.axes import ssb_levels, unit_for
from icestools.report.views.standard_graphs import standard_graphs

_TONNES = {
    "ssb": "SSB",
    "tsb": "Biomass",
    "catch": "Catch",
    "landings": "Landings",
    "discards": "Discards",
    "bycatch": "By-catch",
}


class _Column(NamedTuple):
    heading: str
    key: str
    values: Array


class PairAxes(NamedTuple):
    ssb_divisor: float
    recruits_divisor: float
    ssb_label: str
    recruits_label: str


def stock_pairs(stock: StockFacts) -> StockRecruitPairs:
    """The pairs of a run that must have them; a KeyError means that its run.json is damaged."""
    if stock.pairs is None:
        raise KeyError("pairs")
    return stock.pairs


def summary_table(stock: StockFacts, last_years: int | None = None) -> Table:
    """Of all years, or only of so many `last_years`."""
    history = stock.known_history()
    series = history.series
    headings = {"recruitment": f"Recruits\nage {history.recruit_age}", **_TONNES, "f": f"Fbar\n{history.fbar}"}
    keys = [key for key in headings if key in series]
    # A SUM file repeats an undivided catch as its landings.
    if "catch" in keys and "landings" in keys and np.array_equal(series["catch"], series["landings"], equal_nan=True):
        keys.remove("landings")

    columns = []
    for key in keys:
        columns.append(_Column(headings[key], key, series[key]))
        # As in the summary of ICES advice, total biomass has none.
        if key != "tsb" and (limits := (history.intervals or {}).get(key)):
            columns += [_Column("Low", key, limits.low), _Column("High", key, limits.high)]

    def cell(column: _Column, t: int) -> Cell:
        return fixed(column.values[t], 3) if column.key == "f" else amount(column.values[t])

    rows = [[label(year), *(cell(column, t) for column in columns)] for t, year in enumerate(history.years)]
    shown = rows[-last_years:] if last_years else rows
    years_note = " The earlier years are in results.csv and the report." if len(shown) < len(rows) else ""
    interval_note = " Low and High are the 95% interval of the column before them." if history.intervals else ""
    if history.intervals and history.intervals_are_lower_bound:
        interval_note = " Low and High are a lower bound on the width of the 95% interval of the column before them."
    return Table(
        key="summary",
        caption="Stock summary (recruits in thousands, weights in tonnes)",
        headings=["Year", *(column.heading for column in columns)],
        rows=shown,
        notes=[("", f"From {history.source}.{interval_note}{years_note}")],
        may_be_tight=True,
    )


def pair_axes(stock: StockFacts) -> PairAxes:
    """Divisors and labels for SSB and for recruits."""
    pairs = stock_pairs(stock)
    ssb_unit, recruits_unit = unit_for(pairs.ssb), unit_for(pairs.recruits, "fish")
    return PairAxes(
        ssb_divisor=ssb_unit.divisor,
        recruits_divisor=recruits_unit.divisor,
        ssb_label=f"SSB ({ssb_unit.name})",
        recruits_label=f"Recruits ({recruits_unit.name})",
    )


def stock_recruit_panel(stock: StockFacts, title: str = "", under: Sequence[Mark] = ()) -> Panel:
    """The pairs, on top of other marks that are in the units of `pair_axes`."""
    pairs, axes = stock_pairs(stock), pair_axes(stock)
    ssb, recruits = pairs.ssb / axes.ssb_divisor, pairs.recruits / axes.recruits_divisor
    # Naming every year class would hide the points; the extremes are what readers look for.
    named = {*np.argsort(recruits)[-3:], ssb.argmax(), ssb.argmin()}
    texts = [str(year) if place in named else "" for place, year in enumerate(pairs.years)]
    points = Points(ssb, recruits, label="Year classes" if under else "", series=0, texts=texts)
    marks = [*under, points, *ssb_levels(stock, axes.ssb_divisor, vertical=True)]
    return Panel(title=title, x_label=axes.ssb_label, y_label=axes.recruits_label, marks=marks)


def history_blocks(stock: StockFacts, graphs: Sequence[Chart] = ()) -> list[Table | Chart]:
    """Any `graphs` take the place of the plain standard graphs."""
    blocks: list[Table | Chart] = []
    if stock.history:
        blocks += [*(graphs or [standard_graphs(stock)]), summary_table(stock)]
    if stock.pairs:
        blocks.append(Chart("stock_recruit", "Recruitment against SSB, by year class", [stock_recruit_panel(stock)]))
    return blocks
