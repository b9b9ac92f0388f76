"""The past of a stock: its summary table, the four standard graphs, and stock against recruitment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from icestools.report.chart import Bars, Chart, Level, Line, Mark, Panel, Points
from icestools.report.descriptions import StockFacts, StockHistory, StockRecruitPairs
from icestools.report.table import Cell, Table, amount, fixed, label
from icestools.report.views.points import POINT_NAMES

_TONNES = {
    "ssb": "SSB",
    "tsb": "Biomass",
    "catch": "Catch",
    "landings": "Landings",
    "discards": "Discards",
    "bycatch": "By-catch",
}
_UNITS = {"tonnes": ("t", "thousand t", "million t"), "fish": ("thousands", "millions", "billions")}


class AxisUnit(NamedTuple):
    divisor: float
    name: str


class PairAxes(NamedTuple):
    ssb_divisor: float
    recruits_divisor: float
    ssb_label: str
    recruits_label: str


def unit_for(values: ArrayLike, kind: str = "tonnes") -> AxisUnit:
    """A divisor that keeps the numbers on an axis short, and the unit that it gives. `kind` is tonnes or fish."""
    largest = np.nanmax(np.asarray(values, dtype=float), initial=0)
    ones, thousands, millions = _UNITS[kind]
    if largest >= 1e7:
        return AxisUnit(1e6, millions)
    if largest >= 1e4:
        return AxisUnit(1e3, thousands)
    return AxisUnit(1.0, ones)


def levels(stock: StockFacts, keys: Sequence[str], divisor: float = 1.0, vertical: bool = False) -> list[Mark]:
    """Reference lines; points of equal value share one."""
    names_by_value: dict[float, list[str]] = {}
    for key in keys:
        if stock.points.get(key):
            names_by_value.setdefault(stock.points[key], []).append(POINT_NAMES[key])
    return [Level(value / divisor, " = ".join(names), vertical) for value, names in names_by_value.items()]


def f_levels(stock: StockFacts, vertical: bool = False) -> list[Mark]:
    return levels(stock, ("fmsy", "fpa", "flim"), vertical=vertical)


def ssb_levels(stock: StockFacts, divisor: float, vertical: bool = False) -> list[Mark]:
    return levels(stock, ("btrigger", "bpa", "blim"), divisor, vertical)


def _history(stock: StockFacts) -> StockHistory:
    if stock.history is None:
        raise KeyError("history")
    return stock.history


def stock_pairs(stock: StockFacts) -> StockRecruitPairs:
    """The pairs of a run that must have them; a KeyError means that its run.json is damaged."""
    if stock.pairs is None:
        raise KeyError("pairs")
    return stock.pairs


def summary_table(stock: StockFacts) -> Table:
    history = _history(stock)
    series = history.series
    headings = {"recruitment": f"Recruits\nage {history.recruit_age}", **_TONNES, "f": f"Fbar\n{history.fbar}"}
    keys = [key for key in headings if key in series]
    # A SUM file repeats an undivided catch as its landings.
    if "catch" in keys and "landings" in keys and np.array_equal(series["catch"], series["landings"], equal_nan=True):
        keys.remove("landings")

    def cell(key: str, t: int) -> Cell:
        return fixed(series[key][t], 3) if key == "f" else amount(series[key][t])

    return Table(
        key="summary",
        caption="Stock summary (recruits in thousands, weights in tonnes)",
        headings=["Year", *(headings[key] for key in keys)],
        rows=[[label(year), *(cell(key, t) for key in keys)] for t, year in enumerate(history.years)],
        notes=[("", f"From {history.source}.")],
    )


def standard_graphs(stock: StockFacts) -> Chart:
    history = _history(stock)
    years, series = history.years, history.series

    def panel(title: str, y_label: str, marks: Sequence[Mark]) -> Panel:
        return Panel(title=title, x_label="Year", y_label=y_label, marks=marks)

    panels = []
    parts: list[str] = [key for key in ("landings", "discards", "bycatch") if key in series]
    if not parts and "catch" in series:
        parts = ["catch"]
    if parts:
        divisor, unit = unit_for(np.nansum([series[key] for key in parts], axis=0))
        bars = [Bars(years, series[key] / divisor, label=_TONNES[key] if len(parts) > 1 else "") for key in parts]
        panels.append(panel("Catches", f"Catch ({unit})", bars))
    divisor, unit = unit_for(series["recruitment"], "fish")
    recruits = [Bars(years, series["recruitment"] / divisor)]
    panels.append(panel(f"Recruitment (age {history.recruit_age})", f"Recruits ({unit})", recruits))
    if "f" in series:
        marks = [Line(years, series["f"]), *f_levels(stock)]
        panels.append(panel("Fishing mortality", f"Fbar {history.fbar} (per year)", marks))
    divisor, unit = unit_for(series["ssb"])
    marks = [Line(years, series["ssb"] / divisor), *ssb_levels(stock, divisor)]
    panels.append(panel("Spawning-stock biomass", f"SSB ({unit})", marks))
    return Chart("standard_graphs", "The standard graphs: catches, recruitment, F and SSB", panels)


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


def history_blocks(stock: StockFacts) -> list[Table | Chart]:
    blocks: list[Table | Chart] = []
    if stock.history:
        blocks += [standard_graphs(stock), summary_table(stock)]
    if stock.pairs:
        blocks.append(Chart("stock_recruit", "Recruitment against SSB, by year class", [stock_recruit_panel(stock)]))
    return blocks
