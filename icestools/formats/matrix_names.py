"""The row names that R and pandas write before a plain table of numbers."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from icestools.formats import labels
from icestools.formats.text import numbers
from icestools.formats.text.delimited import split
from icestools.formats.text.file import TextFile
from icestools.formats.text.numbers import Style

# Enough to show the layout of a file that may have a million rows.
_LINES_INSPECTED = 100
# Without a heading, fewer rows could count upward by chance.
_FEWEST_TO_COUNT = 3


def without_row_names(file: TextFile, width: int) -> TextFile:
    """The file without its first column, if that holds row names. The table should be `width` numbers wide."""
    head = [text for text in file.text.split("\n", _LINES_INSPECTED)[:_LINES_INSPECTED] if text.strip()]
    for delimiter in "\t; ,":
        table = [_cells(text, delimiter) for text in head]
        rows = list(takewhile(_is_row, reversed(table)))[::-1]
        # A heading of ages under a word in the corner looks like a row.
        if len(rows) > 1 and not rows[0][0].isdigit() and rows[1][0].isdigit():
            rows = rows[1:]
        rows = [cells for cells in rows if len(cells) == len(rows[-1])]
        if rows:
            above = table[-len(rows) - 1] if len(table) > len(rows) else []
            heading = above if _is_heading(above, len(rows[0])) else []
            is_quoted = head[-1].lstrip().startswith('"') and not head[-1].rstrip().endswith('"')
            if _have_names(rows, heading, width=width, is_quoted=is_quoted):
                return _without_first_cells(file, heading, count=len(rows[0]), delimiter=delimiter)
            break
    return file


def _cells(text: str, delimiter: str) -> list[str]:
    return split(text.rstrip().rstrip(delimiter), delimiter)


def _is_name(cell: str) -> bool:
    """A row number, an age or a word with a number. A row called Total is none of the table's."""
    is_numbered_word = bool(re.search("[0-9]", cell)) and not numbers.is_numeric(cell)
    return cell.isdecimal() or is_numbered_word or labels.is_plus_group(cell)


def _is_row(cells: list[str]) -> bool:
    """Whether this is something and then numbers."""
    values = [numbers.parse(cell.strip(), Style.COMMA if "," in cell else Style.POINT) for cell in cells[1:]]
    return bool(values) and None not in values and bool(cells[0]) and not cells[0].endswith(",")


def _is_heading(cells: list[str], count: int) -> bool:
    """Whether these are words or ages for rows of `count` cells, with or without a corner cell."""
    if len(cells) == count and not cells[0]:
        return True
    over_values = cells[-(count - 1) :]
    are_names = all(labels.is_label(cell) or (cell and not numbers.is_numeric(cell)) for cell in over_values)
    return len(cells) in (count - 1, count) and are_names


def _have_names(rows: list[list[str]], heading: list[str], *, width: int, is_quoted: bool) -> bool:
    names = [cells[0] for cells in rows]
    if len(set(names)) < len(names) or not all(map(_is_name, names)):
        return False
    if heading and not heading[0]:
        return True
    is_one_wider = len(rows[0]) == width + 1
    lacks_corner = len(heading) == len(rows[0]) - 1
    if is_quoted or not any(map(numbers.starts_with_number, names)):
        return is_one_wider or lacks_corner
    counted = [int(name) for name in names if name.isdecimal()]
    if len(counted) < _FEWEST_TO_COUNT or any(second - first != 1 for first, second in pairwise(counted)):
        return False
    return lacks_corner or (is_one_wider and (bool(heading) or counted[0] <= 1))


def _without_first_cells(file: TextFile, heading: list[str], *, count: int, delimiter: str) -> TextFile:
    """Lines keep their numbers. Ages in the heading get R's X, so that it cannot pass for a row."""
    texts = file.text.split("\n")
    for place, text in enumerate(texts):
        cells = _cells(text, delimiter)
        if heading and cells == heading:
            texts[place] = " ".join(f"X{cell}" if cell[:1].isdigit() else cell for cell in cells[-(count - 1) :])
            heading = []
        elif not heading and len(cells) > 1 and _is_name(cells[0]):
            texts[place] = "\t".join(cells[1:])
    return replace(file, text="\n".join(texts))
