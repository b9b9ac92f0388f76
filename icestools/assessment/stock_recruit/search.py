"""The shape (b, c) of each curve that has the least sum of squares of log residuals.

ln a is a mean residual, and drops out by centring.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.assessment.stock_recruit.samples import Samples, Shape, centred, weighted_mean
from icestools.assessment.stock_recruit.shepherd_search import shepherd
from icestools.core.arrays import Array, ratio

# The most that Ricker's b times the highest SSB may be. Only a few close SSBs give more, and a would overflow.
STEEPEST_RICKER = 50


def ricker(samples: Samples) -> Shape:
    """A regression of ln(R/S) on S, whose slope is -b and may not be positive."""
    weights = samples.weights
    ssb, survival = centred(weights, samples.ssb), centred(weights, samples.log_survival)
    slope = ratio(weighted_mean(weights, ssb * survival), weighted_mean(weights, ssb * ssb), 0.0)
    is_falling = (samples.highest_ssb > samples.lowest_ssb) & (slope < 0)
    return Shape.of_b(np.where(is_falling, np.minimum(-slope, STEEPEST_RICKER / samples.highest_ssb), 0.0))


def beverton_holt(samples: Samples) -> Shape:
    """Shepherd's curve with c = 1, and b the other way up."""
    return Shape.of_b(1 / shepherd(samples, c_bounds=(1.0, 1.0)).b)


def constant(samples: Samples) -> Shape:
    """The geometric mean has no shape to search for."""
    return Shape.of_b(np.full(len(samples), np.nan))


def segmented(samples: Samples) -> Shape:
    """Between two neighbouring SSBs the sum of squares is a parabola in ln b, so each interval has an exact best.

    Below the break ln(R/S) is constant, and above it ln R.
    """
    order = np.argsort(samples.ssb)
    ssb, counts = samples.ssb[order], samples.counts[:, order]
    below = _moments(counts, samples.log_survival[order], _sums_below)
    above = _moments(counts, np.log(samples.recruits)[order], _sums_above)
    # The best break of an interval is where the two lines meet, or else the end that is nearest to that.
    breaks = np.clip(np.exp(above.mean - below.mean), ssb[:-1], ssb[1:])
    gap = np.log(breaks) - above.mean + below.mean
    squares = below.squares + above.squares + below.count * above.count / len(ssb) * gap**2
    interval = np.where(below.count * above.count > 0, squares, np.inf).argmin(axis=1)
    best = breaks[np.arange(len(samples)), interval]
    return Shape.of_b(np.clip(best, samples.lowest_ssb, samples.highest_ssb))


@dataclass(frozen=True, eq=False, kw_only=True)
class _Moments:
    """Of the pairs on one side of each interval, by (sample, interval). `squares` are summed about the mean."""

    count: Array
    mean: Array
    squares: Array


def _moments(counts: Array, values: Array, sums: Callable[[Array], Array]) -> _Moments:
    # Centring first keeps the digits of the sum of squares.
    deviations = values - values.mean()
    count, total = sums(counts), sums(counts * deviations)
    mean = ratio(total, count, 0.0)
    return _Moments(count=count, mean=mean + values.mean(), squares=sums(counts * deviations**2) - total * mean)


def _sums_below(values: Array) -> Array:
    return np.cumsum(values, axis=1)[:, :-1]


def _sums_above(values: Array) -> Array:
    return np.flip(_sums_below(np.flip(values, axis=1)), axis=1)


SEARCHES: dict[str, Callable[[Samples], Shape]] = {
    "ricker": ricker,
    "bevholt": beverton_holt,
    "segreg": segmented,
    "shepherd": shepherd,
    "geomean": constant,
}
