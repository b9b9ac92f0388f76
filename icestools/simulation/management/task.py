"""What a worker does for an evaluation: one block of simulations under one rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

from icestools.core.arrays import within
from icestools.simulation.blocks import BLOCK_SIZE, Block, blocks_of, small_blocks_of
from icestools.simulation.management.loop import manage
from icestools.simulation.management.record import Extent, Record
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Partner, System

# Roughly what one year of a usual block takes, without an assessment.
_SECONDS_A_YEAR = 0.004
# Years x ages up to which a double block stays far within the limits on memory.
_SMALL_STOCK = 2000


class Item(NamedTuple):
    """A piece of work: the places of a task and of one of its rules, and a block."""

    task: int
    rule: int
    block: Block


class SimulatedBlock(NamedTuple):
    """The totals by (simulated year, simulation), and what the task's `extract` made of the record."""

    totals: dict[str, NDArray[Any]]
    extracted: Any


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockTask:
    """All that the blocks of an evaluation share. It is sent to each worker."""

    system: System
    rules: Sequence[Rule]
    extent: Extent
    extract: Callable[[Block, Record], Any] | None
    partner: Partner | None

    def blocks(self, seed: int, simulations: int) -> list[Block]:
        """The blocks of one rule. They do not depend on the workers."""
        if self.partner:
            return blocks_of(seed, simulations, 1)
        if self.system.method:
            return small_blocks_of(seed, simulations, self.system.method.block_size)
        # A year has many small steps whose cost does not grow with the block, so long runs take two blocks as one.
        cells = len(self.system.recorded_years) * len(self.system.population.ages)
        if simulations >= 4 * BLOCK_SIZE and cells <= _SMALL_STOCK and self.extent is not Extent.AT_AGE:
            return blocks_of(seed, simulations, 2 * BLOCK_SIZE)
        return blocks_of(seed, simulations)

    def seconds(self, block: Block) -> float:
        """A first guess at what a block takes."""
        each = self.system.method.seconds_a_fit if self.system.method else _SECONDS_A_YEAR / BLOCK_SIZE
        return len(self.system.population.years) * block.size * each

    def __call__(self, item: tuple[int, Block]) -> SimulatedBlock:
        """Simulate an item: a rule's index and a block."""
        rule_index, block = item
        record = manage(self.system, self.rules[rule_index], block, self.extent, self.partner)
        rows = within(self.system.population.years, self.system.recorded_years)
        # No statistic uses the estimated SSB, so it need not travel.
        totals = {name: values[rows] for name, values in record.totals.items() if name != "ssb_estimate"}
        return SimulatedBlock(totals, self.extract(block, record) if self.extract else None)


def simulate_item(tasks: Sequence[BlockTask], item: Item) -> SimulatedBlock:
    """The work of all the operating models of a run, as one function."""
    return tasks[item.task]((item.rule, item.block))
