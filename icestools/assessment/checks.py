"""What an assessor would want caught in a stock's data. Each check yields sentences."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import collapse_to
from icestools.core.arrays import Array, Mask, covers, overlap, ratio, span, span_where, stray
from icestools.core.catches import sum_of_products, sum_tables, total_numbers
from icestools.core.history import labelled_scale
from icestools.core.stock import PROPORTIONS, TOTALS, WEIGHTS, AgeTable, Role, Stock, Summary

SUM_OF_PRODUCTS_TOLERANCE = 0.05
ADDING_UP_TOLERANCE = 0.01
_UNIT_FACTOR = 30
_STRAY_FACTOR = 1000
_SETS = (
    (Role.CATCH, Role.CATCH_N, Role.CATCH_WT),
    (Role.LANDINGS, Role.LANDINGS_N, Role.LANDINGS_WT),
    (Role.DISCARDS, Role.DISCARDS_N, Role.DISCARDS_WT),
)


def serious_findings(stock: Stock) -> Iterator[str]:
    """The findings that would change a result, which every command reports."""
    for role, table in stock.tables.items():
        yield from implausible_values(role, table)
    for fleet in stock.fleets:
        yield from _strays(fleet.total_n, _STRAY_FACTOR)
        if fleet.landings_wt:
            yield from _strays(fleet.landings_wt, _UNIT_FACTOR)
    yield from _unit_errors(stock)
    yield from _fleets_add_up(stock)
    yield from _summary_against_numbers(stock)


def all_findings(stock: Stock) -> Iterator[str]:
    yield from _missing_roles(stock)
    yield from _ranges(stock)
    yield from serious_findings(stock)
    for total, numbers, years, ratios in sums_of_products(stock):
        off = np.abs(ratios - 1) > SUM_OF_PRODUCTS_TOLERANCE
        if off.any() and not _unit_factor(ratios):
            worst = int(np.nanargmax(np.abs(ratios - 1)))
            yield (
                f"The sum of products of {numbers.source} differs from {total.source} by more than "
                f"{SUM_OF_PRODUCTS_TOLERANCE:.0%} in {span_where(years, off)}; most in {years[worst]}, "
                f"where it is {ratios[worst]:.0%} of the catch."
            )
    if stock.summary:
        yield from summary_scales(stock.summary)


def _cells(table: AgeTable, chosen: Mask) -> str:
    row, column = np.argwhere(chosen)[0]
    more = f" and {chosen.sum() - 1} more" if chosen.sum() > 1 else ""
    age = f" at age {table.age_range[column]}" if table.ages else ""
    return f"{table.values[row, column]:g}{age} in {table.years[row]}{more}"


def implausible_values(role: Role, table: AgeTable) -> Iterator[str]:
    values = table.values
    if role in PROPORTIONS and (values > 1).any():
        yield f"{table.source}: {role} must lie within 0-1, but is {_cells(table, values > 1)}."
    if role in (Role.M, Role.F) and (values > 10).any():
        yield f"{table.source}: {role} is {_cells(table, values > 10)}. Is this the right file?"
    if role in (Role.F_OLDEST_AGE, Role.F_LAST_YEAR) and (tiny := (values > 0) & (values < 1e-5)).any():
        yield f"{table.source}: {role} is {_cells(table, tiny)}, which makes the stock numbers of a VPA huge."
    if role in (Role.CATCH, Role.LANDINGS) and np.isnan(values[:, 0]).any():
        yield f"{table.source} has no value for {span_where(table.years, np.isnan(values[:, 0]))}."
    if role not in PROPORTIONS:
        yield from _strays(table, _UNIT_FACTOR if role in WEIGHTS else _STRAY_FACTOR)
    if role in WEIGHTS:
        # A whole row in other units stands out against the usual weight of each age.
        usual = np.array([_median(column) for column in values.T])
        factors = np.array([_median(row) for row in ratio(values, usual)])
        if (odd := (factors > _UNIT_FACTOR) | (factors < 1 / _UNIT_FACTOR)).any():
            yield f"{table.source}: the weights of {span_where(table.years, odd)} seem to be in other units."
        if _median(values) > 1000:
            yield f"{table.source}: the median weight is {_median(values):.0f}. Grams instead of kg, a unit error?"


def _strays(table: AgeTable, factor: float) -> Iterator[str]:
    """One value far above all others, which the medians of the unit checks cannot see."""
    if largest := stray(table.values, factor):
        yield (
            f"{table.source}: {_cells(table, table.values == largest)} is over {factor} times any other value. "
            "Is a decimal point lost, or is it in other units?"
        )


def _median(values: Array) -> float:
    """The median of the positive values."""
    positive = np.sort(values[values > 0])
    return float(positive[[(positive.size - 1) // 2, positive.size // 2]].mean()) if positive.size else np.nan


def _unit_factor(ratios: Array) -> str | None:
    """The power of ten, if the ratios are far from 1."""
    middle = _median(ratios)
    if middle > _UNIT_FACTOR or middle < 1 / _UNIT_FACTOR:
        return f"{10.0 ** round(np.log10(middle)):g}"
    return None


def sums_of_products(stock: Stock) -> Iterator[tuple[AgeTable, AgeTable, range, Array]]:
    """The reported total, the numbers, their common years, and sum of products / total."""
    for roles in _SETS:
        total, numbers, weight = map(stock.tables.get, roles)
        if total and numbers and weight and (years := overlap(total.years, numbers.years)):
            yield total, numbers, years, ratio(sum_of_products(numbers, weight, years), total.at(years)[:, 0])


def _unit_errors(stock: Stock) -> Iterator[str]:
    get = stock.tables.get
    for total, numbers, _, ratios in sums_of_products(stock):
        if factor := _unit_factor(ratios):
            yield (
                f"Likely unit error: the sum of products of {numbers.source} is about {factor} times "
                f"{total.source}. Expected thousands, kg and tonnes."
            )
    weights = [get(Role.CATCH_WT), get(Role.LANDINGS_WT), *(fleet.landings_wt for fleet in stock.fleets)]
    if in_stock := get(Role.STOCK_WT):
        for weight in filter(None, weights):
            if factor := _unit_factor(ratio(in_stock.at(weight.years, weight.ages), weight.values)):
                yield f"Likely unit error: {in_stock.source} is about {factor} times {weight.source}."
    n, f, m, caught = get(Role.N), get(Role.F), get(Role.M), total_numbers(stock)
    if n and f and m and caught:
        labels = (caught.years, caught.ages)
        implied = dynamics.catch_numbers(n.at(*labels), f.at(*labels), f.at(*labels) + m.at(*labels))
        if factor := _unit_factor(ratio(implied, caught.values)):
            yield (
                f"Likely unit error: the catch that {n.source} and {f.source} imply is about {factor} times "
                f"{caught.source}. Both should be in thousands."
            )


def parts_add_up(total: AgeTable, parts: list[AgeTable], what: str) -> Iterator[str]:
    summed = sum_tables(parts)
    years = overlap(total.years, summed.years)
    if not years:
        return
    ages = range(min(total.age_range.start, summed.age_range.start), min(total.age_range.stop, summed.age_range.stop))
    whole, added = (replace(t, ages=ages, values=collapse_to(t, ages)).at(years) for t in (total, summed))
    # Files are rounded, so a difference must also matter beside the year's catch.
    room = ADDING_UP_TOLERANCE * whole + 1e-4 * np.nansum(whole, axis=1, keepdims=True)
    off = np.abs(added - whole) > room
    if off.any():
        row, column = np.argwhere(off)[0]
        yield (
            f"{what} do not add up to {total.source} in {span_where(years, off.any(axis=1))}: at age "
            f"{ages[column]} in {years[row]} they give {added[row, column]:g} against {whole[row, column]:g}."
        )


def _fleets_add_up(stock: Stock) -> Iterator[str]:
    get = stock.tables.get
    for fleet in stock.fleets:
        parts = [part for part in (fleet.landings_n, fleet.discards_n) if part]
        yield from parts_add_up(fleet.total_n, parts, f"The landings and discards of {fleet.name}")
    if total := get(Role.CATCH_N):
        if stock.fleets:
            yield from parts_add_up(total, [fleet.total_n for fleet in stock.fleets], "The fleets")
        if (landed := get(Role.LANDINGS_N)) and (discarded := get(Role.DISCARDS_N)):
            yield from parts_add_up(total, [landed, discarded], f"{landed.source} and {discarded.source}")


def summary_scales(summary: Summary) -> Iterator[str]:
    for column in summary.columns.values():
        named = labelled_scale(column)
        if column.ages is None and named not in (None, column.scale):
            yield (
                f"{summary.source}: the label {column.label!r} means a scale of {named:.0f}, but the file "
                f"states {column.scale:.0f}."
            )


def _summary_against_numbers(stock: Stock) -> Iterator[str]:
    summary, n = stock.summary, stock.tables.get(Role.N)
    if summary is None or n is None:
        return
    recruits = summary.columns["recruitment"]
    age = range(summary.recruit_age, summary.recruit_age + 1)
    implied = {"recruitment": n.at(summary.years, age)[:, 0] * 1000}
    if weight := stock.tables.get(Role.STOCK_WT):
        implied["tsb"] = sum_of_products(n, weight, summary.years)
    for key, values in implied.items():
        column = summary.columns[key]
        factor = _median(ratio(values, column.values * column.scale))
        if factor > 5 or factor < 0.2:
            yield (
                f"{summary.source}: the scale {column.scale:.0f} of {column.label!r} contradicts {n.source}, "
                f"which implies about {column.scale * 10.0 ** round(np.log10(factor)):.10g}."
            )
    if summary.recruit_age != n.age_range.start:
        yield f"{summary.source}: {recruits.label!r} is at age {age[0]}, but {n.source} starts at {n.age_range[0]}."


def _missing_roles(stock: Stock) -> Iterator[str]:
    needed = (Role.STOCK_WT, Role.M, Role.MATURITY, Role.PF, Role.PM)
    if missing := [role for role in needed if role not in stock.tables]:
        yield f"{stock.source} has no file of {', '.join(missing)}."


def _ranges(stock: Stock) -> Iterator[str]:
    """Set each file against the catch numbers, or else F. N may run a year longer, with the survivors."""
    base = stock.tables.get(Role.CATCH_N) or stock.tables.get(Role.LANDINGS_N) or stock.tables.get(Role.F)
    if base is None:
        return
    differing: dict[str, list[str]] = {}
    for role, table in stock.tables.items():
        survivors = role is Role.N and table.years[:-1] == base.years
        if table.years != base.years and not survivors and not (table.every_year and role is Role.N):
            differing.setdefault(f"years {span(table.years)} against {span(base.years)}", []).append(table.source)
        if table.ages != base.ages and role not in TOTALS and not table.every_age:
            ages = f"ages {span(table.age_range)} against {span(base.age_range)}"
            differing.setdefault(ages, []).append(table.source)
    for what, sources in differing.items():
        yield f"Ranges disagree: {', '.join(sources)}: {what} in {base.source}. Files are aligned by label."
    for survey in stock.surveys:
        if survey.catch.ages and not covers(base.age_range, survey.catch.ages):
            yield (
                f"Ranges disagree: {survey.catch.source} ({survey.name}) has ages {span(survey.catch.ages)}, "
                f"but {base.source} has {span(base.age_range)}."
            )
