"""Zeros that stand for a missing value, and would be counted as they are."""

from collections.abc import Iterator

import numpy as np

from icestools.assessment.checks.values import labels_in_words, positive_median
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.catches import fleets_of, total_numbers
from icestools.core.stock import AgeTable, Role, Stock

# Files round a tiny F to 0. This is the share of the fish that may be caught under it.
_ROUNDED_F = 0.01
# A handful of fish often go unweighed. Below this share of the year's tonnes, that does not matter.
_NEGLIGIBLE_SHARE = 0.005


def zeros_for_missing(stock: Stock) -> Iterator[str]:
    """Weights and F of 0 where the other tables show that there were fish."""
    yield from _stock_weights(stock)
    if caught := total_numbers(stock):
        for numbers, weight in _weighed_catches(stock):
            yield from _catch_weights(numbers, weight, caught)
    yield from _f(stock)


def _stock_weights(stock: Stock) -> Iterator[str]:
    weight = stock.tables.get(Role.STOCK_WT)
    if weight is None:
        return
    is_zero = weight.values == 0
    # The youngest fish may weigh nothing on 1 January. That is no gap, unless they spawn or mostly have a weight.
    needs_weight = (weight.values > 0).sum(axis=0) > is_zero.sum(axis=0)
    if maturity := stock.tables.get(Role.MATURITY):
        needs_weight = needs_weight | (maturity.at(weight.years, weight.ages) > 0)
    unweighed = is_zero & needs_weight & _has_many_fish(stock, weight)
    if unweighed.any():
        yield _unweighed(weight, unweighed, "there are fish", "the biomass")


def _has_many_fish(stock: Stock, weight: AgeTable) -> Mask:
    """By year and age: whether the fish add to the biomass. Without N, the catch at that age and older must tell."""
    caught, n = total_numbers(stock), stock.tables.get(Role.N)
    share = np.full(weight.values.shape, float(caught is None and n is None))
    if caught:
        at_age = np.nan_to_num(_share_of_year(caught, of=caught, weight=weight))
        share = np.cumsum(at_age[:, ::-1], axis=1)[:, ::-1]
    if n:
        at_age = _share_of_year(n, of=n, weight=weight)
        share = np.where(np.isnan(at_age), share, at_age)
    return share > _NEGLIGIBLE_SHARE


def _share_of_year(numbers: AgeTable, *, of: AgeTable, weight: AgeTable) -> Array:
    """By the years and ages of `weight`: the numbers as a share of the year's tonnes, at each age's usual weight."""
    usual = np.array([positive_median(column) for column in weight.values.T])
    known = np.flatnonzero(usual > 0)
    usual = np.interp(np.arange(len(usual)), known, usual[known]) if known.size else np.ones(len(usual))
    part, whole = (table.at(weight.years, weight.ages) * usual for table in (numbers, of))
    return ratio(part, np.nansum(whole, axis=1, keepdims=True))


def _weighed_catches(stock: Stock) -> list[tuple[AgeTable, AgeTable]]:
    """Each table of weights in the catch, once, with the numbers that it weighs."""
    pairs = [(stock.tables.get(Role.CATCH_N), stock.tables.get(Role.CATCH_WT))]
    for fleet in fleets_of(stock):
        pairs += [(fleet.landings_n, fleet.landings_wt), (fleet.discards_n, fleet.discards_wt)]
    numbers_by_weight = {weight: numbers for numbers, weight in reversed(pairs) if numbers and weight}
    return [(numbers, weight) for weight, numbers in reversed(numbers_by_weight.items())]


def _catch_weights(numbers: AgeTable, weight: AgeTable, caught: AgeTable) -> Iterator[str]:
    weight = _on_labels_of(numbers, weight)
    unweighed = (weight.values == 0) & (_share_of_year(numbers, of=caught, weight=weight) > _NEGLIGIBLE_SHARE)
    if unweighed.any():
        yield _unweighed(weight, unweighed, "fish were caught", "the catch in tonnes")


def _on_labels_of(numbers: AgeTable, weight: AgeTable) -> AgeTable:
    values = weight.at(numbers.years, numbers.ages)
    return AgeTable(source=weight.source, years=numbers.years, ages=numbers.ages, values=values)


def _unweighed(weight: AgeTable, unweighed: Mask, evidence: str, total: str) -> str:
    return (
        f"{weight.source}: the weight is 0 {labels_in_words(weight, unweighed)}, where {evidence}, so {total} "
        "is too low there. If none was sampled, fill in a mean of other years."
    )


def _f(stock: Stock) -> Iterator[str]:
    f, n, caught = stock.tables.get(Role.F), stock.tables.get(Role.N), total_numbers(stock)
    if f is None:
        return
    catch = caught.at(f.years, f.ages) if caught else np.full(f.values.shape, np.nan)
    if n and caught:
        numbers = n.at(f.years, f.ages)
        is_gap = (f.values == 0) & (numbers > 0) & (catch > _ROUNDED_F * numbers)
        if is_gap.any():
            yield (
                f"{f.source}: F is 0 {labels_in_words(f, is_gap)}, where {caught.source} has catches. "
                "It counts as no fishing. If it is not known, write -1 or NA."
            )
    # Only catches can tell a closed fishery from a row that waits for its values.
    total = stock.tables.get(Role.CATCH) or stock.tables.get(Role.LANDINGS)
    is_closed = total is not None and total.at(f.years)[-1, 0] == 0
    if (f.values[-1] == 0).all() and (f.values[-2:] > 0).any() and np.isnan(catch[-1]).all() and not is_closed:
        yield (
            f"{f.source}: F is 0 at every age in {f.years[-1]}, and no catch of 0 confirms it. It counts as a year "
            "without fishing. If it is not known, remove that year."
        )
