"""Assessment results exported from R: the wide tables of SAM and TAF, and the long table of an FLStock."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from icestools.core.stock import TOTALS, AgeTable, Role
from icestools.formats.subdivisions import require_undivided
from icestools.formats.text.delimited import Sheet, read_sheet
from icestools.formats.text.file import TextFile
from icestools.formats.wide_table import ages_in_column, full_range
from icestools.formats.wide_table import read_wide as read_wide

SLOTS = {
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


def is_long_header(keys: list[str]) -> bool:
    """Whether these headings are those of FLR's as.data.frame."""
    return {"age", "year", "data"} <= set(keys)


def read_long(file: TextFile) -> dict[Role | None, AgeTable]:
    """The slots of an FLStock by role. A single FLQuant has no slot column, and comes under None."""
    sheet = read_sheet(file, is_long_header, "age, year and data")
    slots = sheet.texts("slot") if "slot" in sheet.keys else [""] * len(sheet.rows)
    grouped = defaultdict(list)
    for slot, row in zip(slots, sheet.rows, strict=True):
        if not slot or slot.lower() in SLOTS:
            grouped[slot.lower()].append(row)
    tables = {}
    for slot, rows in grouped.items():
        part = replace(sheet, rows=rows)
        source = f"{file.path.name}:{slot}" if slot else file.path.name
        tables[SLOTS.get(slot)] = _long_table(part, source, totals=SLOTS.get(slot) in TOTALS)
    return tables


def _long_table(sheet: Sheet, source: str, totals: bool) -> AgeTable:
    require_undivided(sheet)
    year_of = sheet.integers("year")
    age_of = [0] * len(year_of) if totals else ages_in_column(sheet)
    first_line = sheet.rows[0][0]
    years, ages = full_range(first_line, year_of, "year"), full_range(first_line, age_of, "age")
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
