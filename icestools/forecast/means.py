"""Means at age over the last years before a forecast."""

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, span, span_where
from icestools.core.stock import WEIGHTS, AgeTable, Role
from icestools.errors import InputError, warn

# The years of a mean: how many of those before the forecast, or the years themselves.
Period = int | range


def last_years(table: AgeTable, count: Period, before: int) -> range:
    """The `count` years before a year. A table that lacks them gives its own last ones, with a warning.

    Years that are named are taken as they are, and the table must have them all.
    """
    if isinstance(count, range):
        if not table.every_year and not covers(table.years, count):
            raise InputError(
                f"{table.source}: expected the years {span(count)} to average over, found {span(table.years)}.\n"
                "Correct the years under [inputs]."
            )
        return count
    wanted = range(before - count, before)
    if table.every_year or covers(table.years, wanted):
        return wanted
    found = range(table.years.start, min(table.years.stop, before))[-count:]
    if not found:
        raise InputError(
            f"{table.source}: expected years before {before}, the first forecast year, "
            f"found {span(table.years)}.\nCorrect the file's years or first_year."
        )
    warn(f"{table.source} does not cover {span(wanted)}; its values for {span(found)} are used.")
    return found


def recent_mean(aligned: Aligned, role: Role, count: Period, before: int) -> Array:
    """The mean of one of the stock's tables over its `last_years`, as one row by age."""
    table = aligned.stock.need(role)
    years = last_years(table, count, before)
    values = aligned.values(role, years)
    if role in WEIGHTS:
        values = without_unseen(values)
    return mean_by_age(values, source=table.source, years=years, ages=aligned.ages)


def without_unseen(weights: Array) -> Array:
    """Weights by (year, age), with a 0 made missing at an age that has a weight: files use it for "none seen"."""
    return np.where((weights == 0) & (weights > 0).any(axis=0), np.nan, weights)


def mean_by_age(values: Array, *, source: str, years: range, ages: range, numbers: Array | None = None) -> Array:
    """The plain mean of values by (year, age), as one row. Missing ones are left out, with a warning.

    A weight is not missed where the `numbers` that it belongs to are 0.
    """
    is_missing = np.isnan(values)
    is_missed = is_missing if numbers is None else is_missing & (numbers != 0)
    has_gaps = is_missed.any(axis=0) & ~is_missing.all(axis=0)
    if has_gaps.any():
        warn(f"{source}: the mean of {span(years)} leaves out years with no value at age {span_where(ages, has_gaps)}.")
    mean = known_mean(values)[None]
    require_complete(mean, source=source, years=years, ages=ages)
    return mean


def require_complete(values: Array, *, source: str, years: range, ages: range) -> None:
    """Refuse values by (year, age) if any is missing."""
    is_missing = np.isnan(values).any(axis=0)
    if is_missing.any():
        raise InputError(
            f"{source}: expected values for {span(years)}, found none at age {span_where(ages, is_missing)}.\n"
            "Fill them in, or average over more years."
        )
