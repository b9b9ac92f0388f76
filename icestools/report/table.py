"""The description of a table, from which every format is written."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_MOST_DECIMALS = 12
# The caption of a run's warnings.
WARNINGS = "Warnings"


@dataclass(frozen=True)
class Cell:
    """`text` is what is shown. A number also keeps its unrounded `value`. `mark` points to a note."""

    text: str
    value: float | None = None
    mark: str = ""


@dataclass(frozen=True)
class Subheading:
    """A row that spans the table."""

    text: str


@dataclass(frozen=True)
class Table:
    """`key` names it in file and sheet names. A heading breaks at a newline.

    `groups` are (text, number of columns) spanning the headings. `notes` are (mark, text). One that
    `may_be_tight` has its columns set closer in plain text, if it is too wide for a terminal.
    """

    key: str
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell] | Subheading]
    notes: Sequence[tuple[str, str]] = ()
    groups: Sequence[tuple[str, int]] = ()
    may_be_tight: bool = False

    @property
    def cell_rows(self) -> list[Sequence[Cell]]:
        """The rows without the subheadings."""
        return [row for row in self.rows if not isinstance(row, Subheading)]

    @property
    def numeric(self) -> list[bool]:
        """By column: whether it holds numbers, and so is set flush right."""
        rows = self.cell_rows
        return [any(row[column].value is not None for row in rows) for column in range(len(self.headings))]


@dataclass(frozen=True)
class Statements:
    """A list of sentences under a heading, such as the assumptions of a run."""

    caption: str
    items: Sequence[str]


def fixed(value: float | None, decimals: int) -> Cell:
    """A number with so many decimals; an empty cell if it is missing."""
    if value is None or not math.isfinite(value):
        return Cell("")
    return Cell(f"{value:z.{decimals}f}", float(value))


def whole(value: float | None) -> Cell:
    return fixed(value, 0)


def significant(value: float | None, digits: int = 4) -> Cell:
    """At least so many significant digits, and never an exponent."""
    if not value or not math.isfinite(value):
        return whole(value)
    leading_power = math.floor(math.log10(abs(value)))
    decimals = max(digits - 1 - leading_power, 0)
    return fixed(value, min(decimals, _MOST_DECIMALS))


def amount(value: float | None) -> Cell:
    """Tonnes or numbers: whole units, unless that would leave fewer than two digits."""
    return significant(value, 2)


def total_cells(columns: Iterable[Iterable[float]]) -> list[Cell]:
    """The sum under each column of amounts."""
    return [amount(math.fsum(column)) for column in columns]


def label(value: object) -> Cell:
    """Text, or a year or an age, which is no quantity."""
    return Cell(str(value))
