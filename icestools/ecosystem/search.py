"""Minimisers within bounds. Each takes a function of many points at once, which is infinite where it fails."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array

_DIFFERENCE = 1e-6
_RESTARTS = 5


@dataclass(frozen=True, eq=False)
class Problem:
    values: Callable[[Array], Array]
    lower: Array
    upper: Array

    def value(self, point: Array) -> float:
        return float(self.values(point[None])[0])

    def inside(self, points: Array) -> Array:
        return points.clip(self.lower, self.upper)


@dataclass(frozen=True, eq=False)
class Found:
    point: Array
    converged: bool


def _sizes(point: Array) -> Array:
    return np.where(point == 0, 1, np.abs(point))


def quasi_newton(problem: Problem, start: Array, iterations: int) -> Found:
    """L-BFGS-B on switches scaled to their size, with central differences from one batch of simulations.

    It starts afresh from its result until that gains nothing, since its memory can stall it in a curved valley.
    """
    from scipy.optimize import Bounds, minimize

    count, point, best = len(start), start, problem.value(start)
    # A finite wall, so that the line search backs away from a point that breaks the model.
    wall, scale = 10 * abs(best) + 1e3, _sizes(start)

    def value_and_slope(scaled: Array) -> tuple[float, Array]:
        here, steps = scaled * scale, np.diag(_DIFFERENCE * np.maximum(np.abs(scaled), 1e-2) * scale)
        above, below = problem.inside(here + steps), problem.inside(here - steps)
        values = problem.values(np.vstack([here, above, below]))
        if not np.isfinite(values[0]):
            return wall, np.zeros(count)
        values = np.where(np.isfinite(values), values, values[0])
        widths = np.maximum(np.diag(above - below), 1e-300)
        return float(values[0]), (values[1 : count + 1] - values[count + 1 :]) / widths * scale

    for _ in range(_RESTARTS):
        found = minimize(
            value_and_slope,
            point / scale,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(problem.lower / scale, problem.upper / scale),
            options={"maxiter": iterations, "ftol": 1e-14, "gtol": 1e-10, "maxcor": 30},
        )
        gain, best, point = best - found.fun, float(found.fun), problem.inside(found.x * scale)
        if (iterations := iterations - found.nit) <= 0:
            break
        if gain <= 1e-9 * max(abs(best), 1):
            return Found(point, True)
    return Found(point, False)


def hooke_and_jeeves(problem: Problem, start: Array, rho: float, first: float, smallest: float, most: int) -> Found:
    """Pattern search. Steps are shares of each start value: `first` (or `rho`), times `rho` after each failure."""
    sizes, share, used = _sizes(start), first or rho, 0

    def explore(point: Array, value: float) -> tuple[Array, float]:
        nonlocal used
        for step in np.diag(share * sizes):
            trials = problem.inside(np.array([point + step, point - step]))
            values = problem.values(trials)
            if values.min() < value:
                point, value = trials[values.argmin()], float(values.min())
            used += 2
        return point, value

    base, best = start, problem.value(start)
    while share > smallest and used < most:
        point, value = explore(base, best)
        if value >= best:
            share *= rho
        while value < best:
            move, base, best = point - base, point, value
            # A move of less than half a step is rounding, and would creep on for ever.
            if used < most and (np.abs(move) > share * sizes / 2).any():
                used += 1
                ahead = problem.inside(base + move)
                point, value = explore(ahead, problem.value(ahead))
    return Found(base, share <= smallest)


@dataclass(frozen=True)
class Cooling:
    """The settings of Corana and others (1987), under Bormicon's names."""

    simanniter: int
    t: float
    rt: float
    nt: int
    ns: int
    vm: float
    cstep: float
    simanneps: float


def annealing(problem: Problem, start: Array, plan: Cooling, random: np.random.Generator) -> Found:
    """One switch moves at a time; step sizes adapt so that about half of the moves are accepted."""
    point = best_point = start
    value = best = problem.value(start)
    heat, steps, accepted, ends = plan.t, np.full(len(start), float(plan.vm)), np.zeros(len(start)), list[float]()
    for move in range(1, plan.simanniter + 1):
        place, trial = move % len(start), point.copy()
        low, high = problem.inside(np.array([point - steps, point + steps]))[:, place]
        trial[place] = random.uniform(low, high)
        if (found := problem.value(trial)) - value < heat * random.exponential():
            point, value = trial, found
            accepted[place] += 1
            if value < best:
                best_point, best = point, value
        if move % (plan.ns * len(start)) == 0:
            rate, accepted = accepted / plan.ns, np.zeros(len(start))
            steps *= (1 + plan.cstep * np.maximum(rate - 0.6, 0) / 0.4) / (
                1 + plan.cstep * np.maximum(0.4 - rate, 0) / 0.4
            )
            steps = np.minimum(steps, np.minimum(problem.upper - problem.lower, 1e6 * _sizes(start)))
        if move % (plan.nt * plan.ns * len(start)) == 0:
            ends.append(value)
            if len(ends) >= 4 and max(ends[-4:]) - best <= plan.simanneps:
                return Found(best_point, True)
            heat, point, value = heat * plan.rt, best_point, best
    return Found(best_point, False)
