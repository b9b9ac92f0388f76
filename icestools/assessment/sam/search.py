"""The search for the parameters, and for those among them that have run to a bound."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.assessment.sam.first_year import has_lost_numbers
from icestools.assessment.sam.joint import Model
from icestools.assessment.sam.laplace import AT_REST, Laplace, laplace
from icestools.assessment.sam.optimiser import FLAT, Minimum, Progress, minimise, without_links
from icestools.assessment.sam.parameters import Kind
from icestools.assessment.sam.start import Start
from icestools.core.arrays import Array, Mask

# Parameters stay within plus or minus these. The first is SAM's. The others stop a variance on its way to 0 where it
# no longer matters to the fit, and before rounding spoils the gradient.
_BOUNDS = {
    Kind.UNSTRUCTURED: 10.0,
    Kind.LOG_SD_F: 8.0,
    Kind.LOG_SD_N: 8.0,
    Kind.LOG_SD_OBSERVED: 8.0,
    Kind.LOG_EXTRA_SD: 8.0,
    Kind.F_CORRELATION: 8.0,
    Kind.LOG_DISTANCE: 15.0,
}
# Outside these values a parameter may be on its way to infinity: an s.d. or power to 0, a correlation to 0 or 1.
_ORDINARY = {
    Kind.LOG_POWER: (-2.0, np.inf),
    Kind.LOG_SD_F: (-2.5, np.inf),
    Kind.LOG_SD_N: (-2.5, np.inf),
    Kind.LOG_SD_OBSERVED: (-2.5, np.inf),
    Kind.LOG_DISTANCE: (-2.5, 1.5),
    Kind.F_CORRELATION: (-2.0, 2.0),
    Kind.LINK: (-2.5, np.inf),
    Kind.LOG_EXTRA_SD: (-2.0, np.inf),
}
# How far beyond its ordinary values a parameter on the flat is tried again.
_STEPS_BACK = (0.0, 1.0, 2.0)
_MOST_SEARCHES = 4
# While the slopes of L are steep, the states need not be known closely: to this share of the steepest, within a limit.
_STATES_PER_SLOPE, _LOOSEST_STATES = 1e-3, 1e-2


@dataclass(frozen=True, eq=False, kw_only=True)
class Found:
    """The end of a search. `minimum` is over the parameters that have data; the rest is over all."""

    best: Laplace
    minimum: Minimum
    iterations: int
    at_bound: Mask
    inverse_hessian: Array


class _NoMinimumError(Exception):
    """L falls without end, as numbers in the first year run to 0."""


class _Objective:
    """L as a function of the `free` parameters. Each search for the states starts from those of the best L so far."""

    def __init__(self, model: Model, first: Laplace, free: Mask, *, rough: bool) -> None:
        self._model, self._free, self._rough = model, free, rough
        self.best = self._latest = first

    def theta_with(self, values: Array) -> Array:
        theta = self.best.theta.copy()
        theta[self._free] = values
        return theta

    def at(self, values: Array) -> Laplace | None:
        theta = self.theta_with(values)
        for known in (self._latest, self.best):
            if np.array_equal(theta, known.theta):
                return known
        steepest = float(np.abs(self.best.gradient[self._free]).max())
        tolerance = min(_STATES_PER_SLOPE * steepest, _LOOSEST_STATES) if self._rough else AT_REST
        found = laplace(self._model, theta, self.best.states, max(tolerance, AT_REST))
        if found is not None:
            self._latest = found
            if found.value < self.best.value:
                if has_lost_numbers(self._model, found):
                    raise _NoMinimumError
                self.best = found
        return found

    def __call__(self, values: Array) -> tuple[float, Array]:
        found = self.at(values)
        if found is None:
            return np.inf, np.full(len(values), np.nan)
        return found.value, found.gradient[self._free]


def search(model: Model, start: Start, progress: Progress | None = None) -> Found | None:
    """Minimise L over the parameters that have data. None if L cannot be had at the start, or has no minimum.

    Where an s.d. is nearly 0, every slope by its log is too. So a search that ends there is tried further in, and goes
    on from there if that is better.
    """
    try:
        return _search(model, start, progress)
    except _NoMinimumError:
        return None


def _search(model: Model, start: Start, progress: Progress | None) -> Found | None:
    first = laplace(model, start.theta, start.states)
    if first is None:
        return None
    free = model.data_counts() > 0
    kinds = [kind for kind, is_free in zip(model.parameters.kinds, free, strict=True) if is_free]
    bound = _bounds(model)[free]
    objective, guess = _Objective(model, first, free, rough=True), start.inverse_hessian[np.ix_(free, free)]
    minimum = minimise(objective, start.theta[free], inverse_hessian=guess, bound=bound, progress=progress)

    # Convergence is judged from states that are known closely. This seldom takes another step.
    close = laplace(model, objective.theta_with(minimum.point), objective.best.states)
    objective, iterations = _Objective(model, close or first, free, rough=False), minimum.iterations
    point, guess = objective.best.theta[free], minimum.inverse_hessian
    for _ in range(_MOST_SEARCHES):
        minimum = minimise(objective, point, inverse_hessian=guess, bound=bound)
        iterations += minimum.iterations
        reached = objective.at(minimum.point)
        if reached is None:
            return None
        end = reached
        flat = np.array([_is_on_the_flat(objective, minimum, place, kind) for place, kind in enumerate(kinds)])
        if objective.best.value > minimum.value - FLAT:
            break
        point, guess = objective.best.theta[free], without_links(minimum.inverse_hessian, flat)

    at_bound, inverse_hessian = np.zeros_like(free), start.inverse_hessian.copy()
    at_bound[free] = flat | (np.abs(minimum.point) >= bound)
    inverse_hessian[free], inverse_hessian[:, free] = 0, 0
    inverse_hessian[np.ix_(free, free)] = without_links(minimum.inverse_hessian, at_bound[free])
    return Found(best=end, minimum=minimum, iterations=iterations, at_bound=at_bound, inverse_hessian=inverse_hessian)


def _is_on_the_flat(objective: _Objective, minimum: Minimum, place: int, kind: Kind) -> bool:
    """Whether the fit is no worse with this parameter still further out. If so, it is also tried further in."""

    def value_with(parameter: float) -> float:
        moved = minimum.point.copy()
        moved[place] = parameter
        return objective(moved)[0]

    low, high = _ORDINARY.get(kind, (-np.inf, np.inf))
    parameter = float(minimum.point[place])
    if low <= parameter <= high:
        return False
    edge, outward = (low, -1) if parameter < low else (high, 1)
    further = value_with(parameter + outward)
    # Far out on the flat, rounding can leave the states without a solution. One step in then shows the flat as well.
    if not np.isfinite(further):
        further = value_with(parameter - outward)
    if further > minimum.value + FLAT:
        return False
    for distance in _STEPS_BACK:
        value_with(edge + outward * distance)
    return True


def _bounds(model: Model) -> Array:
    bounds = np.array([_BOUNDS.get(kind, np.inf) for kind in model.parameters.kinds])
    for fleet in model.fleets:
        # Under the link, sigma is no s.d., and its size depends on the unit of the data.
        bounds[fleet.spread.log_sigma[fleet.spread.link != NO_KEY]] = np.inf
    return bounds
