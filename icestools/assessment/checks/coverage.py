"""Checks that a stock has all its tables, over the same years and ages."""

from collections import defaultdict
from collections.abc import Iterator

from icestools.core.arrays import covers, span
from icestools.core.stock import TOTALS, AgeTable, Role, Stock

_NEEDED = (Role.STOCK_WT, Role.M, Role.MATURITY, Role.PF, Role.PM)


def missing_tables(stock: Stock) -> Iterator[str]:
    """The tables of biology that SSB needs and the stock lacks."""
    missing = [role for role in _NEEDED if role not in stock.tables]
    if missing:
        yield f"{stock.source} has no file of {', '.join(missing)}."


def shifted_ranges(stock: Stock) -> Iterator[str]:
    """Tables with as many years or ages as the catch numbers (or F), but other ones: the sign of a wrong header."""
    yield from _differences(stock, shifted=True, way_out="Files are aligned by label, so check their headers.")


def ranges_that_disagree(stock: Stock) -> Iterator[str]:
    """Tables and surveys with more or fewer years or ages than the catch numbers, or else than F."""
    yield from _differences(stock, shifted=False, way_out="Files are aligned by label.")
    base = _base(stock)
    for survey in stock.surveys:
        if base and survey.catch.ages and not covers(base.age_range, survey.catch.ages):
            yield (
                f"Ranges disagree: {survey.catch.source} ({survey.name}) has ages {span(survey.catch.ages)}, "
                f"but {base.source} has {span(base.age_range)}."
            )


def _base(stock: Stock) -> AgeTable | None:
    return stock.tables.get(Role.CATCH_N) or stock.tables.get(Role.LANDINGS_N) or stock.tables.get(Role.F)


def _differences(stock: Stock, *, shifted: bool, way_out: str) -> Iterator[str]:
    base = _base(stock)
    if base is None:
        return
    sources_by_difference = defaultdict(list)
    for role, table in stock.tables.items():
        as_many_years = len(table.years) == len(base.years) and not (table.every_year or base.every_year)
        years_agree = _years_agree(role, table, base) or _runs_into_survey_year(table, base, stock)
        if not years_agree and as_many_years == shifted:
            sources_by_difference[f"years {span(table.years)} against {span(base.years)}"].append(table.source)
        as_many_ages = len(table.age_range) == len(base.age_range)
        if table.ages != base.ages and role not in TOTALS and not table.every_age and as_many_ages == shifted:
            sources_by_difference[f"ages {span(table.age_range)} against {span(base.age_range)}"].append(table.source)
    for difference, sources in sources_by_difference.items():
        yield f"Ranges disagree: {', '.join(sources)}: {difference} in {base.source}. {way_out}"


def _runs_into_survey_year(table: AgeTable, base: AgeTable, stock: Stock) -> bool:
    """Whether the table has one more year than the catches, and a survey has that year too."""
    if not table.years or table.years[:-1] != base.years:
        return False
    return any(table.years[-1] in survey.catch.years for survey in stock.surveys)


def _years_agree(role: Role, table: AgeTable, base: AgeTable) -> bool:
    if table.years == base.years:
        return True
    # N may run a year longer, with the survivors, or be a single row.
    return role is Role.N and (table.years[:-1] == base.years or table.every_year)
