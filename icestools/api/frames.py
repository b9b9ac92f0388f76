"""A stock's tables from pandas, and back."""

import numbers
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from icestools.api.frame_layout import whole_numbers, years_down
from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span
from icestools.core.stock import NUMBERS, TOTALS, AgeTable, Role, Survey
from icestools.errors import InputError, warn

if TYPE_CHECKING:
    Series: TypeAlias = pd.Series[Any]
else:
    Series = pd.Series

Frame: TypeAlias = pd.DataFrame | Series | float

# The last is what read_csv calls the row names that R or pandas wrote.
_YEAR_HEADINGS = ("year", "years", "unnamed: 0")
_BY_YEAR = (*TOTALS, Role.F_OLDEST_AGE)


def to_frame(table: AgeTable) -> Frame:
    """Year x age; a Series by age or by year, or one number, for a table that has no more than that."""
    years, ages = pd.Index(table.years, name="year"), pd.Index(table.age_range, name="age")
    if table.every_year and table.every_age:
        return float(table.values[0, 0])
    if table.every_year and table.ages is not None:
        return pd.Series(table.values[0], index=ages, copy=True)
    if table.ages is None:
        return pd.Series(table.values[:, 0], index=years, copy=True)
    return pd.DataFrame(table.values, index=years, columns=ages, copy=True)


def to_tables(frames: Mapping[Role, Frame], others: Iterable[AgeTable] = ()) -> dict[Role, AgeTable]:
    """A number, or a Series by age, holds in every year. It is labelled like the frames and the `others`."""
    frames = {role: _in_usual_shape(role, frame) for role, frame in frames.items()}
    tables = {role: _dated(role, frame) for role, frame in frames.items() if _has_years(role, frame)}
    by_age = [table for table in (*tables.values(), *others) if table.ages is not None and not table.every_year]
    if not by_age:
        raise InputError(
            "Expected at least one DataFrame by year and age, found none.\nGive catch_n, or n and f, as DataFrames."
        )
    _refuse_unlabelled(frames, by_age)
    years = range(min(table.years.start for table in by_age), max(table.years.stop for table in by_age))
    ages = range(min(table.age_range.start for table in by_age), max(table.age_range.stop for table in by_age))
    for role, frame in frames.items():
        if role not in tables:
            tables[role] = _every_year(role, frame, years, ages)
    return {role: tables[role] for role in frames}


def same_values(first: AgeTable, second: AgeTable) -> bool:
    """Whether the tables give the same value for every year and age."""
    if (first.every_year, first.every_age) != (second.every_year, second.every_age):
        return False
    same_labels = (first.every_year or first.years == second.years) and (first.every_age or first.ages == second.ages)
    return same_labels and np.array_equal(first.values, second.at(first.years, first.age_range), equal_nan=True)


def to_survey(name: str, index: Frame, timing: tuple[float, float]) -> Survey:
    """A survey with an effort of 1. A Series by year is a biomass index."""
    source = f"surveys[{name!r}]"
    index = _as_table(source, index)
    if isinstance(index, pd.DataFrame):
        table = _by_year_and_age(source, index)
        warn_if_unlabelled(source, index)
    elif isinstance(index, pd.Series):
        table = _by_year(source, index)
    else:
        raise _wrong_type(source, "a DataFrame by year and age, or a Series by year", index)
    start, end = start_and_end(name, timing)
    return Survey(name=name, catch=table, effort=np.ones(len(table.years)), start=start, end=end)


def start_and_end(name: str, timing: tuple[float, float]) -> tuple[float, float]:
    """The timing of a survey, checked."""
    is_pair = np.shape(timing) == (2,) and all(isinstance(share, numbers.Real) for share in timing)
    start, end = timing if is_pair else (np.nan, np.nan)
    if not 0 <= start <= end <= 1:
        raise InputError(
            f"survey_timing[{name!r}]: expected a start and an end as fractions of the year, found {timing!r}.\n"
            "Write it like (0.5, 0.75)."
        )
    return float(start), float(end)


def _in_usual_shape(role: Role, frame: Frame) -> Frame:
    """Years down and ages across; or a Series, for one column of a table that is by year alone."""
    if role in _BY_YEAR and isinstance(frame, pd.DataFrame):
        frame = _years_as_index(frame)
        return frame.iloc[:, 0] if frame.shape[1] == 1 else frame
    return _as_table(role.key, frame)


def _as_table(source: str, frame: Frame) -> Frame:
    """A Series by year and age, as `groupby` gives it, becomes a DataFrame. Any DataFrame gets its years down."""
    if isinstance(frame, pd.DataFrame):
        return years_down(frame)
    if not isinstance(frame, pd.Series) or frame.index.nlevels == 1:
        return frame
    levels = [str(name).lower() for name in frame.index.names]
    if sorted(levels) != ["age", "year"] or not frame.index.is_unique:
        raise InputError(
            f"{source}: expected one value for each year and age, found an index of {list(frame.index.names)} "
            "with other levels or with repeats.\nMake it a DataFrame with years down and ages across."
        )
    return frame.unstack(levels.index("age"))


def _years_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    for wanted in _YEAR_HEADINGS:
        for heading in frame.columns:
            if str(heading).lower() == wanted:
                return frame.set_index(heading)
    return frame


def _has_years(role: Role, frame: Frame) -> bool:
    """No age is as high as a calendar year, so the labels of a Series tell which it is by."""
    if isinstance(frame, pd.Series) and role not in _BY_YEAR:
        return frame.index.name == "year" or min(_labels(role.key, frame.index, "age"), default=0) > limits.AGES
    return isinstance(frame, pd.DataFrame | pd.Series)


def _dated(role: Role, frame: Frame) -> AgeTable:
    if isinstance(frame, pd.DataFrame) and role not in TOTALS:
        return _by_year_and_age(role.key, frame)
    if not isinstance(frame, pd.Series):
        raise _wrong_type(role.key, "a Series by year", frame)
    if role in (*NUMBERS, Role.F):
        raise _wrong_type(role.key, "a DataFrame by year and age", frame)
    return _by_year(role.key, frame, every_age=role not in TOTALS)


def _every_year(role: Role, frame: Frame, years: range, ages: range) -> AgeTable:
    if role in TOTALS:
        raise _wrong_type(role.key, "a Series by year", frame)
    if role in NUMBERS:
        raise _wrong_type(role.key, "a DataFrame by year and age", frame)
    if isinstance(frame, pd.Series):
        ages, order = _consecutive(role.key, frame.index, "age", limits.AGES)
        row = _values(role.key, frame)[order]
    elif isinstance(frame, numbers.Real) and not isinstance(frame, bool):
        row = _values(role.key, pd.Series([frame] * len(ages)))
    else:
        raise _wrong_type(role.key, "a DataFrame by year and age, a Series by age, or a number", frame)
    return AgeTable(
        source=role.key,
        years=years,
        ages=ages,
        values=np.tile(row, (len(years), 1)),
        every_year=True,
        every_age=not isinstance(frame, pd.Series),
    )


def warn_if_unlabelled(source: str, frame: Frame) -> None:
    """For a table whose ages there is nothing to compare with."""
    if isinstance(frame, pd.DataFrame) and _is_unlabelled(ages := years_down(frame).columns):
        warn(
            f"{source}: its column numbers are taken as the ages {span(range(len(ages)))}. "
            "Set the columns to the ages, or confirm them with .rename_axis(columns='age')."
        )


def _is_unlabelled(labels: "pd.Index[Any]") -> bool:
    """What pandas gives data that came without labels."""
    return isinstance(labels, pd.RangeIndex) and labels.start == 0 and not labels.name


def _refuse_unlabelled(frames: Mapping[Role, Frame], by_age: Iterable[AgeTable]) -> None:
    """Positions count from 0, which would shift a table against the others of a stock that starts older."""
    unlabelled = [
        role.key
        for role, frame in frames.items()
        if isinstance(frame, pd.DataFrame | pd.Series) and _is_unlabelled(frame.axes[-1])
    ]
    youngest = min((table.age_range.start for table in by_age if table.source not in unlabelled), default=0)
    if unlabelled and youngest > 0:
        raise InputError(
            f"{unlabelled[0]}: expected ages as labels, found positions from 0 in a stock that starts at age "
            f"{youngest}.\nLabel it with the ages. If they do start at 0, name that axis 'age' to confirm it."
        )


def _by_year_and_age(source: str, frame: pd.DataFrame) -> AgeTable:
    frame = _years_as_index(frame)
    if "age" in [str(name).lower() for name in (*frame.columns, *frame.index.names[1:])]:
        raise InputError(
            f"{source}: expected years down and ages across, found a column of ages.\n"
            "Reshape it with .pivot(index='year', columns='age', values=...), or with .set_index('age').T."
        )
    if str(frame.index.name).lower() == "age" and max(_labels(source, frame.index, "age"), default=0) <= limits.AGES:
        raise InputError(
            f"{source}: expected years across a table with ages down, found {list(frame.columns[:3])}.\n"
            "Head the columns with the years in full."
        )
    years, rows = _years(source, frame.index)
    ages, columns = _consecutive(source, frame.columns, "age", limits.AGES)
    return AgeTable(source=source, years=years, ages=ages, values=_values(source, frame)[np.ix_(rows, columns)])


def _by_year(source: str, series: Series, every_age: bool = False) -> AgeTable:
    years, order = _years(source, series.index)
    values = _values(source, series)[order, None]
    return AgeTable(source=source, years=years, ages=None, values=values, every_age=every_age)


def _years(source: str, index: Iterable[Any]) -> tuple[range, list[int]]:
    years, order = _consecutive(source, index, "year", 9999)
    if years.start == 0:
        raise InputError(
            f"{source}: expected years as its index, found the row numbers {span(years)}.\n"
            "Set the index to the years, or give a column `year`."
        )
    limits.require_within(len(years), limits.YEARS, f"years in {source}")
    return years, order


def _labels(source: str, index: Iterable[Any], what: str) -> list[int]:
    labels = []
    index = list(index)
    for label, number in zip(index, whole_numbers(index), strict=True):
        if number is None:
            raise InputError(f"{source}: expected a whole number for each {what}, found {label!r}.\nRelabel it.")
        labels.append(number)
    return labels


def _consecutive(source: str, index: Iterable[Any], what: str, highest: int) -> tuple[range, list[int]]:
    """The years or ages, and the order that sorts the data by them."""
    labels = _labels(source, index, what)
    if not labels:
        raise InputError(f"{source}: expected at least one {what}, found none.\nGive it data, or leave it out.")
    whole = inclusive(min(labels), max(labels))
    if len(set(labels)) < len(labels):
        repeated = span(label for label in labels if labels.count(label) > 1)
        raise InputError(f"{source}: expected each {what} once, found {repeated} again.\nRemove the repeats.")
    if len(labels) < len(whole) or whole[-1] > highest:
        raise InputError(
            f"{source}: expected every {what} of one range up to {highest}, found {span(labels)}.\n"
            "Add those that are missing, with NaN for an unknown value."
        )
    return whole, np.argsort(labels).tolist()


def _values(source: str, frame: pd.DataFrame | Series) -> Array:
    try:
        values = np.array(frame.astype("Float64").to_numpy(na_value=np.nan), dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{source}: expected numbers, found something else ({error}).\nConvert it.") from None
    wrong = values[(values < 0) | (values > limits.LARGEST_VALUE)]
    if wrong.size:
        raise InputError(
            f"{source}: expected finite numbers of 0 or more, found {wrong[0]:g}.\nWrite NaN for a missing value."
        )
    return values


def _wrong_type(source: str, expected: str, found: object) -> InputError:
    return InputError(f"{source}: expected {expected}, found a {type(found).__name__}.\nConvert it, with its labels.")
