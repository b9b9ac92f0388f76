"""A quasi-Newton search (BFGS; Nocedal and Wright 2006, chapter 6), and a Hessian by differences.

SciPy's BFGS takes no bounds and gives up where the objective cannot be evaluated; its L-BFGS-B takes no Hessian to
start from, which is what makes a refit quick.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.result import GRADIENT_TOLERANCE
from icestools.core.arrays import Array, Mask

# Gives the value and the gradient. The value is infinite where it cannot be had.
Objective = Callable[[Array], tuple[float, Array]]
# Takes the iteration and the largest slope.
Progress = Callable[[int, float], None]

MOST_ITERATIONS = 1000
# A change of the log likelihood that is too small to matter.
FLAT = 1e-3
# The parameters are logs or the like. A longer step could leap onto the flat where an s.d. is nearly 0.
_LONGEST_STEP = 1.0
# A shorter one gains nothing, and would be taken again and again where rounding hides the objective's fall.
_SHORTEST_STEP = 1e-11
_TRIALS = 20
# Wolfe's conditions, as shares of the slope at the start of a step.
_ENOUGH_FALL, _STILL_STEEP = 1e-4, 0.9
# What the objective may be off by. Near the minimum a good step falls by less.
_NOISE = 1e-8
# So many steps in a row that fall by no more than that mean that rounding has taken over.
_MOST_IDLE_STEPS = 15
# So many in a row that are cut to this share of the step proposed, and yet fall by more than FLAT, mean that the search
# creeps along an edge where the objective falls without end. A smooth one would have taught BFGS its curvature by then.
_MOST_CUT_STEPS, _CUT = 6, 0.1
_DIFFERENCE = 1e-4


@dataclass(frozen=True, eq=False, kw_only=True)
class Minimum:
    """Where a search ended. The `gradient` is 0 for a variable that presses against its bound."""

    point: Array
    value: float
    gradient: Array
    inverse_hessian: Array
    iterations: int

    @property
    def largest_gradient(self) -> float:
        """The largest absolute slope."""
        return float(np.abs(self.gradient).max(initial=0))

    @property
    def converged(self) -> bool:
        """Whether every slope is within the tolerance."""
        return bool(np.isfinite(self.value)) and self.largest_gradient < GRADIENT_TOLERANCE


class _Point(NamedTuple):
    place: Array
    value: float
    gradient: Array


def minimise(
    objective: Objective,
    start: Array,
    *,
    inverse_hessian: Array | None = None,
    bound: Array | float = np.inf,
    progress: Progress | None = None,
) -> Minimum:
    """Search from `start` until every slope is within the tolerance, keeping each variable within +-`bound`."""
    first_guess = np.eye(len(start)) if inverse_hessian is None else inverse_hessian
    inverse, is_fresh = first_guess, False
    here = _Point(start, *objective(start))
    iterations = idle_steps = cut_steps = 0
    while np.isfinite(here.value) and iterations < MOST_ITERATIONS and idle_steps < _MOST_IDLE_STEPS:
        free = _free(here, bound)
        largest = float(np.abs(here.gradient[free]).max(initial=0))
        if progress:
            progress(iterations, largest)
        if largest < GRADIENT_TOLERANCE or cut_steps >= _MOST_CUT_STEPS:
            break
        iterations += 1
        inverse = without_links(inverse, ~free)
        direction = -(inverse @ (here.gradient * free)) * free
        there = _line_search(objective, here, direction, bound)
        if there is not None:
            proposed = min(float(np.abs(direction).max()), _LONGEST_STEP)
            was_cut = np.abs(there.place - here.place).max() < _CUT * proposed
            cut_steps = cut_steps + 1 if was_cut and there.value < here.value - FLAT else 0
            inverse = _updated(inverse, there.place - here.place, (there.gradient - here.gradient) * free)
            idle_steps = 0 if there.value < here.value - _NOISE else idle_steps + 1
            here, is_fresh = there, False
        elif is_fresh:
            break
        else:
            inverse, is_fresh = np.diag(np.diag(first_guess)), True
    return Minimum(
        point=here.place,
        value=here.value,
        gradient=here.gradient * _free(here, bound),
        inverse_hessian=inverse,
        iterations=iterations,
    )


def hessian(objective: Objective, point: Array) -> Array:
    """By central differences of the gradient."""
    rows = slopes(lambda moved: objective(moved)[1], point)
    return (rows + rows.T) / 2


def slopes(function: Callable[[Array], Array], point: Array) -> Array:
    """The slopes of a function by each variable, along the first axis, by central differences."""
    steps = _DIFFERENCE * np.eye(len(point))
    return np.array([function(point + step) - function(point - step) for step in steps]) / (2 * _DIFFERENCE)


def without_links(inverse_hessian: Array, held: Mask) -> Array:
    """With the rows and columns of the `held` variables as in the identity."""
    cleared: Array = np.where(held[:, None] | held, np.eye(len(held)), inverse_hessian)
    return cleared


def _free(point: _Point, bound: Array | float) -> Mask:
    return (np.abs(point.place) < bound) | (point.place * point.gradient > 0)


def _line_search(objective: Objective, start: _Point, direction: Array, bound: Array | float) -> _Point | None:
    """A point along the direction that is low enough. None if there is none."""
    slope = float(start.gradient @ direction)
    if not slope < 0:
        return None
    longest = _LONGEST_STEP / float(np.abs(direction).max())
    length, found = min(1.0, longest), None
    for _ in range(_TRIALS):
        place = np.clip(start.place + length * direction, -bound, bound)
        if np.abs(place - start.place).max() < _SHORTEST_STEP:
            break
        trial = _Point(place, *objective(place))
        rise = trial.value - start.value
        if rise <= _ENOUGH_FALL * length * slope + _NOISE:
            found = trial
            if length >= longest or trial.gradient @ direction > _STILL_STEEP * slope:
                break
            length = min(4 * length, longest)
        elif found is not None:
            break
        else:
            to_parabola_minimum = -slope * length / (2 * (rise - slope * length)) if np.isfinite(rise) else 0.0
            length = longest = length * min(max(to_parabola_minimum, 0.1), 0.5)
    return found


def _updated(inverse: Array, step: Array, change: Array) -> Array:
    """The BFGS update of the inverse Hessian, from a step and the gradient's change along it."""
    curvature = step @ change
    if not curvature > 0:
        return inverse
    turned = inverse @ change
    cross = np.outer(step, turned)
    updated: Array = inverse + ((1 + change @ turned / curvature) * np.outer(step, step) - cross - cross.T) / curvature
    return updated
