"""How a stored run becomes tables and charts."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from icestools.errors import collecting_warnings
from icestools.report.descriptions import Description, RunData
from icestools.report.headlines import Headline
from icestools.report.table import WARNINGS, Statements, Table
from icestools.report.views import Block
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun

D = TypeVar("D", bound=Description)

# Half a page.
_LONG_TABLE_ROWS = 25
# The keys of diagnostics and inputs that the shared views make.
_SHARED_ANNEX = ("inputs", "f_at_age", "n_at_age", "residuals", "fleet_fit", "catch_fit", "leave_out", "selection")


@dataclass(frozen=True)
class Views(Generic[D]):
    """A command's tables and charts: `main` is what it prints, and `full` is its report.

    In a report of several runs, `summary` gives its lines of the first page. The tables and charts whose keys are in
    `annex` go to the annex, and so do long tables, unless their keys are in `body`.
    """

    description: type[D]
    main: Callable[[RunData[D]], Sequence[Table | Statements]]
    full: Callable[[RunData[D]], Sequence[Block]]
    summary: Callable[[RunData[D]], Sequence[Headline]] | None = None
    annex: Collection[str] = ()
    body: Collection[str] = ()

    def headlines(self, run: StoredRun) -> Sequence[Headline]:
        with collecting_warnings([]):
            return self.summary(self._data(run)) if self.summary else ()

    def is_for_annex(self, block: Block) -> bool:
        if isinstance(block, Statements) or block.key in self.body:
            return False
        is_long = isinstance(block, Table) and len(block.rows) > _LONG_TABLE_ROWS
        return is_long or block.key in self.annex or block.key in _SHARED_ANNEX

    def printed(self, run: StoredRun) -> Sequence[Table | Statements]:
        # A view leaves out the quantities that a run lacks, so looking for them is no cause for a warning.
        with collecting_warnings([]):
            return self.main(self._data(run))

    def reported(self, run: StoredRun) -> list[Block]:
        with collecting_warnings([]):
            blocks = list(self.full(self._data(run)))
        if run.warnings:
            blocks.append(Statements(WARNINGS, run.warnings))
        return blocks

    def _data(self, run: StoredRun) -> RunData[D]:
        return RunData(run.figures, from_plain(self.description, run.about), run.warnings)
