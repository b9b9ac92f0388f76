"""Checks of the values within one table."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Mask, ratio, span_where, stray
from icestools.core.stock import (
    LARGEST_MATURITY,
    PROPORTIONS,
    WEIGHTS,
    AgeTable,
    FleetHistory,
    Role,
    largest_proportion,
)

# Units differ by a factor of 1000, and this is about half-way there on a log scale.
_UNIT_FACTOR = 30
# Numbers and rates vary much more than weights do.
_STRAY_FACTOR = 1000
_LARGEST_MORTALITY = 10
_SMALLEST_TERMINAL_F = 1e-5
_LARGEST_MEDIAN_KG = 1000
_MOSTLY_MATURE = 0.5


@dataclass(frozen=True, kw_only=True)
class Tally:
    """The sum of a table's known values and the count of its missing ones, to set against the file."""

    sum: float
    missing: int


def tally(values: Array) -> Tally:
    """Add up the known values, and count the others."""
    return Tally(sum=float(np.nansum(values)), missing=int(np.isnan(values).sum()))


def positive_median(values: Array) -> float:
    """The median of the positive values; NaN if there are none."""
    positive = values[values > 0]
    return float(statistics.median(positive.tolist())) if positive.size else np.nan


def suggests_other_units(factor: float) -> bool:
    """Whether a ratio that should be near 1 is too far from it, either way, for the same units."""
    return factor > _UNIT_FACTOR or factor < 1 / _UNIT_FACTOR


def nearest_power_of_ten(factor: float) -> float:
    """On a log scale."""
    return float(10.0 ** round(np.log10(factor)))


def factor_in_words(factor: float) -> str:
    """A ratio to two digits, or as a power of ten if it suggests other units."""
    return f"{nearest_power_of_ten(factor):g}" if suggests_other_units(factor) else f"{factor:.2g}"


def labels_in_words(table: AgeTable, chosen: Mask) -> str:
    """Where the chosen cells lie, as in 'at age 1-2 in 1998, 2001'."""
    age = f"at age {span_where(table.age_range, chosen.any(axis=0))} " if table.ages else ""
    return f"{age}in {span_where(table.years, chosen.any(axis=1))}"


def implausible_values(role: Role, table: AgeTable) -> Iterator[str]:
    """Values that a table of this role cannot hold, or is unlikely to."""
    values = table.values
    yield from _zeros_in_biology(role, table)
    if role in PROPORTIONS:
        is_too_large = values > largest_proportion(role)
        if is_too_large.any():
            yield f"{table.source}: {role} must lie within 0-1, but is {_cells(table, is_too_large)}."
        return
    if role in (Role.M, Role.F):
        huge = values > _LARGEST_MORTALITY
        if huge.any():
            yield f"{table.source}: {role} is {_cells(table, huge)}. Is this the right file?"
    if role in (Role.F_OLDEST_AGE, Role.F_LAST_YEAR):
        tiny = (values > 0) & (values < _SMALLEST_TERMINAL_F)
        if tiny.any():
            yield f"{table.source}: {role} is {_cells(table, tiny)}, which makes the stock numbers of a VPA huge."
    if role in (Role.CATCH, Role.LANDINGS):
        missing = np.isnan(values[:, 0])
        if missing.any():
            yield f"{table.source} has no value for {span_where(table.years, missing)}."
    if role in WEIGHTS:
        yield from _strays(table, _UNIT_FACTOR)
        yield from _weights_in_other_units(table)
    else:
        yield from _strays(table, _STRAY_FACTOR)


def _zeros_in_biology(role: Role, table: AgeTable) -> Iterator[str]:
    """Zeros that wait for data: a year without spawners, or a gap in a value that other years have."""
    is_zero, is_positive = table.values == 0, table.values > 0
    is_empty_year = is_zero.any(axis=1) & ~is_positive.any(axis=1)
    if role is Role.MATURITY and is_empty_year.any():
        yield (
            f"{table.source}: no fish of any age are mature in {span_where(table.years, is_empty_year)}, so SSB is 0 "
            "there, and a mean over those years is too low. Fill in the values, or write -1 or NA for missing."
        )
        return
    if role is Role.MATURITY:
        is_gap = is_zero & ((table.values > _MOSTLY_MATURE).sum(axis=0) > len(table.years) / 2)
        # A weak year class may mature late, but not later than the younger fish.
        is_gap &= np.logical_or.accumulate(is_positive, axis=1)
    elif role is Role.M:
        is_gap = is_zero & is_positive.any(axis=0)
    elif role in (Role.PF, Role.PM):
        is_gap = is_zero & is_empty_year[:, None] & (is_positive.sum(axis=0) > is_zero.sum(axis=0))
    else:
        return
    if is_gap.any():
        yield (
            f"{table.source}: {role} is 0 {labels_in_words(table, is_gap)}, unlike in other years, and counts as 0. "
            "If that stands for missing, fill in the values."
        )


def implausible_maturity(source: str, maturity: Array) -> Iterator[str]:
    """A maturity well above 1, in a file that has it by age only."""
    if (maturity > LARGEST_MATURITY).any():
        yield f"{source}: maturity must lie within 0-1, but reaches {maturity.max():g}."


def strays_of_fleet(fleet: FleetHistory) -> Iterator[str]:
    """A catch number or a weight of the fleet that lies far above all others."""
    yield from _strays(fleet.total_n, _STRAY_FACTOR)
    for weight in filter(None, (fleet.landings_wt, fleet.discards_wt)):
        yield from _strays(weight, _UNIT_FACTOR)


def _weights_in_other_units(table: AgeTable) -> Iterator[str]:
    # A whole row in other units stands out against the usual weight of each age.
    usual = np.array([positive_median(column) for column in table.values.T])
    is_odd = [suggests_other_units(positive_median(row)) for row in ratio(table.values, usual)]
    if any(is_odd):
        yield f"{table.source}: the weights of {span_where(table.years, is_odd)} seem to be in other units."
    median = positive_median(table.values)
    if median > _LARGEST_MEDIAN_KG:
        yield f"{table.source}: the median weight is {median:.0f}. Grams instead of kg, a unit error?"


def _strays(table: AgeTable, factor: float) -> Iterator[str]:
    """One value far above all others, which the medians of the unit checks cannot see."""
    largest = stray(table.values, factor)
    if largest:
        yield (
            f"{table.source}: {_cells(table, table.values == largest)} is over {factor} times any other value. "
            "Is a decimal point lost, or is it in other units?"
        )


def _cells(table: AgeTable, chosen: Mask) -> str:
    """The first of the chosen cells in words, and how many more there are."""
    row, column = np.argwhere(chosen)[0]
    age = f" at age {table.age_range[column]}" if table.ages else ""
    more = f" and {chosen.sum() - 1} more" if chosen.sum() > 1 else ""
    return f"{table.values[row, column]:g}{age} in {table.years[row]}{more}"
