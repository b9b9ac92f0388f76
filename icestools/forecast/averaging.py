"""From the history of a stock to prediction inputs."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, overlap, ratio, span, span_where
from icestools.core.catches import ALL_FLEETS, fleets_of
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import WEIGHTS, AgeTable, Role, Stock
from icestools.errors import InputError, warn


@dataclass(frozen=True, eq=False)
class Averaging:
    """How many of the years before the first forecast year each kind of input is averaged over."""

    selection_years: int = 3
    weight_years: int = 3
    biology_years: int = 3
    rescale_f: bool = False


def default_first_year(stock: Stock) -> int:
    """The year after the last F, unless that F lies past the catches, as in SAM's interim year."""
    last = stock.need(Role.F).years[-1]
    fleets = fleets_of(stock)
    if fleets and fleets[0].total_n.years[-1] == last - 1:
        warn(
            f"{stock.need(Role.F).source}: F for {last} has no catch data behind it, so the forecast starts "
            f"in {last} and leaves that F out. Set first_year to choose otherwise."
        )
        return last
    return last + 1


def from_history(aligned: Aligned, first_year: int, fbar_ages: range, rule: Averaging) -> Prediction:
    """Means of the last years, and the survivors at the start of `first_year`."""
    means = _Means(aligned, first_year)
    numbers, numbers_basis = _starting_numbers(aligned, first_year)
    f_years = means.window(aligned.stock.need(Role.F), rule.selection_years)
    fleets = _fleets(means, f_years, fbar_ages, rule)
    scaled = f"scaled to the Fbar of {f_years[-1]}" if rule.rescale_f else "not rescaled"
    split = ", split by catch numbers" if len(fleets) > 1 or fleets[0].discards_selection.any() else ""

    def years_of(role: Role, count: int) -> str:
        return span(means.window(aligned.stock.need(role), count))

    return Prediction(
        title=aligned.stock.title,
        first_year=first_year,
        ages=aligned.ages,
        plus_group=aligned.plus_group,
        fbar_ages=fbar_ages,
        numbers=numbers,
        m=means.of(Role.M, rule.biology_years),
        maturity=means.of(Role.MATURITY, rule.biology_years),
        pf=means.of(Role.PF, 1),
        pm=means.of(Role.PM, 1),
        stock_weight=means.of(Role.STOCK_WT, rule.weight_years),
        fleets=fleets,
        basis={
            "numbers": numbers_basis,
            "selection": f"mean F at age of {span(f_years)}{split}, {scaled}",
            "weights": f"mean of {years_of(Role.STOCK_WT, rule.weight_years)}",
            "biology": f"M and maturity: mean of {years_of(Role.M, rule.biology_years)}; "
            f"F and M before spawning: as in {years_of(Role.PF, 1)}",
        },
    )


def from_future(aligned: Aligned, fbar_ages: range) -> Prediction:
    """Tables that already hold a row for each forecast year, used as they are."""
    stock = aligned.stock
    first_year = stock.need(Role.N).years.start
    years = range(first_year, max(stock.need(Role.F).years.stop, first_year + 1))

    def given(role: Role) -> Array:
        return complete(aligned.values(role, years), stock.need(role), years, aligned.ages)

    f = given(Role.F)
    if stock.fleets:
        parts = catch_parts(aligned)
        selection = f * _shares(aligned, parts, years)
        weights = [np.nan_to_num(aligned.averaged(part.weight, years, part.numbers)) for part in parts]
    else:
        parts = [Part(ALL_FLEETS, False, stock.need(Role.F), stock.need(Role.CATCH_WT))]
        selection, weights = f[None], [given(Role.CATCH_WT)]
    return Prediction(
        stock.title,
        first_year,
        aligned.ages,
        aligned.plus_group,
        fbar_ages,
        aligned.values(Role.N, years[:1])[0],
        m=given(Role.M),
        maturity=given(Role.MATURITY),
        pf=given(Role.PF),
        pm=given(Role.PM),
        stock_weight=given(Role.STOCK_WT),
        fleets=_assemble(parts, selection, weights, fbar_ages),
        basis={"numbers": stock.need(Role.N).source, "selection": f"given by year for {span(years)}"},
    )


def geometric_mean_recruits(stock: Stock, years: range) -> tuple[float, list[int]]:
    """The geometric mean of the youngest age over `years`, and the years that had a value."""
    n = stock.need(Role.N)
    recruits = n.at(years)[:, 0]
    used = [year for year, value in zip(years, recruits, strict=True) if value > 0]
    if not used or not covers(n.years, years):
        raise InputError(
            f"recruit_years: expected years with recruits in {n.source} ({span(n.years)}), "
            f"found {span(years) or 'none'}.\nChange recruit_years, or give --mean-recruits."
        )
    if len(used) < len(years):
        warn(f"{n.source}: the geometric mean leaves out {span(set(years) - set(used))}, with no recruits.")
    return float(np.exp(np.log(recruits[recruits > 0]).mean())), used


@dataclass(frozen=True, eq=False)
class _Means:
    aligned: Aligned
    first_year: int

    def window(self, table: AgeTable, count: int) -> range:
        wanted = range(self.first_year - count, self.first_year)
        if table.every_year or covers(table.years, wanted):
            return wanted
        found = range(table.years.start, min(table.years.stop, self.first_year))[-count:]
        if not found:
            raise InputError(
                f"{table.source}: expected years before {self.first_year}, the first forecast year, "
                f"found {span(table.years)}.\nCorrect the file's years or first_year."
            )
        warn(f"{table.source} does not cover {span(wanted)}; its values for {span(found)} are used.")
        return found

    def of(self, role: Role, count: int) -> Array:
        table = self.aligned.stock.need(role)
        years = self.window(table, count)
        values = self.aligned.values(role, years)
        mean = self.mean(values, table, years, zero_is_missing=role in WEIGHTS)
        return complete(mean, table, years, self.aligned.ages)

    def mean(self, values: Array, table: AgeTable, years: range, zero_is_missing: bool) -> Array:
        """The mean as one row. Files hold a weight of 0 for a year in which no such fish was seen."""
        if zero_is_missing:
            values = np.where((values == 0) & (values > 0).any(axis=0), np.nan, values)
        partial = np.isnan(values).any(axis=0) & ~np.isnan(values).all(axis=0)
        if partial.any():
            warn(
                f"{table.source}: the mean of {span(years)} leaves out years with no value at age "
                f"{span_where(self.aligned.ages, partial)}."
            )
        return known_mean(values)[None]


def complete(values: Array, table: AgeTable, years: range, ages: range) -> Array:
    missing = np.array(ages)[np.isnan(values).any(axis=0)].tolist()
    if missing:
        raise InputError(
            f"{table.source}: expected values for {span(years)}, found none at age {span(missing)}.\n"
            "Fill them in, or average over more years."
        )
    return values


def _starting_numbers(aligned: Aligned, year: int) -> tuple[Array, str]:
    n = aligned.stock.need(Role.N)
    if year in n.years and not np.isnan(n.at(range(year, year + 1))).all():
        return aligned.values(Role.N, range(year, year + 1))[0], f"{n.source} for {year}"
    before = range(year - 1, year)
    if year - 1 not in overlap(n.years, aligned.stock.need(Role.F).years):
        raise InputError(
            f"{n.source}: expected numbers for {year}, or N and F for {year - 1}; found N for "
            f"{span(n.years)}.\nSet first_year to a year that the assessment reaches."
        )
    last, f = (aligned.values(role, before)[0] for role in (Role.N, Role.F))
    m = _Means(aligned, year).of(Role.M, 1)[0]
    carried = dynamics.next_numbers(last, f + m, np.nan, aligned.plus_group)
    return carried, f"survivors of {n.source} for {year - 1}, under that year's F and M"


@dataclass(frozen=True, eq=False)
class Part:
    """The landings or the discards of one fleet."""

    fleet: str
    discarded: bool
    numbers: AgeTable
    weight: AgeTable


def catch_parts(aligned: Aligned) -> list[Part]:
    parts = []
    for fleet in fleets_of(aligned.stock):
        landed_weight = fleet.landings_wt or aligned.stock.need(Role.CATCH_WT)
        parts.append(Part(fleet.name, False, fleet.landings_n, landed_weight))
        if fleet.discards_n is not None:
            if fleet.discards_wt is None:
                warn(f"There are no discard weights, so discards are weighed with {landed_weight.source}.")
            parts.append(Part(fleet.name, True, fleet.discards_n, fleet.discards_wt or landed_weight))
    return parts


def _shares(aligned: Aligned, parts: list[Part], years: range) -> Array:
    """Each part's share of the catch in numbers, by (part, year, age)."""
    if len(parts) == 1:
        return np.ones((1, len(years), len(aligned.ages)))
    for part in parts:
        if not part.numbers.every_year and not covers(part.numbers.years, years):
            raise InputError(
                f"{part.numbers.source}: expected catch numbers for {span(years)} to split F by, found "
                f"{span(part.numbers.years)}.\nAdd the years, or change selection_years or first_year."
            )
    caught = np.array([aligned.summed(part.numbers, years) for part in parts])
    shares = ratio(caught, caught.sum(axis=0))
    gaps = np.isnan(shares).any(axis=0)
    if not gaps.any():
        return shares
    ages = np.array(aligned.ages)
    usual = known_mean(shares, axis=1)
    known = np.flatnonzero(~np.isnan(usual[0]))
    if not known.size:
        raise InputError(
            f"{parts[0].numbers.source}: expected catches in {span(years)} to split F by, found none.\n"
            "Raise selection_years."
        )
    if (fished := (gaps & (aligned.values(Role.F, years) > 0)).any(axis=0)).any():
        warn(
            f"At age {span_where(ages, fished)} a year of {span(years)} has F but no catch to split it "
            "by. The split of the other years, or of the nearest age, is used."
        )
    nearest = known[np.abs(ages[:, None] - ages[known]).argmin(axis=1)]
    return np.where(gaps, usual[:, None, nearest], shares)


def _fleets(means: _Means, years: range, fbar_ages: range, rule: Averaging) -> tuple[Fleet, ...]:
    aligned = means.aligned
    table = aligned.stock.need(Role.F)
    parts = catch_parts(aligned) or [Part(ALL_FLEETS, False, table, aligned.stock.need(Role.CATCH_WT))]
    f = aligned.values(Role.F, years)
    mean = complete(means.mean(f, table, years, zero_is_missing=False), table, years, aligned.ages)
    # Split each year first, then average: the two do not commute.
    selection = known_mean(f * _shares(aligned, parts, years), axis=1)[:, None]
    if rule.rescale_f and covers(aligned.ages, fbar_ages):
        last = complete(f[-1:], table, years[-1:], aligned.ages)
        latest, usual = (dynamics.mean_f(rows[0], aligned.ages, fbar_ages) for rows in (last, mean))
        selection = selection * ratio(latest, usual, otherwise=1.0)
    weights = []
    for part, fished in zip(parts, selection > 0, strict=True):
        window = means.window(part.weight, rule.weight_years)
        values = aligned.averaged(part.weight, window, part.numbers if len(parts) > 1 else None)
        weight = means.mean(np.where(fished, values, np.nan_to_num(values)), part.weight, window, True)
        weights.append(complete(weight, part.weight, window, aligned.ages))
    return _assemble(parts, selection, weights, fbar_ages)


def _assemble(parts: list[Part], selection: Array, weights: list[Array], fbar_ages: range) -> tuple[Fleet, ...]:
    found = {(p.fleet, p.discarded): (s, w) for p, s, w in zip(parts, selection, weights, strict=True)}
    nothing = (np.zeros_like(selection[0]),) * 2
    fleets = []
    for name in dict.fromkeys(part.fleet for part in parts):
        landed, discarded = found[name, False], found.get((name, True), nothing)
        fleets.append(Fleet(name, landed[0], discarded[0], landed[1], discarded[1], fbar_ages))
    return tuple(fleets)
