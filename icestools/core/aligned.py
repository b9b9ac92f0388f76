"""A stock's tables on one range of ages, with the older ages collapsed into the plus group."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core.arrays import Array, covers, inclusive, span
from icestools.core.catches import collapse_mean, collapse_sum, total_numbers, zero_outside
from icestools.core.stock import NUMBERS, AgeTable, Role, Stock
from icestools.errors import InputError, warn


@dataclass(frozen=True, eq=False)
class Aligned:
    """A stock whose tables are read as (year, age) arrays on `ages`, in their own units.

    Older ages are collapsed into the plus group as in the MFDP manual: numbers are summed, and all else is averaged
    with the catch numbers as weights. Without a plus group, they are dropped.
    """

    stock: Stock
    ages: range
    plus_group: bool

    @classmethod
    def to_assessment(cls, stock: Stock, plus_group: bool, last_age: int | None = None) -> "Aligned":
        """Align to the ages that both N and F have, or up to `last_age`."""
        n, f = stock.need(Role.N), stock.need(Role.F)
        first, last = n.age_range.start, min(n.age_range[-1], f.age_range[-1])
        if len(n.age_range) == 1:
            raise InputError(
                f"{n.source}: expected N for at least two ages, found only age {first}.\n"
                "Give a stock that is assessed by age; one number for the whole stock cannot be projected."
            )
        if f.age_range.start > first or last <= first:
            raise InputError(
                f"{f.source}: expected F for the ages of {n.source} ({span(n.age_range)}) and for at least "
                f"two ages, found ages {span(f.age_range)}.\nGive both files the same ages."
            )
        if last_age is not None and not first < last_age <= last:
            raise InputError(
                f"last_age: expected an age from {first + 1} to {last}, which N and F cover, "
                f"found {last_age}.\nChange last_age."
            )
        return cls(stock, inclusive(first, last if last_age is None else last_age), plus_group)

    @cached_property
    def catch(self) -> AgeTable | None:
        """Catch numbers of the whole fishery, on their own ages."""
        return total_numbers(self.stock)

    def values(self, role: Role, years: range) -> Array:
        """One of the stock's tables: `summed` if it holds numbers, else `averaged`."""
        table = self.stock.need(role)
        if role in NUMBERS:
            self._require_ages(table)
            return self.summed(table, years)
        return self.averaged(table, years)

    def summed(self, table: AgeTable, years: range) -> Array:
        """Numbers: the plus group is the sum of its ages."""
        return collapse_sum(zero_outside(table, years, self._ages_to_collapse(table)), len(self.ages))

    def averaged(self, table: AgeTable, years: range, by: AgeTable | None = None) -> Array:
        """Weights and rates: the plus group is the mean of its ages, weighted by catch numbers or `by`."""
        if by is None:
            self._require_ages(table)
        ages = self._ages_to_collapse(table)
        values = table.at(years, ages)
        numbers = self._weighting_numbers(by or self.catch, years, ages)
        in_plus_group = slice(len(self.ages) - 1, None)
        varies_with_age = (np.abs(np.diff(values[:, in_plus_group])) > 0).any()
        if by is None and varies_with_age and not numbers[:, in_plus_group].any():
            warn(
                f"{table.source}: there are no catch numbers to weight ages {span(ages[in_plus_group])} by, "
                f"so the plus group has the value of age {self.ages[-1]}."
            )
        return collapse_mean(values, numbers, len(self.ages))

    def _ages_to_collapse(self, table: AgeTable) -> range:
        """`ages`, and those older ones of the table that go into the plus group."""
        if self.plus_group and not table.every_age:
            return range(self.ages.start, max(self.ages.stop, table.age_range.stop))
        return self.ages

    def _require_ages(self, table: AgeTable) -> None:
        if not table.every_age and not covers(table.age_range, self.ages):
            way_out = "Add the missing ages, or set last_age for a younger plus group."
            if table.age_range.start > self.ages.start:
                way_out = "Add the missing ages, or correct the ages in the file's header."
            raise InputError(
                f"{table.source}: expected ages {span(self.ages)}, found {span(table.age_range)}.\n{way_out}"
            )

    def _weighting_numbers(self, catch: AgeTable | None, years: range, ages: range) -> Array:
        """Catch numbers, or else N. A year outside those data takes the nearest year of them."""
        numbers = catch or self.stock.tables.get(Role.N)
        if numbers is None or not numbers.years:
            return np.zeros((len(years), len(ages)))
        rows = np.clip(np.array(years, dtype=int) - numbers.years.start, 0, len(numbers.years) - 1)
        by_year: Array = np.nan_to_num(collapse_to(numbers, ages)[rows])
        return by_year


def collapse_to(numbers: AgeTable, ages: range) -> Array:
    """Numbers on `ages` in the table's own years, any older ages added into the last."""
    wide = range(ages.start, max(ages.stop, numbers.age_range.stop))
    return collapse_sum(zero_outside(numbers, numbers.years, wide), len(ages))
