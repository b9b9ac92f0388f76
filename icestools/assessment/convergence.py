"""Whether an iteration that has stopped had really come to rest.

A stopping rule looks at the last step, which can be small while the stock is still far from its end, or has none.
So the iteration is carried on, only to see where it goes.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array, ratio

# A fit has converged if going on would change no cohort by more than 2%, far less than any assessment's error.
LARGEST_DISTANCE = math.log(1.02)
# It is at rest when all further steps together come to less than this, in log numbers.
_AT_REST = 1e-5
# Steps this small are rounding, and need not shrink.
_ROUNDING = 1e-11
_MOST_ITERATIONS = 5000


@dataclass(frozen=True, kw_only=True)
class Movement:
    """What so many more `iterations` would do to a fit.

    `distance` is the largest change of a log number from the fit to the iteration's end; infinite if it has none.
    `growth` is the change of the log number that moved most, in the iterations that were made.
    """

    distance: float
    growth: float
    iterations: int

    @property
    def has_end(self) -> bool:
        """Whether the steps shrink toward a stock."""
        return math.isfinite(self.distance)

    @property
    def is_negligible(self) -> bool:
        """Whether the fit may be called converged."""
        return self.distance <= LARGEST_DISTANCE

    @property
    def in_words(self) -> str:
        """The distance, for a message."""
        factor = math.exp(min(self.distance, 100))
        return f"{factor - 1:.0%}" if factor < 2 else f"a factor of {factor:.3g}"


def steps_to_come(step: Array | float, step_before: ArrayLike) -> Array:
    """How far an iteration has yet to go: steps that shrink by a ratio r add up to step / (1 - r); others have no end.

    The last step is counted in, so that one chance small ratio does not pass for rest.
    """
    shrinkage = 1 - ratio(step, step_before)
    return np.where(step <= _ROUNDING, 0.0, np.where(shrinkage > 0, ratio(step, shrinkage), np.inf))


def further_movement(fitted: Array, following: Iterator[Array]) -> Movement:
    """Follow an iteration from its `fitted` log numbers until it is at rest, for at most 5000 iterations.

    `following` gives the log numbers of each later iteration, and ends if they leave all bounds. One that is still
    moving at the last is taken to have an end only if its `steps_to_come` are negligible.
    """
    current, step, to_come, count = fitted, math.nan, math.inf, 0
    for later in islice(following, _MOST_ITERATIONS):
        step_before, step = step, float(np.abs(later - current).max())
        current, count = later, count + 1
        to_come = float(steps_to_come(step, step_before))
        if to_come <= _AT_REST:
            break
    moved = (current - fitted).ravel()
    growth = float(moved[np.abs(moved).argmax()])
    distance = abs(growth) + to_come if to_come <= LARGEST_DISTANCE else math.inf
    return Movement(distance=distance, growth=growth, iterations=count)
