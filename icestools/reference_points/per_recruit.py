"""Yield and biomass per recruit as functions of F, and the F at which they meet a target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.prediction import Rates
from icestools.core.solve import solve_rising, with_slope
from icestools.errors import InputError

# Points are sought up to this Fbar. A yield that still rises there has no maximum.
LARGEST_F = 10.0
# It keeps the rounding noise of a flat tail from passing for a maximum.
_SLOPE_MARGIN = 1e-8


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves:
    """Fbar, and kg per recruit, by scenario. `multipliers`, `landings` and `discards` are by (fleet, scenario)."""

    multipliers: Array
    f: Array
    landings: Array
    discards: Array
    ssb: Array
    tsb: Array

    @property
    def total_landings(self) -> Array:
        """Of all fleets, by scenario. This is the yield."""
        total: Array = self.landings.sum(axis=0)
        return total

    @property
    def total_discards(self) -> Array:
        """Of all fleets, by scenario."""
        total: Array = self.discards.sum(axis=0)
        return total

    @property
    def total_catch(self) -> Array:
        """Landings and discards of all fleets, by scenario."""
        return self.total_landings + self.total_discards


@dataclass(frozen=True, eq=False, kw_only=True)
class PerRecruit:
    """The life of one recruit under constant rates.

    Parameters
    ----------
    rates
        Biology by (age, scenario) and the fishery by (fleet, age, scenario); weights in kg.
    ages, fbar_ages
        The ages of the rates, and those of Fbar.
    plus_group
        Whether the last age is a plus group.
    moved
        The places of the fleets that share the F multiplier. The others stay at 1.

    Notes
    -----
    N is 1 at the first age and falls by exp(-Z) a year; a plus group is divided by 1 - exp(-Z). Catch and SSB follow
    from N as in the forecast. The `at_` methods give multipliers, NaN where no Fbar up to LARGEST_F meets the target.
    """

    rates: Rates
    ages: range
    fbar_ages: range
    plus_group: bool
    moved: tuple[int, ...] = (0,)

    def __post_init__(self) -> None:
        if self.plus_group and not (self.rates.m[-1] > 0).all():
            raise InputError(
                "Expected M above 0 in the plus group, found 0: unfished, it would grow without end.\n"
                "Correct M, or set plus_group = false."
            )
        if not self._f_per_multiplier > 0:
            raise InputError(
                "Expected fishing at the Fbar ages by the fleets that the multiplier moves, found none.\n"
                "Check the selection and fbar."
            )

    def curves(self, multiplier: Array) -> Curves:
        """With a multiplier for each scenario."""
        return self._with_multipliers(np.where(self._is_moved, multiplier, 1.0))

    def unfished_ssb(self) -> float:
        """SSB per recruit in kg, with no fishing by any fleet."""
        return float(self._with_multipliers(np.zeros(self._is_moved.shape)).ssb[0])

    def at_ssb(self, ssb: Array) -> Array:
        """The multipliers that leave these SSBs per recruit, in kg."""
        excess = with_slope(lambda multiplier: ssb - self.curves(multiplier).ssb)
        found = solve_rising(excess, np.ones_like(ssb), LARGEST_F / self._f_per_multiplier)
        is_met = np.isclose(self.curves(found).ssb, ssb, rtol=1e-9, atol=0) & (ssb > 0)
        return np.where(is_met, found, np.nan)

    def at_replacement(self, survival: Array) -> Array:
        """The multipliers at which the stock replaces itself: SSB per recruit = 1 / `survival`.

        `survival` is recruits / SSB in thousands a tonne, the slope of a line through the stock-recruit plot.
        """
        return self.at_ssb(ratio(1, survival, 0.0))

    def at_slope(self, share: float) -> float:
        """The first multiplier at which the slope of the yield falls to this share of its slope at 0."""
        grid = np.concatenate([[0], np.geomspace(1e-3, LARGEST_F, 600)]) * (1 / self._f_per_multiplier)
        slopes = self._yield_slope(grid)
        passed = np.flatnonzero(slopes < (share - _SLOPE_MARGIN) * slopes[0])
        if not (slopes[0] > 0 and passed.size):
            return np.nan
        target = share * slopes[0]
        last_above = np.flatnonzero(slopes[: passed[0]] > target)[-1]
        return _root(lambda multiplier: target - self._yield_slope(multiplier), grid[last_above], grid[passed[0]])

    @cached_property
    def _is_moved(self) -> Mask:
        """By (fleet, 1)."""
        fleets = np.arange(len(self.rates.landings_selection))
        return np.isin(fleets, self.moved)[:, None]

    @cached_property
    def _f_per_multiplier(self) -> float:
        return float(self._with_multipliers(self._is_moved.astype(float)).f.mean())

    def _with_multipliers(self, multipliers: Array) -> Curves:
        rates = self.rates
        f = rates.fishing(multipliers)
        numbers = dynamics.numbers_per_recruit(f + rates.m, self.plus_group)
        landed, discarded = rates.catches(numbers, multipliers)
        landings, discards = rates.yields(landed, discarded)
        return Curves(
            multipliers=multipliers,
            f=dynamics.mean_f(f, self.ages, self.fbar_ages),
            landings=landings,
            discards=discards,
            ssb=rates.spawning_biomass(numbers, f),
            tsb=dynamics.biomass(numbers, rates.stock_weight),
        )

    def _yield_slope(self, multiplier: Array) -> Array:
        """By a central difference, whose step is small beside M even at a multiplier of 0."""
        lowest_m = min(float(self.rates.m.min()) or 0.1, 1)
        step = 1e-5 * lowest_m * (1 / self._f_per_multiplier) + 1e-5 * multiplier
        rise = self.curves(multiplier + step).total_landings - self.curves(multiplier - step).total_landings
        return rise / (2 * step)


def _root(rising: Callable[[Array], Array], low: float, high: float) -> float:
    width = high - low
    residual = with_slope(lambda share: rising(low + share * width), step=1e-3)
    return float(low + width * solve_rising(residual, np.array([0.5]), 1.0, tolerance=1e-8)[0])
