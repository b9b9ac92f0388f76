"""The tables of `production` and `dls` as pandas holds them, with their years or lengths moved into a column."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from icestools.api.frame_layout import are_years
from icestools.formats import catch_series
from icestools.formats.length_table import LENGTH_KEYS
from icestools.formats.text.headings import plain_key
from icestools.formats.year_table import YEAR_KEYS

COMMANDS = ("production", "dls")


def as_setting(key: str, value: Any) -> Any:
    """The value of a keyword, with its labels in columns if it is one of the tables."""
    if key == "lengths":
        return by_length(value)
    return by_period(value) if key == "index_file" else value


def by_period(table: Any) -> Any:
    """A Series is an index. Dates stand for their years. Anything but a DataFrame or a Series is left as it is."""
    if isinstance(table, pd.Series):
        table = table.to_frame("index" if table.name is None else table.name)
    if not isinstance(table, pd.DataFrame):
        return table
    if not _has_label(table, catch_series.LAYOUT.labels) and table.index.nlevels == 1 and are_years(table.index):
        table = table.rename_axis(index="year")
    return _with_plain_years(table)


def by_length(table: Any) -> Any:
    """Long, as a DataFrame or as the Series that `groupby` gives, or wide with the years across or down."""
    if isinstance(table, pd.Series):
        table = table.to_frame("numbers")
    if not isinstance(table, pd.DataFrame):
        return table
    if table.columns.nlevels == 2 and table.columns.get_level_values(0).nunique() == 1:
        table = table.droplevel(0, axis="columns")  # `pivot` puts the name of the values above the labels.
    if _has_label(table, LENGTH_KEYS):
        return by_period(table) if _is_long(table) else table
    if plain_key(str(table.columns.name)) in LENGTH_KEYS or plain_key(str(table.index.name)) in YEAR_KEYS:
        table = table.T
    is_counted = isinstance(table.index, pd.RangeIndex) and table.index.start == 0
    return table.rename_axis(index="length") if table.index.nlevels == 1 and not is_counted else table


def _is_long(table: pd.DataFrame) -> bool:
    """Whether no column is a year's."""
    return not any(are_years([heading]) for heading in table.columns)


def _has_label(table: pd.DataFrame, keys: Sequence[str]) -> bool:
    return any(plain_key(str(name)) in keys for name in (*table.columns, *table.index.names))


def _with_plain_years(table: pd.DataFrame) -> pd.DataFrame:
    in_index = [name for name in table.index.names if plain_key(str(name)) in YEAR_KEYS and name not in table.columns]
    table = table.reset_index(level=in_index) if in_index else table.copy()
    for place, heading in enumerate(table.columns):
        if plain_key(str(heading)) in YEAR_KEYS:
            table.isetitem(place, pd.Series([getattr(cell, "year", cell) for cell in table.iloc[:, place]]).to_numpy())
    return table
