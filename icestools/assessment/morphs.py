"""One stock from a model that follows several kinds of fish: sexes, growth patterns, settlements or platoons."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.solve import solve_rising, with_slope
from icestools.core.stock import LARGEST_MATURITY, Role

# Far above the F that Stock Synthesis allows a fleet.
_LARGEST_F = 20.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Morphs:
    """Each table is by (morph, year, age), in thousands, kg and rates per year.

    Attributes
    ----------
    n, stock_weight
        On 1 January.
    fecundity
        The spawning output of one fish, maturity included: kg, or eggs. It is 0 for males.
    catch_n, catch_weight
        The fish that fishing kills.
    spawning_time
        The fraction of the year that has passed at spawning.
    """

    n: Array
    f: Array
    m: Array
    stock_weight: Array
    fecundity: Array
    catch_n: Array
    catch_weight: Array
    spawning_time: float = 0.0


def f_from_catch(catch: Array, numbers: Array, m: Array) -> Array:
    """The F per year that takes `catch` from the `numbers` of 1 January, cell by cell, by Baranov's equation."""
    share = ratio(catch, numbers, otherwise=0.0)
    one_fish = np.ones_like(share)
    excess = with_slope(lambda f: dynamics.catch_numbers(one_fish, f, f + m) - share)
    return solve_rising(excess, guess=share, upper=_LARGEST_F, tolerance=1e-10)


def mean_by_numbers(values: Array, numbers: Array) -> Array:
    """The mean over the first axis, weighted by `numbers`. Where there are no fish, it is the plain mean."""
    weights = np.where(numbers.sum(axis=0) > 0, numbers, 1.0)
    return ratio((values * weights).sum(axis=0), weights.sum(axis=0))


def merge(morphs: Morphs) -> dict[Role, Array]:
    """The tables by (year, age) of one stock with the same survivors, biomass, spawning output and catch.

    Notes
    -----
    With sums over the morphs, and t the time of spawning:

        M = -ln(sum of N exp(-M) / sum of N)
        F = -ln(sum of N exp(-F - M) / sum of N exp(-M))
        maturity = sum of N exp(-t Z) fecundity / (exp(-t Z) sum of N w)

    Weights are means by numbers. The past is exact. A forecast is not, since it keeps the recent mix of morphs at
    each age, whatever the F.
    """
    m, f = morphs.m[0], morphs.f[0]
    if len(morphs.n) > 1:
        m = -np.log(mean_by_numbers(np.exp(-morphs.m), morphs.n))
        f = np.abs(np.log(mean_by_numbers(np.exp(-morphs.f), dynamics.survivors(morphs.n, morphs.m))))
    time = morphs.spawning_time
    weight = mean_by_numbers(morphs.stock_weight, morphs.n)
    output = mean_by_numbers(dynamics.survivors(morphs.fecundity, time * (morphs.f + morphs.m)), morphs.n)
    return {
        Role.N: morphs.n.sum(axis=0),
        Role.F: f,
        Role.M: m,
        Role.STOCK_WT: weight,
        Role.MATURITY: ratio(output, dynamics.survivors(weight, time * (f + m)), otherwise=0.0),
        Role.PF: np.full_like(f, time),
        Role.PM: np.full_like(f, time),
        Role.CATCH_N: morphs.catch_n.sum(axis=0),
        Role.CATCH_WT: mean_by_numbers(morphs.catch_weight, morphs.catch_n),
    }


def with_maturity_as_proportion(tables: dict[Role, Array]) -> dict[Role, Array]:
    """Where spawning output is well above the weight, it becomes the weight, with a maturity of 1. SSB is kept."""
    maturity = tables[Role.MATURITY]
    excess = np.where(maturity > LARGEST_MATURITY, maturity, 1.0)
    return tables | {Role.MATURITY: maturity / excess, Role.STOCK_WT: tables[Role.STOCK_WT] * excess}
