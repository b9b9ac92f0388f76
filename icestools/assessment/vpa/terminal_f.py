"""The Fs that an untuned VPA counts back from: those of the last year, and those of the oldest true age."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.catch_data import CatchData, total_catch
from icestools.core.arrays import Array, span, span_where
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, warn

_LARGEST_F = 20

# For messages: the Lowestoft file type of each table, and the flags that can take its place.
_FILE_TYPE = {Role.F_LAST_YEAR: 10, Role.F_OLDEST_AGE: 9}
_FLAGS = {Role.F_LAST_YEAR: "--last-f AGE=F,...", Role.F_OLDEST_AGE: "--oldest-f or --oldest-ages"}


@dataclass(frozen=True, eq=False)
class FixedF:
    """F by true age in the last year, or by year at the oldest true age. `source` says where it came from."""

    values: Array
    source: str


@dataclass(frozen=True, kw_only=True)
class MeanOfYoungerAges:
    """F at the oldest true age as `factor` times the mean F of the `count` ages below it."""

    count: int
    factor: float = 1.0
    source: str = ""

    def oldest_f(self, f: Array, catch: Array) -> float:
        """From one year's F and catch at the younger ages. An age whose F is unknown gives way to the next."""
        # An F of 0 beside a catch only says that the cohort has no survivors to count back from.
        is_known = (f > 0) | (catch == 0)
        nearest = f[is_known][-self.count :]
        return float(self.factor * nearest.sum() / max(len(nearest), 1))


def last_year_f(data: CatchData, given: Mapping[int, float] | None = None) -> FixedF:
    """F in the last year, by true age.

    `given` is by age, and each value holds for the older ages too. Without it, the stock's table is used.
    The value at the oldest true age has no effect, since that age has its own rule in every year.
    """
    ages = data.catches.true_ages
    if not given:
        return _last_year_from_table(data)
    if min(given) > ages.start:
        raise InputError(
            f"last_f: expected a value for age {ages.start}, found {span(given)}.\nStart with the first age."
        )
    too_old = [age for age in given if age >= ages[-1]]
    if too_old:
        warn(f"last_f has no effect at age {span(too_old)}: from age {ages[-1]} on, F is that of the oldest true age.")
    nearest_given = [max(younger for younger in given if younger <= age) for age in ages]
    return FixedF(np.array([given[age] for age in nearest_given]), "given")


def oldest_age_f(data: CatchData, given: float | None = None) -> FixedF:
    """F at the oldest true age, by year: one `given` value for all years, or else the stock's table."""
    years, age = data.catches.years, data.catches.true_ages[-1]
    if given:
        return FixedF(np.full(len(years), given), f"{given:g}")
    table = _checked_table(data.stock, Role.F_OLDEST_AGE, years, range(age, age + 1))
    # One value a year does not say which age it is for: it is the oldest true age of the catches.
    table_age = total_catch(data.stock).age_range[-1] - 1
    is_same_at_all_ages = not np.ptp(table.values, axis=1).any()
    if is_same_at_all_ages and age < table_age:
        warn(f"{table.source} is the F of age {table_age}, but is used for {age}. Give {_FLAGS[Role.F_OLDEST_AGE]}.")
    return FixedF(table.at(years, range(age, age + 1))[:, 0], table.source)


def mean_of_younger_ages(true_ages: range, count: int, factor: float = 1.0) -> MeanOfYoungerAges:
    """The rule for the oldest of the `true_ages`. It is an error if there are not `count` younger ones."""
    younger = true_ages[:-1]
    if count > len(younger):
        raise InputError(
            f"oldest_ages: expected at most {len(younger)}, for ages {span(younger)}; found {count}.\nAsk for fewer."
        )
    source = f"{factor:g} x the mean F of ages {span(younger[-count:])}"
    return MeanOfYoungerAges(count=count, factor=factor, source=source)


def _last_year_from_table(data: CatchData) -> FixedF:
    years, ages = data.catches.years[-1:], data.catches.true_ages[:-1]
    table = _checked_table(data.stock, Role.F_LAST_YEAR, years, ages)
    # A single row does not say which year it is for: it is the last year of the catches.
    table_year = total_catch(data.stock).years[-1]
    if table.every_year and years[0] != table_year:
        warn(f"{table.source} is the F of {table_year}, but is used for {years[0]}. Give {_FLAGS[Role.F_LAST_YEAR]}.")
    values = table.at(years, ages)[0]
    return FixedF(np.append(values, values[-1]), table.source)


def _checked_table(stock: Stock, role: Role, years: range, ages: range) -> AgeTable:
    """The stock's table, which must have a usable F in all these years and ages."""
    expected = f"expected {role}, above 0 and up to {_LARGEST_F}, for {span(years)} at age {span(ages)}"
    table = stock.tables.get(role)
    if table is None:
        raise InputError(
            f"{stock.source}: {expected}; found no such file.\n"
            f"List a type {_FILE_TYPE[role]} file, or give {_FLAGS[role]}."
        )
    values = table.at(years, ages)
    unusable = ~((values > 0) & (values <= _LARGEST_F))
    if unusable.any():
        raise InputError(
            f"{table.source}: {expected}; found none for {span_where(years, unusable.any(axis=1))} at age "
            f"{span_where(ages, unusable.any(axis=0))}.\nCorrect the file, or give {_FLAGS[role]}."
        )
    return table
