"""Project a population block by block, as often as needed, always on the same random numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from icestools.core.arrays import Array
from icestools.core.targets import Scenario
from icestools.simulation.blocks import Block, Runner, blocks_of, work_on
from icestools.simulation.population import Population
from icestools.simulation.projection import Keep, Trajectories, project
from icestools.simulation.statistics import Totals

T = TypeVar("T")


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulator:
    """`count` simulations of a population. Without a `runner` to spread the blocks over, they run in this process."""

    population: Population
    seed: int
    count: int
    runner: Runner | None = None

    def blocks(
        self,
        scenarios: Sequence[Scenario],
        keep: Keep,
        reduce: Callable[[Block, Trajectories], T],
        stage: str = "Simulating",
    ) -> Iterator[tuple[Block, T]]:
        """Each block with its result, in order.

        `reduce` runs in the worker, so that only what it returns has to travel. `stage` labels the progress bar.
        """
        blocks = blocks_of(self.seed, self.count)
        task = partial(_project_and_reduce, population=self.population, scenarios=scenarios, keep=keep, reduce=reduce)
        if self.runner is None:
            return ((block, work_on(task, block).received()) for block in blocks)
        return zip(blocks, self.runner.map(task, blocks, stage), strict=True)

    def sorted_in_year(self, scenario: Scenario, quantity: str, year: int) -> Array:
        """One of `projection.TOTALS` in one year, from the lowest simulation to the highest: a trial of a search."""
        keep = Keep(totals=(quantity,), years=self.population.years.index(year) + 1)
        totals = Totals(self.count)
        for block, last_year in self.blocks([scenario], keep, _last_year, stage="Searching"):
            totals.take(block, last_year)
        return np.sort(totals.arrays[quantity])


def _project_and_reduce(
    block: Block,
    *,
    population: Population,
    scenarios: Sequence[Scenario],
    keep: Keep,
    reduce: Callable[[Block, Trajectories], T],
) -> T:
    return reduce(block, project(population, scenarios, keep, block))


def _last_year(block: Block, trajectories: Trajectories) -> dict[str, Array]:
    return {name: values[0, -1] for name, values in trajectories.totals.items()}
