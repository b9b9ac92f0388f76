"""Statistics over simulations, which are the last axis."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.simulation.blocks import Block

# From the number of values and a percentage to a place among the sorted values, counted from 0.
PercentileRule = Callable[[int, float], float]


def interpolated(count: int, percent: float) -> float:
    """As in R and NumPy."""
    return (count - 1) * percent / 100


def order_statistic(count: int, percent: float) -> float:
    """AGEPRO's rule: value number floor(n p), and the ordinary median."""
    return interpolated(count, 50) if percent == 50 else max(math.floor(count * percent / 100 + 1e-9), 1) - 1


def percentile_name(percent: float) -> str:
    return f"p{percent:02g}"


def percentiles(values: Array, percents: Sequence[float], rule: PercentileRule = interpolated) -> list[Array]:
    ordered = np.sort(values, axis=-1)
    found = []
    for percent in percents:
        place = rule(values.shape[-1], percent)
        low, high = ordered[..., math.floor(place)], ordered[..., math.ceil(place)]
        found.append(low + (high - low) * (place % 1))
    return found


def describe(values: Array, percents: Sequence[float], rule: PercentileRule = interpolated) -> dict[str, Array]:
    """Mean, sd (divisor n - 1; 0 for one value) and percentiles, under their names in results.csv."""
    rows = values.reshape(-1, values.shape[-1])
    names = ["mean", "sd", *map(percentile_name, percents)]
    table = np.empty((len(names), len(rows)))
    for place, row in enumerate(rows):  # Row by row, so that the copies stay small.
        if row.min() == row.max():
            table[:, place], table[1, place] = row[0], 0
        else:
            table[:, place] = row.mean(), row.std(ddof=1), *percentiles(row, percents, rule)
    return dict(zip(names, table.reshape(len(names), *values.shape[:-1]), strict=True))


def require_room(count: int, values_each: int) -> None:
    """Refuse a run whose yearly totals would not fit in memory."""
    limits.require_within(
        count * values_each,
        limits.KEPT_VALUES,
        "yearly totals to keep (simulations x years x scenarios x quantities)",
        "Ask for fewer simulations, years or scenarios.",
    )


class Totals:
    """The yearly totals of every simulation, filled block by block."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.arrays: dict[str, Array] = {}

    def add(self, block: Block, parts: Mapping[str, Array]) -> None:
        for name, part in parts.items():
            if name not in self.arrays:
                self.arrays[name] = np.empty((*part.shape[:-1], self.count), part.dtype)
            self.arrays[name][..., block.place] = part
