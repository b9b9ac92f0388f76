"""The standard result files of the 1999 ICES workshop: forecast (section 3.4) and yield per recruit (3.5)."""

from dataclasses import dataclass

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive
from icestools.formats.text import rows
from icestools.formats.text.file import Cursor, TextFile, one_line


@dataclass(frozen=True, eq=False)
class FleetBlock:
    """The reference F at a multiplier of 1, and the other columns by scenario."""

    name: str
    f_landings: float
    f_discards: float
    fbar_ages: range
    multipliers: Array
    landings: Array
    discards: Array


@dataclass(frozen=True, eq=False)
class ForecastFile:
    """`blocks` is by year, then fleet, and has no last year; `ssb` is by (year, scenario)."""

    header: str
    years: range
    blocks: tuple[tuple[FleetBlock, ...], ...]
    ssb: Array


@dataclass(frozen=True, eq=False)
class PerRecruitFile:
    """`ssb` and `tsb` per recruit are by scenario."""

    header: str
    blocks: tuple[FleetBlock, ...]
    ssb: Array
    tsb: Array


def read_standard(file: TextFile) -> ForecastFile | PerRecruitFile:
    cursor = file.body()
    fleets = _count(cursor, "fleets", limits.FLEETS)
    years = _count(cursor, "years", limits.FORECAST_YEARS)
    scenarios = _count(cursor, "scenarios", limits.SCENARIOS)
    if years == 1:
        blocks, stock = _fleet_blocks(cursor, fleets, scenarios, 2)
        return PerRecruitFile(file.title, blocks, stock[0], stock[1])
    by_year, ssb = [], []
    for t in range(years):
        line = cursor.take(f"year {t + 1} of {years}")
        (year,) = line.integers(1, "a year")
        if t == 0:
            first = year
        if year != first + t or len(line.numbers()) > 1:
            raise line.error(f"the year {first + t}", "Check the counts at the top of the file.")
        if t < years - 1:
            blocks, stock = _fleet_blocks(cursor, fleets, scenarios, 1)
            by_year.append(blocks)
        else:
            stock = _scenario_rows(cursor, scenarios, 1)
        ssb.append(stock[0])
    return ForecastFile(file.title, range(first, first + years), tuple(by_year), np.array(ssb))


def _count(cursor: Cursor, what: str, limit: int) -> int:
    line = cursor.take(f"the number of {what}")
    (count,) = line.integers(1, f"the number of {what}")
    if not 1 <= count <= limit:
        raise line.error(f"a number of {what} from 1 to {limit}", "Correct it.")
    return count


def _fleet_blocks(cursor: Cursor, fleets: int, scenarios: int, extra: int) -> tuple[tuple[FleetBlock, ...], Array]:
    """The blocks, and the `extra` stock columns that only the first one has."""
    blocks, tables = [], []
    for fleet in range(fleets):
        name = cursor.take(f"the name of fleet {fleet + 1}").label
        what = "landings F, discards F and their first and last age"
        line = cursor.take(what)
        values = line.numbers(rows.style_for([line], 4))
        if len(values) != 4 or not 0 <= values[2] <= values[3] <= limits.AGES:
            raise line.error(what, "Check the counts at the top of the file.")
        tables.append(_scenario_rows(cursor, scenarios, 3 + extra * (fleet == 0)))
        ages = inclusive(int(values[2]), int(values[3]))
        blocks.append(FleetBlock(name, values[0], values[1], ages, *tables[-1][:3]))
    return tuple(blocks), tables[0][3:]


def _scenario_rows(cursor: Cursor, scenarios: int, width: int) -> Array:
    """Columns by scenario, without the scenario's number."""
    lines = [cursor.take(f"the row of scenario {number}") for number in range(1, scenarios + 1)]
    style = rows.style_for(lines, width + 1)
    table = [line.numbers(style) for line in lines]
    for number, (line, row) in enumerate(zip(lines, table, strict=True), 1):
        if len(row) != width + 1 or row[0] != number:
            raise line.error(f"scenario {number} and {width} values", "Correct the row, or the counts at the top.")
    return rows.missing_if_negative(np.array(table)[:, 1:].T)


def write_forecast(results: ForecastFile) -> str:
    counts = (len(results.blocks[0]), len(results.years), results.ssb.shape[1])
    lines = [one_line(results.header), *map(str, counts)]
    for year, blocks, ssb in zip(results.years, results.blocks, results.ssb, strict=False):
        lines += [str(year), *_block_lines(blocks, [ssb])]
    return "\n".join([*lines, str(results.years[-1]), *_numbered([results.ssb[-1]]), ""])


def write_per_recruit(results: PerRecruitFile) -> str:
    head = [one_line(results.header), str(len(results.blocks)), "1", str(len(results.ssb))]
    return "\n".join([*head, *_block_lines(results.blocks, [results.ssb, results.tsb]), ""])


def _block_lines(blocks: tuple[FleetBlock, ...], stock: list[Array]) -> list[str]:
    lines = []
    for place, block in enumerate(blocks):
        reference = np.array([block.f_landings, block.f_discards, block.fbar_ages[0], block.fbar_ages[-1]])
        columns = [block.multipliers, block.landings, block.discards, *(stock if place == 0 else [])]
        lines += [one_line(block.name), rows.row_text(reference), *_numbered(columns)]
    return lines


def _numbered(columns: list[Array]) -> list[str]:
    return [f"{number} {rows.row_text(row)}" for number, row in enumerate(np.column_stack(columns), 1)]
