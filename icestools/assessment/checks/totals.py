"""Checks of catch numbers times weights against the reported totals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icestools.assessment.checks.values import factor_in_words, positive_median, suggests_other_units
from icestools.core.arrays import Array, Mask, overlap, ratio, span, span_where
from icestools.core.catches import fleets_of, is_placeholder, sum_of_products
from icestools.core.stock import AgeTable, Role, Stock

_TOLERANCE = 0.05
# Sampling and rounding do not explain a factor of 2.
_SERIOUS_FACTOR = 2
# Of the usual catch. The by-catch of a closed fishery may have no numbers at age.
_NEGLIGIBLE_SHARE = 0.01
_NUMBERS_AND_WEIGHTS = {
    Role.CATCH: (Role.CATCH_N, Role.CATCH_WT),
    Role.LANDINGS: (Role.LANDINGS_N, Role.LANDINGS_WT),
    Role.DISCARDS: (Role.DISCARDS_N, Role.DISCARDS_WT),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class SumOfProducts:
    """`tonnes`, by year, are the sum over ages of numbers times weights. `source` names the files of numbers."""

    role: Role
    total: AgeTable
    source: str
    years: range
    tonnes: Array

    @property
    def reported(self) -> Array:
        return self.total.at(self.years)[:, 0]

    @property
    def ratios(self) -> Array:
        return ratio(self.tonnes, self.reported)


def sums_of_products(stock: Stock) -> Iterator[SumOfProducts]:
    """The sums of products of the catch, the landings and the discards, as far as the stock has their tables."""
    for role, (numbers_role, weight_role) in _NUMBERS_AND_WEIGHTS.items():
        total, numbers, weight = (stock.tables.get(key) for key in (role, numbers_role, weight_role))
        if numbers and is_placeholder(numbers):
            continue
        parts = [(numbers, weight)] if numbers and weight else _parts_of_fleets(stock, role)
        if total and parts and (years := overlap(total.years, *(numbers.years for numbers, _ in parts))):
            source = " + ".join(dict.fromkeys(numbers.source for numbers, _ in parts))
            yield SumOfProducts(role=role, total=total, source=source, years=years, tonnes=_tonnes(parts, years))


def _parts_of_fleets(stock: Stock, role: Role) -> list[tuple[AgeTable, AgeTable]]:
    """The numbers and weights that make up a total; none if some numbers have no weights."""
    parts = []
    for fleet in fleets_of(stock):
        if role is not Role.DISCARDS:
            parts.append((fleet.landings_n, fleet.landings_wt))
        if role is not Role.LANDINGS and fleet.discards_n:
            parts.append((fleet.discards_n, fleet.discards_wt))
    weighed = [(numbers, weight) for numbers, weight in parts if weight]
    return weighed if len(weighed) == len(parts) else []


def _tonnes(parts: list[tuple[AgeTable, AgeTable]], years: range) -> Array:
    return sum((sum_of_products(numbers, weight, years) for numbers, weight in parts), start=np.zeros(len(years)))


def totals_far_apart(stock: Stock) -> Iterator[str]:
    """Sums of products in other units than the reported total, or more than a factor of 2 from it in some year."""
    # A slip in the landings shows in the catch too, and is said once.
    years_named: set[int] = set()
    for products in sums_of_products(stock):
        factor = positive_median(products.ratios)
        if suggests_other_units(factor):
            yield (
                f"Likely unit error: the sum of products of {products.source} is about {factor_in_words(factor)} "
                f"times {products.total.source}. Expected thousands, kg and tonnes."
            )
            continue
        is_far = _is_far(stock, products)
        years = {year for year, far in zip(products.years, is_far, strict=True) if far}
        if years - years_named:
            years_named |= years
            worst = int(np.argmax(np.where(is_far, np.abs(products.tonnes - products.reported), 0)))
            yield (
                f"The sum of products of {products.source} is more than a factor of {_SERIOUS_FACTOR} from "
                f"{products.total.source} in {span(years)}: {products.tonnes[worst]:,.0f} t "
                f"against {products.reported[worst]:,.0f} t in {products.years[worst]}. "
                "Check the numbers, the weights and the total there."
            )


def _is_far(stock: Stock, products: SumOfProducts) -> Mask:
    """By year. A file of total catch often holds only the landings, so it may agree with either."""
    reported, highest = products.reported, products.tonnes
    lowest = highest
    landed = _tonnes(_parts_of_fleets(stock, Role.LANDINGS), products.years)
    if products.role is Role.CATCH and landed.any():
        lowest = np.fmin(highest, np.where(np.isnan(highest), np.nan, landed))
    is_far: Mask = (lowest > _SERIOUS_FACTOR * reported) | (highest < reported / _SERIOUS_FACTOR)
    is_small: Mask = np.abs(highest - reported) < _NEGLIGIBLE_SHARE * positive_median(landed)
    return is_far & ~is_small


def totals_that_differ(stock: Stock) -> Iterator[str]:
    """Sums of products more than 5% from the reported total, but for what `totals_far_apart` finds."""
    for products in sums_of_products(stock):
        differs = (np.abs(products.ratios - 1) > _TOLERANCE) & ~_is_far(stock, products)
        if differs.any() and not suggests_other_units(positive_median(products.ratios)):
            worst = int(np.argmax(np.where(differs, np.abs(products.ratios - 1), 0)))
            yield (
                f"The sum of products of {products.source} differs from {products.total.source} by more than "
                f"{_TOLERANCE:.0%} in {span_where(products.years, differs)}; most in "
                f"{products.years[worst]}, where it is {products.ratios[worst]:.0%} of the catch."
            )
