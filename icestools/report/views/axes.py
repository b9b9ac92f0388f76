"""The unit of an axis, and the reference lines across it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from icestools.report.chart import Level, Mark
from icestools.report.descriptions import StockFacts
from icestools.report.views.points import POINT_NAMES

_UNITS = {"tonnes": ("t", "thousand t", "million t"), "fish": ("thousands", "millions", "billions")}


class AxisUnit(NamedTuple):
    divisor: float
    name: str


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
