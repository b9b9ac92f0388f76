"""The standard result files of the 1999 ICES workshop: forecast (section 3.4) and yield per recruit (3.5)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive
from icestools.formats.text import rows
from icestools.formats.text.file import Cursor, TextFile, one_line

# The multiplier, the landings and the discards.
_FLEET_COLUMNS = 3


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

    @property
    def fbar(self) -> Array:
        return self.multipliers * (self.f_landings + self.f_discards)

    @property
    def catch(self) -> Array:
        return self.landings + self.discards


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


class _YearBlocks(NamedTuple):
    """`stock` is by (column, scenario): SSB, and in a per-recruit file also total biomass."""

    fleets: tuple[FleetBlock, ...]
    stock: Array


def read_standard(file: TextFile) -> ForecastFile | PerRecruitFile:
    """A file of one year is yield per recruit."""
    cursor = file.body()
    fleets = _count(cursor, "fleets", limits.FLEETS)
    year_count = _count(cursor, "years", limits.FORECAST_YEARS)
    scenarios = _count(cursor, "scenarios", limits.SCENARIOS)
    if year_count == 1:
        found = _read_blocks(cursor, fleets=fleets, scenarios=scenarios, stock_columns=2)
        return PerRecruitFile(header=file.title, blocks=found.fleets, ssb=found.stock[0], tsb=found.stock[1])
    years: list[int] = []
    blocks, ssb = [], []
    for number in range(1, year_count + 1):
        line = cursor.take(f"year {number} of {year_count}")
        (year,) = line.integers(1, "a year")
        expected = years[-1] + 1 if years else year
        if year != expected or len(line.numbers()) > 1:
            raise line.error(f"the year {expected}", "Check the counts at the top of the file.")
        years.append(year)
        if number < year_count:
            found = _read_blocks(cursor, fleets=fleets, scenarios=scenarios, stock_columns=1)
            blocks.append(found.fleets)
            ssb.append(found.stock[0])
        else:
            ssb.append(_scenario_rows(cursor, scenarios, width=1)[0])
    return ForecastFile(
        header=file.title, years=inclusive(years[0], years[-1]), blocks=tuple(blocks), ssb=np.array(ssb)
    )


def _count(cursor: Cursor, what: str, limit: int) -> int:
    line = cursor.take(f"the number of {what}")
    (count,) = line.integers(1, f"the number of {what}")
    if not 1 <= count <= limit:
        raise line.error(f"a number of {what} from 1 to {limit}", "Correct it.")
    return count


def _read_blocks(cursor: Cursor, *, fleets: int, scenarios: int, stock_columns: int) -> _YearBlocks:
    """Only the first fleet's rows go on with the stock's columns."""
    blocks, tables = [], []
    for number in range(1, fleets + 1):
        name = cursor.take(f"the name of fleet {number}").label
        what = "landings F, discards F and their first and last age"
        line = cursor.take(what)
        values = line.numbers(rows.style_for([line], 4))
        if len(values) != 4 or not 0 <= values[2] <= values[3] <= limits.AGES:
            raise line.error(what, "Check the counts at the top of the file.")
        f_landings, f_discards, first_age, last_age = values
        width = _FLEET_COLUMNS + stock_columns if number == 1 else _FLEET_COLUMNS
        table = _scenario_rows(cursor, scenarios, width)
        block = FleetBlock(
            name=name,
            f_landings=f_landings,
            f_discards=f_discards,
            fbar_ages=inclusive(int(first_age), int(last_age)),
            multipliers=table[0],
            landings=table[1],
            discards=table[2],
        )
        blocks.append(block)
        tables.append(table)
    return _YearBlocks(fleets=tuple(blocks), stock=tables[0][_FLEET_COLUMNS:])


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
        columns = [block.multipliers, block.landings, block.discards]
        if place == 0:
            columns += stock
        lines += [one_line(block.name), rows.row_text(reference), *_numbered(columns)]
    return lines


def _numbered(columns: list[Array]) -> list[str]:
    return [f"{number} {rows.row_text(row)}" for number, row in enumerate(np.column_stack(columns), 1)]
