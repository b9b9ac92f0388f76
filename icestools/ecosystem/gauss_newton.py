"""A minimiser within bounds for a value that is nearly a sum of squares. An iteration takes two batches of points."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.ecosystem.problem import Minimum, Problem, Squares, magnitudes

# The difference is a share of the switch, or of `_SMALLEST_SHARE` of its size if that is more.
_DIFFERENCE = 1e-6
_SMALLEST_SHARE = 1e-2
# A change by less than this share is rounding, which must not move a switch that has no effect.
_ROUNDING = 1e-13

# One batch tries the last damping times each of these. The second batch is for when the first has gained nothing.
_NEAR_FACTORS = (0.03, 0.2, 1, 5)
_FAR_FACTORS = (30, 2e2, 1e3, 1e4, 1e5, 1e7)
_FIRST_DAMPING = 0.1
_LEAST_DAMPING = 1e-10
_MOST_DAMPING = 1e4
# So many iterations together must gain more than the tolerance.
_PATIENCE = 3
# A search has stalled if it ends where the slope promises so many times the tolerance.
_STALLED = 1000


@dataclass(frozen=True, kw_only=True)
class GaussNewtonOptions:
    """The search ends when three iterations together lower the value by less than the share `tolerance` of it."""

    max_iterations: int = 300  # gaussiter
    tolerance: float = 1e-8  # gausseps


@dataclass(frozen=True, eq=False)
class _Slopes:
    """The `value` and `residuals` at a `point`, and their derivatives. The `jacobian` is by (switch, residual)."""

    point: Array
    value: float
    residuals: Array
    gradient: Array
    jacobian: Array

    @property
    def has_effect(self) -> Mask:
        return np.asarray((self.gradient != 0) | self.jacobian.any(axis=1))


class _Trial(NamedTuple):
    point: Array
    value: float
    damping: float


def gauss_newton(problem: Problem, start: Array, options: GaussNewtonOptions) -> Minimum:
    """Levenberg and Marquardt's damped Gauss-Newton method, with a secant correction for large residuals.

    With the gradient g and the Jacobian J of the residuals, a step s minimises, within the bounds,

        g's + s'(H + damping x D)s / 2

    D is diagonal: see `_damping_weights`. H is 2J'J, or that plus an estimate of the curvature that it leaves out.
    Both are tried at several dampings in one batch, and the best point is kept. A search that ends where the slope
    still promises a gain, as at a kink, has stalled.

    SciPy's `least_squares` tries one point at a time, and needs a value that is exactly a sum of squares.

    Source: Dennis, Gay and Welsch (1981), ACM Transactions on Mathematical Software 7: 348-368, for the correction.
    """
    squares = problem.squares
    if squares is None:
        raise ValueError("Gauss-Newton needs a problem with residuals.")
    sizes, damping = magnitudes(start), _FIRST_DAMPING
    correction = np.zeros((len(start), len(start)))
    here = _slopes(problem, squares, start, sizes)
    values = [here.value]
    for _ in range(options.max_iterations):
        if not here.has_effect.any():
            return Minimum(here.point, converged=True)
        sizes = np.maximum(sizes, np.abs(here.point))
        plain = 2 * here.jacobian @ here.jacobian.T
        curvatures = [plain, plain + correction] if correction.any() else [plain]
        best = _best_trial(problem, here, sizes, curvatures, [damping * factor for factor in _NEAR_FACTORS])
        if best.value >= here.value:
            best = _best_trial(problem, here, sizes, [plain], [damping * factor for factor in _FAR_FACTORS])
        values.append(best.value)
        is_slow = len(values) > _PATIENCE and values[-1 - _PATIENCE] - best.value <= options.tolerance * abs(best.value)
        if best.value >= here.value or is_slow:
            stalled = _promises_gain(problem, here, sizes, plain, _STALLED * options.tolerance * abs(here.value))
            return Minimum(
                best.point if best.value < here.value else here.point, converged=not stalled, stalled=stalled
            )
        last, here = here, _slopes(problem, squares, best.point, sizes)
        correction = _updated_correction(correction, last, here)
        damping = min(max(best.damping, _LEAST_DAMPING), _MOST_DAMPING)
    return Minimum(here.point, converged=False)


def _promises_gain(problem: Problem, here: _Slopes, sizes: Array, curvature: Array, gain: float) -> bool:
    """Whether a well damped step should lower the value by `gain`, and is long enough for differences to tell."""
    step = _damped_point(problem, here, sizes, curvature, damping=1) - here.point
    is_long = (np.abs(step) > _differences(here.point, sizes)).any()
    return bool(is_long and -here.gradient @ step > gain)


def _differences(point: Array, sizes: Array) -> Array:
    return np.asarray(_DIFFERENCE * np.maximum(np.abs(point), _SMALLEST_SHARE * sizes))


def _slopes(problem: Problem, squares: Callable[[Array], Squares], point: Array, sizes: Array) -> _Slopes:
    """By forward differences, in one batch. They go backward at an upper bound, and where forward breaks the model."""
    lengths = _differences(point, sizes)
    room_above, room_below = problem.upper - point, point - problem.lower
    steps = np.diag(np.where(room_above >= np.minimum(lengths, room_below), lengths, -lengths))
    moved = problem.clip(point + steps)
    values, residuals = squares(np.vstack([point, moved]))
    value, centre = float(values[0]), residuals[0]
    values, residuals = values[1:], residuals[1:]
    is_broken = ~np.isfinite(values)
    if is_broken.any():
        moved[is_broken] = problem.clip(point - steps[is_broken])
        values[is_broken], residuals[is_broken] = squares(moved[is_broken])
    widths, rises, changes = np.diag(moved) - point, values - value, residuals - centre
    squared_changes = (changes**2).sum(axis=1)
    is_seen = (np.abs(rises) > _ROUNDING * abs(value)) | (squared_changes > _ROUNDING**2 * (centre @ centre))
    usable = is_seen & np.isfinite(values) & (widths != 0)
    gradient, jacobian = np.zeros(len(point)), np.zeros(changes.shape)
    # Without the part of the rise that is curvature, a forward difference is nearly as good as a central one.
    gradient[usable] = (rises - squared_changes)[usable] / widths[usable]
    jacobian[usable] = changes[usable] / widths[usable, None]
    return _Slopes(point=point, value=value, residuals=centre, gradient=gradient, jacobian=jacobian)


def _best_trial(
    problem: Problem, here: _Slopes, sizes: Array, curvatures: list[Array], dampings: list[float]
) -> _Trial:
    """The best of the steps for each curvature and each damping, from one batch."""
    trials = [(curvature, damping) for curvature in curvatures for damping in dampings]
    points = np.array([_damped_point(problem, here, sizes, curvature, damping) for curvature, damping in trials])
    values = problem.values(points)
    best = int(values.argmin())
    return _Trial(point=points[best], value=float(values[best]), damping=trials[best][1])


def _damping_weights(here: _Slopes, sizes: Array) -> Array:
    """Marquardt's weights, the diagonal of 2J'J, for the switches that have an effect.

    Alone they would let a switch of which the data say little leap far. So, with each switch in units of its size,
    none is less than the median.
    """
    moving = here.has_effect
    scaled = (2 * (here.jacobian**2).sum(axis=1) * sizes**2)[moving]
    least = np.median(scaled) or np.abs(here.gradient * sizes).max() or scaled.max()
    return np.asarray(np.maximum(scaled, least) / sizes[moving] ** 2)


def _damped_point(problem: Problem, here: _Slopes, sizes: Array, curvature: Array, damping: float) -> Array:
    """The lowest point of the damped quadratic within the bounds. A curvature below 0 counts as 0."""
    from scipy.optimize import lsq_linear

    moving, units = here.has_effect, _damping_weights(here, sizes) ** -0.5
    eigenvalues, directions = np.linalg.eigh(curvature[np.ix_(moving, moving)] * np.outer(units, units))
    roots = np.sqrt(np.maximum(eigenvalues, 0) + damping)
    lower, upper = problem.lower[moving], problem.upper[moving]
    point = here.point.copy()
    step = lsq_linear(
        roots[:, None] * directions.T,
        -(directions.T @ (here.gradient[moving] * units)) / roots,
        bounds=((lower - point[moving]) / units, (upper - point[moving]) / units),
        method="bvls",
        tol=1e-14,
    )
    # Exactly on a bound, and not a rounding away from it.
    point[moving] = np.select(
        [step.active_mask < 0, step.active_mask > 0], [lower, upper], point[moving] + step.x * units
    )
    return problem.clip(point)


def _updated_correction(correction: Array, last: _Slopes, here: _Slopes) -> Array:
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
