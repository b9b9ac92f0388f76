"""Indices of spawning-stock biomass by year, as ICA's file or a CSV."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive
from icestools.core.stock import AgeTable, Survey
from icestools.formats.survey_table import RowWords, distinct_years, read_survey_table
from icestools.formats.text import cut_short, numbers
from icestools.formats.text.csv_text import from_text_cell
from icestools.formats.text.delimited import find_header, read_sheet
from icestools.formats.text.file import TextFile, one_line
from icestools.formats.text.rows import row_text

FILE_NAME = "ssb_indices.txt"

_YEARS = RowWords(one="year", several="years", csv_columns="year and a column for each index")
_YEAR_KEYS = ("year", "years")
# A table by age, or one with errors beside its indices, would pass for several indices.
_NO_INDEX_KEYS = ("", "age", "cv", "se", "sd", "low", "high", "effort")


def has_unused_vpa_column(file: TextFile) -> bool:
    """What tells ICA's file from RCT3's input, which has the same layout: one value all down the VPA column."""
    rows = [numbers.leading(line.text.replace("'", " ")) for line in file.body().rest[1:]]
    return len({str(row[1]) for row in rows if len(row) > 2}) == 1


def read_ssb_indices(file: TextFile) -> tuple[Survey, ...]:
    """Each index as a survey without ages or timing. Values of 0 or less, and years without a row, are missing."""
    if _is_csv(file):
        return _read_csv(file)
    table = read_survey_table(file, _YEARS, is_relative=True)
    cut_short.warn_if_cut(file, file.filled[-1], table.indices)
    return _as_surveys(file, years=table.years, indices=table.indices, names=table.names)


def _is_header(keys: list[str]) -> bool:
    return any(key in _YEAR_KEYS for key in keys)


def _is_csv(file: TextFile) -> bool:
    """ICA's file may have the same header row, but beside its three counts and with a VPA column."""
    found = find_header(file, _is_header)
    if found is None:
        return False
    first = next((line for line in file.filled if line.numbers()), found.line)
    has_counts = len(first.numbers()) == 3 and first.numbers()[0] <= limits.FLEETS
    return not has_counts


def _read_csv(file: TextFile) -> tuple[Survey, ...]:
    sheet = read_sheet(file, _is_header, _YEARS.csv_columns)
    year_column = sheet.place("year" if "year" in sheet.keys else "years")
    columns = [
        place
        for place, key in enumerate(sheet.keys)
        if place != year_column and key != "vpa" and (key or any(sheet.texts(place)))
    ]
    if not columns or any(sheet.keys[place] in _NO_INDEX_KEYS for place in columns):
        raise sheet.header.error("year and named SSB indices only", "Give each index a column, and remove any other.")
    return _as_surveys(
        file,
        years=distinct_years([line for line, _ in sheet.rows], sheet.integers(year_column), _YEARS),
        indices=np.column_stack([sheet.numbers(place) for place in columns]),
        names=[one_line(from_text_cell(sheet.headings[place])) for place in columns],
    )


def _as_surveys(file: TextFile, *, years: Sequence[int], indices: Array, names: Sequence[str]) -> tuple[Survey, ...]:
    limits.require_within(len(names), limits.FLEETS, f"SSB indices in {file.path}", "Remove some.")
    all_years = inclusive(min(years), max(years))
    values = np.full((len(all_years), len(names)), np.nan)
    values[np.array(years) - all_years.start] = np.where(indices > 0, indices, np.nan)
    return tuple(
        Survey(
            name=name or f"SSB index {number}",
            catch=AgeTable(source=f"{file.path.name}:{number}", years=all_years, ages=None, values=column[:, None]),
            effort=np.ones(len(all_years)),
            start=math.nan,
            end=math.nan,
        )
        for number, (name, column) in enumerate(zip(names, values.T, strict=True), 1)
    )


def write_ssb_indices(title: str, indices: Sequence[Survey]) -> str:
    """ICA's layout, for indices that have the same years."""
    years = indices[0].catch.years
    table = np.column_stack([years, np.full(len(years), np.nan), *(each.index for each in indices)])
    labels = ["YEAR", "VPA", *(each.name for each in indices)]
    heading = " ".join('"' + label.replace('"', "'") + '"' if "'" in label else f"'{label}'" for label in labels)
    return "\n".join([one_line(title), f"{len(indices)} {len(years)} 2", heading, *map(row_text, table), ""])
