"""What a minimiser is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array


class Squares(NamedTuple):
    """The `values` by point, and `residuals` by (point, residual) whose squares add up to them but for a constant.

    `margins` by (point, margin) are shares, and may be none. Where one falls below 0 the value may rise like a wall.
    """

    values: Array
    residuals: Array
    margins: Array


@dataclass(frozen=True, eq=False)
class Problem:
    """`values` takes points by (point, switch) and gives the value of each, infinite where one fails.

    The bounds are by switch. `squares` is like `values`, with the residuals; only Gauss-Newton needs it.
    """

    values: Callable[[Array], Array]
    lower: Array
    upper: Array
    squares: Callable[[Array], Squares] | None = None

    def value(self, point: Array) -> float:
        """The value of one point."""
        return float(self.values(point[None])[0])

    def clip(self, points: Array) -> Array:
        """The nearest points within the bounds."""
        return points.clip(self.lower, self.upper)


@dataclass(frozen=True, eq=False)
class Minimum:
    """The best point found. It has not `converged` if the optimiser ran out of iterations, or if it has `stalled`.

    That is, it found no way down from where the slope still promises one.
    """

    point: Array
    converged: bool
    stalled: bool = False


def magnitudes(point: Array) -> Array:
    """The size of each value, to scale steps by; 1 for a value of 0."""
    return np.where(point == 0, 1, np.abs(point))
