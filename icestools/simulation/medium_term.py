"""Whole medium-term runs: all blocks, and the searches that repeat them on the same random numbers."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from icestools.core.arrays import Array
from icestools.core.solve import solve_rising
from icestools.core.targets import Scenario, Target
from icestools.simulation.blocks import Block, Runner, blocks_of
from icestools.simulation.population import Population
from icestools.simulation.projection import Keep, Trajectories, project
from icestools.simulation.statistics import Totals

T = TypeVar("T")

_SEARCH_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Found:
    """The largest value that meets a condition. `met` is false if even 0 fails; `capped` if the limit passes."""

    value: float
    met: bool = True
    capped: bool = False


@dataclass(frozen=True, eq=False)
class Simulator:
    population: Population
    seed: int
    count: int
    runner: Runner

    def blocks(
        self, scenarios: Sequence[Scenario], keep: Keep, finish: Callable[[Block, Trajectories], T], stage: str
    ) -> Iterator[tuple[Block, T]]:
        """Each block's result, in order. `finish` runs in the worker, to reduce or format it there."""
        blocks = blocks_of(self.seed, self.count)
        task = partial(_finished, self.population, scenarios, keep, finish)
        return zip(blocks, self.runner.map(task, blocks, stage), strict=True)

    def in_year(self, scenario: Scenario, quantity: str, year: int, stage: str) -> Array:
        """One total in one year, sorted over the simulations."""
        keep = Keep((quantity,), years=self.population.years.index(year) + 1)
        totals = Totals(self.count)
        for block, last in self.blocks([scenario], keep, _last_year, stage):
            totals.take(block, last)
        return np.sort(totals.arrays[quantity])

    def rebuilding(
        self, plan: Callable[[float], Scenario], quantity: str, year: int, target: float, share: float, limit: float
    ) -> Found:
        """The largest value for which `plan` leaves at least `share` of the simulations at or above the target."""
        place = self.count - max(math.ceil(share * self.count - 1e-9), 1)

        def excess(value: float) -> float:
            reached = self.in_year(plan(value), quantity, year, "Searching")[place]
            return math.log(max(target, 1e-200)) - math.log(max(reached, 1e-200))

        return _largest(excess, limit / 25, limit)

    def overfishing(
        self, plan: Callable[[float], Scenario], year: int, threshold: float, levels: Sequence[float]
    ) -> list[Found]:
        """For each level P*, the largest quota with which F in `year` exceeds the threshold in at most
        that share of the simulations. `plan` puts a total quota into that year.
        """
        places = [min(math.floor(level * self.count + 1e-9), self.count - 1) for level in levels]
        scenario = plan(1.0)
        quotas = [target for target in scenario.targets[year] if target.is_quota]
        whole_fishery = len(quotas) == 1 and len(quotas[0].fleets) in (0, len(self.population.fleets))
        if whole_fishery and threshold < self.population.max_f:
            # Each simulation's own limit is its catch at the threshold, so one run answers every level.
            targets = [t for t in scenario.targets[year] if not t.is_quota] + [
                Target("fbar", threshold, quotas[0].fleets)
            ]
            at_threshold = replace(scenario, targets={**scenario.targets, year: tuple(targets)})
            limits = self.in_year(at_threshold, quotas[0].kind, year, "Searching")
            return [Found(float(limits[place]) * (1 - 1e-10)) for place in places]
        biomass = float(self.in_year(plan(0.0), "tsb", year, "Searching")[-1])

        def excess(place: int, quota: float) -> float:
            return float(self.in_year(plan(quota), "f", year, "Searching")[-1 - place]) - threshold

        return [_largest(partial(excess, place), biomass * threshold / 4, 10 * biomass) for place in places]


def _finished(
    population: Population,
    scenarios: Sequence[Scenario],
    keep: Keep,
    finish: Callable[[Block, Trajectories], T],
    block: Block,
) -> T:
    return finish(block, project(population, scenarios, keep, block))


def _last_year(block: Block, trajectories: Trajectories) -> dict[str, Array]:
    return {name: values[0, -1] for name, values in trajectories.totals.items()}


def _largest(excess: Callable[[float], float], guess: float, limit: float) -> Found:
    """The largest x in [0, limit] whose excess is at most 0. Each trial is a whole simulation, so the
    slope is that between the last two trials.
    """
    tried = {0.0: excess(0.0)}
    if tried[0.0] > 0:
        return Found(0.0, met=False)

    def residual(point: Array) -> tuple[Array, Array]:
        x = float(point[0])
        value = tried.pop(x) if x in tried else excess(x)
        before = next(reversed(tried), None)
        slope = (value - tried[before]) / (x - before) if before is not None else 0.0
        tried[x] = value
        # An excess of exactly 0 still meets the condition, so the search goes on upward.
        return np.array([value or -1e-300]), np.array([slope])

    root = float(solve_rising(residual, np.array([min(guess, limit)]), limit, _SEARCH_TOLERANCE)[0])
    best = max(x for x, value in tried.items() if value <= 0)
    for step in (3, 100):
        if best < (lower := root * (1 - step * _SEARCH_TOLERANCE)) and excess(lower) <= 0:
            best = lower
    return Found(best, capped=best >= limit)
