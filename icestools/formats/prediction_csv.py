"""Prediction inputs (inputs.csv) and stock-recruit pairs (stock_recruit.csv)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span, span_where, stray
from icestools.core.catches import ALL_FLEETS
from icestools.core.history import Pairs
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import LARGEST_MATURITY
from icestools.formats import mfdp_table, wide_table, year_blocks
from icestools.formats.prediction_zeros import warn_of_zeros
from icestools.formats.subdivisions import SUBDIVISIONS, require_undivided
from icestools.formats.text.csv_text import write_csv
from icestools.formats.text.delimited import Sheet, find_header, heading_key, read_sheet
from icestools.formats.text.file import TextFile

INPUTS_FILE = "inputs.csv"
PAIRS_FILE = "stock_recruit.csv"
BIOLOGY = ("m", "mat", "pf", "pm", "stock_wt")
FISHERY = ("sel_land", "sel_disc", "land_wt", "disc_wt")
# What MFDP and FLR print for a figure that is not there, and a spreadsheet for the mean of no fish.
_NO_VALUE = (".", "-", "\u2013", "#DIV/0!", "#N/A")
_YEAR_CLASSES = ("year_class", "yearclass", "cohort")
_PAIR_YEARS = (*_YEAR_CLASSES, "year")
_SUMMARY_COLUMN = re.compile(r"f|(mean_?f|f_?bar|tsb|biomass|catch|landings|discards|removals|yield).*")
_PAIR_RECRUITS = ("recruits", "recruitment", "rec", "r")


@dataclass(frozen=True, eq=False)
class InputsFile:
    """`biology` holds the BIOLOGY columns by (year, age). `first_year` is known only if the file has years.

    `recruits` are those of the later years, in a file with a block a year. `fbar_ages` are from MFDP's heading, and
    `is_mfdp` says that the file has its one selection and catch weight, which are taken as landings.
    """

    first_year: int | None
    ages: range
    numbers: Array
    biology: tuple[Array, ...]
    fleets: tuple[Fleet, ...]
    recruits: Mapping[int, float] = field(default_factory=dict)
    fbar_ages: range | None = None
    is_mfdp: bool = False
    block_years: range | None = None


def is_inputs_header(keys: list[str]) -> bool:
    return "age" in keys and len(set(keys) & {*BIOLOGY, *FISHERY}) >= 2


def is_pairs_header(keys: list[str]) -> bool:
    return "ssb" in keys and bool(set(keys) & set(_PAIR_RECRUITS))


class _Grid(NamedTuple):
    """The years and ages of a sheet, and the order that sorts its rows by them."""

    years: range
    ages: range
    order: list[int]


class _Table(NamedTuple):
    """A file's rows under the headings of inputs.csv, and what its layout said besides."""

    sheet: Sheet
    has_blocks: bool
    is_mfdp: bool
    fbar_ages: range | None


def read_inputs(file: TextFile) -> InputsFile:
    """inputs.csv or the input table of MFDP or MFYPR: one table, or a block for each year."""
    table = _read_table(file)
    sheet = _with_empty_cells(table.sheet)
    require_undivided(sheet)
    suffixes = _fleet_suffixes(sheet)
    limits.require_within(len(suffixes), limits.FLEETS, f"fleets in {file.path}")
    fishery = [column + suffix for suffix in suffixes.values() for column in FISHERY]
    sheet.refuse_other_columns(["year", "age", "n", *BIOLOGY, *fishery, *SUBDIVISIONS])
    grid = _grid(sheet)
    shape = (len(grid.years), len(grid.ages))

    def column(key: str, complete: bool = True) -> Array:
        return sheet.numbers(key, complete)[grid.order].reshape(shape)

    def weight(key: str, selection_key: str) -> Array:
        return _weights(sheet, key, selection_key)[grid.order].reshape(shape)

    def fleet(name: str, suffix: str) -> Fleet:
        sel_land, sel_disc, land_wt, disc_wt = (key + suffix for key in FISHERY)
        # A stock without discards may leave out those two columns.
        has_discards = sel_disc in sheet.keys or disc_wt in sheet.keys
        return Fleet(
            name=name,
            landings_selection=column(sel_land),
            discards_selection=column(sel_disc) if has_discards else np.zeros(shape),
            landings_weight=weight(land_wt, sel_land),
            discards_weight=weight(disc_wt, sel_disc) if has_discards else np.zeros(shape),
            fbar_ages=grid.ages,
        )

    _check_inputs(sheet)
    numbers = column("n", complete=False)
    warn_of_zeros(
        file.path.name, years=grid.years, ages=grid.ages, numbers=numbers[0], m=column("m"), maturity=column("mat")
    )
    return InputsFile(
        first_year=grid.years.start if "year" in sheet.keys else None,
        ages=grid.ages,
        numbers=numbers[0],
        biology=tuple(column(key) for key in BIOLOGY),
        fleets=tuple(fleet(name, suffix) for name, suffix in suffixes.items()),
        recruits=_later_recruits(table, numbers[1:], grid.years[1:]),
        fbar_ages=table.fbar_ages,
        is_mfdp=table.is_mfdp,
        block_years=grid.years if table.has_blocks else None,
    )


def _read_table(file: TextFile) -> _Table:
    columns = f"age, n, {', '.join(BIOLOGY + FISHERY)}"
    found = find_header(file, is_inputs_header)
    if found is None:
        raise file.lines[0].error(f"a header with {columns}", "Add or correct the header.")
    header = found[0]
    is_mfdp = mfdp_table.is_mfdp_header(header)
    years = year_blocks.year_lines(file, header)
    not_rows = mfdp_table.closing_remarks(file, header) if is_mfdp else []
    has_year_column = find_header(file, lambda keys: is_inputs_header(keys) and "year" in keys) is not None
    # Above a single table that is not MFDP's, a year may be just a title.
    has_blocks = bool(years) and not has_year_column and (is_mfdp or years[-1].number > header.number)
    if has_blocks:
        not_rows += years + year_blocks.repeated_headers(file, header)
    sheet = read_sheet(year_blocks.without_lines(file, not_rows), is_inputs_header, columns)
    if has_blocks:
        sheet = year_blocks.with_year_column(sheet, years)
    if is_mfdp:
        sheet = mfdp_table.with_our_headings(sheet)
    return _Table(sheet=sheet, has_blocks=has_blocks, is_mfdp=is_mfdp, fbar_ages=mfdp_table.fbar_ages(file, header))


def _with_empty_cells(sheet: Sheet) -> Sheet:
    """The marks for no value become NA, in the columns that may lack one."""
    may_lack = [key == "n" or key.startswith(("land_wt", "disc_wt")) for key in sheet.keys]
    rows = [
        (line, ["NA" if may and cell in _NO_VALUE else cell for may, cell in zip(may_lack, cells, strict=True)])
        for line, cells in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _weights(sheet: Sheet, key: str, selection_key: str) -> Array:
    """A column of catch weights. Where selection is 0 the weight is never used, and a missing one becomes 0."""
    weights = sheet.numbers(key)
    is_lacking = np.isnan(weights) & (sheet.numbers(selection_key, complete=True) > 0)
    if is_lacking.any():
        line, cells = sheet.rows[is_lacking.argmax()]
        cell = cells[sheet.place(key)]
        raise line.error(
            f"a number of 0 or more under {key!r}",
            f"Fill in the weight. It may be missing only where {selection_key} is 0.",
            repr(cell) if cell else "an empty cell",
        )
    return np.nan_to_num(weights)


def _later_recruits(table: _Table, numbers: Array, years: range) -> dict[int, float]:
    """From n by (year, age) after the first year. Only a file with a block a year gives recruits there."""
    is_given = ~np.isnan(numbers)
    if not table.has_blocks:
        if is_given.any():
            table.sheet.header.warn("n is used for the first year only; later recruits come from the recruits setting.")
        return {}
    has_older_fish = (numbers[:, 1:] > 0).any(axis=1)
    if has_older_fish.any():
        table.sheet.header.warn(
            f"of N in {span_where(years, has_older_fish)} only the recruits are used, since the forecast works out "
            "the older ages. Put a dash there."
        )
    return {year: float(n) for year, n, given in zip(years, numbers[:, 0], is_given[:, 0], strict=True) if given}


def _fleet_suffixes(sheet: Sheet) -> dict[str, str]:
    """By the name of each fleet, how the keys of its columns end."""
    prefix = "sel_land_"
    names = [heading[len(prefix) :] for heading in sheet.headings if heading_key(heading).startswith(prefix)]
    return {name: f"_{heading_key(name)}" for name in names} or {ALL_FLEETS: ""}


def _check_inputs(sheet: Sheet) -> None:
    for key, largest in (("mat", LARGEST_MATURITY), ("pf", 1), ("pm", 1)):
        is_too_large = sheet.numbers(key) > largest
        if is_too_large.any():
            line, cells = sheet.rows[is_too_large.argmax()]
            what = f"a proportion from 0 to 1 under {key!r}"
            raise line.error(what, "Divide percentages by 100.", cells[sheet.place(key)])
    _warn_of_strays(sheet, "n", "in thousands", factor=1000)
    for key in sheet.keys:
        if key == "m" or key.startswith("sel_"):
            _warn_of_strays(sheet, key, "a rate per year", factor=30, highest=10)
        elif "_wt" in key:
            _warn_of_strays(sheet, key, "in kg", factor=30, highest=1000)


def _warn_of_strays(sheet: Sheet, key: str, unit: str, *, factor: float, highest: float = np.inf) -> None:
    """Warn of the first value that has lost its decimal point, or is in other units."""
    values = sheet.numbers(key)
    is_stray = values > highest
    outlier = stray(values, factor)
    if outlier is not None:
        is_stray |= values == outlier
    if is_stray.any():
        place = is_stray.argmax()
        line, _ = sheet.rows[place]
        line.warn(f"{key} is {values[place]:g}, which is out of scale. Check that it is {unit}.")


def _grid(sheet: Sheet) -> _Grid:
    age_of = wide_table.ages_in_column(sheet)
    year_of = sheet.integers("year") if "year" in sheet.keys else [0] * len(age_of)
    years, ages = inclusive(min(year_of), max(year_of)), inclusive(min(age_of), max(age_of))
    places: dict[tuple[int, int], int] = {}
    for place, (year, age) in enumerate(zip(year_of, age_of, strict=True)):
        if (year, age) in places:
            line, _ = sheet.rows[place]
            raise line.error("one row for each age", "Remove one, or merge seasons into one year.", f"age {age} again")
        places[year, age] = place
    for year in years:
        missing = [age for age in ages if (year, age) not in places]
        if missing:
            found = f"none for age {span(missing)}" + (f" in {year}" if year else "")
            raise sheet.header.error(f"a row for each age of {span(ages)}", "Add the missing rows.", found)
    if len(ages) < 2:
        raise sheet.header.error("at least two ages", "Add the other ages.", "one")
    return _Grid(years=years, ages=ages, order=[places[year, age] for year in years for age in ages])


def inputs_columns(inputs: Prediction) -> dict[str, Array]:
    """The columns of inputs.csv from n onward, each by (year, age)."""
    numbers = np.full(inputs.m.shape, np.nan)
    numbers[0] = inputs.numbers
    biology = (inputs.m, inputs.maturity, inputs.pf, inputs.pm, inputs.stock_weight)
    columns = {"n": numbers, **dict(zip(BIOLOGY, biology, strict=True))}
    for fleet in inputs.fleets:
        suffix = f"_{fleet.name}" if inputs.has_named_fleets else ""
        tables = (fleet.landings_selection, fleet.discards_selection, fleet.landings_weight, fleet.discards_weight)
        columns |= {column + suffix: table for column, table in zip(FISHERY, tables, strict=True)}
    return columns


def write_inputs(inputs: Prediction) -> str:
    """Inputs that hold for all years have no year column."""
    columns = inputs_columns(inputs)
    rows = [
        [inputs.first_year + t, age, *(table[t, place] for table in columns.values())]
        for t in range(len(inputs.m))
        for place, age in enumerate(inputs.ages)
    ]
    if len(inputs.m) == 1:
        return write_csv(["age", *columns], [row[1:] for row in rows])
    return write_csv(["year", "age", *columns], rows)


def read_pairs(file: TextFile) -> Pairs:
    """SSB and the recruits that it produced, on the same row."""
    sheet = read_sheet(file, is_pairs_header, "year_class, ssb and recruits")
    year_key = next((key for key in _PAIR_YEARS if key in sheet.keys), None)
    if year_key not in _YEAR_CLASSES and any(map(_SUMMARY_COLUMN.fullmatch, sheet.keys)):
        raise sheet.header.error(
            "stock-recruit pairs by year class",
            "A summary lists recruits in the year they recruit, not beside the SSB that produced them. Move them "
            "up by the age at recruitment and head the years year_class, or give the stock's index instead.",
            "a stock summary by year",
        )
    years = sheet.integers(year_key) if year_key else list(range(1, len(sheet.rows) + 1))
    if len(set(years)) < len(years):
        line = next(line for place, (line, _) in enumerate(sheet.rows) if years[place] in years[:place])
        raise line.error("one row for each year class", "Remove the repeated row.")
    if year_key not in _YEAR_CLASSES and len(sheet.keys) > 2:
        sheet.header.warn(
            "each row's recruits are taken to come from that row's SSB. If they are listed by the year they "
            "recruit, shift them; head the column year_class to confirm."
        )
    recruits_key = next(key for key in _PAIR_RECRUITS if key in sheet.keys)
    ssb, recruits = sheet.numbers("ssb"), sheet.numbers(recruits_key)
    _warn_of_strays(sheet, "ssb", "in tonnes", factor=100)
    _warn_of_strays(sheet, recruits_key, "in thousands", factor=100)
    known = [place for place in np.argsort(years).tolist() if ssb[place] > 0 and recruits[place] > 0]
    known_years = tuple(years[place] for place in known)
    left_out = set(years) - set(known_years)
    if left_out:
        sheet.header.warn(f"{span(left_out)} lack SSB or recruits above 0, and are left out.")
    return Pairs(source=file.path.name, years=known_years, ssb=ssb[known], recruits=recruits[known])


def write_pairs(pairs: Pairs) -> str:
    return write_csv(["year_class", "ssb", "recruits"], zip(pairs.years, pairs.ssb, pairs.recruits, strict=True))
