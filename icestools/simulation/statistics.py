"""Statistics over simulations, which are the last axis."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Indices
from icestools.simulation.blocks import Block

# From the number of values and a percentage to a place among the sorted values, counted from 0.
PercentileRule = Callable[[int, float], float]

_BINS = 1024


def interpolated(count: int, percent: float) -> float:
    """As in R and NumPy."""
    return (count - 1) * percent / 100


def order_statistic(count: int, percent: float) -> float:
    """AGEPRO's rule: value number floor(n p), and the ordinary median."""
    return interpolated(count, 50) if percent == 50 else max(math.floor(count * percent / 100 + 1e-9), 1) - 1


def percentile_name(percent: float) -> str:
    return f"p{percent:02g}"


def _ranked(row: Array, ranks: Indices, lowest: float, highest: float) -> Array:
    """Exactly `np.sort(row)[ranks]`. Only the bins that hold those ranks are sorted, which saves most of the time."""
    if len(row) < _BINS or not 1e-290 < highest - lowest < np.inf:
        return np.sort(row)[ranks]
    bins = ((row - lowest) * ((_BINS - 1) / (highest - lowest))).astype(np.intp)
    counts = np.bincount(bins, minlength=_BINS)
    homes = np.searchsorted(np.cumsum(counts), ranks, side="right")
    wanted = np.zeros(_BINS, dtype=bool)
    wanted[homes] = True
    skipped = np.cumsum(counts * ~wanted)
    values: Array = np.sort(row[wanted.take(bins)])[ranks - skipped[homes]]
    return values


def describe(values: Array, percents: Sequence[float], rule: PercentileRule = interpolated) -> dict[str, Array]:
    """Mean, sd (divisor n - 1; 0 for one value) and percentiles, under their names in results.csv."""
    rows = values.reshape(-1, values.shape[-1])
    names = ["mean", "sd", *map(percentile_name, percents)]
    places = np.array([rule(rows.shape[1], percent) for percent in percents], dtype=float)
    ranks = np.concatenate([np.floor(places), np.ceil(places)]).astype(np.intp)
    table = np.empty((len(names), len(rows)))
    for column, stored in enumerate(rows):  # Row by row, so that the copies stay small.
        row = stored.astype(float, copy=False)
        lowest, highest = row.min(), row.max()
        if lowest == highest:
            table[:, column], table[1, column] = lowest, 0
        else:
            low, high = _ranked(row, ranks, lowest, highest).reshape(2, -1)
            table[:, column] = row.mean(), row.std(ddof=1), *(low + (high - low) * (places % 1))
    if values.dtype == np.float32:  # Further digits would be those of the storage, not of the stock.
        table = np.array([float(f"{value:.7g}") for value in table.flat])
    return dict(zip(names, table.reshape(len(names), *values.shape[:-1]), strict=True))


def require_room(count: int, values_each: int, statistics: int = 0) -> None:
    """Refuse a run whose yearly totals would not fit in memory, or so many `statistics` of each in the results."""
    limits.require_within(
        count * values_each,
        limits.KEPT_VALUES,
        "yearly totals to keep (simulations x years x scenarios x quantities)",
        "Ask for fewer simulations, years or scenarios.",
    )
    rows = values_each * statistics
    limits.require_within(rows, limits.RESULT_ROWS, "rows of results", "Ask for fewer scenarios or years.")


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
