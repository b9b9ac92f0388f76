"""The size of a stock, as the scales that a user's numbers are checked against."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import dynamics, scale
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.core.recruitment import ParameterSets
from icestools.core.scale import Scale
from icestools.core.stock import Role
from icestools.core.targets import Target

# Older fish say little about the size of their year class, since today's mortality need not have held.
_YOUNG_AGES = 4
# The pairs that should be like the present stock.
_RECENT_PAIRS = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class StockScale:
    """What is known of a stock's size, in thousands and tonnes. `inputs` hold none of the user's own numbers."""

    inputs: Prediction
    aligned: Aligned | None = None
    history: History | None = None
    pairs: Pairs | None = None

    @cached_property
    def ssb(self) -> Scale:
        """For biomass points, triggers and SSB targets."""
        return scale.ssb_scale(self._ssbs)

    @cached_property
    def f(self) -> Scale:
        """For an Fbar."""
        return scale.f_scale([*self._past("f"), self._fbar()])

    def multiplier(self, fleets: tuple[int, ...] = (0,)) -> Scale:
        """For a multiplier of these fleets' F."""
        return scale.multiplier_scale(self._fbar(fleets))

    def catch(self, fleets: tuple[int, ...] = (), *, only_landings: bool = False) -> Scale:
        """For a quota of these fleets, by default of all."""
        rates = self.inputs.rates(self.inputs.first_year)
        status_quo = np.ones((len(self.inputs.fleets), 1))
        tonnes = rates.yields(*rates.catches(self._numbers, status_quo))
        by_fleet = tonnes.landings if only_landings else tonnes.landings + tonnes.discards
        biomass = np.nanmax([0, *self._past("tsb"), *dynamics.biomass(self._numbers, rates.stock_weight)])
        chosen = by_fleet[list(fleets)] if fleets else by_fleet
        return scale.catch_scale(catch=float(chosen.sum()), biomass=float(biomass))

    def of_target(self, target: Target) -> Scale:
        """The scale of whatever the target aims at."""
        if target.is_quota:
            return self.catch(target.fleets, only_landings=target.kind == "landings")
        if target.kind == "fmult":
            return self.multiplier(target.moved)
        return self.f if target.kind == "fbar" else self.ssb

    @cached_property
    def recruits(self) -> Scale:
        """For numbers at the youngest age."""
        return self.numbers(self.inputs.ages.start)

    def numbers(self, age: int) -> Scale:
        """For numbers at an age. Without a series, the young fish show what their year classes come to at that age."""
        place = self.inputs.ages.index(age)
        what = f"the stock's numbers at age {age}" if place else "the stock's recruits"
        seen: list[float] = []
        if self.aligned:
            seen = self.aligned.values(Role.N, self.aligned.stock.need(Role.N).years)[:, place].tolist()
        elif self.pairs and not place:
            seen = self.pairs.recruits.tolist()
        if scale.is_series(seen):
            return scale.numbers_scale(seen, what)
        z = self._f_at_age() + self.inputs.m[0]
        # A plus group holds several year classes, but only the order of size matters.
        survival = dynamics.numbers_per_recruit(z, plus_group=False)
        implied = (self.inputs.numbers / survival)[:_YOUNG_AGES] * survival[place]
        seen += [*implied, self.inputs.numbers[place]]
        return scale.numbers_scale(seen, what, factor=scale.YEAR_CLASS_BEYOND_FEW)

    def check_pairs(self, pairs: Pairs) -> bool:
        """Whether stock-recruit pairs from elsewhere are in the stock's units. If not, warn."""
        if not pairs.years:
            return True
        ssb, recruits = (float(np.median(series[-_RECENT_PAIRS:])) for series in (pairs.ssb, pairs.recruits))
        self.ssb.check({f"stock_recruit: the recent SSB of {pairs.source}": ssb})
        self.recruits.check({f"stock_recruit: the recent recruitment of {pairs.source}": recruits})
        return self.ssb.fits(ssb) and self.recruits.fits(recruits)

    def check_curves(self, sets: ParameterSets, name: str) -> None:
        """Warn of stock-recruit curves in other units than this stock."""
        check_curves(sets, name, ssb=self._ssbs, recruits=self.recruits)

    @cached_property
    def _numbers(self) -> Array:
        """By (age, 1), with none where they are unknown."""
        return np.nan_to_num(self.inputs.numbers)[:, None]

    @cached_property
    def _ssbs(self) -> Array:
        rates = self.inputs.rates(self.inputs.first_year)
        present = rates.spawning_biomass(self._numbers, self._f_at_age()[:, None])
        past = self._past("ssb") or (self.pairs.ssb.tolist() if self.pairs else [])
        return np.append(past, present)

    def _past(self, key: str) -> list[float]:
        return self.history.series[key].tolist() if self.history and key in self.history.series else []

    def _f_at_age(self, fleets: tuple[int, ...] = ()) -> Array:
        chosen = [self.inputs.fleets[place] for place in fleets] or self.inputs.fleets
        total: Array = np.sum([fleet.selection[0] for fleet in chosen], axis=0)
        return total

    def _fbar(self, fleets: tuple[int, ...] = ()) -> float:
        return float(dynamics.mean_f(self._f_at_age(fleets), self.inputs.ages, self.inputs.fbar_ages))


def check_curves(sets: ParameterSets, name: str, *, ssb: Array, recruits: Scale) -> None:
    """Warn of curves whose break, or whose recruitment at the median of the stock's `ssb` (tonnes), is out of scale."""
    known = ssb[ssb > 0]
    if not known.size:
        return
    # A Ricker curve in other units can underflow to 0, which would pass.
    at_usual_ssb = max(float(np.median(sets.median(np.full(len(sets), np.median(known))))), np.finfo(float).tiny)
    recruits.check({f"the recruitment that {name} gives": at_usual_ssb})
    breaks = sets.b[np.array(sets.names) == "segreg"]
    if breaks.size:
        scale.ssb_scale(known).check({f"the break of {name}": float(np.median(breaks))})
