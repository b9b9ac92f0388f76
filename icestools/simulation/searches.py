"""The most fishing that meets a condition with a given probability. Each trial is a whole run of the simulator."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from icestools.core.arrays import Array
from icestools.core.solve import solve_rising
from icestools.core.targets import Scenario, Target
from icestools.simulation.simulator import Simulator

# The scenario in which the searched F or catch has this value.
Plan = Callable[[float], Scenario]

_TOLERANCE = 1e-6
# Keeps a product like 0.1 * 30 from counting as more, or less, than the whole number that it is.
_ROUNDING = 1e-9
# Stands in for a biomass of 0 under a logarithm.
_NO_BIOMASS = 1e-200


@dataclass(frozen=True)
class SearchResult:
    """The largest `value` that meets a condition.

    `is_met` is false if even 0 fails. `is_capped` is true if even the highest value searched passes.
    """

    value: float
    is_met: bool = True
    is_capped: bool = False


def largest_that_rebuilds(
    simulator: Simulator, plan: Plan, *, quantity: str, year: int, target: float, probability: float, limit: float
) -> SearchResult:
    """The largest F or catch with which a stock is rebuilt by a given year.

    Parameters
    ----------
    simulator
        The stock and its random numbers.
    plan
        The scenario for a value of the F (per year) or catch (tonnes).
    quantity, year, target
        The biomass ("ssb", "tsb" or "mean_biomass") that must be `target` tonnes or more in `year`.
    probability
        The share of the simulations, from 0 to 1, in which it must be.
    limit
        The highest value to try.

    Returns
    -------
    SearchResult

    Notes
    -----
    Of n simulations, the ceil(n * probability) with the most biomass must reach the target. The search assumes that
    more fishing never leaves more biomass, and stops at a relative 1e-6.
    """
    needed = max(math.ceil(probability * simulator.count - _ROUNDING), 1)

    def log_shortfall(value: float) -> float:
        reached = simulator.sorted_in_year(plan(value), quantity, year)[-needed]
        return math.log(max(target, _NO_BIOMASS)) - math.log(max(reached, _NO_BIOMASS))

    return largest_passing(log_shortfall, guess=limit / 25, limit=limit)


def largest_quotas(
    simulator: Simulator, plan: Plan, *, year: int, overfishing_f: float, levels: Sequence[float]
) -> list[SearchResult]:
    """For each probability of overfishing P*, the largest quota that does not exceed it.

    Parameters
    ----------
    simulator
        The stock and its random numbers.
    plan
        The scenario with this total quota (tonnes) in `year`.
    year
        The year of the quota.
    overfishing_f
        An F (per year) above this is overfishing.
    levels
        The values of P*, from 0 to 1.

    Returns
    -------
    A result in tonnes for each level.

    Notes
    -----
    Of n simulations, at most floor(n P*) may need an F above `overfishing_f` to take the quota, and never all.
    """
    allowed = [min(math.floor(level * simulator.count + _ROUNDING), simulator.count - 1) for level in levels]
    catches = _catches_at_f(simulator, plan(1.0), year, overfishing_f)
    if catches is not None:
        # Just under the catch, so that rounding cannot put that simulation's F above the threshold.
        return [SearchResult(float(catches[count]) * (1 - 1e-10)) for count in allowed]

    def excess_f(count: int, quota: float) -> float:
        return float(simulator.sorted_in_year(plan(quota), "f", year)[-1 - count]) - overfishing_f

    biomass = float(simulator.sorted_in_year(plan(0.0), "tsb", year)[-1])
    guess, limit = biomass * overfishing_f / 4, 10 * biomass
    return [largest_passing(partial(excess_f, count), guess=guess, limit=limit) for count in allowed]


def _catches_at_f(simulator: Simulator, scenario: Scenario, year: int, f: float) -> Array | None:
    """Each simulation's catch at this F, sorted, if the year's one quota is for the whole fishery; else None.

    That catch is the most the simulation can take without overfishing, so one run answers every level of P*.
    """
    quotas = [target for target in scenario.targets[year] if target.is_quota]
    is_whole_fishery = len(quotas) == 1 and len(quotas[0].fleets) in (0, len(simulator.population.fleets))
    if not is_whole_fishery or f > simulator.population.max_f:
        return None
    others = [target for target in scenario.targets[year] if not target.is_quota]
    at_f = replace(scenario, targets={**scenario.targets, year: (*others, Target("fbar", f, quotas[0].fleets))})
    return simulator.sorted_in_year(at_f, quotas[0].kind, year)


def largest_passing(excess: Callable[[float], float], *, guess: float, limit: float) -> SearchResult:
    """The largest x from 0 to `limit` at which the rising function `excess` is 0 or less, to a relative 1e-6.

    The answer is always a value that was tried and passed. A trial is costly, so the slope is the secant of the
    last two.
    """
    trials = {0.0: excess(0.0)}
    if trials[0.0] > 0:
        return SearchResult(0.0, is_met=False)

    def value_and_slope(point: Array) -> tuple[Array, Array]:
        x = float(point[0])
        value = trials.pop(x) if x in trials else excess(x)
        slope = 0.0
        if trials:
            previous_x, previous_value = next(reversed(trials.items()))
            slope = (value - previous_value) / (x - previous_x)
        trials[x] = value
        if value == 0:
            # It passes, and so may higher values. A flat slope sends the next trial upward.
            return np.array([-1.0]), np.array([0.0])
        return np.array([value]), np.array([slope])

    root = float(solve_rising(value_and_slope, np.array([min(guess, limit)]), limit, _TOLERANCE)[0])
    best = max(x for x, value in trials.items() if value <= 0)
    # The trials may all have closed in from above, so try just below the root too.
    for tolerances in (3, 100):
        below_root = root * (1 - tolerances * _TOLERANCE)
        if best < below_root and excess(below_root) <= 0:
            best = below_root
    return SearchResult(best, is_capped=best >= limit)
