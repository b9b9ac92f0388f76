"""A panel that sets several estimates of one yearly series against each other."""

from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array, within
from icestools.report.chart import Band, Line, Mark
from icestools.report.descriptions import StockHistory
from icestools.report.views.axes import AxisUnit, unit_for

TITLES = {"ssb": "SSB", "f": "Fbar", "recruitment": "Recruitment"}
# The series of marks that is black.
BLACK = 6
# A line that goes so many times as high as the sound ones would flatten them.
_RUNAWAY = 10


def series_unit(quantity: str, series: Sequence[Array]) -> AxisUnit:
    if quantity == "f":
        return AxisUnit(1.0, "per year")
    return unit_for(np.concatenate(series), "fish" if quantity == "recruitment" else "tonnes")


def top_under_runaway(sound: Sequence[Array], others: Sequence[Array], divisor: float) -> float | None:
    """Twice the highest of the `sound` series, if one of the `others` runs away from them."""
    highest = float(np.nanmax(np.concatenate(sound), initial=0))
    if highest and any((values > _RUNAWAY * highest).any() for values in others):
        return 2 * highest / divisor
    return None


def axis_label(quantity: str, unit: AxisUnit, history: StockHistory) -> str:
    names = {"f": f"Fbar {history.fbar}", "recruitment": f"Recruits, age {history.recruit_age}"}
    return f"{names.get(quantity, TITLES[quantity])} ({unit.name})"


def interval_label(history: StockHistory) -> str:
    """For the legend, since a figure is often shown without its caption."""
    return "Interval (95% would be wider)" if history.intervals_are_lower_bound else "95% interval"


def full_fit(quantity: str, history: StockHistory, years: range, divisor: float, label: str) -> list[Mark]:
    """The assessment as a black line, within its interval if it has one."""
    shown = within(years, history.years)
    marks: list[Mark] = [Line(years, history.series[quantity][shown] / divisor, label, BLACK, solid=True)]
    if limits := (history.intervals or {}).get(quantity):
        marks.append(
            Band(years, limits.low[shown] / divisor, limits.high[shown] / divisor, interval_label(history), BLACK)
        )
    return marks
