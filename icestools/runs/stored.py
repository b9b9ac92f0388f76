"""A finished run, as results.csv and run.json hold it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from icestools.runs.figures import Figures


@dataclass(frozen=True, eq=False, repr=False)
class StoredRun:
    """`figures` are the rows of results.csv. `about` is the command's description of the run in plain JSON values:
    its title, labels and assumptions. `folder` is where the files are, if any were written.
    """

    command: str
    run_id: str
    figures: Figures
    about: Mapping[str, Any]
    warnings: tuple[str, ...] = ()
    folder: Path | None = None
