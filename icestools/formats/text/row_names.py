"""The row names that R and pandas write before a table."""

import re
from collections.abc import Sequence
from itertools import pairwise

from icestools.formats.text import numbers
from icestools.formats.text.file import Line

# What pandas and R call a column that had no heading.
MADE_UP_HEADING = re.compile(r"Unnamed: \d(\.\d)?|X(\.\d|\.U\.FEFF\.|\.\.\.)?|\xef\.\.|\.\.\.\d")
_OTHER_HEADINGS = ("", "index", "rownames", "row.names", "rowname")
# Row numbers start below this, and years above it.
_LOWEST_YEAR = 1000


def lack_a_heading(rows: Sequence[tuple[Line, list[str]]], width: int) -> bool:
    """Whether every row starts with a name that the header has no cell for, as R's write.table leaves them.

    A decimal comma also adds a cell to every row, so the names must show themselves: by R's quotes, or by
    standing before the table's own labels.
    """
    if not all(len(cells) > width and cells[width] and not any(cells[width + 1 :]) for _, cells in rows):
        return False
    names, following = ([cells[place] for _, cells in rows] for place in (0, 1))
    values = [numbers.parse(cell.rstrip("+")) for cell in following]
    known = [value for value in values if value is not None]
    # A long table repeats its labels, and a file with a block a year its names too.
    distinct_names, distinct_labels = list(dict.fromkeys(names)), list(dict.fromkeys(known))
    counts_from_one = distinct_names == [str(number) for number in range(1, len(distinct_names) + 1)]
    if len(distinct_names) < len(names):
        has_one_label_each = len(set(zip(names, following, strict=True))) == len(distinct_names)
        return counts_from_one and has_one_label_each and _are_in_turn(distinct_labels, fewest=2)
    if all(line.text.lstrip().startswith('"') and not line.text.rstrip().endswith('"') for line, _ in rows):
        return True
    if counts_from_one:
        return not known or _are_in_turn(distinct_labels, fewest=2)
    return _are_in_turn(known, fewest=3)


def _are_in_turn(values: list[float], fewest: int) -> bool:
    return len(values) >= fewest and all(second - first == 1 for first, second in pairwise(values))


def are_row_names(heading: str, cells: Sequence[str]) -> bool:
    """Whether a column at the left of a table holds nothing but row numbers or names."""
    if heading.lower() not in _OTHER_HEADINGS and not MADE_UP_HEADING.fullmatch(heading):
        return False
    if not any(cells):
        return True
    if all(re.fullmatch(r"[0-9]{1,9}", cell) for cell in cells):
        return len(set(cells)) == len(cells) and (bool(heading) or min(map(int, cells)) < _LOWEST_YEAR)
    return all(cell and not numbers.is_numeric(cell) for cell in cells)
