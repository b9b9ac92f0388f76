"""CSV that a spreadsheet cannot mistake for formulas."""

import math
import re
from collections.abc import Iterable, Sequence

from icestools.formats.text import numbers


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = text.lstrip("'").startswith(("=", "+", "-", "@", "\t", "\r")) and numbers.parse(text) is None
    return f"'{text}" if risky else text


def from_text_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and as_text_cell(cell[1:]) == cell else cell


def csv_cell(value: str | int | float) -> str:
    """A number at full precision, NaN as an empty cell, or text that stays text."""
    if not isinstance(value, str):
        return "" if math.isnan(value) else numbers.exact(value)
    text = as_text_cell(value)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\n\r\t]', text) else text


def write_csv(headings: Sequence[str], rows: Iterable[Sequence[str | int | float]]) -> str:
    return "".join(",".join(map(csv_cell, row)) + "\n" for row in (headings, *rows))
