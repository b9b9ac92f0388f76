"""Checks that fleets, landings and discards add up to their totals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from icestools.core.aligned import collapse_to
from icestools.core.arrays import overlap, ratio, span_where
from icestools.core.catches import ONE_FISH, fleets_of, lacks_discards, sum_of_products, sum_tables
from icestools.core.stock import AgeTable, Role, Stock

# Files are rounded, so a difference must matter both beside its own cell and beside the year's catch.
_SHARE_OF_CELL = 0.01
_SHARE_OF_YEAR = 1e-4


def fleets_add_up(stock: Stock) -> Iterator[str]:
    """Catch numbers of a stock that are not the sum of their fleets, or of their landings and discards."""
    for fleet in stock.fleets:
        parts = [part for part in (fleet.landings_n, fleet.discards_n) if part]
        yield from parts_add_up(fleet.total_n, parts, f"The landings and discards of {fleet.name}")
    total, landed, discarded = (stock.tables.get(role) for role in (Role.CATCH_N, Role.LANDINGS_N, Role.DISCARDS_N))
    if total and stock.fleets:
        yield from parts_add_up(total, [fleet.total_n for fleet in stock.fleets], "The fleets")
    if total and landed and discarded and lacks_discards(stock):
        yield (
            f"{discarded.source} is {ONE_FISH:g} throughout, a placeholder, but {total.source} is above "
            f"{landed.source}. The difference is taken as the discards.{_gap_in_tonnes(stock)} If that is wrong, fill "
            "in the discard numbers and weights."
        )
    elif total and landed and discarded:
        yield from parts_add_up(total, [landed, discarded], f"{landed.source} and {discarded.source}")


def _gap_in_tonnes(stock: Stock) -> str:
    """A sentence on how far landings plus discards are from the catch; nothing if they lack weights."""
    fishery, catch_wt = fleets_of(replace(stock, fleets=()))[0], stock.tables.get(Role.CATCH_WT)
    if not (catch_wt and fishery.landings_wt and fishery.discards_n and fishery.discards_wt):
        return ""
    years = fishery.total_n.years
    landings = sum_of_products(fishery.landings_n, fishery.landings_wt, years)
    discards = sum_of_products(fishery.discards_n, fishery.discards_wt, years)
    gaps = ratio(landings + discards, sum_of_products(fishery.total_n, catch_wt, years)) - 1
    known = np.flatnonzero(np.isfinite(gaps))
    if not known.size:
        return ""
    return (
        f" Landings plus discards in tonnes then differ from {fishery.total_n.source} times {catch_wt.source} by "
        f"{gaps[known].min():+.1%} to {gaps[known].max():+.1%}, and by {gaps[known[-1]]:+.1%} in {years[known[-1]]}."
    )


def parts_add_up(total: AgeTable, parts: Sequence[AgeTable], parts_name: str) -> Iterator[str]:
    """Catch numbers that differ from the sum of their parts. Both are compared with the younger plus group."""
    summed = sum_tables(list(parts))
    years = overlap(total.years, summed.years)
    if not years:
        return
    ages = range(min(total.age_range.start, summed.age_range.start), min(total.age_range.stop, summed.age_range.stop))
    reported = replace(total, ages=ages, values=collapse_to(total, ages)).at(years)
    added = replace(summed, ages=ages, values=collapse_to(summed, ages)).at(years)
    tolerance = _SHARE_OF_CELL * reported + _SHARE_OF_YEAR * np.nansum(reported, axis=1, keepdims=True)
    # Each part may hold one fish in place of none.
    differs = np.abs(added - reported) > np.maximum(tolerance, len(parts) * ONE_FISH)
    if differs.any():
        row, column = np.argwhere(differs)[0]
        yield (
            f"{parts_name} do not add up to {total.source} in {span_where(years, differs.any(axis=1))}: at age "
            f"{ages[column]} in {years[row]} they give {added[row, column]:g} against {reported[row, column]:g}."
        )
