"""What a command gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icestools.runs.figures import Figures

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Result:
    """`figures` are the rows of results.csv. `about` holds, as plain JSON values, what else its tables
    need: title, labels, assumptions. `folder` is where the files are, if any were written.
    """

    command: str
    run_id: str
    figures: Figures
    about: Mapping[str, Any]
    warnings: tuple[str, ...] = ()
    folder: Path | None = None

    def to_frame(self) -> "pd.DataFrame":
        """The rows of results.csv."""
        frame = self.figures.to_frame()
        frame.insert(0, "run_id", self.run_id)
        return frame
