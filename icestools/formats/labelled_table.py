"""A table whose rows are labelled by year, period or length, among the titles, notes and totals that people keep."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats import labels
from icestools.formats.text import numbers, row_names, thousands
from icestools.formats.text.csv_text import from_text_cell
from icestools.formats.text.delimited import Header, Row, Sheet, heading_key, possible_headers, read_under, split
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.headings import FOOTNOTE_MARKS, plain_key, unit_of
from icestools.wording import listing

_NO_VALUE = re.compile(r"[-\u2010-\u2015\u2212]+|\.+|\u2026|n\.a\.?|null|<na>", re.IGNORECASE)
_MISSING_CODE = re.compile(r"-(?:1|11|9+(?:\.9+)?)")
_SWISS_THOUSANDS = re.compile(r"\d{1,3}(?:['\u2019]\d{3})+(?:[.,]\d*)?")
_SUMMARY = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|mean|average|min(?:imum)?|max(?:imum)?|all)\b", re.IGNORECASE)
_WORDS_IN_BRACKETS = re.compile(r"\([^\d()]*\)$")
# Below a header, only a row of units and a few notes come before the data.
_LINES_TO_DATA = 10


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How a header is known: it has one of `labels`, and more keys that are `known` than any title above it."""

    labels: Sequence[str]
    known: Callable[[str], bool]
    wanted: str


@dataclass(frozen=True, eq=False, kw_only=True)
class LabelledTable:
    """The rows with data. `units` are by column, from the heading or a row under it, and empty if none is known."""

    sheet: Sheet
    units: list[str]

    @cached_property
    def headings(self) -> list[str]:
        return [from_text_cell(heading) for heading in self.sheet.headings]

    @cached_property
    def keys(self) -> list[str]:
        """The headings in lower case and without units."""
        return [plain_key(heading) for heading in self.headings]

    @property
    def lines(self) -> list[Line]:
        return [line for line, _ in self.sheet.rows]

    @property
    def listed(self) -> str:
        """The headings, for a message."""
        return listing([repr(heading) for heading in self.headings if heading])

    def find(self, name: str) -> int | None:
        """The place of the one column with this heading, with or without its unit. X2 and age_2 pass for 2."""
        wanted = heading_key(name)
        age = labels.number_of(name)
        for matches in (
            [heading_key(heading) == wanted for heading in self.headings],
            [key == wanted.replace(".", "_") for key in self.keys],
            [age is not None and labels.number_of(key) == age for key in self.keys],
        ):
            places = [place for place, is_match in enumerate(matches) if is_match]
            if places:
                self._refuse_repeats(name, places)
                return places[0]
        return None

    def _refuse_repeats(self, name: str, places: list[int]) -> None:
        # R and pandas rename the second of two equal headings.
        renamed = re.compile(re.escape(self.headings[places[0]]) + r"\.(?:\.\.)?\d+")
        places = places + [place for place, heading in enumerate(self.headings) if renamed.fullmatch(heading)]
        if len(places) > 1:
            found = listing([repr(self.headings[place]) for place in places])
            raise self.sheet.header.error(f"one column {name!r}", "Keep one, and remove or rename the rest.", found)

    def values(self, place: int) -> Array:
        """A column of amounts. Empty cells, NA, dashes and codes such as -9 are NaN; other negatives are refused."""
        values = self.sheet.numbers(place, signed=True)
        for row in np.flatnonzero(values < 0):
            if not _MISSING_CODE.fullmatch(numbers.exact(values[row])):
                raise self.lines[row].error(
                    f"a number of 0 or more under {self.headings[place]!r}",
                    "Write NA for a missing value. Logarithms and anomalies must be turned back into amounts.",
                    f"{values[row]:g}",
                )
        return np.where(values < 0, np.nan, values)

    def warn_of_thousands_points(self, place: int) -> None:
        """For a column of large amounts. Between semicolons, 4.380 may be thousands even beside a 69.91."""
        header = self.sheet.header
        if header.sheet is None and ";" in header.text and self.sheet.style is numbers.Style.POINT:
            thousands.warn_of_points(zip(self.lines, self.sheet.texts(place), strict=True))

    def periods(self, place: int) -> list[int]:
        """A column of years, or of other numbered periods."""
        found = []
        for line, cells in self.sheet.rows:
            period = period_of(cells[place])
            if period is None:
                raise line.error(
                    f"one whole number under {self.headings[place] or 'year'!r}",
                    "Correct the cell, or remove the row. Name a season by one of its years.",
                    repr(cells[place]) if cells[place] else "an empty cell",
                )
            found.append(period)
        return found


def period_of(text: str) -> int | None:
    """The number in 2023, 2023.0, X2023, 2023* or '2023 (preliminary)'; else None."""
    text = _WORDS_IN_BRACKETS.sub("", text).rstrip(FOOTNOTE_MARKS + ". ")
    # 2.000 may be a year with a thousands mark, and 2020+ is several years.
    return None if re.search(r"[.,]000|\+|plus", text) else labels.number_of(text)


def find_header(file: TextFile, layout: Layout) -> Header | None:
    """The likeliest header above the first row of data. A title may well hold the word 'year'."""
    ranked: list[tuple[tuple[bool, int], Header]] = []
    first_data = len(file.lines)
    for header in possible_headers(file):
        if header.line.number > first_data:
            break
        keys = [plain_key(cell) for cell in header.cells]
        known = sum(map(layout.known, keys))
        has_label = any(key in layout.labels for key in keys) or (known > 0 and _is_unnamed(header.cells[0]))
        if has_label and not header.line.text.lstrip().startswith("#"):
            ranked.append(((header.delimiter != " ", known), header))
            first_data = min(first_data, _first_data_line(file, header))
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _first_data_line(file: TextFile, header: Header) -> int:
    for line in file.lines[header.line.number : header.line.number + _LINES_TO_DATA]:
        if sum(map(numbers.is_numeric, split(line.text, header.delimiter))) > 1:
            return line.number
    return len(file.lines)


def _is_unnamed(heading: str) -> bool:
    return not heading or bool(row_names.MADE_UP_HEADING.fullmatch(heading))


def read_table(file: TextFile, layout: Layout) -> LabelledTable:
    """Without notes, totals and a row of units. A first column of years needs no heading."""
    header = find_header(file, layout)
    if header is None:
        raise _no_header(file, layout)
    limits.require_within(len(header.cells), limits.TABLE_COLUMNS, f"columns in {file.path}", "Remove some.")
    limits.require_within(len(file.lines), limits.TABLE_ROWS, f"rows in {file.path}", "Remove some, or add them up.")
    sheet = read_under(_without_long_notes(file, header), header)
    sheet = replace(sheet, rows=[(line, list(map(_plain_cell, cells))) for line, cells in sheet.rows])
    places = [place for place, heading in enumerate(sheet.headings) if plain_key(heading) in layout.labels]
    if not places:
        if "year" not in layout.labels or not any(labels.is_year(period_of(cell)) for cell in sheet.texts(0)):
            raise _no_header(file, layout)
        sheet, places = replace(sheet, headings=["year", *sheet.headings[1:]]), [0]
    rows = _data_rows(sheet, places, layout)
    if not rows:
        raise InputError(f"{header.line.where}: expected rows of numbers under this header, found none.\nAdd them.")
    below = [""] * len(sheet.headings) if sheet.rows[0] is rows[0] else sheet.rows[0][1]
    units = [unit_of(heading) or unit_of(cell) for heading, cell in zip(sheet.headings, below, strict=True)]
    return LabelledTable(sheet=replace(sheet, rows=rows), units=units)


def _no_header(file: TextFile, layout: Layout) -> InputError:
    first = next((line for line in file.lines if not line.is_blank), file.lines[0])
    found = "an empty file" if first.is_blank else None
    return first.error(f"a header with {layout.wanted}", "Add or correct the header, in one row.", found)


def _without_long_notes(file: TextFile, header: Header) -> TextFile:
    """A sentence may split into more cells than the table has, or fewer."""
    texts = [line.text for line in file.lines]
    for place in range(len(texts) - 1, header.line.number - 1, -1):
        cells = split(texts[place], header.delimiter)
        is_sentence = header.delimiter == " " and len(cells) != len(header.cells) and cells[:1] != []
        if is_sentence and cells[0].startswith(("*", "Source", "Note")):
            texts[place] = ""
        elif any(numbers.is_numeric(_plain_cell(cell.strip())) for cell in cells) or texts[place].count('"') % 2:
            break
        elif is_sentence or any(cells[len(header.cells) :]):
            texts[place] = ""
    return replace(file, text="\n".join(texts))


def _plain_cell(cell: str) -> str:
    if cell.replace(".", "", 1).isdigit():
        return cell
    if _NO_VALUE.fullmatch(cell):
        return ""
    bare = cell.rstrip(FOOTNOTE_MARKS + " ")
    if _SWISS_THOUSANDS.fullmatch(bare):
        return re.sub("['\u2019]", "", bare)
    return bare if bare[-1:].isdigit() else cell


def _data_rows(sheet: Sheet, label_places: list[int], layout: Layout) -> list[Row]:
    rows: list[Row] = []
    years = [place for place, key in enumerate(sheet.keys) if key == "year"]
    for row in sheet.rows:
        line, cells = row
        if any(_SUMMARY.match(cells[place]) for place in (*label_places, *years)):
            continue
        if any(period_of(cells[place]) is not None for place in label_places) or any(map(_is_amount, cells)):
            is_unlabelled = not any(cells[place] for place in label_places)
            if not (is_unlabelled and any(map(_SUMMARY.match, cells))):
                rows.append(row)
        elif rows and sum(plain_key(cell) in layout.labels or layout.known(plain_key(cell)) for cell in cells) > 1:
            raise line.error("one table", "Join the tables under one header.", "a second header, unlike the first")
    return rows


def _is_amount(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+\u2212]?[.,]?\d[\d.,\s]*(?:[eE][-+]?\d+)?", cell))
