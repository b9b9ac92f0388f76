"""Plain tables of numbers: bootstrap replicates, covariances, ready-made draws."""

import io
import re
from itertools import dropwhile, pairwise

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.matrix_names import without_row_names
from icestools.formats.text import cut_short, numbers, rows, thousands
from icestools.formats.text.file import Line, TextFile

# Enough to show how the numbers are written, in a file that may have a million rows.
_LINES_INSPECTED = 100


def read_matrix(
    file: TextFile, width: int, signed: bool = False, most_rows: int | None = None, surplus: bool = False
) -> Array:
    """Rows of `width` numbers. Row names and a heading of words are skipped. With `surplus`, longer rows are cut."""
    file = without_row_names(file, width)
    table = _read(file, width, signed=signed, most_rows=most_rows, surplus=surplus)
    if not signed:
        _warn_of_damage(file, table)
    return table


def _warn_of_damage(file: TextFile, table: Array) -> None:
    texts = file.text.split("\n", _LINES_INSPECTED)[:_LINES_INSPECTED]
    first_lines = [Line(file.path, number, text) for number, text in enumerate(texts, 1)]
    if not numbers.styles_of(texts):
        thousands.warn_of_jumps([(line, numbers.words(line.text)) for line in first_lines])
    if not file.text.endswith("\n") and file.lines[-1].numbers()[-1:] == [table[-1, -1]]:
        cut_short.warn_if_cut(file, file.lines[-1], table)


def _read(file: TextFile, width: int, *, signed: bool, most_rows: int | None, surplus: bool) -> Array:
    table = _plain(file.text, most_rows)
    if table is not None and (table.shape[1] == width or (surplus and table.shape[1] > width)):
        table = table[:, :width]
        if (np.abs(table) <= limits.LARGEST_VALUE).all() and (signed or (table >= 0).all()):
            return table
    filled = (line for line in file.lines if not line.is_blank)
    lines = list(dropwhile(lambda line: _is_heading(line, width), filled))[:most_rows]
    if not lines:
        raise InputError(
            f"{file.path}: expected rows of {width} numbers, found none.\nCheck that it is the right file."
        )
    style = rows.style_for(lines, width)
    parsed = [line.numbers(style) for line in lines]
    for line, values in zip(lines, parsed, strict=True):
        if len(values) < width or (len(values) > width and not surplus):
            raise line.error(f"{width} numbers", "Give one for each age, and no other column.", str(len(values)))
        if any(np.isnan(value) or (value < 0 and not signed) for value in values[:width]):
            raise line.error("numbers" if signed else "numbers of 0 or more", "Correct or remove the row.")
    return np.array([values[:width] for values in parsed])


def _is_heading(line: Line, width: int) -> bool:
    """Whether a line starts with a word, and is no row whose first value is damaged, such as #DIV/0!."""
    if numbers.starts_with_number(line.text):
        return False
    words = numbers.words(re.sub("[#!]", "", line.text))
    values = numbers.leading(" ".join(words[1:]))
    is_row = len(values) + 1 == len(words) >= width > 2
    return not is_row or all(second - first == 1 for first, second in pairwise(values))


def _plain(text: str, most_rows: int | None) -> Array | None:
    """The usual file, read by NumPy at speed; None if it needs a closer look."""
    if not text.strip():
        return None
    try:
        return np.loadtxt(io.StringIO(text), ndmin=2, comments=None)[:most_rows]
    except ValueError:
        return None
