"""The steps of Gauss-Newton: the lowest point of a damped quadratic, within the bounds and any margins."""

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.ecosystem.problem import Problem
from icestools.ecosystem.slopes import Slopes


class Quadratic:
    """The change g's + s'(H + damping x D)s / 2 for a step s from `here`, with the gradient g and the `curvature` H.

    D is diagonal: see `_damping_weights`. Switches without effect stay where they are. A curvature below 0 counts as 0.
    """

    def __init__(self, problem: Problem, here: Slopes, curvature: Array, *, cautious: bool = True) -> None:
        self._problem, self._here, self._moving = problem, here, here.has_effect
        units = _damping_weights(here, cautious=cautious) ** -0.5
        eigenvalues, directions = np.linalg.eigh(curvature[np.ix_(self._moving, self._moving)] * np.outer(units, units))
        self._eigenvalues, self._directions = np.maximum(eigenvalues, 0), units[:, None] * directions

    def lowest_point(self, damping: float, least_margins: Array | None = None) -> Array:
        """By their slopes, the margins there are at least `least_margins`; minus infinity sets no limit."""
        here, moving = self._here, self._moving
        start, lower, upper = here.point[moving], self._problem.lower[moving], self._problem.upper[moving]
        # For the step free + axes @ z, the quadratic is |z|^2 / 2 and a constant.
        axes = self._directions / np.sqrt(self._eigenvalues + damping)
        free = -axes @ (here.gradient[moving] @ axes)
        # Each limit is: row @ step >= least.
        rows, least = [np.eye(len(start)), -np.eye(len(start))], [lower - start, start - upper]
        if least_margins is not None:
            rows.append(here.margin_slopes[moving].T)
            least.append(least_margins - here.margins)
        limits = np.vstack(rows)
        z, is_active = _shortest(limits @ axes, np.concatenate(least) - limits @ free)
        at_lower, at_upper = is_active[: 2 * len(start)].reshape(2, -1)
        point = here.point.copy()
        # Exactly on a bound, and not a rounding away from it.
        point[moving] = np.select([at_lower, at_upper], [lower, upper], start + free + axes @ z)
        return self._problem.clip(point)


def _damping_weights(here: Slopes, *, cautious: bool) -> Array:
    """Marquardt's weights, the diagonal of 2J'J, for the switches that have an effect.

    Alone they would let a switch of which the data say little leap far. So if `cautious`, none is less than the median,
    with each switch in units of its size.
    """
    moving = here.has_effect
    scaled = (2 * np.einsum("ij,ij->i", here.jacobian, here.jacobian) * here.sizes**2)[moving]
    least = np.median(scaled) or np.abs(here.gradient * here.sizes).max() or scaled.max()
    floored = np.maximum(scaled, least) if cautious else np.where(scaled > 0, scaled, least)
    return np.asarray(floored / here.sizes[moving] ** 2)


def _shortest(rows: Array, least: Array) -> tuple[Array, Mask]:
    """The shortest z with rows @ z >= least, and which rows hold it. It is 0 if there is no such z.

    Source: Lawson and Hanson (1974), Solving Least Squares Problems, chapter 23: least distance programming.
    """
    z, is_active = np.zeros(rows.shape[1]), np.zeros(len(rows), dtype=bool)
    lengths = np.linalg.norm(rows, axis=1)
    counts = np.isfinite(least) & (lengths > 0)
    distances = least[counts] / lengths[counts]
    if not (distances > 0).any():
        return z, is_active
    from scipy.optimize import nnls

    system = np.vstack([rows[counts].T / lengths[counts], distances / distances.max()])
    target = np.append(z, 1)
    try:
        multipliers, _ = nnls(system, target, maxiter=10 * system.shape[1])
    except RuntimeError:
        return z, is_active
    misfit = system @ multipliers - target
    if misfit[-1] > -np.finfo(float).eps:
        return z, is_active
    is_active[counts] = multipliers > 0
    return -misfit[:-1] / misfit[-1] * distances.max(), is_active
