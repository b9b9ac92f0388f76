"""A minimiser within bounds for a value that is a sum of squares. An iteration takes a few batches of points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.damped_steps import Quadratic
from icestools.ecosystem.problem import Minimum, Problem, Squares, magnitudes
from icestools.ecosystem.slopes import Slopes, slopes_at

# One batch tries the last damping times each of these. The second batch is for when the first has gained nothing.
_NEAR_FACTORS = (0.03, 0.2, 1, 5)
_FAR_FACTORS = (30, 2e2, 1e3, 1e4, 1e5, 1e7)
_LAST_DAMPINGS = (1e-6, 1e-4, 1e-2, 1, 1e2)
_FIRST_DAMPING = 0.1
_LEAST_DAMPING = 1e-10
_MOST_DAMPING = 1e2
# Far from the minimum, a leap that gains can still land where a fleet catches nothing and no slope leads back. So a
# switch moves at first by at most this share of its size, and the share grows with each iteration.
_FIRST_REACH = 0.2
_REACH_GROWTH = 1.4
_LONGEST_REACH = 1e3
# The size of a switch that starts at its lower bound, as a share of its range.
_SHARE_OF_RANGE = 0.01
# So many iterations together must gain more than the tolerance.
_PATIENCE = 3
# A search has stalled if it ends where the slope promises so many times the tolerance.
_STALLED = 1000

# A step along a wall keeps this share of its margin, and enough for the differences to stay clear of the wall.
_MARGIN_KEPT = 0.1
_LEAST_MARGIN = 1e-5
# Further past a wall than this, the residuals show the way.
_PAST_THE_WALL = -1e-3
# A step that a curved wall still stops is tried again so often, aiming off by more than it missed.
_MOST_RETRIES = 4
_AIM_OFF = 1.5


@dataclass(frozen=True, kw_only=True)
class GaussNewtonOptions:
    """The search ends when three iterations together lower the value by less than the share `tolerance` of it."""

    max_iterations: int = 300  # gaussiter
    tolerance: float = 1e-8  # gausseps


class _Trial(NamedTuple):
    point: Array
    value: float
    damping: float


def gauss_newton(problem: Problem, start: Array, options: GaussNewtonOptions) -> Minimum:
    """Levenberg and Marquardt's damped Gauss-Newton method, with a secant correction for large residuals.

    With the Jacobian J of the residuals, the curvature is 2J'J, or that plus an estimate of what it leaves out. One
    batch tries the steps of both at several dampings, and the best point is kept. A search that ends where the slope
    still promises a gain, as at a kink, has stalled.

    SciPy's `least_squares` would try one point at a time, and knows nothing of walls.

    Source: Dennis, Gay and Welsch (1981), ACM Transactions on Mathematical Software 7: 348-368, for the correction.
    """
    squares = problem.squares
    if squares is None:
        raise ValueError("Gauss-Newton needs a problem with residuals.")
    damping, reach, correction = _FIRST_DAMPING, _FIRST_REACH, np.zeros((len(start), len(start)))
    here = slopes_at(problem, squares, start, sizes=_first_sizes(problem, start))
    values = [here.value]
    for _ in range(options.max_iterations):
        if not here.has_effect.any():
            return Minimum(here.point, converged=True)
        curvature = 2 * here.jacobian @ here.jacobian.T
        lower, upper = problem.clip(here.point + np.outer([-reach, reach], here.sizes))
        nearby = replace(problem, lower=lower, upper=upper)
        plain = Quadratic(nearby, here, curvature)
        quadratics = [plain, Quadratic(nearby, here, curvature + correction)] if correction.any() else [plain]
        best = _best_trial(squares, here, quadratics, [damping * factor for factor in _NEAR_FACTORS])
        if best.value >= here.value:
            best = _best_trial(squares, here, [plain], [damping * factor for factor in _FAR_FACTORS])
        negligible = options.tolerance * abs(best.value)
        is_slow = len(values) >= _PATIENCE and values[-_PATIENCE] - best.value <= negligible
        if best.value >= here.value or is_slow:
            # A switch that started far too small has been held back, so the last try is without any caution.
            bold = _best_trial(squares, here, [Quadratic(problem, here, curvature, cautious=False)], _LAST_DAMPINGS)
            if bold.value >= best.value - negligible:
                stalled = _promised_gain(here, plain) > _STALLED * negligible
                return Minimum(best.point, converged=not stalled, stalled=stalled)
            best = bold
        values.append(best.value)
        last, here = here, slopes_at(problem, squares, best.point, sizes=np.maximum(here.sizes, np.abs(best.point)))
        correction = _updated_correction(correction, last, here)
        damping = min(max(best.damping, _LEAST_DAMPING), _MOST_DAMPING)
        reach = min(reach * _REACH_GROWTH, _LONGEST_REACH)
    return Minimum(here.point, converged=False)


def _first_sizes(problem: Problem, start: Array) -> Array:
    """A start next to a lower bound such as 1e-6, where an earlier fit left it, says nothing of a switch's size."""
    widths = problem.upper - problem.lower
    is_floored = (problem.lower > 0) & (start <= 2 * problem.lower) & np.isfinite(widths)
    return np.asarray(np.maximum(magnitudes(start), np.where(is_floored, _SHARE_OF_RANGE * widths, 0)))


def _best_trial(
    squares: Callable[[Array], Squares], here: Slopes, quadratics: Sequence[Quadratic], dampings: Sequence[float]
) -> _Trial:
    """The best of `here` and the steps for each quadratic and damping. A step that a wall spoils is bent along it."""
    best = _Trial(point=here.point, value=here.value, damping=dampings[-1])
    kept = _margins_to_keep(here)
    steps: list[tuple[Quadratic, float, Array | None]] = [(*each, None) for each in product(quadratics, dampings)]
    for _ in range(1 + _MOST_RETRIES):
        points = np.array([quadratic.lowest_point(damping, aim) for quadratic, damping, aim in steps])
        spoilt: list[tuple[Quadratic, float, Array | None]] = []
        for (quadratic, damping, aim), point, value, _, margins in zip(steps, points, *squares(points), strict=True):
            if value < best.value:
                best = _Trial(point=point, value=float(value), damping=damping)
            if value >= here.value and np.isfinite(margins).all() and (margins < 0)[np.isfinite(kept)].any():
                missed = np.maximum(kept - margins, 0)
                expected = here.margins + (point - here.point) @ here.margin_slopes
                next_aim = kept if aim is None else np.where(missed > 0, expected + _AIM_OFF * missed, aim)
                spoilt.append((quadratic, damping, next_aim))
        steps = spoilt
        if not steps:
            break
    return best


def _margins_to_keep(here: Slopes) -> Array:
    kept = np.maximum(_MARGIN_KEPT * here.margins, _LEAST_MARGIN)
    return np.where(here.margins > _PAST_THE_WALL, kept, -np.inf)


def _promised_gain(here: Slopes, quadratic: Quadratic) -> float:
    """What a well damped step should gain without passing a wall; 0 if it is too short for differences to tell."""
    step = quadratic.lowest_point(damping=1, least_margins=_margins_to_keep(here)) - here.point
    return float(-here.gradient @ step) if (np.abs(step) > here.differences).any() else 0


def _updated_correction(correction: Array, last: Slopes, here: Slopes) -> Array:
    """The curvature that 2J'J leaves out, after a step from `last` to `here`.

    It is shrunk if it was too large along the step s, and then changed as little as will make correction x s equal
    to the part of the change in the gradient that is not due to the change in the residuals.
    """
    step, change = here.point - last.point, here.gradient - last.gradient
    along = change @ step
    if along <= 0:
        return correction
    wanted = change - 2 * last.jacobian @ (here.residuals - last.residuals)
    expected = abs(step @ correction @ step)
    if expected > abs(step @ wanted):
        correction = correction * abs(step @ wanted) / expected
    error, direction = wanted - correction @ step, change / along
    spread = np.outer(error, direction)
    return np.asarray(correction + spread + spread.T - (error @ step) * np.outer(direction, direction))
