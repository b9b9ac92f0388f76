"""Array types and small helpers for missing values and ranges."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = np.nan) -> Array:
    """top / bottom, with `otherwise` where the bottom is zero."""
    above, below = np.asarray(top, dtype=float), np.asarray(bottom, dtype=float)
    out = np.full(np.broadcast_shapes(above.shape, below.shape), otherwise, dtype=float)
    np.divide(above, below, out=out, where=below != 0)
    return out


def known_mean(values: Array, axis: int = 0) -> Array:
    """The mean of the values that are not missing; missing if all are."""
    return ratio(np.nansum(values, axis=axis), np.sum(~np.isnan(values), axis=axis))


def filled_weights(weights: Array) -> Array:
    """Weights by (year, age) in which a 0, or none, takes that age's mean over the other years, if it has one."""
    known = np.where(weights > 0, weights, np.nan)
    mean = known_mean(known)
    return np.where(np.isnan(known) & ~np.isnan(mean), mean, weights)


def stray(values: Array, factor: float) -> float | None:
    """The largest value, if it is over `factor` times every other of at least four different positive ones."""
    distinct: list[float] = sorted(set(values[values > 0].tolist()))
    if len(distinct) > 3 and distinct[-1] > factor * distinct[-2]:
        return distinct[-1]
    return None


def inclusive(first: int, last: int) -> range:
    """The years or ages from `first` to `last`, both included."""
    return range(first, last + 1)


def overlap(*ranges: range) -> range:
    """The years or ages that all the ranges have."""
    return range(max(r.start for r in ranges), min(r.stop for r in ranges))


def within(part: range, whole: range) -> slice:
    """Where the labels `part` lie on an axis labelled `whole`."""
    return slice(part.start - whole.start, part.stop - whole.start)


def covers(whole: range, part: range) -> bool:
    """Whether `part` lies inside `whole`."""
    return whole.start <= part.start and part.stop <= whole.stop


def span(labels: Iterable[int]) -> str:
    """Years or ages as people write them: '1995-1997, 2001'."""
    runs: list[list[int]] = []
    for label in sorted(set(labels)):
        if runs and label == runs[-1][-1] + 1:
            runs[-1].append(label)
        else:
            runs.append([label])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def span_where(labels: ArrayLike, chosen: ArrayLike) -> str:
    """The `span` of the labels at which `chosen` is true."""
    return span(np.asarray(labels)[np.asarray(chosen)].tolist())
