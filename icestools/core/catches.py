"""Total catch, landings and discards of a stock, from whichever of them its files give."""

import numpy as np

from icestools.core.arrays import Array, overlap, ratio
from icestools.core.stock import AgeTable, FleetHistory, Role, Stock

ALL_FLEETS = "total"
# What catch less landings leaves, up to this share of the catch, is the rounding of the two files and not a discard.
_ROUNDING = 1e-6
# In thousands.
ONE_FISH = 0.001
# Of the catch in numbers: more than the rounding of published tables.
_NOTABLE_DISCARDS = 0.001


def fleets_of(stock: Stock) -> tuple[FleetHistory, ...]:
    """The fleet files; or else the whole fishery as one fleet; nothing if there are no catch numbers."""
    if stock.fleets:
        return stock.fleets
    fishery = _whole_fishery(stock)
    return () if fishery is None else (fishery,)


def _whole_fishery(stock: Stock) -> FleetHistory | None:
    """From the stock's own tables of catch, landings and discards, any two of which give the third."""
    tables = stock.tables
    total, landed, discarded = tables.get(Role.CATCH_N), tables.get(Role.LANDINGS_N), tables.get(Role.DISCARDS_N)
    if lacks_discards(stock):
        discarded = None
    if total is None:
        if landed is None:
            return None
        total = landed if discarded is None else sum_tables([landed, discarded])
    if landed is None and Role.LANDED_SHARE in tables:
        landed = total.holding(total.values * tables[Role.LANDED_SHARE].at(total.years, total.ages))
    elif landed is None and discarded is not None:
        landed = total.holding(np.maximum(total.values - discarded.at(total.years, total.ages), 0))
    if discarded is None and landed is not None:
        rest = total.values - landed.at(total.years, total.ages)
        discarded = total.holding(np.where(rest <= _ROUNDING * total.values, 0.0, rest))
    if landed is None or discarded is None or not np.nansum(discarded.values):
        weight = tables.get(Role.CATCH_WT) or tables.get(Role.LANDINGS_WT)
        return FleetHistory(name=ALL_FLEETS, total_n=total, landings_n=total, landings_wt=weight)
    return FleetHistory(
        name=ALL_FLEETS,
        total_n=total,
        landings_n=landed,
        landings_wt=tables.get(Role.LANDINGS_WT) or tables.get(Role.CATCH_WT),
        discards_n=discarded,
        discards_wt=tables.get(Role.DISCARDS_WT),
    )


def is_placeholder(numbers: AgeTable) -> bool:
    """Whether every cell holds one fish, which FLR scripts write in place of a 0 or NA."""
    known = numbers.values[~np.isnan(numbers.values)]
    return known.size > 1 and bool(np.allclose(known, ONE_FISH))


def lacks_discards(stock: Stock) -> bool:
    """Whether the discard numbers are a placeholder, although the catch is well above the landings."""
    total, landed, discarded = (stock.tables.get(role) for role in (Role.CATCH_N, Role.LANDINGS_N, Role.DISCARDS_N))
    if total is None or landed is None or discarded is None or not is_placeholder(discarded):
        return False
    rest = total.values - landed.at(total.years, total.ages)
    return bool(np.nansum(rest) > _NOTABLE_DISCARDS * np.nansum(total.values))


def sum_tables(tables: list[AgeTable]) -> AgeTable:
    """The sum over the years that all have. An age that a table does not list adds nothing."""
    years = overlap(*(table.years for table in tables))
    ages = range(min(table.age_range.start for table in tables), max(table.age_range.stop for table in tables))
    total = np.sum([zero_outside(table, years, ages) for table in tables], axis=0)
    source = " + ".join(dict.fromkeys(table.source for table in tables))
    return AgeTable(source=source, years=years, ages=ages, values=total)


def zero_outside(table: AgeTable, years: range, ages: range) -> Array:
    """Catch numbers aligned to `ages`: a fleet catches nothing at the ages that it does not list."""
    return np.where(np.isin(ages, table.age_range) | table.every_age, table.at(years, ages), 0.0)


def total_numbers(stock: Stock) -> AgeTable | None:
    """Catch at age of the whole fishery, discards included."""
    fishery = _whole_fishery(stock)
    if fishery:
        return fishery.total_n
    return sum_tables([fleet.total_n for fleet in stock.fleets]) if stock.fleets else None


def sum_of_products(numbers: AgeTable, weight: AgeTable, years: range) -> Array:
    """Tonnes by year: thousands times kg, summed over the ages. Missing if fish that were caught lack a weight."""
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
