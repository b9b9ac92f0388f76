"""The past of a stock: its summary table, the four standard graphs, and stock against recruitment."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from icestools.report.chart import Bars, Chart, Level, Line, Mark, Panel, Points
from icestools.report.descriptions import StockFacts, StockHistory, StockRecruitPairs
from icestools.report.table import Table, amount, fixed, label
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


def unit_for(values: ArrayLike, kind: str = "tonnes") -> tuple[float, str]:
    """A divisor that keeps the numbers on an axis short, and the unit that it gives."""
    largest = np.nanmax(np.asarray(values, dtype=float), initial=0)
    power = int(largest >= 1e4) + int(largest >= 1e7)
    return 1000.0**power, _UNITS[kind][power]


def levels(stock: StockFacts, keys: Sequence[str], divisor: float = 1.0, vertical: bool = False) -> list[Mark]:
    """Reference lines; points of equal value share one."""
    points, names = stock.points, dict[float, list[str]]()
    for key in keys:
        if points.get(key):
            names.setdefault(points[key], []).append(POINT_NAMES[key])
    return [Level(value / divisor, " = ".join(shared), vertical) for value, shared in names.items()]


def f_levels(stock: StockFacts, vertical: bool = False) -> list[Mark]:
    return levels(stock, ("fmsy", "fpa", "flim"), vertical=vertical)


def ssb_levels(stock: StockFacts, divisor: float, vertical: bool = False) -> list[Mark]:
    return levels(stock, ("btrigger", "bpa", "blim"), divisor, vertical)


def _history(stock: StockFacts) -> StockHistory:
    if stock.history is None:
        raise KeyError("history")
    return stock.history


def _pairs(stock: StockFacts) -> StockRecruitPairs:
    if stock.pairs is None:
        raise KeyError("pairs")
    return stock.pairs


def summary_table(stock: StockFacts) -> Table:
    history, series = _history(stock), _history(stock).series
    columns = {"recruitment": f"Recruits\nage {history.recruit_age}"} | _TONNES | {"f": f"Fbar\n{history.fbar}"}
    columns = {key: heading for key, heading in columns.items() if key in series}
    # A SUM file repeats an undivided catch as its landings.
    if {"catch", "landings"} <= set(series) and np.array_equal(series["catch"], series["landings"], equal_nan=True):
        del columns["landings"]
    rows = [
        [label(year), *(fixed(series[key][t], 3) if key == "f" else amount(series[key][t]) for key in columns)]
        for t, year in enumerate(history.years)
    ]
    caption = "Stock summary (recruits in thousands, weights in tonnes)"
    return Table("summary", caption, ["Year", *columns.values()], rows, [("", f"From {history.source}.")])


def standard_graphs(stock: StockFacts) -> Chart:
    history, series = _history(stock), _history(stock).series
    years, panels = history.years, []
    parts: list[str] = [key for key in ("landings", "discards", "bycatch") if key in series]
    if not parts and "catch" in series:
        parts = ["catch"]
    if parts:
        divisor, unit = unit_for(np.nansum([series[key] for key in parts], axis=0))
        bars = [Bars(years, series[key] / divisor, _TONNES[key] * (len(parts) > 1)) for key in parts]
        panels.append(Panel("Catches", "Year", f"Catch ({unit})", bars))
    divisor, unit = unit_for(series["recruitment"], "fish")
    recruits = [Bars(years, series["recruitment"] / divisor)]
    panels.append(Panel(f"Recruitment (age {history.recruit_age})", "Year", f"Recruits ({unit})", recruits))
    if "f" in series:
        marks = [Line(years, series["f"]), *f_levels(stock)]
        panels.append(Panel("Fishing mortality", "Year", f"Fbar {history.fbar} (per year)", marks))
    divisor, unit = unit_for(series["ssb"])
    marks = [Line(years, series["ssb"] / divisor), *ssb_levels(stock, divisor)]
    panels.append(Panel("Spawning-stock biomass", "Year", f"SSB ({unit})", marks))
    return Chart("standard_graphs", "The standard graphs: catches, recruitment, F and SSB", panels)


def pair_axes(stock: StockFacts) -> tuple[float, float, str, str]:
    """Divisors and labels for SSB and for recruits."""
    pairs = _pairs(stock)
    (per_ssb, ssb_unit), (per_fish, fish_unit) = unit_for(pairs.ssb), unit_for(pairs.recruits, "fish")
    return per_ssb, per_fish, f"SSB ({ssb_unit})", f"Recruits ({fish_unit})"


def stock_recruit_panel(stock: StockFacts, title: str = "", under: Sequence[Mark] = ()) -> Panel:
    """The pairs, on top of other marks that are in the units of `pair_axes`."""
    pairs = _pairs(stock)
    per_ssb, per_fish, x_label, y_label = pair_axes(stock)
    ssb, recruits = np.array(pairs.ssb) / per_ssb, np.array(pairs.recruits) / per_fish
    # Naming every year class would hide the points; the extremes are what readers look for.
    named = {*np.argsort(recruits)[-3:], ssb.argmax(), ssb.argmin()}
    texts = [str(year) if place in named else "" for place, year in enumerate(pairs.years)]
    marks = [*under, Points(ssb, recruits, "Year classes" * bool(under), 0, texts), *ssb_levels(stock, per_ssb, True)]
    return Panel(title, x_label, y_label, marks)


def history_blocks(stock: StockFacts) -> list[Table | Chart]:
    blocks: list[Table | Chart] = []
    if stock.history:
        blocks += [standard_graphs(stock), summary_table(stock)]
    if stock.pairs:
        blocks.append(Chart("stock_recruit", "Recruitment against SSB, by year class", [stock_recruit_panel(stock)]))
    return blocks
