"""CSV as R and spreadsheets of any locale save it."""

import csv
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, suggestion
from icestools.formats.text import cut_short, numbers, row_names, thousands
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style
from icestools.formats.text.rows import AMBIGUOUS_COMMAS

HeaderTest = Callable[[list[str]], bool]
# A line and its cells.
Row = tuple[Line, list[str]]

_DELIMITERS = ",;\t| "
_LINES_ABOVE_HEADER = 20
# A spreadsheet's error value, such as #REF!, starts no comment.
_COMMENT = re.compile(r"#(?!(?:[A-Z/0]+[!?]|N/A)$)")


class Header(NamedTuple):
    """A line as a delimiter splits it, without empty cells at its end."""

    line: Line
    delimiter: str
    cells: list[str]


def heading_key(heading: str) -> str:
    """A heading in lower case, with underscores for blanks and hyphens."""
    return re.sub(r"[\s-]+", "_", heading.strip().lower())


def _ungrouped(cell: str) -> str:
    return cell.replace(" ", "") if " " in cell and numbers.is_spaced(cell) else cell


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows of text under a header. `headings` are as written; `keys` are in lower case with underscores."""

    header: Line
    headings: list[str]
    rows: list[Row]

    @cached_property
    def keys(self) -> list[str]:
        return [heading_key(heading) for heading in self.headings]

    @cached_property
    def style(self) -> Style:
        styles = numbers.comma_styles(cell for _, cell in _in_columns_with(",", self.rows))
        if len(styles) > 1:
            line = next(line for line, cells in self.rows if any("," in cell for cell in cells))
            raise line.error("numbers that can be read in one way", AMBIGUOUS_COMMAS, "decimal or thousands commas")
        return styles[0] if styles else Style.POINT

    def place(self, column: str | int) -> int:
        """The index of a column, given by its key or already as an index."""
        if isinstance(column, int):
            return column
        if self.keys.count(column) > 1:
            raise self.header.error(f"one column {column!r}", "Remove or rename the other.", "several")
        if column not in self.keys:
            raise self.header.error(f"a column {column!r}", "Add it, or correct its heading.")
        return self.keys.index(column)

    def texts(self, column: str | int) -> list[str]:
        place = self.place(column)
        return [cells[place] for _, cells in self.rows]

    def numbers(self, column: str | int, complete: bool = False, signed: bool = False) -> Array:
        """A column of numbers. Empty cells, NA and (unless `signed`) negative values are NaN or refused."""
        place = self.place(column)
        expected = "a number" if signed else "a number of 0 or more"
        values = []
        for line, cells in self.rows:
            cell = cells[place]
            value = numbers.parse(_ungrouped(cell), self.style) if cell else math.nan
            if value is not None and value < 0 and not signed:
                value = math.nan
            if value is None or abs(value) > limits.LARGEST_VALUE or (complete and math.isnan(value)):
                raise line.error(
                    f"{expected} under {self.headings[place]!r}",
                    AMBIGUOUS_COMMAS if re.search(r"\d[.,']\d{3}[.,]\d", cell) else "Correct the cell.",
                    repr(cell) if cell else "an empty cell",
                )
            values.append(value)
        return np.array(values)

    def integers(self, column: str | int, largest: int = 9999) -> list[int]:
        """Years or ages. A plus group may be written 7+."""
        place = self.place(column)
        values = []
        for line, cells in self.rows:
            match = re.fullmatch(r"(\d{1,9})(?:[.,]0*)?\+?", cells[place], re.ASCII)
            if not match or int(match[1]) > largest:
                what = f"a whole number up to {largest} under {self.headings[place]!r}"
                raise line.error(what, "Correct the cell, or remove the row.", repr(cells[place]))
            values.append(int(match[1]))
        return values

    def refuse_other_columns(self, known: Sequence[str]) -> None:
        for heading, key in zip(self.headings, self.keys, strict=True):
            if key and key not in known:
                raise self.header.error("known columns only", suggestion(key, list(known)), repr(heading))


def split(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def possible_headers(file: TextFile) -> Iterator[Header]:
    """The first lines, by each delimiter that they hold. Titles, blank rows and `sep=;` may stand above a header."""
    for line in islice((line for line in file.lines if not line.is_blank), _LINES_ABOVE_HEADER):
        for delimiter in _DELIMITERS if file.sheet is None else "\t":
            cells = [cell.strip() for cell in split(line.text, delimiter)] if delimiter in line.text else []
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Header(line=line, delimiter=delimiter, cells=cells)


def find_header(file: TextFile, is_header: HeaderTest) -> Header | None:
    """The first line whose keys pass the test."""
    return next((one for one in possible_headers(file) if is_header([heading_key(cell) for cell in one.cells])), None)


def read_sheet(file: TextFile, is_header: HeaderTest, what: str) -> Sheet:
    """A table without its row names. `is_header` is asked of each line's keys; `what` names the headings wanted."""
    found = find_header(file, is_header)
    if found is None:
        first = next((line for line in file.lines if not line.is_blank), file.lines[0])
        raise first.error(f"a header with {what}", "Add or correct the header.")
    sheet = read_under(file, found)
    while len(sheet.headings) > 1 and row_names.are_row_names(sheet.headings[0], sheet.texts(0)):
        sheet = _without_columns(sheet, [0])
    return sheet


def read_under(file: TextFile, found: Header) -> Sheet:
    """The table under a header, with any row names."""
    header, delimiter, headings = found
    width = len(headings)
    _warn_of_rows_above(file.lines[: header.number - 1], header, width=width, delimiter=delimiter)
    rows = _data_rows(file.lines[header.number :], headings, delimiter)
    if not rows:
        raise InputError(f"{header.where}: expected rows under this header, found none.\nAdd the rows.")
    if row_names.lack_a_heading(rows, width):
        headings, width = ["", *headings], width + 1
    _check_widths(rows, width, delimiter)
    _warn_of_uneven_rows(rows, width, delimiter)
    rows = [(line, cells[:width] + [""] * (width - len(cells))) for line, cells in rows]
    # In a workbook, and where commas part the cells, the point is the decimal mark unless the values speak against it.
    ambiguous = [] if delimiter == "," or file.sheet else _in_columns_with(".", rows)
    thousands.warn_of_points_in_sheet(rows, [heading_key(heading) for heading in headings], ambiguous)
    cut_short.warn_if_cells_cut(file, rows)
    return _without_spare_column(Sheet(header=header, headings=headings, rows=rows))


def _without_spare_column(sheet: Sheet) -> Sheet:
    """The empty column that takes a byte-order mark comes back from pandas or R with a heading that they made up."""
    spare = [
        place
        for place, heading in enumerate(sheet.headings)
        if row_names.MADE_UP_HEADING.fullmatch(heading) and all(cells[place] in ("", "NA") for _, cells in sheet.rows)
    ]
    return _without_columns(sheet, spare) if spare else sheet


def _without_columns(sheet: Sheet, places: Sequence[int]) -> Sheet:
    kept = [place for place in range(len(sheet.headings)) if place not in places]
    return Sheet(
        header=sheet.header,
        headings=[sheet.headings[place] for place in kept],
        rows=[(line, [cells[place] for place in kept]) for line, cells in sheet.rows],
    )


def _data_rows(lines: Sequence[Line], headings: list[str], delimiter: str) -> list[Row]:
    """Without empty rows, comments and repeats of the header."""
    reader = csv.reader((line.text.strip(" ") + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            if any(cells) and cells[: len(headings)] != headings and not _COMMENT.match(cells[0]):
                rows.append((lines[reader.line_num - 1], cells))
    except csv.Error as error:
        raise lines[reader.line_num - 1].error("a CSV row", "Check its quotes.", str(error)) from None
    return rows


def _check_widths(rows: list[Row], width: int, delimiter: str) -> None:
    for line, cells in rows:
        if any(cells[width:]):
            count = max(place for place, cell in enumerate(cells, 1) if cell)
            way_out = "Remove the surplus, or give every column a heading."
            if delimiter == ",":
                way_out += " Decimal commas need semicolons or tabs between the cells."
            raise line.error(f"{width} cells, as in the header", way_out, str(count))
        if delimiter == " " and len(cells) < width:
            # Blanks do not show which cell is the empty one.
            raise line.error(f"{width} cells, as in the header", "Write NA for a missing one.", str(len(cells)))


def _warn_of_rows_above(lines: Sequence[Line], header: Line, *, width: int, delimiter: str) -> None:
    """Sorting a sheet can move its header down among the rows."""
    for line in lines:
        cells = split(line.text, delimiter)
        if len(cells) >= width and sum(map(numbers.is_numeric, cells)) > max(1, width / 2):
            line.warn(
                f"this row stands above the header (line {header.number}) and is not read. Move it if it is data."
            )
            return


def _warn_of_uneven_rows(rows: list[Row], width: int, delimiter: str) -> None:
    """Empty cells at the end of a row hide that a cell before them was lost, or split at a comma."""
    # A lone word is a remark.
    rows = [(line, cells) for line, cells in rows if any(cells[1:]) or numbers.starts_with_number(cells[0])]
    short = [(line, cells) for line, cells in rows if len(cells) < width]
    if short:
        line, cells = short[0]
        others = f" (and {len(short) - 1} more with too few)" if len(short) > 1 else ""
        line.warn(
            f"this row has {len(cells)} cells for {width} headings{others}; the last are taken as missing. "
            "Check that no value has shifted, and write NA for a missing one."
        )
    usual = max(width, min((len(cells) for _, cells in rows), default=0))
    for line, cells in rows:
        if delimiter == "," and len(cells) > usual and re.search(r"(?:^|,)\d{1,3},\d", line.text):
            line.warn(f"this row has {len(cells)} cells where others have {usual}. Check for a comma within a number.")
            return


def _in_columns_with(mark: str, rows: list[Row]) -> list[tuple[Line, str]]:
    """Spreadsheets format by column, so a plain 1234 says nothing about 1,234 in another column."""
    columns = {place for _, cells in rows for place, cell in enumerate(cells) if mark in cell}
    if not columns:
        return []
    return [
        (line, _ungrouped(cell))
        for line, cells in rows
        for place, cell in enumerate(cells)
        if place in columns or "." in cell or "," in cell
    ]
