"""Checks of one table against another, for units and scales."""

from collections.abc import Iterator

from icestools.assessment.checks.values import (
    factor_in_words,
    nearest_power_of_ten,
    positive_median,
    suggests_other_units,
)
from icestools.core.arrays import ratio
from icestools.core.catches import sum_of_products
from icestools.core.history import labelled_scale
from icestools.core.stock import Role, Stock, Summary

# A summary may come from an earlier assessment than N, so only a large factor shows a wrong scale.
_SUMMARY_FACTOR = 5


def stock_against_catch_weights(stock: Stock) -> Iterator[str]:
    """Weights in the stock that are in other units than those in the catch."""
    in_stock = stock.tables.get(Role.STOCK_WT)
    if in_stock is None:
        return
    candidates = [stock.tables.get(Role.CATCH_WT), stock.tables.get(Role.LANDINGS_WT)]
    candidates += [fleet.landings_wt for fleet in stock.fleets]
    for in_catch in filter(None, candidates):
        factor = positive_median(ratio(in_stock.at(in_catch.years, in_catch.ages), in_catch.values))
        if suggests_other_units(factor):
            yield f"Likely unit error: {in_stock.source} is about {factor_in_words(factor)} times {in_catch.source}."


def summary_scales(summary: Summary) -> Iterator[str]:
    """Columns of a stock summary whose label names another unit than their stated scale."""
    for column in summary.columns.values():
        labelled = labelled_scale(column)
        if column.ages is None and labelled not in (None, column.scale):
            yield (
                f"{summary.source}: the label {column.label!r} means a scale of {labelled:.0f}, but the file "
                f"states {column.scale:.0f}."
            )


def summary_against_numbers(stock: Stock) -> Iterator[str]:
    """A stock summary whose recruits, biomass or age of recruitment contradict the stock's N."""
    summary, n = stock.summary, stock.tables.get(Role.N)
    if summary is None or n is None:
        return
    age = summary.recruit_age
    # N is in thousands, and a summary's scale leads to single fish.
    implied = {"recruitment": n.at(summary.years, range(age, age + 1))[:, 0] * 1000}
    if Role.STOCK_WT in stock.tables:
        implied["tsb"] = sum_of_products(n, stock.tables[Role.STOCK_WT], summary.years)
    for key, values in implied.items():
        column = summary.columns[key]
        factor = positive_median(ratio(values, column.values * column.scale))
        if factor > _SUMMARY_FACTOR or factor < 1 / _SUMMARY_FACTOR:
            yield (
                f"{summary.source}: the scale {column.scale:.0f} of {column.label!r} contradicts {n.source}, "
                f"which implies about {column.scale * nearest_power_of_ten(factor):.10g}."
            )
    if age != n.age_range.start:
        label = summary.columns["recruitment"].label
        yield f"{summary.source}: {label!r} is at age {age}, but {n.source} starts at {n.age_range[0]}."
