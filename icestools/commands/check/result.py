"""What `icestools.check` returns."""

from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.check.description import CheckDescription
from icestools.commands.result import Result
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class CheckResult(Result):
    """How the input files were understood. The findings are its `warnings`."""

    @cached_property
    def _description(self) -> CheckDescription:
        return from_plain(CheckDescription, self.about)

    @property
    def files_read(self) -> "pd.DataFrame":
        """By name: what each file was understood as, its years and ages as text, and its count of missing values."""
        import pandas as pd

        table = pd.DataFrame([asdict(file) for file in self._description.files])
        return table.astype({"missing": "Int64"}).set_index("name")
