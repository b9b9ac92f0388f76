"""How a stored run becomes tables and charts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from icestools.errors import collecting_warnings
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun

D = TypeVar("D", bound=Description)


@dataclass(frozen=True)
class Views(Generic[D]):
    """A command's tables and charts: `main` is what it prints, and `full` is its report."""

    description: type[D]
    main: Callable[[RunData[D]], Sequence[Table | Statements]]
    full: Callable[[RunData[D]], Sequence[Block]]

    def printed(self, run: StoredRun) -> Sequence[Table | Statements]:
        # A view leaves out the quantities that a run lacks, so looking for them is no cause for a warning.
        with collecting_warnings([]):
            return self.main(self._data(run))

    def reported(self, run: StoredRun) -> list[Block]:
        with collecting_warnings([]):
            blocks = list(self.full(self._data(run)))
        if run.warnings:
            blocks.append(Statements("Warnings", run.warnings))
        return blocks

    def _data(self, run: StoredRun) -> RunData[D]:
        return RunData(run.figures, from_plain(self.description, run.about), run.warnings)
