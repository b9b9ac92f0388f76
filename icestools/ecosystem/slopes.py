"""The derivatives of a problem at a point, from one batch of differences."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.ecosystem.problem import Problem, Squares

# The difference is a share of the switch, or of `_SMALLEST_SHARE` of its size if that is more.
_DIFFERENCE = 1e-6
_SMALLEST_SHARE = 1e-2
# A change by less than this share is rounding, which must not move a switch that has no effect.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Slopes:
    """The `value`, `residuals` and `margins` at a `point`, and the derivatives of each, by (switch, ...).

    `sizes` are the switches' usual magnitudes, and `differences` how far each was moved.
    """

    point: Array
    sizes: Array
    differences: Array
    value: float
    gradient: Array
    residuals: Array
    jacobian: Array
    margins: Array
    margin_slopes: Array

    @property
    def has_effect(self) -> Mask:
        """By switch."""
        return np.asarray((self.gradient != 0) | self.jacobian.any(axis=1))


def slopes_at(problem: Problem, squares: Callable[[Array], Squares], point: Array, sizes: Array) -> Slopes:
    """By forward differences. They go backward at an upper bound, and where forward breaks the model."""
    differences = _DIFFERENCE * np.maximum(np.abs(point), _SMALLEST_SHARE * sizes)
    has_room_above = problem.upper - point >= np.minimum(differences, point - problem.lower)
    steps = np.diag(np.where(has_room_above, differences, -differences))
    points = problem.clip(np.vstack([point, point + steps]))
    values, residuals, margins = squares(points)
    broken = np.flatnonzero(~np.isfinite(values[1:])) + 1
    if len(broken):
        points[broken] = problem.clip(point - steps[broken - 1])
        values[broken], residuals[broken], margins[broken] = squares(points[broken])

    widths, rises, changes = np.diag(points[1:]) - point, values[1:] - values[0], residuals[1:] - residuals[0]
    squared_changes = np.einsum("ij,ij->i", changes, changes)
    moves_value = np.abs(rises) > _ROUNDING * abs(values[0])
    moves_residuals = squared_changes > _ROUNDING**2 * (residuals[0] @ residuals[0])
    usable = (moves_value | moves_residuals) & np.isfinite(values[1:]) & (widths != 0)

    def over_widths(change: Array) -> Array:
        return np.asarray(np.divide(change.T, widths, out=np.zeros_like(change.T), where=usable).T)

    return Slopes(
        point=point,
        sizes=sizes,
        differences=differences,
        value=float(values[0]),
        # Without the part of the rise that is curvature, a forward difference is nearly as good as a central one.
        gradient=over_widths(rises - squared_changes),
        residuals=residuals[0].copy(),
        jacobian=over_widths(changes),
        margins=margins[0],
        margin_slopes=over_widths(margins[1:] - margins[0]),
    )
