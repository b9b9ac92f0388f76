"""What is reported of a projection: the totals of the fishery and of each fleet, and one scenario by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.forecast.projection import Projection


@dataclass(frozen=True, eq=False, kw_only=True)
class FisheryTotals:
    """One fleet, or all together.

    By (year, scenario): `multiplier` (of the first fleet, for the whole fishery); `fbar` and its two parts, per year;
    `catch` and its two parts, in tonnes. By (year, age, scenario): `f`, and the numbers caught in thousands.
    """

    multiplier: Array
    fbar: Array
    fbar_landings: Array
    fbar_discards: Array
    catch: Array
    landings: Array
    discards: Array
    f: Array
    landings_n: Array
    discards_n: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Medians(Projection):
    """A simulated projection, as the median of each figure. Discards are the catch's median less that of the landings.

    Attributes
    ----------
    totals
        By fleet, and under None for the whole fishery. They are kept, since a sum of medians is not the sum's median.
    statistics
        By quantity and statistic, as results.csv names them; each by (year, scenario).
    """

    totals: Mapping[int | None, FisheryTotals]
    statistics: Mapping[str, Mapping[str, Array]]


@dataclass(frozen=True, eq=False, kw_only=True)
class AgeDetail:
    """One scenario in one year, by age. Numbers are in thousands and biomass in tonnes.

    `tsb` is on 1 January; `spawners` and `ssb` are at spawning time.
    """

    catch_n: Array
    catch: Array
    tsb: Array
    spawners_january: Array
    ssb_january: Array
    spawners: Array
    ssb: Array


class ReferenceF(NamedTuple):
    """A fleet's Fbar (per year) at a multiplier of 1."""

    landings: float
    discards: float


def fishery_totals(inputs: Prediction, projection: Projection, fleet: int | None = None) -> FisheryTotals:
    """The totals of one fleet, with Fbar over its own ages; by default of all, with Fbar over the stock's."""
    if isinstance(projection, Medians):
        return projection.totals[fleet]
    if fleet is None:
        fleets, fbar_ages = list(range(len(inputs.fleets))), inputs.fbar_ages
    else:
        fleets, fbar_ages = [fleet], inputs.fleets[fleet].fbar_ages

    def summed(by_fleet: Array) -> Array:
        total: Array = by_fleet[:, fleets].sum(axis=1)
        return total

    def fbar(f: Array) -> Array:
        return dynamics.mean_f(f.swapaxes(0, 1), inputs.ages, fbar_ages)

    f_landings, f_discards = summed(projection.f_landings), summed(projection.f_discards)
    landings, discards = summed(projection.landings), summed(projection.discards)
    return FisheryTotals(
        multiplier=projection.multipliers[:, fleets[0]],
        fbar=fbar(f_landings + f_discards),
        fbar_landings=fbar(f_landings),
        fbar_discards=fbar(f_discards),
        catch=landings + discards,
        landings=landings,
        discards=discards,
        f=f_landings + f_discards,
        landings_n=summed(projection.landings_n),
        discards_n=summed(projection.discards_n),
    )


def side_by_side(parts: Sequence[Projection]) -> Projection:
    """One projection with the scenarios of all the parts."""

    def joined(items: Sequence[Any]) -> Any:
        first = items[0]
        if isinstance(first, np.ndarray):
            return np.concatenate(items, axis=-1)
        if isinstance(first, Mapping):
            return {key: joined([item[key] for item in items]) for key in first}
        if isinstance(first, Projection | FisheryTotals):
            return replace(first, **joined([vars(item) for item in items]))
        return first

    whole: Projection = joined(parts)
    return whole


def detail_by_age(inputs: Prediction, projection: Projection, scenario: int, year: int) -> AgeDetail:
    """The terms that a scenario's catch, biomass and SSB are the sums of, as in MFDP's table by age."""
    t, rates = projection.years.index(year), inputs.rates(year)
    chosen = slice(scenario, scenario + 1)
    landed, discarded = projection.landings_n[t, :, :, chosen], projection.discards_n[t, :, :, chosen]
    # The biomass functions sum over the first axis. With one age in each column, they give the terms of that sum.
    numbers = projection.numbers[t, :, chosen].T
    f = rates.fishing(projection.multipliers[t, :, chosen]).T
    weight, maturity = rates.stock_weight.T, rates.maturity.T
    one_each = np.ones_like(weight)
    landings = landed * rates.landings_weight

    def at_spawning(weight: Array) -> Array:
        return dynamics.ssb_at_spawning(numbers, weight, maturity, f=f, m=rates.m.T, pf=rates.pf.T, pm=rates.pm.T)

    return AgeDetail(
        catch_n=(landed + discarded).sum(axis=0)[:, 0],
        catch=(landings + rates.discarding.all_discards(landings, discarded * rates.discards_weight)).sum(axis=0)[:, 0],
        tsb=dynamics.biomass(numbers, weight),
        spawners_january=dynamics.mature_biomass(numbers, one_each, maturity),
        ssb_january=dynamics.mature_biomass(numbers, weight, maturity),
        spawners=at_spawning(one_each),
        ssb=at_spawning(weight),
    )


def reference_f(inputs: Prediction, year: int, fleet: int) -> ReferenceF:
    """The mean selection of a fleet over its own ages, as the standard result files of ICES (1999) state it."""
    rates, fbar_ages = inputs.rates(year), inputs.fleets[fleet].fbar_ages
    return ReferenceF(
        landings=float(dynamics.mean_f(rates.landings_selection[fleet], inputs.ages, fbar_ages)[0]),
        discards=float(dynamics.mean_f(rates.discards_selection[fleet], inputs.ages, fbar_ages)[0]),
    )
