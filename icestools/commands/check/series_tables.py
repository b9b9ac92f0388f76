"""How `check` knows and describes the tables of stocks without ages."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from icestools.commands.check.inspection import Inspection
from icestools.core.arrays import inclusive
from icestools.formats import catch_series, length_table, yearly_data
from icestools.formats.kinds import Kind, has_fixed_header
from icestools.formats.labelled_table import Layout, find_header
from icestools.formats.text.file import TextFile
from icestools.formats.text.headings import plain_key
from icestools.formats.year_table import YEAR_KEYS, read_year_table

# What these tables are taken for by their layout alone.
_LOOKALIKES = (Kind.OTHER_TABLE, Kind.UNKNOWN, Kind.WIDE, Kind.DATA, Kind.CONTROL, Kind.TUNING, Kind.FLEET, Kind.SEN)


def inspect_series_table(inspection: Inspection, file: TextFile, kind: Kind) -> bool:
    """Add what the file holds, if its header is that of a table of `production` or `dls`. Returns whether it is."""
    if kind not in _LOOKALIKES or has_fixed_header(file):
        return False
    keys = _keys(file, length_table.LAYOUT)
    if keys & set(length_table.LENGTH_KEYS) and sum(map(length_table.LAYOUT.known, keys)) > 1:
        _lengths(inspection, file)
        return True
    keys = _keys(file, catch_series.LAYOUT)
    indices = _setting(inspection, "production.indices", list)
    series = {key for key in keys if key.startswith(catch_series.SERIES_PREFIXES) or key in map(plain_key, indices)}
    # Year, catch and index serve both commands, and only `production` forbids gaps.
    if "catch" in keys and series and (series != {"index"} or not keys & set(YEAR_KEYS)):
        _catch_series(inspection, file, indices=[name for name in indices if plain_key(name) in keys])
        return True
    columns = _setting(inspection, "dls.columns", dict)
    keys = _keys(file, yearly_data.layout(columns))
    if not any(map(yearly_data.layout(columns).known, keys)):
        return False
    _yearly_data(inspection, file, columns)
    return True


def _keys(file: TextFile, layout: Layout) -> set[str]:
    header = find_header(file, layout)
    if header is None:
        return set()
    # The words of a title are no headings, which shows in the width of the rows.
    widths = {len(line.text.split()) for line in file.lines[header.line.number :] if line.numbers()}
    if header.delimiter == " " and widths not in ({len(header.cells)}, {len(header.cells) + 1}):
        return set()
    return set(map(plain_key, header.cells))


def _setting(inspection: Inspection, name: str, kind: type) -> Any:
    """A setting of another command, from the file beside the input; empty unless it is of that type."""
    entry = inspection.settings.entries.get(name)
    value = entry.value if entry else None
    if kind is list and isinstance(value, str):
        value = value.split(",")
    if not isinstance(value, list | dict) or not isinstance(value, kind):
        return kind()
    return {key: str(text) for key, text in value.items()} if isinstance(value, dict) else list(map(str, value))


def _lengths(inspection: Inspection, file: TextFile) -> None:
    frequencies, name = length_table.read_lengths(file), file.path.name
    lengths = sorted({length for classes in frequencies.numbers.values() for length in classes})
    understood = f"length frequencies: {len(lengths)} classes with fish, from {lengths[0]:g} to {lengths[-1]:g}"
    inspection.add_line(name, understood, years=frequencies.years)
    for length in lengths:
        numbers = [classes.get(length, 0.0) for classes in frequencies.numbers.values()]
        inspection.figures.add("numbers", numbers, name=f"{name}:{length:g}", year=frequencies.years)


def _catch_series(inspection: Inspection, file: TextFile, indices: list[str]) -> None:
    data, name = catch_series.read_catch_series(file, indices), file.path.name
    understood = f"catches by {data.period_name}; series: {', '.join(each.name for each in data.series)}"
    missing = sum(int(np.isnan(each.values).sum()) for each in data.series)
    inspection.add_line(name, understood, years=data.periods, missing=missing)
    inspection.add_values(name, "catch", data.catch, year=data.periods)
    for each in data.series:
        inspection.add_values(f"{name}:{each.name}", "index", each.values, year=data.periods)
    if data.recruits is not None:
        inspection.add_values(name, "recruits", data.recruits, year=data.periods)


def _yearly_data(inspection: Inspection, file: TextFile, columns: Mapping[str, str]) -> None:
    # The other names may be those of a second file.
    rows = read_year_table(file, yearly_data.layout(columns))
    own = {name: theirs for name, theirs in columns.items() if name == "year" or yearly_data.has_column(rows, theirs)}
    data, name = yearly_data.read_yearly_data(file, columns=own), file.path.name
    series = {key: by_year for key in yearly_data.COLUMNS if (by_year := getattr(data, key))}
    gaps = sum(len(inclusive(min(by_year), max(by_year))) - len(by_year) for by_year in series.values())
    inspection.add_line(name, f"series by year: {', '.join(series) or 'all empty'}", years=rows.periods, missing=gaps)
    for key, by_year in series.items():
        inspection.add_values(name, key, np.array([by_year.get(year, np.nan) for year in rows.span]), year=rows.span)
