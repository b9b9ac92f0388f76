"""What a worker does for `hcr`. It lies here, so that a worker need not load the commands and their settings."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from numpy.typing import NDArray

from icestools.core.arrays import within
from icestools.simulation.blocks import Block
from icestools.simulation.management.loop import Extent, Record, manage
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Partner, System

T = TypeVar("T")


def run_block(
    system: System,
    rules: Sequence[Rule],
    finish: Callable[[int, Block, Record], T] | None,
    extent: Extent,
    partner: Partner | None,
    item: tuple[int, Block],
) -> tuple[dict[str, NDArray[Any]], T | None]:
    """For a rule's place and a block: the totals of the simulated years, and what `finish` makes of the record."""
    place, block = item
    record = manage(system, rules[place], block, extent, partner)
    years = within(system.population.years, system.recorded_years)
    kept = {name: values[years] for name, values in record.totals.items() if name != "ssb_estimate"}
    return kept, finish(place, block, record) if finish else None
