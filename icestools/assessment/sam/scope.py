"""The years and ages of a stock that a SAM model covers.

Files made for other methods often have surveys in years, or at ages, for which there is no biology.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.catch_data import catches_within, last_year_with_catches, total_catch
from icestools.assessment.sam.preparation import BIOLOGY, spanning
from icestools.assessment.surveys import trimmed
from icestools.core.arrays import inclusive, overlap
from icestools.core.catches import collapse_sum
from icestools.core.stock import NUMBERS, Stock, Survey


def observed_years(stock: Stock) -> range:
    """From the first to the last row of any fleet."""
    return spanning([total_catch(stock).years, *(survey.catch.years for survey in stock.surveys)])


def observed_ages(stock: Stock) -> range:
    """From the first to the last age of any fleet."""
    return spanning([total_catch(stock).age_range, *(each.catch.ages for each in stock.surveys if each.catch.ages)])


def usable_years(stock: Stock) -> range:
    """Those with catches, and those of the surveys before and after them that have biology."""
    caught = total_catch(stock)
    with_catches = inclusive(caught.years[0], last_year_with_catches(caught))

    def has_biology(year: int) -> bool:
        return not any(np.isnan(stock.need(role).at(inclusive(year, year))).all() for role in BIOLOGY)

    possible = spanning([with_catches, *(survey.catch.years for survey in stock.surveys)])
    return _widened(with_catches, possible, has_biology)


def usable_ages(stock: Stock) -> range:
    """Those of the catch, whose last is the plus group, and the surveys' younger ones that have biology."""
    caught = total_catch(stock).age_range

    def has_biology(age: int) -> bool:
        return all(stock.need(role).every_age or age in stock.need(role).age_range for role in BIOLOGY)

    return _widened(caught, range(observed_ages(stock).start, caught.stop), has_biology)


def surveys_for(stock: Stock, years: range, ages: range) -> tuple[Survey, ...]:
    """What each survey holds of these years and ages. One with nothing there is left out.

    A survey that reaches the last age of the catch has its older ages added into the plus group. Any other ends
    before a younger plus group, of which it has seen only a part.
    """
    oldest_caught = total_catch(stock).age_range[-1]
    kept = []
    for survey in stock.surveys:
        own = survey.catch.ages
        if own is not None and own[-1] >= min(oldest_caught, ages[-1]):
            if own[-1] < oldest_caught or own.start > ages[-1]:
                own = range(own.start, ages[-1])
            else:
                survey = _with_plus_group(survey, ages[-1])
        if overlap(years, survey.catch.years) and (own is None or overlap(own, ages)):
            kept.append(trimmed(survey, years, ages if own is None else overlap(own, ages)))
    return tuple(kept)


def with_catches_up_to(stock: Stock, year: int) -> Stock:
    """The stock without the later rows of its catch numbers."""
    cut = catches_within(stock, range(year + 1))
    numbers = {role: table for role, table in cut.tables.items() if role in NUMBERS}
    return replace(stock, tables={**stock.tables, **numbers}, fleets=cut.fleets)


def _with_plus_group(survey: Survey, age: int) -> Survey:
    table = survey.catch
    ages = overlap(table.age_range, range(age + 1))
    return replace(survey, catch=replace(table, ages=ages, values=collapse_sum(table.values, len(ages))))


def _widened(core: range, possible: Sequence[int], is_usable: Callable[[int], bool]) -> range:
    first, last = core[0], core[-1]
    while first - 1 in possible and is_usable(first - 1):
        first -= 1
    while last + 1 in possible and is_usable(last + 1):
        last += 1
    return inclusive(first, last)
