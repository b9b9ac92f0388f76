"""Yield and biomass per recruit, and the reference points that follow from them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.history import Pairs
from icestools.core.prediction import Prediction, Rates
from icestools.core.solve import solve_rising, with_slope
from icestools.errors import InputError

# Points are sought up to this Fbar. A yield that still rises there has no maximum.
LARGEST_F = 10.0
SURVIVAL_PERCENTILES = {"Flow": 10, "Fmed": 50, "Fhigh": 90}


@dataclass(frozen=True, eq=False)
class Curves:
    """Kg per recruit, by scenario; `multipliers`, `landings` and `discards` by (fleet, scenario)."""

    multipliers: Array
    f: Array
    landings: Array
    discards: Array
    ssb: Array
    tsb: Array


@dataclass(frozen=True, eq=False)
class PerRecruit:
    """The `moved` fleets share a multiplier, and the others stay at 1. Points are given as that multiplier,
    NaN where they are not defined. `rates` may vary by scenario.
    """

    inputs: Prediction
    rates: Rates
    moved: tuple[int, ...] = (0,)

    def __post_init__(self) -> None:
        if self.inputs.plus_group and not (self.rates.m[-1] > 0).all():
            raise InputError(
                "Expected M above 0 in the plus group, found 0: unfished, it would grow without end.\n"
                "Correct M, or set plus_group = false."
            )
        if not self._f_per_multiplier() > 0:
            raise InputError(
                "Expected fishing at the Fbar ages by the fleets that the multiplier moves, found none.\n"
                "Check the selection and fbar."
            )

    def _is_moved(self) -> Array:
        return np.isin(range(len(self.inputs.fleets)), self.moved).astype(float)[:, None]

    def _f_per_multiplier(self) -> float:
        return float(self._at(self._is_moved()).f.mean())

    def curves(self, multiplier: Array) -> Curves:
        return self._at(np.where(self._is_moved() > 0, multiplier, 1.0))

    def _at(self, multipliers: Array) -> Curves:
        rates, inputs = self.rates, self.inputs
        f = rates.fishing(multipliers)
        numbers = dynamics.numbers_per_recruit(f + rates.m, inputs.plus_group)
        landings, discards = rates.yields(*rates.catches(numbers, multipliers))
        ssb, tsb = rates.spawning_biomass(numbers, f), dynamics.biomass(numbers, rates.stock_weight)
        return Curves(multipliers, dynamics.mean_f(f, inputs.ages, inputs.fbar_ages), landings, discards, ssb, tsb)

    def unfished_ssb(self) -> float:
        return float(self._at(0 * self._is_moved()).ssb[0])

    def at_ssb(self, ssb: Array) -> Array:
        """The multipliers that leave this much SSB per recruit."""
        residual = with_slope(lambda k: ssb - self.curves(k).ssb)
        found = solve_rising(residual, np.ones_like(ssb), LARGEST_F / self._f_per_multiplier())
        return np.where(np.isclose(self.curves(found).ssb, ssb, rtol=1e-9, atol=0) & (ssb > 0), found, np.nan)

    def at_slope(self, share: float) -> float:
        """The first multiplier at which the slope of the landings falls to this share of that at 0."""
        unit = 1 / self._f_per_multiplier()

        def slope(k: Array) -> Array:
            step = 1e-5 * min(float(self.rates.m.min()) or 0.1, 1) * unit + 1e-5 * k
            above, below = (self.curves(k + sign * step).landings.sum(axis=0) for sign in (1, -1))
            change: Array = (above - below) / (2 * step)
            return change

        scan = np.concatenate([[0], np.geomspace(1e-3, LARGEST_F, 600)]) * unit
        slopes = slope(scan)
        # The margin keeps the rounding noise of a flat tail from passing for a maximum.
        passed = np.flatnonzero(slopes < (share - 1e-8) * slopes[0])
        if not (slopes[0] > 0 and passed.size):
            return np.nan
        start = scan[np.flatnonzero(slopes[: passed[0]] > share * slopes[0])[-1]]
        return _root(lambda k: share * slopes[0] - slope(k), start, scan[passed[0]])

    def points(self, percentages: tuple[float, ...], pairs: Pairs | None) -> dict[str, float]:
        found = {"F0.1": self.at_slope(0.1), "Fmax": self.at_slope(0.0)}
        targets = {f"F{percent:g}%SPR": self.unfished_ssb() * percent / 100 for percent in percentages}
        if pairs and pairs.years:
            survival = np.percentile(pairs.recruits / pairs.ssb, list(SURVIVAL_PERCENTILES.values()))
            targets |= dict(zip(SURVIVAL_PERCENTILES, 1 / survival, strict=True))
        return found | dict(zip(targets, self.at_ssb(np.array(list(targets.values()))).tolist(), strict=True))


def _root(function: Callable[[Array], Array], low: float, high: float) -> float:
    width = high - low
    residual = with_slope(lambda x: function(low + x * width), step=1e-3)
    return float(low + width * solve_rising(residual, np.array([0.5]), 1.0, tolerance=1e-8)[0])
