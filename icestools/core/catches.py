"""Total catch, landings and discards of a stock, from whichever of them its files give."""

from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array, overlap, ratio
from icestools.core.stock import AgeTable, FleetHistory, Role, Stock

ALL_FLEETS = "total"


def fleets_of(stock: Stock) -> tuple[FleetHistory, ...]:
    """The fleet files; or else the whole fishery as one fleet; nothing if there are no catch numbers."""
    if stock.fleets:
        return stock.fleets
    get = stock.tables.get
    total, landed, discarded = get(Role.CATCH_N), get(Role.LANDINGS_N), get(Role.DISCARDS_N)
    if total is None:
        if landed is None:
            return ()
        total = landed if discarded is None else sum_tables([landed, discarded])
    labels = (total.years, total.ages)
    if landed is None and (share := get(Role.LANDED_SHARE)):
        landed = total.holding(total.values * share.at(*labels))
    elif landed is None and discarded is not None:
        landed = total.holding(np.maximum(total.values - discarded.at(*labels), 0))
    if discarded is None and landed is not None:
        rest = total.values - landed.at(*labels)
        # What is left after rounding of the two files is not a discard.
        discarded = total.holding(np.where(rest <= 1e-6 * total.values, 0.0, rest))
    if landed is None or discarded is None or not np.nansum(discarded.values):
        return (FleetHistory(ALL_FLEETS, total, total, get(Role.CATCH_WT) or get(Role.LANDINGS_WT)),)
    landed_wt = get(Role.LANDINGS_WT) or get(Role.CATCH_WT)
    return (FleetHistory(ALL_FLEETS, total, landed, landed_wt, discarded, get(Role.DISCARDS_WT)),)


def sum_tables(tables: list[AgeTable]) -> AgeTable:
    """The sum over the years that all have. An age that a table does not list adds nothing."""
    years = overlap(*(table.years for table in tables))
    ages = range(min(t.age_range.start for t in tables), max(t.age_range.stop for t in tables))
    total = sum((zero_outside(table, years, ages) for table in tables), np.zeros((len(years), len(ages))))
    return AgeTable(" + ".join(dict.fromkeys(table.source for table in tables)), years, ages, total)


def zero_outside(table: AgeTable, years: range, ages: range) -> Array:
    """Catch numbers aligned to `ages`: a fleet catches nothing at the ages that it does not list."""
    return np.where(np.isin(ages, table.age_range) | table.every_age, table.at(years, ages), 0.0)


def total_numbers(stock: Stock) -> AgeTable | None:
    """Catch at age of the whole fishery, discards included."""
    whole = fleets_of(replace(stock, fleets=()))
    if whole:
        return whole[0].total_n
    return sum_tables([fleet.total_n for fleet in stock.fleets]) if stock.fleets else None


def sum_of_products(numbers: AgeTable, weight: AgeTable, years: range) -> Array:
    """Numbers times weight over the ages, by year; missing in a year with no pair of values."""
    caught = numbers.at(years)
    products = np.where(caught == 0, 0.0, caught * weight.at(years, numbers.ages))
    unweighed = (caught > 0) & np.isnan(products)
    unknown = np.isnan(products).all(axis=1) | unweighed.any(axis=1)
    return np.where(unknown, np.nan, np.nansum(products, axis=1))


def collapse_sum(values: Array, count: int) -> Array:
    """Keep `count` ages on the last axis, adding the older ones into the last."""
    older = values[..., count - 1 :]
    plus = np.where(np.isnan(older).all(axis=-1), np.nan, np.nansum(older, axis=-1))
    return np.concatenate([values[..., : count - 1], plus[..., None]], axis=-1)


def collapse_mean(values: Array, weights: Array, count: int) -> Array:
    """Keep `count` ages, the last being the weighted mean of the older ones.

    With nothing to weight by, the plus group keeps the value of its youngest age.
    """
    older = values[..., count - 1 :]
    used = np.where(np.isnan(older), 0.0, np.nan_to_num(weights[..., count - 1 :]))
    plus = ratio(np.nansum(older * used, axis=-1), used.sum(axis=-1))
    plus = np.where(np.isnan(plus) | (older.shape[-1] == 1), older[..., 0], plus)
    return np.concatenate([values[..., : count - 1], plus[..., None]], axis=-1)
