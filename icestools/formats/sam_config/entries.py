"""The entries of a model.cfg: `$name`, and then its values up to the next `$`."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.core import limits
from icestools.core.arrays import Indices
from icestools.errors import InputError
from icestools.formats.text import numbers
from icestools.formats.text.file import Line, TextFile

_OPENING = re.compile(r"\$\s*([\w.]*)")
_VALUE_BESIDE_NAME = re.compile(r"\$\s*[\w.]+[^\w.]+(\d|(NA|ID|AR|US|A?LN)\b)")
# Word processors curl the quotes around a word, and spreadsheets add separators.
_BETWEEN_VALUES = re.compile("[\\s,;\"'\u2018\u2019\u201c\u201d]+")
# Keys, years and ages are all far below this.
_LARGEST_INTEGER = 1_000_000


@dataclass(frozen=True, eq=False)
class Row:
    """The values on one line."""

    line: Line
    words: Sequence[str]


@dataclass(frozen=True, eq=False)
class Entry:
    """An entry, with the `line` that opens it. Its errors name it."""

    name: str
    line: Line
    rows: list[Row]

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row.words]

    def error(self, expected: str, way_out: str, *, found: str | None = None, row: int | None = None) -> InputError:
        """The error is at the line of that `row`, or else of the first. What is `found` is by default its values."""
        line = self.rows[row or 0].line if self.rows else self.line
        words = self.words if row is None else self.rows[row].words
        shown = " ".join(words) or "no value"
        found = found or (shown if len(shown) <= 60 else f"{shown[:57]}...")
        return InputError(f"{line.where}: {self.name}: expected {expected}, found {found}.\n{way_out}")

    def integers(self, count: int | None = None, what: str = "") -> Indices:
        """All values, on however many lines; NA is NO_KEY. `what` says why there must be `count`."""
        values = [value for row in range(len(self.rows)) for value in self._integers_in(row)]
        if count is not None and len(values) != count:
            raise self.error(what, "Correct the entry.")
        return np.array(values, dtype=np.intp)

    def integer(self) -> int:
        return int(self.integers(1, "one whole number")[0])

    def matrix(self, width: int, columns: str) -> Indices:
        """The values by (line, column). `columns` says what they stand for."""
        for place, row in enumerate(self.rows):
            if len(row.words) != width:
                raise self.error(
                    f"{width} values on each line, {columns}",
                    "Correct the line; -1 stands for none.",
                    found=str(len(row.words)),
                    row=place,
                )
        return self.integers().reshape(len(self.rows), width)

    def _integers_in(self, row: int) -> list[int]:
        values = []
        for word in self.rows[row].words:
            value = numbers.parse(word)
            if value is not None and math.isnan(value):
                value = NO_KEY
            if value is None or abs(value) > _LARGEST_INTEGER or value != int(value):
                raise self.error("whole numbers or NA", "Correct the value.", found=repr(word[:40]), row=row)
            values.append(int(value))
        return values


Entries = Mapping[str, Entry]


def warn_of_values_beside_names(entries: Entries) -> None:
    """SAM skips the rest of the line that opens an entry. A remark there does no harm, but a value is lost."""
    for entry in entries.values():
        if _VALUE_BESIDE_NAME.search(entry.line.text.partition("#")[0]):
            entry.line.warn(
                f"what follows ${entry.name[:40]} on this line is ignored, as in SAM. Put its values on the next line."
            )


def read_entries(file: TextFile) -> dict[str, Entry]:
    """The entries by name, also those without values."""
    limits.require_within(
        len(file.text), limits.CONFIGURATION_CHARACTERS, f"characters in {file.path}", "Check that it is a model.cfg."
    )
    entries: dict[str, Entry] = {}
    entry = None
    for line in file.lines:
        text = line.text.partition("#")[0].strip().lstrip('"')
        words = [word for word in _BETWEEN_VALUES.split(text) if word]
        if opening := _OPENING.match(text):
            entry = Entry(name=opening[1], line=line, rows=[])
            if entry.name in entries:
                first = entries[entry.name].line.number
                raise line.error(f"{entry.name} once", "Keep one of them.", f"it here and on line {first}")
            entries[entry.name] = entry
        elif words and entry is None:
            raise line.error("a comment (#) or the name of an entry, such as $minAge", "Check that it is a model.cfg.")
        elif words and entry is not None:
            entry.rows.append(Row(line, words))
    if not entries:
        raise InputError(
            f"{file.path}: expected entries such as $fbarRange, found none.\nCheck that it is a model.cfg."
        )
    return entries
