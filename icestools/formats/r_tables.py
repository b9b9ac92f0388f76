"""Assessment results exported from R: wide tables of SAM and TAF, and the long table of an FLStock."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from icestools.core import limits
from icestools.core.arrays import inclusive, span
from icestools.core.stock import TOTALS, AgeTable, Role
from icestools.formats.text.delimited import Sheet, read_sheet
from icestools.formats.text.file import TextFile

_AGE_HEADING = re.compile(r"(?:x|a|age_?)?(\d{1,3})[+.]?", re.ASCII)
_SLOTS = {
    "catch": Role.CATCH,
    "catch.n": Role.CATCH_N,
    "catch.wt": Role.CATCH_WT,
    "landings": Role.LANDINGS,
    "landings.n": Role.LANDINGS_N,
    "landings.wt": Role.LANDINGS_WT,
    "discards": Role.DISCARDS,
    "discards.n": Role.DISCARDS_N,
    "discards.wt": Role.DISCARDS_WT,
    "stock.n": Role.N,
    "stock.wt": Role.STOCK_WT,
    "harvest": Role.F,
    "m": Role.M,
    "mat": Role.MATURITY,
    "harvest.spwn": Role.PF,
    "m.spwn": Role.PM,
}


def is_wide_header(keys: list[str]) -> bool:
    """Whether these headings are the year, or nothing, and then ages."""
    ages = [key for key in keys[1:] if key]
    return len(ages) > 1 and keys[0] in ("", "year", "years", "x") and all(map(_AGE_HEADING.fullmatch, ages))


def is_long_header(keys: list[str]) -> bool:
    """Whether these headings are those of FLR's as.data.frame."""
    return {"age", "year", "data"} <= set(keys)


def read_wide(file: TextFile) -> AgeTable:
    """Years down, ages across."""
    sheet = read_sheet(file, is_wide_header, "Year and then the ages")
    labels = [_age_of(key) for key in sheet.keys[1:]]
    ages = inclusive(labels[0], labels[-1])
    if labels != list(ages) or not 0 <= ages.start <= ages[-1] <= limits.AGES:
        raise sheet.header.error("ages that rise by one", "Correct the header.")
    found = sheet.integers(0)
    years = _labels(sheet, found, "year")
    if len(found) > len(years):
        line = next(line for place, (line, _) in enumerate(sheet.rows) if found[place] in found[:place])
        raise line.error("one row for each year", "Remove the repeated row.")
    values = np.column_stack([sheet.numbers(place) for place in range(1, len(sheet.keys))])
    return AgeTable(source=file.path.name, years=years, ages=ages, values=values[np.argsort(found)])


def _age_of(key: str) -> int:
    """-1 for a heading that is no age."""
    match = _AGE_HEADING.fullmatch(key)
    return int(match[1]) if match else -1


def _labels(sheet: Sheet, found: list[int], what: str) -> range:
    """The range of the years or ages found, in which none may be missing."""
    labels = inclusive(min(found), max(found))
    if len(labels) > limits.YEARS or len(set(found)) < len(labels):
        raise sheet.rows[0][0].error(f"every {what} of {span(labels)}", "Add the missing rows.", span(found))
    return labels


def read_long(file: TextFile) -> dict[Role | None, AgeTable]:
    """The slots of an FLStock by role. A single FLQuant has no slot column, and comes under None."""
    sheet = read_sheet(file, is_long_header, "age, year and data")
    slots = sheet.texts("slot") if "slot" in sheet.keys else [""] * len(sheet.rows)
    grouped = defaultdict(list)
    for slot, row in zip(slots, sheet.rows, strict=True):
        if not slot or slot.lower() in _SLOTS:
            grouped[slot.lower()].append(row)
    tables = {}
    for slot, rows in grouped.items():
        part = replace(sheet, rows=rows)
        source = f"{file.path.name}:{slot}" if slot else file.path.name
        tables[_SLOTS.get(slot)] = _long_table(part, source, totals=_SLOTS.get(slot) in TOTALS)
    return tables


def _long_table(sheet: Sheet, source: str, totals: bool) -> AgeTable:
    year_of = sheet.integers("year")
    age_of = [0] * len(year_of) if totals else sheet.integers("age", limits.AGES)
    years, ages = _labels(sheet, year_of, "year"), _labels(sheet, age_of, "age")
    values = np.full((len(years), len(ages)), np.nan)
    seen = set()
    for (line, _), year, age, value in zip(sheet.rows, year_of, age_of, sheet.numbers("data"), strict=True):
        if (year, age) in seen:
            raise line.error(
                "one value for each year and age",
                "Export a stock with one unit, season, area and iteration.",
                f"a second one for {year}",
            )
        seen.add((year, age))
        values[year - years.start, age - ages.start] = value
    return AgeTable(source=source, years=years, ages=None if totals else ages, values=values)
