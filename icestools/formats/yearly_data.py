"""The table of a category 3 stock: index, catches and advice by year, in one file or two."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from icestools.core.arrays import span, span_where
from icestools.core.yearly_data import YearlyData
from icestools.errors import InputError, suggestion, warn
from icestools.formats.labelled_table import Layout
from icestools.formats.text.file import TextFile
from icestools.formats.text.headings import plain_key
from icestools.formats.year_table import YEAR_KEYS, YearTable, read_year_table
from icestools.wording import listing

COLUMNS = tuple(each.name for each in fields(YearlyData))
_IN_TONNES = ("catch", "landings", "discards", "advice", "advice_landings")
# The last + of 8+9+10+ belongs to the plus group.
_PLUS = re.compile(r"\+(?=\s*[^+\s])")


@dataclass(frozen=True, kw_only=True)
class _Column:
    rows: YearTable
    places: list[int]

    @property
    def heading(self) -> str:
        return "+".join(self.rows.table.headings[place] for place in self.places)

    @property
    def units(self) -> set[str]:
        return {self.rows.table.units[place] for place in self.places} - {""}


def layout(columns: Mapping[str, str]) -> Layout:
    """How the header is known, given a group's own names."""
    known = {*COLUMNS, *(plain_key(part) for theirs in columns.values() for part in _PLUS.split(theirs))}
    years = (plain_key(columns["year"]),) if "year" in columns else ()
    return Layout(
        labels=(*years, *YEAR_KEYS), known=known.__contains__, wanted=f"year, and any of {', '.join(COLUMNS)}"
    )


def read_yearly_data(
    file: TextFile, *, index_file: TextFile | None = None, columns: Mapping[str, str] | None = None
) -> YearlyData:
    """The series of `file`, joined by year with those of `index_file`.

    `columns` maps our names to the files' own headings, where "2+3+4" adds three columns. Where both files have a
    series, the index is that of `index_file`, and any other that of `file`.
    """
    columns = {name.lower(): theirs for name, theirs in (columns or {}).items()}
    for name in columns:
        if name not in ("year", *COLUMNS):
            raise InputError(
                f"columns: expected our name for a column, found {name!r}.\n{suggestion(name, [*COLUMNS])}"
            )
    tables = [read_year_table(each, layout(columns)) for each in (file, index_file) if each is not None]
    chosen: dict[str, _Column] = {}
    series: dict[str, dict[int, float]] = {}
    for name in COLUMNS:
        in_order = tables[::-1] if name == "index" else tables
        found = [column for rows in in_order if (column := _find(rows, columns.get(name, name)))]
        if name in columns and not found:
            raise _not_found(in_order, name, columns[name])
        if found:
            chosen[name], series[name] = found[0], _by_year(found[0])
        if len(found) > 1 and any(series[name].get(year) != value for year, value in _by_year(found[1]).items()):
            used, unused = (column.rows.table.sheet.header.path for column in found)
            warn(f"{name} is taken from {used}, but {unused} has other values. Remove the column that is not meant.")
    for rows in tables:
        if not any(column.rows is rows for column in chosen.values()):
            raise rows.table.sheet.header.error(
                "a column 'index'" if rows is not tables[0] else f"any of the columns {', '.join(COLUMNS)}",
                'Rename the columns, or give their names in the settings: columns = { index = "Biomass" }.',
                rows.table.listed,
            )
    _warn_of_near_headings(tables[0], absent=[name for name in COLUMNS if name not in chosen])
    in_tonnes = [chosen[name] for name in _IN_TONNES if name in chosen]
    _require_one_unit(in_tonnes)
    for column in in_tonnes:
        for place in column.places:
            column.rows.table.warn_of_thousands_points(place)
    data = YearlyData(**series)
    _warn_of_missing_discards(data, file)
    return data


def has_column(rows: YearTable, theirs: str) -> bool:
    """Whether the table has this heading, or every part of this sum."""
    return _find(rows, theirs) is not None


def _find(rows: YearTable, theirs: str) -> _Column | None:
    whole = rows.table.find(theirs)
    if whole is not None:
        return None if rows.is_row_numbers(whole) else _Column(rows=rows, places=[whole])
    parts = _PLUS.split(theirs)
    places = [place for part in parts if (place := rows.table.find(part)) is not None]
    if len(set(places)) < len(places):
        raise InputError(f"columns: expected each column once in a sum, found {theirs!r}.\nRemove the repeat.")
    return _Column(rows=rows, places=places) if len(places) == len(parts) else None


def _not_found(tables: list[YearTable], name: str, theirs: str) -> InputError:
    parts = [part.strip() for part in _PLUS.split(theirs)]
    absent = [part for part in parts if all(rows.table.find(part) is None for rows in tables)] or parts
    found = "; ".join(f"{rows.table.listed} in {rows.table.sheet.header.path}" for rows in tables)
    return InputError(
        f"columns: expected {listing(list(map(repr, absent)))} as a heading, for {name}; found {found}.\n"
        "Correct the name. Columns that are added must be in one file."
    )


def _by_year(column: _Column) -> dict[int, float]:
    rows = column.rows
    parts = np.array([rows.column(place) for place in column.places])
    is_partial = np.isnan(parts).any(axis=0) & ~np.isnan(parts).all(axis=0)
    if is_partial.any():
        warn(
            f"{rows.table.sheet.header.path}: {column.heading} lacks a part in {span_where(rows.span, is_partial)}, "
            "so the sum is missing there. Write 0 where a part is none."
        )
    return {year: float(value) for year, value in zip(rows.span, parts.sum(axis=0), strict=True) if not np.isnan(value)}


def _warn_of_near_headings(rows: YearTable, absent: list[str]) -> None:
    """Without its Discard or Catches, a table would still give an advice."""
    for heading, key in zip(rows.table.headings, rows.table.keys, strict=True):
        for name in absent:
            if key in (f"{name}es", name.removesuffix("s")) and key != name:
                rows.table.sheet.header.warn(f"the column {heading!r} is not read. Head it {name} if it is that.")


def _require_one_unit(columns: list[_Column]) -> None:
    stated = [column for column in columns if column.units]
    units = {unit for column in stated for unit in column.units}
    if "%" in units or len(units) > 1:
        raise stated[0].rows.table.sheet.header.error(
            "catches and advice in tonnes",
            "Convert them. A discard rate is the setting discard_rate.",
            listing([f"{column.heading!r} in {listing(sorted(column.units))}" for column in stated]),
        )
    if units - {"t"}:
        stated[0].rows.table.sheet.header.warn(
            f"{stated[0].heading!r} is in {units.pop()}, but catches and advice are taken and shown as tonnes. "
            "Convert them."
        )


def _warn_of_missing_discards(data: YearlyData, file: TextFile) -> None:
    """Discards seldom go back as far as landings, but a later gap makes the catch seem to drop."""
    estimated = [year for year, tonnes in data.discards.items() if tonnes > 0]
    gaps = set(data.landings) - set(data.discards) - set(data.catch)
    if late := [year for year in gaps if estimated and year > estimated[0]]:
        warn(
            f"{file.path}: no discards in {span(late)}, so the catch there is the landings alone. "
            "Give the discards or the catch, or write 0 to confirm."
        )
