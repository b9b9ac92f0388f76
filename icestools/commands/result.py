"""What a command gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from icestools.runs.stored import StoredRun

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result(StoredRun):
    files: Mapping[str, bytes] = field(default_factory=dict)

    def to_frame(self) -> "pd.DataFrame":
        """The rows of results.csv."""
        frame = self.figures.to_frame()
        frame.insert(0, "run_id", self.run_id)
        return frame
