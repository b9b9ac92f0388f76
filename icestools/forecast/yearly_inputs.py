"""Prediction inputs that are given for the forecast years themselves: MFDP's future data, and a SEN file's tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, inclusive, span, span_where
from icestools.core.catches import ALL_FLEETS, zero_outside
from icestools.core.prediction import ROUNDING_OF_F, Fleet, FutureFleet, Prediction
from icestools.core.stock import AgeTable, Role
from icestools.errors import InputError, warn
from icestools.forecast.catch_parts import catch_parts, catch_shares, fleets_from_parts, undivided_catch


def from_future(aligned: Aligned, fbar_ages: range, future_fleets: Sequence[FutureFleet] = ()) -> Prediction:
    """Tables that hold a row for each forecast year, from the first year of N to the last of F, used as they are.

    So is the partial F of `future_fleets`. With fleet files of catch numbers, F is split by `catch_shares`.
    """
    stock = aligned.stock
    first_year = stock.need(Role.N).years.start
    years = inclusive(first_year, max(stock.need(Role.F).years[-1], first_year))

    def given(role: Role) -> Array:
        return _complete(aligned.values(role, years), stock.need(role), years, aligned.ages)

    if future_fleets:
        fleets = tuple(_given_fleet(aligned, fleet, years, fbar_ages) for fleet in future_fleets)
        _warn_of_other_f(aligned, fleets, years)
    else:
        fleets = _split_fleets(aligned, given(Role.F), years, fbar_ages)
    return Prediction(
        title=stock.title,
        first_year=first_year,
        ages=aligned.ages,
        plus_group=aligned.plus_group,
        fbar_ages=fbar_ages,
        numbers=aligned.values(Role.N, years[:1])[0],
        m=given(Role.M),
        maturity=given(Role.MATURITY),
        pf=given(Role.PF),
        pm=given(Role.PM),
        stock_weight=given(Role.STOCK_WT),
        fleets=fleets,
        basis={"numbers": stock.need(Role.N).source, "selection": f"given by year for {span(years)}"},
    )


def _complete(values: Array, table: AgeTable, years: range, ages: range) -> Array:
    """Values by (year, age) that came from `table`, or an error if any is missing."""
    is_missing = np.isnan(values)
    if is_missing.any():
        raise InputError(
            f"{table.source}: expected values for {span(years)}, found none at age "
            f"{span_where(ages, is_missing.any(axis=0))} in {span_where(years, is_missing.any(axis=1))}.\nFill them in."
        )
    return values


def _zero_where_unfished(weight: Array, selection: Array) -> Array:
    """A weight is never used where its partial F is 0, so it may be missing there."""
    return np.where(selection > 0, weight, np.nan_to_num(weight))


def _split_fleets(aligned: Aligned, f: Array, years: range, fbar_ages: range) -> tuple[Fleet, ...]:
    stock = aligned.stock
    parts = catch_parts(aligned) if stock.fleets else [undivided_catch(stock)]
    selection = f * catch_shares(aligned, parts, years)
    weights = []
    for part, part_selection in zip(parts, selection, strict=True):
        weight = aligned.averaged(part.weight, years, by=part.numbers if stock.fleets else None)
        weights.append(_complete(_zero_where_unfished(weight, part_selection), part.weight, years, aligned.ages))
    return fleets_from_parts(parts, selection=selection, weights=weights, fbar_ages=fbar_ages)


def _given_fleet(aligned: Aligned, fleet: FutureFleet, years: range, fbar_ages: range) -> Fleet:
    landings_f, landings_weight = _given_part(aligned, fleet.landings_f, fleet.landings_wt, years)
    discards_f = discards_weight = np.zeros_like(landings_f)
    if fleet.discards_f:
        if fleet.discards_wt is None:
            warn(f"{fleet.name} has no discard weights, so its discards are weighed with {fleet.landings_wt.source}.")
        weight = fleet.discards_wt or fleet.landings_wt
        discards_f, discards_weight = _given_part(aligned, fleet.discards_f, weight, years)
    return Fleet(
        name=fleet.name,
        landings_selection=landings_f,
        discards_selection=discards_f,
        landings_weight=landings_weight,
        discards_weight=discards_weight,
        fbar_ages=fbar_ages,
    )


def _given_part(aligned: Aligned, f: AgeTable, weight: AgeTable, years: range) -> tuple[Array, Array]:
    """Partial F and weight by (year, age). A fleet takes nothing at the ages that its file does not list.

    Ages that go into a younger plus group are averaged: F by the starting numbers N, and weights by N F.
    """
    n = aligned.stock.need(Role.N)
    partial_f = AgeTable(source=f.source, years=years, ages=n.ages, values=zero_outside(f, years, n.age_range))
    caught = partial_f.holding(partial_f.values * n.values[0])
    selection = _complete(aligned.averaged(partial_f, years), f, years, aligned.ages)
    weights = _zero_where_unfished(aligned.averaged(weight, years, by=caught), selection)
    return selection, _complete(weights, weight, years, aligned.ages)


def _warn_of_other_f(aligned: Aligned, fleets: Sequence[Fleet], years: range) -> None:
    total = np.sum([fleet.selection for fleet in fleets], axis=0)
    differs = np.abs(aligned.values(Role.F, years) - total) > ROUNDING_OF_F
    if differs.any():
        warn(
            f"{aligned.stock.need(Role.F).source} is not used, and differs from the sum of the fleets' partial F at "
            f"age {span_where(aligned.ages, differs.any(axis=0))}. To change F, edit the fleet files."
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class SenTables:
    """The values of an Aberdeen SEN file, under its own labels.

    Attributes
    ----------
    by_age
        N (thousands), M, MT (maturity) and WS (stock weight, kg); and for each category of catch that there is, its
        partial F and weight: sH and WH for human consumption, sD and WD for discards, sI and WI for by-catch.
    by_year
        R (recruits, thousands), HF (the multiplier on sH and sD) and K (the multiplier on M).
    """

    source: str
    first_year: int
    ages: range
    by_age: Mapping[str, Array]
    by_year: Mapping[str, Mapping[int, float]]


def from_sen_tables(
    tables: SenTables, *, title: str, plus_group: bool, fbar_ages: range, pf: float, pm: float
) -> Prediction:
    """Prediction inputs from a SEN file's tables, and what such a file does not say.

    Parameters
    ----------
    pf, pm
        The shares of F and M that come before spawning, at all ages.

    Returns
    -------
    Inputs by year up to the last multiplier, or of one year if all multipliers are 1.

    Notes
    -----
    In year y, human consumption has the landings F sH HF[y] and the discards F sD HF[y], the industrial fleet has the
    F sI, and natural mortality is M K[y]. A year without a multiplier has 1.
    """
    last_year = max([tables.first_year, *tables.by_year["HF"], *tables.by_year["K"]])
    years = inclusive(tables.first_year, last_year)
    effort = np.array([[tables.by_year["HF"].get(year, 1.0)] for year in years])
    m_factor = np.array([[tables.by_year["K"].get(year, 1.0)] for year in years])
    basis = dict.fromkeys(("numbers", "selection", "weights", "biology", "recruits"), f"as in {tables.source}")
    if (effort == 1).all() and (m_factor == 1).all():
        effort, m_factor = effort[:1], m_factor[:1]
    else:
        basis["selection"] += ", times its yearly multipliers HF"
        basis["biology"] += ", with M times its yearly multipliers K"
    shape = (len(effort), len(tables.ages))

    def table(label: str) -> Array:
        return np.full(shape, tables.by_age.get(label, 0.0), dtype=float)

    has_industrial = "sI" in tables.by_age
    has_both = has_industrial and "sH" in tables.by_age
    fleets = []
    if has_both or not has_industrial:
        human_consumption = Fleet(
            name="Hcons" if has_both else ALL_FLEETS,
            landings_selection=table("sH") * effort,
            discards_selection=table("sD") * effort,
            landings_weight=table("WH"),
            discards_weight=table("WD"),
            fbar_ages=fbar_ages,
        )
        fleets.append(human_consumption)
    if has_industrial:
        industrial = Fleet(
            name="Ind" if has_both else ALL_FLEETS,
            landings_selection=table("sI"),
            discards_selection=np.zeros(shape),
            landings_weight=table("WI"),
            discards_weight=np.zeros(shape),
            fbar_ages=fbar_ages,
        )
        fleets.append(industrial)
    return Prediction(
        title=title,
        first_year=tables.first_year,
        ages=tables.ages,
        plus_group=plus_group,
        fbar_ages=fbar_ages,
        numbers=tables.by_age["N"],
        m=table("M") * m_factor,
        maturity=table("MT"),
        pf=np.full(shape, pf, dtype=float),
        pm=np.full(shape, pm, dtype=float),
        stock_weight=table("WS"),
        fleets=tuple(fleets),
        recruits=tables.by_year["R"],
        basis=basis,
    )
