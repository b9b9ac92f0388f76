"""Checks of N against the catches, and against its own cohorts."""

from collections.abc import Iterator

import numpy as np

from icestools.assessment.checks.values import factor_in_words, labels_in_words, positive_median
from icestools.core import dynamics, scale
from icestools.core.arrays import Array, Mask, overlap, ratio, span_where
from icestools.core.catches import sum_of_products, total_numbers
from icestools.core.stock import AgeTable, Role, Stock

# In the median, real assessments stay within about a factor of 2 of their catches and their survivors.
_MEDIAN_FACTOR = 5
# One young age may have been replaced by a survey's estimate or a mean.
_CELL_FACTOR = 8
# Beyond the largest or the smallest year class before it.
_RECRUITS_FACTOR = 30
# Of the biomass. The few fish of the oldest ages are often rounded away.
_NEGLIGIBLE_SHARE = 0.005


def numbers_that_disagree(stock: Stock) -> Iterator[str]:
    """N that is out of scale: as a whole, in some years, or at some ages of its last year."""
    n, f, m = (stock.tables.get(role) for role in (Role.N, Role.F, Role.M))
    if n and f and m:
        yield from _against_catch(stock, n=n, f=f, m=m)
        yield from _against_survivors(n=n, f=f, m=m, weight=stock.tables.get(Role.STOCK_WT))
    if n:
        yield from _last_recruits(n, f)


def unestimated_recruits(stock: Stock) -> Iterator[str]:
    """A 0 at the first age of the last year. A forecast copes with that, and says so itself."""
    n = stock.tables.get(Role.N)
    if n and n.values[-1, 0] == 0 and not _ends_in_fished_year(n, stock.tables.get(Role.F)):
        yield f"{n.source}: N is 0 at age {n.age_range[0]} in {n.years[-1]}. A forecast takes that as missing."


def _ends_in_fished_year(n: AgeTable, f: AgeTable | None) -> bool:
    """Whether N is a history without a row of survivors, so that a forecast works those out from its last year."""
    return f is not None and len(n.years) > 1 and f.years[-1] == n.years[-1]


def _last_recruits(n: AgeTable, f: AgeTable | None) -> Iterator[str]:
    """The youngest year class has no survivors to be set against, only the year classes before it."""
    last, earlier = n.values[-1, 0], n.values[:-1, 0]
    where = f"at age {n.age_range[0]} in {n.years[-1]}"
    if last == 0 and _ends_in_fished_year(n, f) and (earlier > 0).any():
        yield (
            f"{n.source}: N is 0 {where}, so a forecast from {n.years[-1] + 1} has no fish of that year class. "
            f"If it was not estimated, give its survivors at age {n.age_range[0] + 1} with the setting numbers."
        )
    usual = scale.numbers_scale(earlier, "the earlier recruits", factor=_RECRUITS_FACTOR)
    # A whole year in other units is found by its cohorts.
    if not usual.fits(last) and not _is_beyond(positive_median(ratio(n.values[-1], n.values[-2])), _MEDIAN_FACTOR):
        yield (
            f"{n.source}: N {where} ({last:.7g}) is out of scale with {usual.reference}. Check that it is in thousands."
        )


def _against_catch(stock: Stock, *, n: AgeTable, f: AgeTable, m: AgeTable) -> Iterator[str]:
    fishing = f.at(n.years, n.ages)
    implied = n.holding(dynamics.catch_numbers(n.values, fishing, fishing + m.at(n.years, n.ages)))
    total = stock.tables.get(Role.CATCH) or stock.tables.get(Role.LANDINGS)
    weight = stock.tables.get(Role.CATCH_WT) or stock.tables.get(Role.LANDINGS_WT)
    if reported := total_numbers(stock):
        ratios, units = ratio(implied.at(reported.years, reported.ages), reported.values), "Both should be in thousands"
    elif total and weight:
        reported, units = total, "Expected thousands, kg and tonnes"
        ratios = ratio(sum_of_products(implied, weight, total.years), total.values[:, 0])
    else:
        return
    factor = positive_median(ratios)
    if _is_beyond(factor, _MEDIAN_FACTOR):
        yield (
            f"Likely unit error: the catch that {n.source} and {f.source} imply is about {factor_in_words(factor)} "
            f"times {reported.source}. {units}."
        )


def _against_survivors(*, n: AgeTable, f: AgeTable, m: AgeTable, weight: AgeTable | None) -> Iterator[str]:
    """N[y + 1, a + 1] against N[y, a] exp(-F - M)."""
    ages = overlap(n.age_range, f.age_range)
    if len(n.years) < 2 or len(ages) < 2:
        return
    earlier, later = n.years[:-1], n.years[1:]
    table = AgeTable(source=n.source, years=later, ages=ages, values=n.at(later, ages))
    before, z = n.at(earlier, ages).T, (f.at(earlier, ages) + m.at(earlier, ages)).T
    # The last age may or may not be a plus group, so anything between the two will do.
    fewest, most = (dynamics.next_numbers(before, z, recruits=np.nan, plus_group=plus).T for plus in (False, True))
    expected = np.clip(table.values, fewest, most)
    ratios = ratio(table.values, expected)

    is_off = _is_beyond(np.array([positive_median(row) for row in ratios]), _MEDIAN_FACTOR)
    if is_off.any():
        yield (
            f"{n.source}: N in {span_where(later, is_off)} is over {_MEDIAN_FACTOR} times more or less than the "
            f"survivors of the year before, under {f.source}. Check that all years are in thousands."
        )
        return
    # A forecast starts from the last year, so there each age counts.
    is_stray = np.zeros(ratios.shape, dtype=bool)
    kg = np.array([positive_median(column) for column in weight.at(weight.years, ages).T]) if weight else 1.0
    matters = np.abs(table.values[-1] - expected[-1]) * kg > _NEGLIGIBLE_SHARE * np.nansum(expected[-1] * kg)
    is_stray[-1] = _is_beyond(ratios[-1], _CELL_FACTOR) & matters
    if is_stray.any() and (n.values[-1] > 0).any():
        yield (
            f"{n.source}: N {labels_in_words(table, is_stray)} is over {_CELL_FACTOR} times more or less than the "
            f"survivors of the year before, under {f.source}. Correct it, or give it with the setting numbers."
        )


def _is_beyond(ratios: Array | float, factor: float) -> Mask:
    return np.greater(ratios, factor) | np.less(ratios, 1 / factor)
