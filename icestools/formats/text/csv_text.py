"""CSV that a spreadsheet cannot mistake for formulas, nor read in the wrong encoding."""

import math
import re
from collections.abc import Iterable, Sequence

from icestools.formats.text import numbers


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = text.lstrip("'").startswith(("=", "+", "-", "@", "\t", "\r")) and numbers.parse(text) is None
    return f"'{text}" if risky else text


def from_text_cell(cell: str) -> str:
    """The reverse of `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and as_text_cell(cell[1:]) == cell else cell


def csv_cell(value: str | int | float) -> str:
    """A number at full precision, NaN as an empty cell, or text that stays text."""
    if not isinstance(value, str):
        return "" if math.isnan(value) else numbers.exact(value)
    text = as_text_cell(value)
    if re.search('[",;\n\r\t]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def join_rows(rows: Sequence[str]) -> str:
    """The text of a file, to be saved as UTF-8, from its rows without their line ends.

    Excel reads UTF-8 only after a byte-order mark, but R and Python take that mark for part of the first heading.
    So a file that is not plain ASCII starts with the mark, in an empty column of its own.
    """
    if all(row.isascii() for row in rows):
        return "\n".join(rows) + "\n"
    return "\ufeff" + "".join(f",{row}\n" for row in rows)


def write_csv(headings: Sequence[str], rows: Iterable[Sequence[str | int | float]]) -> str:
    """The text of a CSV file."""
    return join_rows([",".join(map(csv_cell, row)) for row in (headings, *rows)])
