"""Statistics over simulations, which are the last axis."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core import limits
from icestools.core.arrays import Array, Indices, Mask
from icestools.simulation.blocks import Block

# From the number of values and a percentage to a place among the sorted values, counted from 0.
PercentileRule = Callable[[int, float], float]

_BINS = 1024
# Adding this rounds a value to a whole number in its last bits, much faster than a conversion.
_WHOLE = np.float64(2**52)
# Enough values to hide NumPy's overhead, and few enough to keep the copies small.
_AT_A_TIME = 250_000
# The margin is four standard deviations of the median's place in the sample.
_SAMPLE, _MARGIN = 4096, 128


def interpolated(count: int, percent: float) -> float:
    """As in R and NumPy."""
    return (count - 1) * percent / 100


def order_statistic(count: int, percent: float) -> float:
    """AGEPRO's rule: value number floor(n p), and the ordinary median."""
    return interpolated(count, 50) if percent == 50 else max(math.floor(count * percent / 100 + 1e-9), 1) - 1


def percentile_name(percent: float) -> str:
    return f"p{percent:02g}"


def _ranked(rows: Array, ranks: Indices, lowest: Array, highest: Array) -> Array:
    """Exactly `np.sort(rows)[:, ranks]`. Sorting only the bins that hold those ranks saves most of the time."""
    count, width = rows.shape[1], highest - lowest
    if count < _BINS or not ((width > 1e-290) & (width < np.inf)).all():
        return np.sort(rows)[:, ranks]
    # Each row has bins of its own, so that one count serves them all.
    starts = np.arange(len(rows))[:, None]
    scaled = rows - lowest[:, None]
    scaled *= ((_BINS - 1) / width)[:, None]
    scaled += starts * _BINS + _WHOLE
    bins, places = scaled.view(np.int64).ravel(), starts * count + ranks
    bins -= _WHOLE.view(np.int64)
    counts = np.bincount(bins, minlength=len(rows) * _BINS)
    homes = np.searchsorted(np.cumsum(counts), places, side="right")
    wanted = np.zeros(len(counts), dtype=bool)
    wanted[homes] = True
    kept = np.flatnonzero(wanted.take(bins, mode="clip"))
    values = rows.take(kept)
    for first, end in pairwise(np.searchsorted(kept, np.arange(len(rows) + 1) * count).tolist()):
        values[first:end].sort()
    ranked: Array = values[places - np.cumsum(counts * ~wanted)[homes]]
    return ranked


def median(values: Array) -> float:
    """Of all the values. Two from a sample nearly always enclose it, and then only those between them are sorted."""
    flat = values.ravel()
    ranks = np.array([len(flat) - 1, len(flat)]) // 2
    if len(flat) > 4 * _SAMPLE:
        sample = flat[:: len(flat) // _SAMPLE]
        ends = [len(sample) // 2 - _MARGIN, len(sample) // 2 + _MARGIN]
        low, high = np.partition(sample, ends)[ends]
        from_low = flat >= low
        between, below = flat.compress(from_low & (flat <= high)), len(flat) - np.count_nonzero(from_low)
        if below <= ranks[0] and ranks[1] < below + len(between):
            flat, ranks = between, ranks - below
    low, high = np.partition(flat, ranks)[ranks]
    return float(low + (high - low) / 2)


def share_of(flags: NDArray[Any]) -> Array:
    """The share of the simulations in which each is set. Counting is many times as fast as NumPy's mean."""
    counts: Array = np.array([np.count_nonzero(row) for row in flags.reshape(-1, flags.shape[-1])], dtype=float)
    counts /= flags.shape[-1]
    return counts.reshape(flags.shape[:-1])


def times_set(flags: Mask) -> NDArray[np.uint16]:
    """For each simulation, over the years. Narrow whole numbers add up several times as fast as NumPy's default."""
    counts: NDArray[np.uint16] = flags.view(np.uint8).sum(axis=0, dtype=np.uint16)
    return counts


def describe(values: Array, percents: Sequence[float], rule: PercentileRule = interpolated) -> dict[str, Array]:
    """Mean, sd (divisor n - 1; 0 for one value) and percentiles, under their names in results.csv."""
    rows = values.reshape(-1, values.shape[-1])
    names = ["mean", "sd", *map(percentile_name, percents)]
    places = np.array([rule(rows.shape[1], percent) for percent in percents], dtype=float)
    ranks = np.concatenate([np.floor(places), np.ceil(places)]).astype(np.intp)
    table, step = np.zeros((len(rows), len(names))), max(_AT_A_TIME // rows.shape[1], 1)
    for start in range(0, len(rows), step):
        part, found = rows[start : start + step].astype(float, copy=False), table[start : start + step]
        lowest, highest = part.min(axis=1), part.max(axis=1)
        found[:, 0], found[:, 2:] = lowest, lowest[:, None]
        if (varied := lowest != highest).any():
            part = part if varied.all() else part[varied]
            low, high = np.hsplit(_ranked(part, ranks, lowest[varied], highest[varied]), 2)
            mean = part.mean(axis=1, keepdims=True)
            sd = part.std(axis=1, ddof=1, keepdims=True, mean=mean)
            found[varied] = np.hstack([mean, sd, low + (high - low) * (places % 1)])
    if values.dtype == np.float32:  # Further digits would be those of the storage, not of the stock.
        table = np.array([float(f"{value:.7g}") for value in table.flat]).reshape(table.shape)
    return dict(zip(names, table.T.reshape(len(names), *values.shape[:-1]), strict=True))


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

    def take(self, block: Block, parts: dict[str, Array]) -> None:
        """Add the parts and let go of each, so that its memory serves the next."""
        for name in list(parts):
            part = parts.pop(name)
            if name not in self.arrays:
                self.arrays[name] = np.empty((*part.shape[:-1], self.count), part.dtype)
            self.arrays[name][..., block.place] = part
