"""What a worker does for an evaluation: one block of simulations under one rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

from icestools.core.arrays import within
from icestools.simulation.blocks import Block
from icestools.simulation.management.loop import manage
from icestools.simulation.management.record import Extent, Record
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Partner, System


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

    def __call__(self, item: tuple[int, Block]) -> SimulatedBlock:
        """Simulate an item: a rule's index and a block."""
        rule_index, block = item
        record = manage(self.system, self.rules[rule_index], block, self.extent, self.partner)
        rows = within(self.system.population.years, self.system.recorded_years)
        # No statistic uses the estimated SSB, so it need not travel.
        totals = {name: values[rows] for name, values in record.totals.items() if name != "ssb_estimate"}
        return SimulatedBlock(totals, self.extract(block, record) if self.extract else None)
