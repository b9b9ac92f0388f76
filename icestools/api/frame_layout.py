"""Which way round a DataFrame by year and age is, and where its labels stand."""

from collections.abc import Iterable
from datetime import date
from itertools import takewhile

import pandas as pd

from icestools.formats import labels


def _text(label: object) -> str:
    return str(label.year if isinstance(label, date) and pd.notna(label) else label)


def whole_numbers(index: Iterable[object]) -> list[int | None]:
    """The year or age that each label stands for, such as 7, 7.0, "7+", "age_7", a last "+gp" or a date; else None."""
    return labels.numbers_of(map(_text, index))


def are_years(index: Iterable[object]) -> bool:
    """Whether every label is a year."""
    found = whole_numbers(index)
    return bool(found) and all(map(labels.is_year, found))


def years_down(frame: pd.DataFrame) -> pd.DataFrame:
    """With years as the index and ages as the columns, where the labels show which is which; else as it is.

    The row labels may be a column with any heading, and row names may stand before that, as `read_csv` leaves them.
    """
    if frame.columns.nlevels == 2 and frame.columns.get_level_values(0).nunique() == 1:
        frame = frame.droplevel(0, axis="columns")  # `pivot` puts the name of the values above the labels.
    first = len(list(takewhile(lambda heading: not labels.is_label(_text(heading)), frame.columns)))
    has_years_across = are_years(frame.columns[first:])
    if 0 < first < frame.shape[1] and (has_years_across or are_years(frame.iloc[:, first - 1])):
        frame = frame.iloc[:, first:].set_axis(pd.Index(frame.iloc[:, first - 1]), axis="index")
    if has_years_across and not are_years(frame.index):
        return frame.T
    return frame
