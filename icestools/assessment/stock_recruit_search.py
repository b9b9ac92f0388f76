"""The shape (b, c) of each curve that has the least sum of squares of log residuals.

A bootstrap sample is the original pairs with a count for each, so all samples are searched at once.
ln a is a mean residual, and drops out by centring.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import recruitment
from icestools.core.arrays import Array, Mask, ratio

EXPONENTS = (0.1, 10.0)
# This far outside the observed ln SSB, a bend changes no fitted value by more than a millionth.
REACH = 14.0
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Samples:
    """`counts` is by (sample, pair); each row adds up to the number of pairs."""

    ssb: Array
    recruits: Array
    counts: Array

    @cached_property
    def weights(self) -> Array:
        return self.counts / len(self.ssb)

    @cached_property
    def log_survival(self) -> Array:
        return np.log(self.recruits / self.ssb)

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """The lowest and the highest SSB in each sample."""
        drawn = self.counts > 0
        return np.where(drawn, self.ssb, np.inf).min(axis=1), np.where(drawn, self.ssb, 0.0).max(axis=1)


def _mean(weights: Array, values: Array) -> Array:
    means: Array = np.einsum("sp,sp->s", weights, values)
    return means


def _centred(weights: Array, values: Array) -> Array:
    centred: Array = values - (weights * values).sum(axis=1, keepdims=True)
    return centred


def ricker(samples: Samples) -> tuple[Array, ...]:
    """A regression of ln(R/S) on S, whose slope may not be positive."""
    weights, (lowest, highest) = samples.weights, samples.ends
    ssb, survival = _centred(weights, samples.ssb), _centred(weights, samples.log_survival)
    slope = ratio(_mean(weights, ssb * survival), _mean(weights, ssb * ssb), 0.0)
    # Only a resample of a few close SSBs can be steeper, and its a would overflow.
    return (np.where((highest > lowest) & (slope < 0), np.minimum(-slope, 50 / highest), 0.0),)


def segmented(samples: Samples) -> tuple[Array, ...]:
    """Between two neighbouring SSBs the sum of squares is a parabola in ln b, so each interval has an exact best."""
    order = np.argsort(samples.ssb)
    ssb, counts = samples.ssb[order], samples.counts[:, order]

    def moments(values: Array, way: int) -> tuple[Array, Array, Array]:
        """Count, mean and sum of squares of the pairs below (1) or above (-1) each interval."""
        shifted = values[order] - values.mean()
        n, total, squares = (np.cumsum((counts * shifted**k)[:, ::way], axis=1)[:, :-1][:, ::way] for k in range(3))
        mean = ratio(total, n, 0.0)
        return n, mean + values.mean(), squares - total * mean

    n_low, slope, squares_low = moments(samples.log_survival, 1)
    n_high, plateau, squares_high = moments(np.log(samples.recruits), -1)
    breaks = np.clip(np.exp(plateau - slope), ssb[:-1], ssb[1:])
    squares = squares_low + squares_high + n_low * n_high / len(ssb) * (np.log(breaks) - plateau + slope) ** 2
    best = np.where(n_low * n_high > 0, squares, np.inf).argmin(axis=1)
    return (np.clip(breaks[np.arange(len(best)), best], *samples.ends),)


def beverton_holt(samples: Samples) -> tuple[Array, ...]:
    """Shepherd's curve with c = 1, and b the other way up."""
    return (1 / shepherd(samples, (1.0, 1.0))[0],)


def shepherd(samples: Samples, exponents: tuple[float, float] = EXPONENTS) -> tuple[Array, ...]:
    """A grid over ln b and ln c, then Newton's method from the best point in each band of c."""
    log_ssb, weights = np.log(samples.ssb), samples.weights
    low = np.array([log_ssb.min() - REACH, np.log(exponents[0])])
    high = np.array([log_ssb.max() + REACH, np.log(exponents[1])])
    outside = np.geomspace(0.05, REACH, 16)
    inside = np.linspace(log_ssb.min(), log_ssb.max(), 48)
    bends = np.concatenate([inside[0] - outside, inside, inside[-1] + outside])
    log_cs = np.unique(np.linspace(low[1], high[1], 36))
    # One fit can afford a start for every c of the grid.
    bands = np.array_split(log_cs, min(len(log_cs), 36 if len(weights) == 1 else 3))
    best, least = np.zeros((len(weights), 2)), np.full(len(weights), np.inf)
    starts = []
    for band in bands:
        grid = np.column_stack([axis.ravel() for axis in np.meshgrid(bends, band)])
        residuals = _shepherd_residuals(samples, grid)[0]
        residuals -= residuals.mean(axis=1, keepdims=True)
        starts.append(grid[(weights @ (residuals**2).T - (weights @ residuals.T) ** 2).argmin(axis=1)])
    ends, variances = _descend(samples, np.tile(weights, (len(bands), 1)), np.concatenate(starts), low, high)
    for point, variance in zip(np.split(ends, len(bands)), np.split(variances, len(bands)), strict=True):
        best, least = np.where((variance < least)[:, None], point, best), np.minimum(variance, least)
    c = np.clip(np.exp(best[:, 1]), *exponents)
    # A steep curve reaches its limit sooner; going further would only inflate a.
    reach = REACH / np.maximum(c, 1)
    return np.exp(np.clip(best[:, 0], inside[0] - reach, inside[-1] + reach)), c


def _shepherd_residuals(samples: Samples, points: Array) -> tuple[Array, Array]:
    """For rows of (ln b, ln c): the log residuals at a = 1, and the share of recruits lost to density."""
    curve = recruitment.shepherd(samples.ssb, 1.0, np.exp(points[:, :1]), np.exp(points[:, 1:]))
    return np.log(samples.recruits / curve), 1 - curve / samples.ssb


def _descend(samples: Samples, weights: Array, start: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """Damped Newton steps within the bounds. Returns the points and their variances."""
    points, rows = start.copy(), np.arange(len(start))
    residuals, lost = _shepherd_residuals(samples, points)
    residuals = _centred(weights, residuals)
    variance, damping = _mean(weights, residuals**2), np.full(len(start), 1e-3)
    for _ in range(_MOST_STEPS):
        here, own = points[rows], weights[rows]
        gradient, hessian = _derivatives(samples, own, here, residuals[rows], lost[rows])
        held = ((here <= low) & (gradient >= 0)) | ((here >= high) & (gradient <= 0))
        step = _newton_step(np.where(held, 0.0, gradient), hessian, held, damping[rows])
        trial = np.clip(here + step, low, high)
        new_residuals, new_lost = _shepherd_residuals(samples, trial)
        new_residuals = _centred(own, new_residuals)
        new_variance = _mean(own, new_residuals**2)
        gain = variance[rows] - new_variance
        better = gain >= 0
        moved = rows[better]
        points[moved], variance[moved] = trial[better], new_variance[better]
        residuals[moved], lost[moved] = new_residuals[better], new_lost[better]
        damping[rows] = np.where(better, damping[rows] / 8, np.maximum(damping[rows] * 8, 1e-6))
        rows = rows[(np.abs(gain) > 1e-13 * variance[rows]) & (np.abs(step).max(axis=1) > 1e-12)]
        if not rows.size:
            break
    return points, variance


def _derivatives(
    samples: Samples, weights: Array, points: Array, residuals: Array, lost: Array
) -> tuple[Array, tuple[Array, Array, Array]]:
    """The gradient and Hessian (bb, bc, cc) of half the variance, by ln b and ln c."""
    c = np.exp(points[:, 1:])
    power = c * (np.log(samples.ssb) - points[:, :1])
    by_b, by_c, bend = -c * lost, power * lost, lost * (1 - lost)
    pull = weights * residuals
    gradient = np.column_stack([_mean(pull, by_b), _mean(pull, by_c)])
    by_b, by_c = _centred(weights, by_b), _centred(weights, by_c)
    return gradient, (
        _mean(weights, by_b**2) + c[:, 0] ** 2 * _mean(pull, bend),
        _mean(weights, by_b * by_c) + gradient[:, 0] - c[:, 0] * _mean(pull, power * bend),
        _mean(weights, by_c**2) + gradient[:, 1] + _mean(pull, power**2 * bend),
    )


def _newton_step(gradient: Array, hessian: tuple[Array, Array, Array], held: Mask, damping: Array) -> Array:
    bb, cc = np.where(held[:, 0], 0.0, hessian[0]), np.where(held[:, 1], 0.0, hessian[2])
    bc = np.where(held.any(axis=1), 0.0, hessian[1])
    # Lifting a negative eigenvalue makes every step point downhill.
    smallest = (bb + cc) / 2 - np.hypot((bb - cc) / 2, bc)
    lift = 2 * np.maximum(-smallest, 0) + (damping + 1e-14) * (np.abs(bb) + np.abs(cc))
    bb, cc = bb + lift, cc + lift
    by_b, by_c = gradient.T
    step = ratio(np.column_stack([bc * by_c - cc * by_b, bc * by_b - bb * by_c]), (bb * cc - bc**2)[:, None], 0.0)
    capped: Array = step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / 3, 1)
    return capped


SEARCHES: dict[str, Callable[[Samples], tuple[Array, ...]]] = {
    "ricker": ricker,
    "bevholt": beverton_holt,
    "segreg": segmented,
    "shepherd": shepherd,
    "geomean": lambda samples: (),
}
