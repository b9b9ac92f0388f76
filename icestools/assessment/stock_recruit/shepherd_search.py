"""The global search for the shape of Shepherd's curve, R = a S / (1 + (S / b)^c).

A point is a row of (ln b, ln c). The Newton steps are our own because a bootstrap takes thousands side by side.
"""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.stock_recruit.samples import Samples, Shape, centred, weighted_mean
from icestools.core import recruitment
from icestools.core.arrays import Array, Mask, ratio

C_BOUNDS = (0.1, 10.0)
# This far outside the observed ln SSB, a bend changes no fitted value by more than a millionth.
_REACH = 14.0
_GRID_CS = 36
_STARTS_A_RESAMPLE = 3
_MOST_STEPS = 200
_LONGEST_STEP = 3


def shepherd(samples: Samples, c_bounds: tuple[float, float] = C_BOUNDS) -> Shape:
    """A grid over ln b and ln c, then Newton's method from the best point in each band of c."""
    log_ssb = np.log(samples.ssb)
    lowest_c, highest_c = c_bounds
    low = np.array([log_ssb.min() - _REACH, np.log(lowest_c)])
    high = np.array([log_ssb.max() + _REACH, np.log(highest_c)])

    log_cs = np.unique(np.linspace(low[1], high[1], _GRID_CS))
    # One fit can afford a start for every c of the grid.
    start_count = min(len(log_cs), _GRID_CS if len(samples) == 1 else _STARTS_A_RESAMPLE)
    starts = [_best_of_grid(samples, band) for band in np.array_split(log_cs, start_count)]
    weights = np.tile(samples.weights, (start_count, 1))
    ends, variances = _descend(samples, weights, start=np.concatenate(starts), low=low, high=high)

    best_start = variances.reshape(start_count, len(samples)).argmin(axis=0)
    log_b, log_c = ends.reshape(start_count, len(samples), 2)[best_start, np.arange(len(samples))].T
    c = np.clip(np.exp(log_c), lowest_c, highest_c)
    # A steep curve reaches its limit sooner; going further would only inflate a.
    reach = _REACH / np.maximum(c, 1)
    return Shape(b=np.exp(np.clip(log_b, log_ssb.min() - reach, log_ssb.max() + reach)), c=c)


def _best_of_grid(samples: Samples, log_cs: Array) -> Array:
    """By sample, the best point of a grid that is dense within the observed SSB and sparse outside it."""
    log_ssb = np.log(samples.ssb)
    inside = np.linspace(log_ssb.min(), log_ssb.max(), 48)
    outside = np.geomspace(0.05, _REACH, 16)
    log_bs = np.concatenate([inside[0] - outside, inside, inside[-1] + outside])
    grid = np.column_stack([axis.ravel() for axis in np.meshgrid(log_bs, log_cs)])
    residuals, _ = _residuals(samples, grid)
    residuals = residuals - residuals.mean(axis=1, keepdims=True)
    variances = samples.weights @ (residuals**2).T - (samples.weights @ residuals.T) ** 2
    best: Array = grid[variances.argmin(axis=1)]
    return best


def _residuals(samples: Samples, points: Array) -> tuple[Array, Array]:
    """By (point, pair): the log residuals at a = 1, and the share of recruits that is lost to density."""
    curve = recruitment.shepherd(samples.ssb, a=1.0, b=np.exp(points[:, :1]), c=np.exp(points[:, 1:]))
    return np.log(samples.recruits / curve), 1 - curve / samples.ssb


def _descend(samples: Samples, weights: Array, *, start: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """Damped Newton steps within the bounds, for each row of `weights`. Returns the points and their variances."""
    points = start.copy()
    residuals, lost = _residuals(samples, points)
    residuals = centred(weights, residuals)
    variance = weighted_mean(weights, residuals**2)
    damping = np.full(len(points), 1e-3)
    active = np.arange(len(points))
    for _ in range(_MOST_STEPS):
        current, active_weights = points[active], weights[active]
        gradient, hessian = _derivatives(
            samples, weights=active_weights, points=current, residuals=residuals[active], lost=lost[active]
        )
        at_bound = ((current <= low) & (gradient >= 0)) | ((current >= high) & (gradient <= 0))
        step = _newton_step(gradient, hessian, at_bound=at_bound, damping=damping[active])

        trial = np.clip(current + step, low, high)
        trial_residuals, trial_lost = _residuals(samples, trial)
        trial_residuals = centred(active_weights, trial_residuals)
        trial_variance = weighted_mean(active_weights, trial_residuals**2)

        gain = variance[active] - trial_variance
        is_better = gain >= 0
        moved = active[is_better]
        points[moved], variance[moved] = trial[is_better], trial_variance[is_better]
        residuals[moved], lost[moved] = trial_residuals[is_better], trial_lost[is_better]
        damping[active] = np.where(is_better, damping[active] / 8, np.maximum(damping[active] * 8, 1e-6))
        active = active[(np.abs(gain) > 1e-13 * variance[active]) & (np.abs(step).max(axis=1) > 1e-12)]
        if not active.size:
            break
    return points, variance


@dataclass(frozen=True, eq=False, kw_only=True)
class _Hessian:
    """Second derivatives by ln b and ln c, each by point."""

    bb: Array
    bc: Array
    cc: Array


def _derivatives(
    samples: Samples, *, weights: Array, points: Array, residuals: Array, lost: Array
) -> tuple[Array, _Hessian]:
    """The gradient and the Hessian of half the variance, by ln b and ln c."""
    c = np.exp(points[:, 1])
    log_power = c[:, None] * (np.log(samples.ssb) - points[:, :1])
    # The residuals' first derivatives, and the factor that their second ones share.
    by_b, by_c = -c[:, None] * lost, log_power * lost
    curvature = lost * (1 - lost)
    weighted = weights * residuals
    gradient_b, gradient_c = weighted_mean(weighted, by_b), weighted_mean(weighted, by_c)
    by_b, by_c = centred(weights, by_b), centred(weights, by_c)
    hessian = _Hessian(
        bb=weighted_mean(weights, by_b**2) + c**2 * weighted_mean(weighted, curvature),
        bc=weighted_mean(weights, by_b * by_c) + gradient_b - c * weighted_mean(weighted, log_power * curvature),
        cc=weighted_mean(weights, by_c**2) + gradient_c + weighted_mean(weighted, log_power**2 * curvature),
    )
    return np.column_stack([gradient_b, gradient_c]), hessian


def _newton_step(gradient: Array, hessian: _Hessian, *, at_bound: Mask, damping: Array) -> Array:
    """A parameter that is pressed against its bound stays there."""
    by_b, by_c = np.where(at_bound, 0.0, gradient).T
    bb = np.where(at_bound[:, 0], 0.0, hessian.bb)
    cc = np.where(at_bound[:, 1], 0.0, hessian.cc)
    bc = np.where(at_bound.any(axis=1), 0.0, hessian.bc)
    # Lifting a negative eigenvalue makes every step point downhill.
    smallest_eigenvalue = (bb + cc) / 2 - np.hypot((bb - cc) / 2, bc)
    lift = 2 * np.maximum(-smallest_eigenvalue, 0) + (damping + 1e-14) * (np.abs(bb) + np.abs(cc))
    bb, cc = bb + lift, cc + lift
    determinant = bb * cc - bc**2
    step = ratio(np.column_stack([bc * by_c - cc * by_b, bc * by_b - bb * by_c]), determinant[:, None], 0.0)
    shortened: Array = step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
    return shortened
