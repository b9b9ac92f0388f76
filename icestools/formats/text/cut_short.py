"""Warn of a file that was cut inside its last number, which leaves every row complete."""

import re
from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.formats.text import numbers
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

# A lost digit divides a number by 10 or more. This leaves room for a series that was rising.
_FACTOR = 4
# A series drifts, so only the values just before the last say what to expect of it.
_VALUES_COMPARED = 5
_LAST_NUMBER = re.compile(r"[\d.][\d.,eEdD+-]*\Z")
_EXPONENT = re.compile(r"\d[eEdD]\+?\d")


def warn_if_cut(file: TextFile, line: Line, table: Array) -> None:
    """Warn if the file stops without a line end in a number that is far below those before it.

    `table` is by (row, column) and ends on `line`. The last value is set against its column, or a lone row.
    Either sign alone is common.
    """
    if not _stops_in_number(file, line):
        return
    series = table[:, -1] if len(table) > 1 else table[0]
    last, earlier = series[-1], series[:-1]
    earlier = earlier[earlier >= 0][-_VALUES_COMPARED:]
    if not earlier.size or not 0 <= last < earlier.min() / _FACTOR:
        return
    if last == 0 and earlier.min() >= 1:
        return  # Only a number below 1 starts with 0.
    if last != int(last) and not _EXPONENT.search(file.text):
        return  # Its whole part is complete, and lost decimals cannot explain it.
    line.warn(
        f"the file stops without a line end, and its last number, {last:g}, is far below those before it "
        f"({earlier.min():g} or more). Was the file cut short? If the number is right, end the line."
    )


def warn_if_cells_cut(file: TextFile, rows: Sequence[tuple[Line, list[str]]]) -> None:
    """`warn_if_cut` for the rows of a CSV."""
    line, last_cells = rows[-1]
    if not _stops_in_number(file, line):
        return
    column = [cells[len(last_cells) - 1] for _, cells in rows if len(cells) >= len(last_cells)]
    style = next(iter(numbers.comma_styles(column)), Style.POINT)
    warn_if_cut(file, line, np.array([[numbers.parse(cell, style)] for cell in column], dtype=float))


def _stops_in_number(file: TextFile, line: Line) -> bool:
    return line.number == len(file.lines) and bool(_LAST_NUMBER.search(file.text[-40:]))
