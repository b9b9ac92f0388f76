"""Checks of one table against another, for units and scales."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icestools.assessment.checks.values import positive_median, suggests_other_units
from icestools.core import dynamics
from icestools.core.arrays import Array, overlap, ratio, span_where
from icestools.core.catches import sum_of_products, total_numbers
from icestools.core.history import labelled_scale
from icestools.core.stock import AgeTable, Role, Stock, Summary

_SUM_OF_PRODUCTS_TOLERANCE = 0.05
# A summary may come from an earlier assessment than N, so only a large factor shows a wrong scale.
_SUMMARY_FACTOR = 5
_TOTAL_NUMBERS_WEIGHTS = (
    (Role.CATCH, Role.CATCH_N, Role.CATCH_WT),
    (Role.LANDINGS, Role.LANDINGS_N, Role.LANDINGS_WT),
    (Role.DISCARDS, Role.DISCARDS_N, Role.DISCARDS_WT),
)


@dataclass(frozen=True, eq=False, kw_only=True)
class SumOfProducts:
    """`ratios`, by year, are the sum over ages of `numbers` times their weights, over the reported `total`."""

    total: AgeTable
    numbers: AgeTable
    years: range
    ratios: Array


def sums_of_products(stock: Stock) -> Iterator[SumOfProducts]:
    """The sums of products of the catch, the landings and the discards, as far as the stock has their tables."""
    for roles in _TOTAL_NUMBERS_WEIGHTS:
        total, numbers, weight = (stock.tables.get(role) for role in roles)
        if not (total and numbers and weight):
            continue
        years = overlap(total.years, numbers.years)
        if years:
            ratios = ratio(sum_of_products(numbers, weight, years), total.at(years)[:, 0])
            yield SumOfProducts(total=total, numbers=numbers, years=years, ratios=ratios)


def sums_of_products_that_differ(stock: Stock) -> Iterator[str]:
    """Sums of products more than 5% from the reported total. A unit error is left to `unit_errors`."""
    for products in sums_of_products(stock):
        difference = np.abs(products.ratios - 1)
        differs = difference > _SUM_OF_PRODUCTS_TOLERANCE
        if differs.any() and not _unit_factor(products.ratios):
            worst = int(np.nanargmax(difference))
            yield (
                f"The sum of products of {products.numbers.source} differs from {products.total.source} by more than "
                f"{_SUM_OF_PRODUCTS_TOLERANCE:.0%} in {span_where(products.years, differs)}; most in "
                f"{products.years[worst]}, where it is {products.ratios[worst]:.0%} of the catch."
            )


def unit_errors(stock: Stock) -> Iterator[str]:
    """Tables that should agree, and differ by about a power of ten."""
    for products in sums_of_products(stock):
        factor = _unit_factor(products.ratios)
        if factor:
            yield (
                f"Likely unit error: the sum of products of {products.numbers.source} is about {factor:g} times "
                f"{products.total.source}. Expected thousands, kg and tonnes."
            )
    yield from _stock_against_catch_weights(stock)
    yield from _implied_against_reported_catch(stock)


def _stock_against_catch_weights(stock: Stock) -> Iterator[str]:
    in_stock = stock.tables.get(Role.STOCK_WT)
    if in_stock is None:
        return
    candidates = [stock.tables.get(Role.CATCH_WT), stock.tables.get(Role.LANDINGS_WT)]
    candidates += [fleet.landings_wt for fleet in stock.fleets]
    for in_catch in filter(None, candidates):
        factor = _unit_factor(ratio(in_stock.at(in_catch.years, in_catch.ages), in_catch.values))
        if factor:
            yield f"Likely unit error: {in_stock.source} is about {factor:g} times {in_catch.source}."


def _implied_against_reported_catch(stock: Stock) -> Iterator[str]:
    n_table, f_table, m_table = (stock.tables.get(role) for role in (Role.N, Role.F, Role.M))
    caught = total_numbers(stock)
    if not (n_table and f_table and m_table and caught):
        return
    n, f, m = (table.at(caught.years, caught.ages) for table in (n_table, f_table, m_table))
    factor = _unit_factor(ratio(dynamics.catch_numbers(n, f, f + m), caught.values))
    if factor:
        yield (
            f"Likely unit error: the catch that {n_table.source} and {f_table.source} imply is about {factor:g} times "
            f"{caught.source}. Both should be in thousands."
        )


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
                f"which implies about {column.scale * _nearest_power_of_ten(factor):.10g}."
            )
    if age != n.age_range.start:
        label = summary.columns["recruitment"].label
        yield f"{summary.source}: {label!r} is at age {age}, but {n.source} starts at {n.age_range[0]}."


def _unit_factor(ratios: Array) -> float | None:
    """The power of ten that the ratios lie about, if they are far from 1."""
    median = positive_median(ratios)
    return _nearest_power_of_ten(median) if suggests_other_units(median) else None


def _nearest_power_of_ten(factor: float) -> float:
    return float(10.0 ** round(np.log10(factor)))
