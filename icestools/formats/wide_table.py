"""A CSV table by year and age, either way round, as SAM, TAF, R, pandas and reports have it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, takewhile

import numpy as np

from icestools.core import limits
from icestools.core.arrays import inclusive, span
from icestools.core.stock import AgeTable
from icestools.formats import labels
from icestools.formats.text import delimited, numbers
from icestools.formats.text.delimited import Header, Sheet
from icestools.formats.text.file import Line, TextFile

LAYOUT = "years down and ages across, or ages down and years across"

_YEAR_KEYS = ("year", "years")
_AGE_KEYS = ("age", "ages")
# Enough rows to tell a table from the short lines under the title of an older format.
_ROWS_LOOKED_AT = 3


def find_header(file: TextFile) -> Header | None:
    """The line of ages or years that heads a table."""
    for header in delimited.possible_headers(file):
        found = [number for number in labels.numbers_of(header.cells) if number is not None]
        if len(found) < 2:
            continue
        below = (line for line in file.lines[header.line.number :] if not line.is_blank and line.text[0] != "#")
        rows = [delimited.split(line.text, header.delimiter) for line in islice(below, _ROWS_LOOKED_AT)]
        # Without a corner cell, a header differs from a row of values only in that it is shorter.
        if _corner_cells(header.cells) == 0 and not any(_is_longer(cells, header) for cells in rows):
            continue
        if _is_plainly_headed(header, rows):
            return header
        if _is_an_axis(found) and _is_a_block(rows, width=len(found)):
            return header
    return None


def _is_longer(cells: list[str], header: Header) -> bool:
    return any(cells[len(header.cells) :]) or len(cells) > len(delimited.split(header.line.text, header.delimiter))


def _is_plainly_headed(header: Header, rows: list[list[str]]) -> bool:
    """Whether a known corner and labels alone head the rows. The reader then says what is wrong with those."""
    corner, *across = header.cells
    is_known = corner.lower() in ("", "x", *_YEAR_KEYS, *_AGE_KEYS) and all(map(labels.is_label, filter(None, across)))
    return is_known and _are_of_one_kind(across) and all(len(list(filter(None, cells))) > 1 for cells in rows[:1])


def _are_of_one_kind(across: list[str]) -> bool:
    """Whether these are all ages or all years, and so no row of values that starts with an empty cell."""
    return len({labels.is_year(labels.number_of(label)) for label in across if label}) == 1


def _is_an_axis(found: list[int]) -> bool:
    """Whether these are all ages or all years, at least two of them in turn."""
    is_one_kind = len({labels.is_year(number) for number in found}) == 1
    return is_one_kind and any(abs(second - first) == 1 for first, second in pairwise(found))


def _is_a_block(rows: list[list[str]], width: int) -> bool:
    filled = [len(list(filter(None, cells))) for cells in rows]
    if not rows or min(filled) < 2 or max(filled) < 3:
        return False
    if sum(numbers.is_numeric(cell) for cells in rows for cell in cells) < sum(filled) / 2:
        return False
    return len({len(cells) for cells in rows}) == 1 or min(filled) >= max(width, 4)


def read_wide(file: TextFile) -> AgeTable:
    """The labels say which way round the table is. Columns before that of the row labels are row names."""
    header = find_header(file)
    if header is None:
        raise file.lines[0].error(f"a table with {LAYOUT}", "Add or correct the header.")
    sheet = delimited.read_under(file, _with_one_corner(file, header))
    first = _first_of_values(sheet)
    across = _numbers([sheet.header] * len(sheet.headings[first:]), sheet.headings[first:], "column")
    lines = [line for line, _ in sheet.rows]
    down = _numbers(lines, sheet.texts(first - 1), "row")
    values = np.column_stack([sheet.numbers(place) for place in range(first, len(sheet.keys))])

    if _has_ages_down(sheet, corner=sheet.keys[first - 1], across=across, down=down):
        years = _range([sheet.header] * len(across), across, "year", "column")
        ages = _range(lines, down, "age", "row")
        values = values[np.ix_(np.argsort(down), np.argsort(across))].T.copy()
    else:
        ages = inclusive(across[0], across[-1])
        if across != list(ages):
            raise sheet.header.error("ages that rise by one", "Correct the header.")
        years = _range(lines, down, "year", "row")
        values = values[np.argsort(down)]
    return AgeTable(source=file.path.name, years=years, ages=ages, values=values)


def _corner_cells(headings: Sequence[str]) -> int:
    return len(list(takewhile(lambda heading: not labels.is_label(heading), headings)))


def _with_one_corner(file: TextFile, header: Header) -> Header:
    """R's write.table leaves out the corner cell, and blanks as separators cut Year / Age into three."""
    count = _corner_cells(header.cells)
    if count == 0:
        return header._replace(cells=["", *header.cells])
    below = (line for line in file.lines[header.line.number :] if not line.is_blank)
    if header.delimiter == " " and count > 1:
        widest = max((len(delimited.split(line.text, " ")) for line in below), default=0)
        if widest == len(header.cells) - count + 1:
            return header._replace(cells=[" ".join(header.cells[:count]), *header.cells[count:]])
    return header


def _first_of_values(sheet: Sheet) -> int:
    """The place of the first column of values. The row labels stand just before it."""
    first = _corner_cells(sheet.headings)
    named = [place for place, key in enumerate(sheet.keys[:first]) if key in (*_YEAR_KEYS, *_AGE_KEYS)]
    return named[-1] + 1 if named else first


def _numbers(lines: Sequence[Line], texts: Sequence[str], part: str) -> list[int]:
    """The year or age of each row or column."""
    found = []
    for line, text, number in zip(lines, texts, labels.numbers_of(texts), strict=True):
        if number is None:
            raise line.error(
                f"a year or an age as the label of each {part}",
                f"Correct it, or remove the {part}. A plus group comes last, as 10+ or +gp.",
                repr(text) if text else "an empty cell",
            )
        found.append(number)
    return found


def _has_ages_down(sheet: Sheet, *, corner: str, across: list[int], down: list[int]) -> bool:
    years_across, years_down = any(map(labels.is_year, across)), any(map(labels.is_year, down))
    if years_across != years_down:
        return years_across
    # Simulated years may count from 1, and old ones have two digits.
    if not years_across and (corner in _YEAR_KEYS or (corner not in _AGE_KEYS and min(down) > max(across))):
        return False
    raise sheet.header.error(
        LAYOUT,
        "Give the table its years in full and its ages, in the header and the first column. Row numbers are not years.",
        f"{span(across)} across and {span(down)} down",
    )


def _range(lines: Sequence[Line], found: list[int], what: str, part: str) -> range:
    """The range of these years or ages, in which each must stand once."""
    seen = set()
    for line, number in zip(lines, found, strict=True):
        if number in seen:
            raise line.error(f"one {part} for each {what}", f"Remove the repeated {part}.", f"{number} again")
        seen.add(number)
    return full_range(lines[0], found, what, part)


def ages_in_column(sheet: Sheet) -> list[int]:
    """The column `age` of a table with named columns. A +gp is the age after the oldest of the others."""
    is_plus = [labels.is_plus_group(text) for text in sheet.texts("age")]
    numbered = [row for row, plus in zip(sheet.rows, is_plus, strict=True) if not plus]
    ages = replace(sheet, rows=numbered or sheet.rows).integers("age", limits.AGES)
    in_turn, plus_age = iter(ages), max(ages) + 1
    return [plus_age if plus else next(in_turn) for plus in is_plus]


def full_range(line: Line, found: list[int], what: str, part: str = "row") -> range:
    """The range of the years or ages found, in which none may be missing."""
    whole = inclusive(min(found), max(found))
    if len(whole) > limits.YEARS or len(set(found)) < len(whole):
        raise line.error(f"every {what} of {span(whole)}", f"Add the missing {part}s.", span(found))
    return whole
