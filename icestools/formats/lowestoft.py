"""Lowestoft data files, and the fleet files that are made of the same blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable
from icestools.formats.text import cut_short, numbers, rows
from icestools.formats.text.file import Cursor, Line, TextFile, one_line

# The layout codes (DFI).
_BY_YEAR_AND_AGE, _BY_AGE, _ONE_VALUE, _BY_YEAR = 1, 2, 3, 5
LAYOUTS = {
    _BY_YEAR_AND_AGE: "a row per year",
    _BY_AGE: "one row for all years",
    _ONE_VALUE: "one value",
    _BY_YEAR: "a value per year",
}
_TOTAL_TYPES = (1, 21, 24)
_WEIGHT_AND_RATE_TYPES = (3, 4, 5, 6, 7, 8, 9, 10, 23, 26)


@dataclass(frozen=True, eq=False)
class DataFile:
    """`type_number` says what the file holds, and `layout` is a key of `LAYOUTS`."""

    title: str
    type_number: int
    layout: int
    table: AgeTable


@dataclass(frozen=True, eq=False)
class FleetFile:
    """Numbers (type 2) or weights (type 3) of one fleet. A file may stop after the total."""

    title: str
    type_number: int
    name: str
    total: AgeTable
    landings: AgeTable | None = None
    discards: AgeTable | None = None


class _Block(NamedTuple):
    layout: int
    table: AgeTable


def read_data(file: TextFile, *, by_age: bool = False) -> DataFile:
    """A file that is known to be `by_age` is never taken for yearly totals, whatever its type number."""
    cursor = file.body()
    type_number = _type_number(cursor)
    block = _block(cursor, type_number, is_last=True, may_be_totals=not by_age)
    for line in cursor.rest:
        if numbers.is_numeric(line.text):
            line.warn("there are more numbers after the table and the text that follows it; they are not used.")
            break
    return DataFile(title=file.title, type_number=type_number, layout=block.layout, table=block.table)


def read_fleet(file: TextFile) -> FleetFile:
    cursor = file.body()
    type_number = _type_number(cursor)
    line = cursor.take("the number of categories")
    (categories,) = line.integers(1, "the number of categories")
    if categories not in (1, 2):
        raise line.error("1 category (landings) or 2 (landings and discards)", "Correct the number.")
    titles, tables = {}, {}
    for part in ("total", "landings", "discards")[: categories + 1]:
        if part == "landings" and categories == 1 and cursor.peek(1) is None:
            break
        titles[part] = cursor.take(f"the title of the {part} block").label
        tables[part] = _block(cursor, type_number, is_last=False, may_be_totals=False).table
    if any(numbers.is_numeric(rest.text) for rest in cursor.rest):
        cursor.rest[0].warn(f"the categories on line {line.number} do not cover this block; it is not used.")
    return FleetFile(
        title=file.title,
        type_number=type_number,
        name=re.sub(r"[_ ]total$", "", titles["total"], flags=re.IGNORECASE),
        total=tables["total"],
        landings=tables.get("landings"),
        discards=tables.get("discards"),
    )


def _type_number(cursor: Cursor) -> int:
    what = "the sex code and the file type number"
    return cursor.take(what).integers(2, what)[1]


def _block(cursor: Cursor, type_number: int, *, is_last: bool, may_be_totals: bool) -> _Block:
    """Years, ages, layout code and values."""
    header = cursor.take("the first and the last year")
    years = header.years()
    age_line = cursor.take("the first and the last age")
    layout_line = cursor.take("the layout code (DFI)")
    layout = _layout(layout_line)
    ages = None if layout == _BY_YEAR else age_line.ages()
    shape = rows.Shape(
        rows=len(years) if layout in (_BY_YEAR_AND_AGE, _BY_YEAR) else 1,
        width=len(ages) if ages and layout != _ONE_VALUE else 1,
        years=years,
        header=header,
        large=type_number not in _WEIGHT_AND_RATE_TYPES,
    )
    values = _values(cursor, shape, layout=layout, is_last=is_last)
    source = cursor.file.path.name
    if type_number in _TOTAL_TYPES and may_be_totals and layout == _BY_YEAR_AND_AGE:
        series = _repeated_series(values)
        if series is not None:
            layout_line.warn("these are yearly totals, repeated to fill a table by age. The series is taken once.")
            return _Block(_BY_YEAR, AgeTable(source=source, years=years, ages=None, values=series))
    table = AgeTable(
        source=source,
        years=years,
        ages=ages,
        values=np.broadcast_to(values, (len(years), len(ages) if ages else 1)).copy(),
        every_year=layout in (_BY_AGE, _ONE_VALUE),
        every_age=layout == _ONE_VALUE,
    )
    return _Block(layout, table)


def _layout(line: Line) -> int:
    (layout,) = line.integers(1, "the layout code (DFI)")
    if layout not in LAYOUTS:
        known = ", ".join(f"{code} ({meaning})" for code, meaning in LAYOUTS.items())
        raise line.error(f"a layout code (DFI): {known}", "Correct it, or check that the header has five lines.")
    return layout


def _values(cursor: Cursor, shape: rows.Shape, *, layout: int, is_last: bool) -> Array:
    lines = cursor.take_numeric()
    written = shape
    if layout == _ONE_VALUE and lines and len(set(lines[0].numbers())) == 1 and "," not in lines[0].text:
        # The one value may be repeated along its line.
        written = replace(shape, width=len(lines[0].numbers()))
    values, lines_used = rows.fit(lines, written, cursor.peek())
    cut_short.warn_if_cut(cursor.file, lines[lines_used - 1], values)
    surplus = lines[lines_used:]
    if surplus and not is_last and not numbers.is_numeric(surplus[0].text):
        cursor.give_back(len(surplus))  # The next block's title starts with a number.
    elif surplus and len(surplus[0].numbers()) >= min(shape.width, len(numbers.words(surplus[0].text))):
        _warn_surplus(surplus, shape, layout)
    return values[:, : shape.width]


def _warn_surplus(surplus: Sequence[Line], shape: rows.Shape, layout: int) -> None:
    if layout in (_BY_AGE, _ONE_VALUE):
        promised = f"DFI {layout} means {LAYOUTS[layout]}"
    else:
        promised = f"the header has {span(shape.years)}"
    more = f"{len(surplus)} more lines of numbers follow" if len(surplus) > 1 else "1 more line of numbers follows"
    kept = f"{shape.rows} rows are" if shape.rows > 1 else "row is"
    surplus[0].warn(f"{promised}, but {more}. Only the first {kept} used.")


def _repeated_series(values: Array) -> Array | None:
    """An old FLR writer recycled yearly totals to fill years x ages. Shares of 1 are not such totals."""
    count, width = values.shape
    series = values.ravel()[:count]
    repeats = np.array_equal(values.ravel(), np.tile(series, width), equal_nan=True)
    shares = bool(np.all(values <= 1) and values.any())
    return series[:, None] if width > 1 and repeats and not shares else None


def write_data(title: str, type_number: int, table: AgeTable) -> str:
    return "\n".join([one_line(title), f"1 {type_number}", *_block_lines(table), ""])


def write_fleet(fleet: FleetFile) -> str:
    lines = [one_line(fleet.title), f"1 {fleet.type_number}", "2" if fleet.discards else "1"]
    landings = fleet.landings
    if landings is None and fleet.discards:
        landings = fleet.total  # A block of discards must come third.
    for suffix, table in (("total", fleet.total), ("land", landings), ("disc", fleet.discards)):
        if table is not None:
            lines += [f"{one_line(fleet.name)}_{suffix}", *_block_lines(table)]
    return "\n".join([*lines, ""])


def _block_lines(table: AgeTable) -> list[str]:
    if table.ages is None:
        layout, values = _BY_YEAR, table.values
    elif table.every_year and table.every_age:
        layout, values = _ONE_VALUE, table.values[:1, :1]
    elif table.every_year:
        layout, values = _BY_AGE, table.values[:1]
    else:
        layout, values = _BY_YEAR_AND_AGE, table.values
    header = [f"{table.years[0]} {table.years[-1]}", f"{table.age_range[0]} {table.age_range[-1]}", str(layout)]
    return header + [rows.row_text(row) for row in values]
