"""The text of Prost's result files for a block of simulations. The block's worker makes it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from icestools.compat.prost import summary, trajectories
from icestools.compat.prost.characters import integers
from icestools.compat.prost.control import Control
from icestools.core import limits
from icestools.core.arrays import Array
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.management.record import Extent, Record
from icestools.simulation.management.simulation_summary import summarise_simulations
from icestools.simulation.management.system import System
from icestools.simulation.recruitment import Mixture

# Text is made for a few simulations at a time, so that it stays in the processor's cache.
_PIECE_VALUES = 32_000
_BLOCK_VALUES = 100_000_000
# Smaller blocks would change the figures that a seed gives, so out.csv has limits instead.
_DETAIL_BLOCK_VALUES = 20_000_000
_DETAIL_VALUES = 500_000_000


class BlockOutput(NamedTuple):
    """A block's figures of summary.csv by (column, simulation), and its pieces of each file by name."""

    summary_table: Array
    texts: dict[str, list[bytes]]


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultFiles:
    """Which files are written, for a system's `recorded` years.

    The header and closing lines of summary.csv always are. `with_trajectories` adds the lines for each simulation,
    there and in the other tables, and `with_detail` adds out.csv.
    """

    control: Control
    recorded: range
    with_trajectories: bool
    with_detail: bool

    @property
    def extent(self) -> Extent:
        """How much the loop must record for them."""
        if self.with_detail:
            return Extent.AT_AGE
        return Extent.AHEAD if self.with_trajectories else Extent.YEARS

    def require_room(self, system: System, simulations: int, *, is_written: bool) -> None:
        """Refuse a run whose blocks would not fit in memory, or whose out.csv would be vast."""
        block_size = min(simulations, BLOCK_SIZE)
        year_count, age_count = len(self.recorded), len(self.control.ages)
        recruitment = system.population.recruitment
        model_count = len(recruitment.models) if isinstance(recruitment, Mixture) else 1
        # Some thirty values a year, and the six tables of the past and of the look-ahead, are held together.
        held = year_count * (30 + model_count) + 6 * age_count * (year_count - len(self.control.years))
        way_out = "Ask for fewer simulations, years, ages or recruitment generators."
        limits.require_within(block_size * held, _BLOCK_VALUES, "values in one block of simulations", way_out)
        if self.with_detail and is_written:
            at_age = len(trajectories.AT_AGE) * year_count * age_count
            way_out = "Ask for fewer simulations, or leave out -o."
            limits.require_within(block_size * at_age, _DETAIL_BLOCK_VALUES, "values in one block of out.csv", way_out)
            limits.require_within(simulations * at_age, _DETAIL_VALUES, "values in out.csv", way_out)

    def headers(self) -> dict[str, bytes]:
        """The first lines of each file, by name."""
        texts = {summary.NAME: summary.header(self.control)}
        if self.with_trajectories:
            texts |= trajectories.headers(self.recorded)
        if self.with_detail:
            texts[trajectories.DETAIL] = trajectories.detail_header(self.control)
        return texts

    def block_output(self, block: Block, record: Record) -> BlockOutput:
        """All that a block adds to the files."""
        table = summary.table(summarise_simulations(record.totals, self.recorded, self.control.summary))
        texts = defaultdict(list)
        piece_size = _PIECE_VALUES // len(self.recorded)
        for start in range(0, block.size, piece_size):
            piece = slice(start, start + piece_size)
            numbers, part = integers(block.numbers[piece] + 1), record.of(piece)
            if self.with_trajectories:
                texts[summary.NAME].append(summary.simulation_lines(numbers, table[:, piece]))
                for name, text in trajectories.table_lines(self.control, self.recorded, numbers, part).items():
                    texts[name].append(text)
            if self.with_detail:
                texts[trajectories.DETAIL].append(trajectories.detail_lines(self.control, self.recorded, numbers, part))
        return BlockOutput(table, dict(texts))
