"""Prediction inputs that are given for the forecast years themselves: MFDP's future data, and a SEN file's tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, inclusive, span
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import Role
from icestools.forecast.catch_parts import catch_parts, catch_shares, fleets_from_parts, undivided_catch
from icestools.forecast.means import require_complete


def from_future(aligned: Aligned, fbar_ages: range) -> Prediction:
    """Tables that hold a row for each forecast year, from the first year of N to the last of F, used as they are.

    With fleet files, F is split by `catch_shares`.
    """
    stock = aligned.stock
    first_year = stock.need(Role.N).years.start
    years = inclusive(first_year, max(stock.need(Role.F).years[-1], first_year))

    def given(role: Role) -> Array:
        values = aligned.values(role, years)
        require_complete(values, source=stock.need(role).source, years=years, ages=aligned.ages)
        return values

    f = given(Role.F)
    parts = catch_parts(aligned) if stock.fleets else [undivided_catch(stock)]
    selection = f * catch_shares(aligned, parts, years)
    if stock.fleets:
        weights = [np.nan_to_num(aligned.averaged(part.weight, years, by=part.numbers)) for part in parts]
    else:
        weights = [given(Role.CATCH_WT)]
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
        fleets=fleets_from_parts(parts, selection=selection, weights=weights, fbar_ages=fbar_ages),
        basis={"numbers": stock.need(Role.N).source, "selection": f"given by year for {span(years)}"},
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
