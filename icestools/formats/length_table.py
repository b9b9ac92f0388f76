"""Catch numbers at length: long, with a row for each year and length, or wide, with a column for each year."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.core.yearly_data import LengthFrequencies
from icestools.errors import InputError
from icestools.formats import labels
from icestools.formats.labelled_table import LabelledTable, Layout, period_of, read_table
from icestools.formats.text.file import TextFile
from icestools.formats.text.headings import plain_key
from icestools.formats.year_table import YEAR_KEYS
from icestools.wording import listing

LENGTH_KEYS = ("length", "ageorlength", "length_class")
NUMBER_KEYS = ("numbers", "canum", "frequency", "number")
LAYOUT = Layout(
    labels=LENGTH_KEYS,
    known=lambda key: key in (*YEAR_KEYS, *LENGTH_KEYS, *NUMBER_KEYS) or labels.is_year(period_of(key)),
    wanted="year, length and numbers, or with length and a column for each year",
)
_CLASS = re.compile(r"(\d[\d.,]*) ?(?:[-\u2013]|to) ?\d[\d.,]*")
_PLUS_CLASS = re.compile(r"(\d[\d.,]*) ?\+|(?:>=?|\u2265) ?(\d[\d.,]*)")
# Columns of InterCatch's exports, whose rows cannot be added unless they agree in these.
_MEASURE = "(?:ageorlength|length|lngt|canum|numbers?)?"
_ONE_THROUGHOUT = re.compile(f"stock|species|units?{_MEASURE}|{_MEASURE}units?")
_KIND_KEYS = ("ageorlengthtype", "canumtype")
# A plus class with less of a year's catch than this barely moves its mean length.
_PLUS_SHARE = 0.01
# Single rows may agree by chance, but not so many in a row, each with its own number of fish.
_PASTED_ROWS = 10


def read_lengths(file: TextFile) -> LengthFrequencies:
    """Lengths are as written; a class such as 20-21 counts as its lower limit."""
    table = read_table(file, LAYOUT)
    length_place = _one_of(table, LENGTH_KEYS)
    if length_place is None:
        raise table.sheet.header.error(f"a header with {LAYOUT.wanted}", "Correct the header.")
    _require_one_kind(table)
    is_plus = [bool(_PLUS_CLASS.fullmatch(cell)) for cell in table.sheet.texts(length_place)]
    table = _with_plain_lengths(table, length_place)
    lengths = table.sheet.numbers(length_place, complete=True)
    limits.require_within(len(set(lengths)), limits.LENGTH_GROUPS, f"lengths in {file.path}", "Group them in classes.")
    year_place = _one_of(table, YEAR_KEYS)
    rows = _wide_rows(table, lengths) if year_place is None else _long_rows(table, year_place, lengths)
    frequencies = LengthFrequencies.from_rows(rows)
    if not frequencies.years:
        raise InputError(f"{file.path}: expected numbers at length, found none above 0.\nCheck the file.")
    limits.require_within(len(frequencies.years), limits.YEARS, f"years in {file.path}", "Check the years.")
    if any(is_plus):
        _warn_of_plus_class(table, frequencies, row=is_plus.index(True), lengths=lengths)
    return frequencies


def _one_of(table: LabelledTable, names: Sequence[str]) -> int | None:
    """Our own name, which is the first, wins over the others."""
    places = [place for name in names if (place := table.find(name)) is not None]
    if len(places) > 1 and table.find(names[0]) is None:
        found = listing([repr(table.headings[place]) for place in places])
        raise table.sheet.header.error(f"one column of {names[0]}", "Keep one, and remove or rename the rest.", found)
    return places[0] if places else None


def _with_plain_lengths(table: LabelledTable, place: int) -> LabelledTable:
    rows = []
    for line, cells in table.sheet.rows:
        match = _CLASS.fullmatch(cells[place]) or _PLUS_CLASS.fullmatch(cells[place])
        length = next(filter(None, match.groups())) if match else cells[place]
        rows.append((line, [*cells[:place], length, *cells[place + 1 :]]))
    return replace(table, sheet=replace(table.sheet, rows=rows))


def _require_one_kind(table: LabelledTable) -> None:
    for place, key in enumerate(table.keys):
        cells = [cell.lower() for cell in table.sheet.texts(place)]
        kinds = list(dict.fromkeys(cell for cell in cells if cell not in ("", "na")))
        heading = table.headings[place]
        if key.replace("_", "") in _KIND_KEYS and "age" in kinds:
            raise table.lines[cells.index("age")].error(
                "numbers at length", "Keep only the rows by length.", f"'Age' under {heading!r}"
            )
        if _ONE_THROUGHOUT.fullmatch(key.replace("_", "")) and len(kinds) > 1:
            raise table.lines[cells.index(kinds[1])].error(
                f"the same in every row under {heading!r}",
                "Rows are added up, so convert them to one unit and keep one stock.",
                listing(list(map(repr, kinds))),
            )
        if "total" in kinds and len(kinds) > 1:
            table.lines[cells.index("total")].warn(
                f"a row with 'Total' under {heading!r} is added to the others. Remove it if it is their sum."
            )


def _long_rows(table: LabelledTable, year_place: int, lengths: Array) -> Iterator[tuple[int, float, float]]:
    number_place = _one_of(table, NUMBER_KEYS)
    if number_place is None:
        raise table.sheet.header.error("a column 'numbers' (or CANUM, Frequency)", "Rename the column.", table.listed)
    counts = table.values(number_place).tolist()
    if missing := [line for line, count in zip(table.lines, counts, strict=True) if math.isnan(count)]:
        others = f", here and in {len(missing) - 1} more rows" if len(missing) > 1 else ""
        missing[0].warn(f"a missing number is taken as no fish{others}. Write 0 to confirm.")
    _warn_of_pasted_rows(table, counts)
    return zip(table.periods(year_place), lengths.tolist(), counts, strict=True)


def _warn_of_pasted_rows(table: LabelledTable, counts: Sequence[float]) -> None:
    with_fish = [row for row, count in enumerate(counts) if count > 0]
    texts = ["\t".join(cells) for _, cells in table.sheet.rows]
    seen = set()
    for start in range(len(with_fish) - _PASTED_ROWS + 1):
        rows = with_fish[start : start + _PASTED_ROWS]
        block = tuple(texts[row] for row in rows)
        if block in seen and len({counts[row] for row in rows}) == _PASTED_ROWS:
            table.lines[rows[0]].warn(
                f"{_PASTED_ROWS} or more rows from here repeat earlier ones exactly, and are added to them. "
                "Remove them if they were pasted twice."
            )
            return
        seen.add(block)


def _wide_rows(table: LabelledTable, lengths: Array) -> Iterator[tuple[int, float, float]]:
    places = _year_columns(table)
    for row, length in enumerate(lengths):
        if length in lengths[:row]:
            raise table.lines[row].error(
                "one row for each length",
                "Add the rows up, or use the columns year, length and numbers, whose rows are added.",
                f"a second for {length:g}",
            )
    for year, place in places.items():
        for length, number in zip(lengths.tolist(), table.values(place).tolist(), strict=True):
            yield year, length, number


def _year_columns(table: LabelledTable) -> dict[int, int]:
    """By year. Other columns, such as a total, are left out unless they might hold a year's fish."""
    header = table.sheet.header
    places: dict[int, int] = {}
    for place, heading in enumerate(table.headings):
        year = period_of(heading) or period_of(plain_key(heading))
        if year in places:
            raise header.error("one column for each year", "Add them up, or correct the year.", f"two for {year}")
        if year is not None and labels.is_year(year):
            places[year] = place
        elif re.search(r"\d{4}", heading) and not re.match("total|sum|mean|all", heading, re.IGNORECASE):
            raise header.error("one column for each year, headed by the year alone", "Correct it.", repr(heading))
    if not places:
        raise header.error(f"a header with {LAYOUT.wanted}", "Add the years, in four digits.", table.listed)
    return places


def _warn_of_plus_class(table: LabelledTable, frequencies: LengthFrequencies, *, row: int, lengths: Array) -> None:
    length = float(lengths[row])
    share = max(classes.get(length, 0.0) / sum(classes.values()) for classes in frequencies.numbers.values())
    if share > _PLUS_SHARE:
        table.lines[row].warn(
            f"the plus class holds up to {share:.0%} of a year's fish, and all count as length {length:g}, "
            "so the mean length is too low. Give the longer classes."
        )
