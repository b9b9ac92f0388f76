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


def shifted_years(stock: Stock) -> Iterator[str]:
    """Tables with as many years as the catch numbers (or F), but other ones: the sign of a slip in the header."""
    base = _base(stock)
    for table in stock.tables.values():
        if base and _is_shifted(table, base):
            yield (
                f"Ranges disagree: {table.source} has as many years as {base.source}, but {span(table.years)} against "
                f"{span(base.years)}. Files are aligned by label, so check the years in its header."
            )


def _base(stock: Stock) -> AgeTable | None:
    return stock.tables.get(Role.CATCH_N) or stock.tables.get(Role.LANDINGS_N) or stock.tables.get(Role.F)


def _is_shifted(table: AgeTable, base: AgeTable) -> bool:
    are_by_year = not (table.every_year or base.every_year)
    return are_by_year and table.years != base.years and len(table.years) == len(base.years) > 1


def ranges_that_disagree(stock: Stock) -> Iterator[str]:
    """Tables and surveys whose years or ages differ from those of the catch numbers, or else of F."""
    base = _base(stock)
    if base is None:
        return
    sources_by_difference = defaultdict(list)
    for role, table in stock.tables.items():
        if not _years_agree(role, table, base) and not _is_shifted(table, base):
            sources_by_difference[f"years {span(table.years)} against {span(base.years)}"].append(table.source)
        if table.ages != base.ages and role not in TOTALS and not table.every_age:
            sources_by_difference[f"ages {span(table.age_range)} against {span(base.age_range)}"].append(table.source)
    for difference, sources in sources_by_difference.items():
        yield f"Ranges disagree: {', '.join(sources)}: {difference} in {base.source}. Files are aligned by label."
    for survey in stock.surveys:
        if survey.catch.ages and not covers(base.age_range, survey.catch.ages):
            yield (
                f"Ranges disagree: {survey.catch.source} ({survey.name}) has ages {span(survey.catch.ages)}, "
                f"but {base.source} has {span(base.age_range)}."
            )


def _years_agree(role: Role, table: AgeTable, base: AgeTable) -> bool:
    if table.years == base.years:
        return True
    # N may run a year longer, with the survivors, or be a single row.
    return role is Role.N and (table.years[:-1] == base.years or table.every_year)
