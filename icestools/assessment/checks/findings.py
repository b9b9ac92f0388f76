"""The checks of a whole stock."""

from collections.abc import Iterator
from dataclasses import replace

from icestools.assessment.checks import adding_up, coverage, stock_numbers, strays, totals, units, values, zeros
from icestools.core.catches import fleets_of, total_numbers
from icestools.core.data_years import data_years
from icestools.core.stock import TOTALS, WEIGHTS, AgeTable, Role, Stock


def serious_findings(stock: Stock) -> Iterator[str]:
    """The findings that would change a result, which every command reports."""
    for role, table in stock.tables.items():
        implausible = list(values.implausible_values(role, _with_data(stock, table) if role in TOTALS else table))
        yield from implausible
        if role in WEIGHTS and not implausible:
            yield from strays.stray_weights(table, of_discards=role is Role.DISCARDS_WT)
    for fleet in stock.fleets:
        yield from list(values.strays_of_fleet(fleet)) or strays.stray_weights_of_fleet(fleet)
    for fleet in fleets_of(stock):
        yield from strays.stray_catches(fleet.total_n)
    if caught := total_numbers(stock):
        yield from strays.lost_catches(caught)
    for survey in stock.surveys:
        yield from strays.stray_indices(survey)
    yield from coverage.shifted_ranges(stock)
    yield from zeros.zeros_for_missing(stock)
    yield from totals.totals_far_apart(stock)
    yield from units.stock_against_catch_weights(stock)
    yield from stock_numbers.numbers_that_disagree(stock)
    yield from adding_up.fleets_add_up(stock)
    yield from units.summary_against_numbers(stock)


def _with_data(stock: Stock, totals: AgeTable) -> AgeTable:
    """Without the last years of an assessment that have no catch data at all. The forecast says so, once."""
    if Role.F not in stock.tables or totals.every_year:
        return totals
    years = range(totals.years.start, min(totals.years.stop, data_years(stock).stop))
    return replace(totals, years=years, values=totals.at(years)) if years else totals


def all_findings(stock: Stock) -> Iterator[str]:
    """The serious findings, and those that the methods cope with but that may show a slip in the files."""
    yield from coverage.missing_tables(stock)
    yield from coverage.ranges_that_disagree(stock)
    yield from serious_findings(stock)
    yield from stock_numbers.unestimated_recruits(stock)
    yield from totals.totals_that_differ(stock)
    if stock.summary:
        yield from units.summary_scales(stock.summary)
