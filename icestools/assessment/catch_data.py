"""From a stock to the data of a catch-at-age analysis, and from the estimates back to a stock."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from icestools.assessment.cohorts import Catches, NumbersAndF
from icestools.assessment.result import Assessment
from icestools.core import history
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, overlap, span, span_where
from icestools.core.catches import total_numbers
from icestools.core.stock import AgeTable, FleetHistory, Role, Stock
from icestools.errors import InputError, warn

# The plus group takes these from its youngest age. Weights are averaged over its ages instead.
_FROM_YOUNGEST_PLUS_AGE = (Role.M, Role.MATURITY, Role.PF, Role.PM)
_FEWEST_YEARS_OR_AGES = 3
_LARGEST_M = 20
_BOUNDS = {"years": "first_year or last_year", "ages": "first_age or last_age"}


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchData:
    """What a catch-at-age analysis starts from; `catch_data` makes it.

    In `stock`, M, maturity and the spawning shares end at the plus group.
    """

    stock: Stock
    catches: Catches
    fbar_ages: range

    def assessment(self, estimates: NumbersAndF) -> Assessment:
        """The stock with these estimates of N and F, and its yearly totals."""
        years, ages = estimates.years, estimates.ages
        n = AgeTable(source="n.txt", years=range(years.start, years.stop + 1), ages=ages, values=estimates.n)
        f = AgeTable(source="f.txt", years=years, ages=ages, values=estimates.f)
        stock = replace(self.stock, tables={**self.stock.tables, Role.N: n, Role.F: f})
        totals = history.from_assessment(Aligned(stock, ages, plus_group=True), self.fbar_ages)
        return Assessment(stock=stock, history=replace(totals, source="this assessment"))


def without_estimates(stock: Stock) -> Stock:
    """The stock without the N, F and summary of an earlier assessment."""
    tables: dict[Role, AgeTable] = {role: table for role, table in stock.tables.items() if role not in (Role.N, Role.F)}
    return replace(stock, tables=tables, summary=None)


def catches_within(stock: Stock, years: range) -> Stock:
    """The stock's tables and fishing fleets in these years, without its surveys: what a VPA of those years rests on."""

    def cut(table: AgeTable) -> AgeTable:
        kept = overlap(table.years, years)
        if table.every_year or not kept:
            return table
        return replace(table, years=kept, values=table.at(kept))

    def cut_fleet(fleet: FleetHistory) -> FleetHistory:
        return FleetHistory(
            name=fleet.name,
            total_n=cut(fleet.total_n),
            landings_n=cut(fleet.landings_n),
            landings_wt=fleet.landings_wt and cut(fleet.landings_wt),
            discards_n=fleet.discards_n and cut(fleet.discards_n),
            discards_wt=fleet.discards_wt and cut(fleet.discards_wt),
        )

    tables = {role: cut(table) for role, table in stock.tables.items()}
    return replace(stock, tables=tables, fleets=tuple(map(cut_fleet, stock.fleets)), surveys=())


def last_year_with_catches(caught: AgeTable) -> int:
    """A stock converted from SAM runs a year past its catches, which are all missing there."""
    rows = np.flatnonzero(~np.isnan(caught.values).all(axis=1))
    return caught.years[rows[-1] if rows.size else -1]


def total_catch(stock: Stock) -> AgeTable:
    """Catch numbers of all fleets, discards included. A stock without any is refused."""
    return total_numbers(stock) or stock.need(Role.CATCH_N)


def catch_data(stock: Stock, *, fbar_ages: range, years: range | None = None, ages: range | None = None) -> CatchData:
    """Catch numbers and M of a stock, over the years and ages of an analysis.

    Parameters
    ----------
    stock : Stock
        With catch numbers (thousands), M, maturity and the spawning shares. Any N and F are dropped.
    fbar_ages : range
        The ages of the reference F.
    years, ages : range, optional
        By default those of the catches. The last age is the plus group.

    Returns
    -------
    CatchData

    Notes
    -----
    The plus group's catch is the sum over its ages. Its M, maturity and spawning shares are those of its youngest
    age, as in FLXSA. A missing catch counts as 0, with a warning; a missing M is refused.
    """
    stock = without_estimates(stock)
    caught = total_catch(stock)
    years = caught.years if years is None else years
    ages = caught.age_range if ages is None else ages
    _require_within(caught.source, "years", chosen=years, present=caught.years)
    _require_within(caught.source, "ages", chosen=ages, present=caught.age_range)
    if not covers(ages, fbar_ages):
        raise InputError(f"fbar: expected ages within {span(ages)}, found {span(fbar_ages)}.\nCorrect the setting.")
    _require_first_age(stock, ages)

    shortened = {role: _up_to_age(stock.need(role), ages[-1]) for role in _FROM_YOUNGEST_PLUS_AGE}
    stock = replace(stock, tables={**stock.tables, **shortened})
    aligned = Aligned(stock, ages, plus_group=True)
    catches = Catches(years=years, ages=ages, catch=_catch(aligned, caught, years), m=_m(aligned, years))
    return CatchData(stock=stock, catches=catches, fbar_ages=fbar_ages)


def _require_within(source: str, what: str, *, chosen: range, present: range) -> None:
    if len(present) < _FEWEST_YEARS_OR_AGES:
        raise InputError(
            f"{source}: expected at least {_FEWEST_YEARS_OR_AGES} {what}, found {span(present)}.\n"
            f"Give catches of more {what}."
        )
    if len(chosen) < _FEWEST_YEARS_OR_AGES or not covers(present, chosen):
        raise InputError(
            f"{source}: expected at least {_FEWEST_YEARS_OR_AGES} {what} within its {span(present)}, found "
            f"{chosen.start} to {chosen.stop - 1}.\nCorrect {_BOUNDS[what]}."
        )


def _require_first_age(stock: Stock, ages: range) -> None:
    """A younger plus group, the usual way out for missing ages, is none for the youngest."""
    for role in (*_FROM_YOUNGEST_PLUS_AGE, Role.STOCK_WT):
        table = stock.tables.get(role)
        if table and not table.every_age and table.age_range.start > ages.start:
            raise InputError(
                f"{table.source}: expected ages {span(ages)}, found {span(table.age_range)}.\n"
                f"Add the missing ages, or set first_age to {table.age_range.start}."
            )


def _up_to_age(table: AgeTable, last_age: int) -> AgeTable:
    kept = range(table.age_range.start, min(table.age_range.stop, last_age + 1))
    if table.every_age or not kept:
        return table
    return replace(table, ages=kept, values=table.at(table.years, kept))


def _catch(aligned: Aligned, caught: AgeTable, years: range) -> Array:
    catch = aligned.summed(caught, years)
    missing = np.isnan(catch)
    if missing.any():
        when = span_where(years, missing.any(axis=1))
        warn(f"{caught.source}: {missing.sum()} missing catches in {when} count as 0, which biases those cohorts.")
    return np.nan_to_num(catch)


def _m(aligned: Aligned, years: range) -> Array:
    m = aligned.values(Role.M, years)
    is_usable = m <= _LARGEST_M
    if is_usable.all():
        return m
    ways_out = ["Fill it in"]
    if whole_years := _long_runs(years, is_usable.all(axis=1)):
        ways_out.append(f"analyse {' or '.join(map(span, whole_years))} only, with first_year and last_year")
    if whole_ages := _long_runs(aligned.ages, is_usable.all(axis=0)):
        ways_out.append(f"analyse ages {' or '.join(map(span, whole_ages))} only, with first_age and last_age")
    raise InputError(
        f"{aligned.stock.need(Role.M).source}: expected an M up to {_LARGEST_M} at every age of {span(years)}, found "
        f"none in {span_where(years, ~is_usable.all(axis=1))} at age "
        f"{span_where(aligned.ages, ~is_usable.all(axis=0))}.\n{', or '.join(ways_out)}."
    )


def _long_runs(labels: range, is_usable: ArrayLike) -> list[list[int]]:
    """The unbroken runs of usable years or ages that are long enough for an analysis."""
    usable = set(np.array(labels)[np.asarray(is_usable)].tolist())
    runs = [list(run) for is_kept, run in groupby(labels, lambda label: label in usable) if is_kept]
    return [run for run in runs if len(run) >= _FEWEST_YEARS_OR_AGES]
