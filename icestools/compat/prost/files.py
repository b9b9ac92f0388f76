"""Prost's result files for a block of simulations, whose worker makes the text."""

from collections import defaultdict
from dataclasses import dataclass

from icestools.compat.prost import summary, trajectories
from icestools.compat.prost.characters import Characters, fields, integers, text_of
from icestools.compat.prost.control import Control
from icestools.core import limits
from icestools.core.arrays import Array
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.management.loop import Extent, Record
from icestools.simulation.management.system import System
from icestools.simulation.recruitment import Mixture

# Text is made for a few simulations at a time, so that it stays in the processor's cache.
_PIECE_VALUES = 32_000
_BLOCK_VALUES = 100_000_000
# Smaller blocks would change the figures that a seed gives, so out.csv has limits instead.
_DETAIL_BLOCK_VALUES = 20_000_000
_DETAIL_VALUES = 500_000_000


@dataclass(frozen=True, eq=False)
class Files:
    """Which files are written: with `lines`, those with a line for each simulation; with `detail`, out.csv."""

    control: Control
    recorded: range
    lines: bool
    detail: bool

    @property
    def extent(self) -> Extent:
        return Extent.AT_AGE if self.detail else Extent.AHEAD if self.lines else Extent.YEARS

    def require_fits(self, system: System, count: int, writes: bool) -> None:
        size, years, ages = min(count, BLOCK_SIZE), len(self.recorded), len(self.control.ages)
        recruitment = system.population.recruitment
        models = len(recruitment.models) if isinstance(recruitment, Mixture) else 1
        # The tables of the past and of the look-ahead are held together.
        held = years * (30 + models) + 6 * ages * (years - len(self.control.years))
        way_out = "Ask for fewer simulations, years, ages or recruitment generators."
        limits.require_within(size * held, _BLOCK_VALUES, "values in one block of simulations", way_out)
        if self.detail and writes:
            each, way_out = len(trajectories.AT_AGE) * years * ages, "Ask for fewer simulations, or leave out -o."
            limits.require_within(size * each, _DETAIL_BLOCK_VALUES, "values in one block of out.csv", way_out)
            limits.require_within(count * each, _DETAIL_VALUES, "values in out.csv", way_out)

    def headers(self) -> dict[str, bytes]:
        texts = {summary.NAME: summary.header(self.control)}
        if self.lines:
            texts |= trajectories.headers(self.recorded)
        if self.detail:
            texts[trajectories.DETAIL] = trajectories.detail_header(self.control)
        return texts

    def finish(self, place: int, block: Block, record: Record) -> tuple[Array, dict[str, list[bytes]]]:
        """The block's columns of the summary, and its pieces of each file."""
        columns, texts = summary.columns(self.control, self.recorded, record.totals), defaultdict(list)
        step = _PIECE_VALUES // len(self.recorded)
        for start in range(0, block.size, step) if self.lines or self.detail else ():
            own = slice(start, start + step)
            for name, text in self._texts(integers(block.numbers[own] + 1), record.of(own), columns[:, own]).items():
                texts[name].append(text)
        return columns, dict(texts)

    def _texts(self, simulations: Characters, record: Record, columns: Array) -> dict[str, bytes]:
        texts = {}
        if self.lines:
            texts = trajectories.block_texts(self.control, self.recorded, simulations, record)
            texts[summary.NAME] = text_of(simulations, b", ", fields(columns.T))
        if self.detail:
            texts[trajectories.DETAIL] = trajectories.detail_text(self.control, self.recorded, simulations, record)
        return texts
