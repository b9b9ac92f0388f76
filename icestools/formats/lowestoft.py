"""Lowestoft data files, and the fleet files that are made of the same blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable
from icestools.formats.text import numbers, rows
from icestools.formats.text.file import Cursor, Line, TextFile, one_line

LAYOUTS = {1: "a row per year", 2: "one row for all years", 3: "one value", 5: "a value per year"}
_TOTAL_TYPES = (1, 21, 24)
_WEIGHT_AND_RATE_TYPES = (3, 4, 5, 6, 7, 8, 9, 10, 23, 26)


@dataclass(frozen=True, eq=False)
class DataFile:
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


def read_data(file: TextFile) -> DataFile:
    cursor = file.body()
    type_number = _type_number(cursor)
    layout, table = _block(cursor, file.path.name, type_number, last=True)
    for line in cursor.rest:
        if numbers.is_numeric(line.text):
            line.warn("there are more numbers after the table and the text that follows it; they are not used.")
            break
    return DataFile(file.title, type_number, layout, table)


def read_fleet(file: TextFile) -> FleetFile:
    cursor = file.body()
    type_number = _type_number(cursor)
    line = cursor.take("the number of categories")
    (categories,) = line.integers(1, "the number of categories")
    if categories not in (1, 2):
        raise line.error("1 category (landings) or 2 (landings and discards)", "Correct the number.")
    titles, tables = [], []
    for part in ("total", "landings", "discards")[: categories + 1]:
        if part == "landings" and categories == 1 and cursor.peek(1) is None:
            break
        titles.append(cursor.take(f"the title of the {part} block").label)
        tables.append(_block(cursor, file.path.name, type_number, last=False)[1])
    if any(numbers.is_numeric(rest.text) for rest in cursor.rest):
        cursor.rest[0].warn(f"the categories on line {line.number} do not cover this block; it is not used.")
    name = re.sub(r"[_ ]total$", "", titles[0], flags=re.IGNORECASE)
    return FleetFile(file.title, type_number, name, *tables)


def _type_number(cursor: Cursor) -> int:
    what = "the sex code and the file type number"
    return cursor.take(what).integers(2, what)[1]


def _block(cursor: Cursor, source: str, type_number: int, last: bool) -> tuple[int, AgeTable]:
    header = cursor.take("the first and the last year")
    years = header.years()
    age_line = cursor.take("the first and the last age")
    line = cursor.take("the layout code (DFI)")
    (layout,) = line.integers(1, "the layout code (DFI)")
    if layout not in LAYOUTS:
        known = ", ".join(f"{code} ({meaning})" for code, meaning in LAYOUTS.items())
        raise line.error(f"a layout code (DFI): {known}", "Correct it, or check that the header has five lines.")
    ages = None if layout == 5 else age_line.ages()
    width = len(ages) if ages and layout != 3 else 1
    lines = cursor.take_numeric()
    large = type_number not in _WEIGHT_AND_RATE_TYPES
    shape = rows.Shape(len(years) if layout in (1, 5) else 1, width, years, header, large)
    if layout == 3 and lines and len(set(lines[0].numbers())) == 1 and "," not in lines[0].text:
        shape = rows.Shape(1, len(lines[0].numbers()), years, header, large)
    values, used = rows.fit(lines, shape, cursor.peek())
    surplus = lines[used:]
    if surplus and not last and not numbers.is_numeric(surplus[0].text):
        cursor.give_back(len(surplus))  # The next block's title starts with a number.
    elif surplus and len(surplus[0].numbers()) >= min(width, len(numbers.words(surplus[0].text))):
        _warn_surplus(surplus, shape, layout)
    if type_number in _TOTAL_TYPES and last and layout == 1 and (series := _repeated_series(values)) is not None:
        line.warn("these are yearly totals, repeated to fill a table by age. The series is taken once.")
        return 5, AgeTable(source, years, None, series)
    full = np.broadcast_to(values[:, :width], (len(years), len(ages) if ages else 1)).copy()
    return layout, AgeTable(source, years, ages, full, every_year=layout in (2, 3), every_age=layout == 3)


def _warn_surplus(surplus: Sequence[Line], shape: rows.Shape, layout: int) -> None:
    promised = f"DFI {layout} means {LAYOUTS[layout]}" if layout in (2, 3) else f"the header has {span(shape.years)}"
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
    landings = fleet.landings or (fleet.total if fleet.discards else None)
    for suffix, table in (("total", fleet.total), ("land", landings), ("disc", fleet.discards)):
        if table is not None:
            lines += [f"{one_line(fleet.name)}_{suffix}", *_block_lines(table)]
    return "\n".join([*lines, ""])


def _block_lines(table: AgeTable) -> list[str]:
    if table.ages is None:
        layout, values = 5, table.values
    elif table.every_year:
        layout, values = (3, table.values[:1, :1]) if table.every_age else (2, table.values[:1])
    else:
        layout, values = 1, table.values
    ranges = (f"{labels[0]} {labels[-1]}" for labels in (table.years, table.age_range))
    return [*ranges, str(layout), *map(rows.row_text, values)]
