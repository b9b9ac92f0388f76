"""What the table of `check` needs besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class FileRead:
    """A file, or a part of one. `years` and `ages` are text. `missing` counts the missing values of a table."""

    name: str
    understood: str
    years: str
    ages: str
    missing: int | None


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckDescription(Description):
    files: Sequence[FileRead]
