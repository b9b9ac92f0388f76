"""The equilibrium simulation: every target F for many years, on the same random series."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.recruitment import ParameterSets
from icestools.core.rules import hockey_stick
from icestools.reference_points.pools import BIOLOGY, FISHERY, Pools
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import autocorrelated
from icestools.simulation.recruitment_timing import SsbHistory, with_age_zero
from icestools.simulation.tables import Resampled, yearly_values

POOLED_YEARS = 50
# Each replicate runs at every target F, so few of them fill a block. A change alters what a seed gives.
REPLICATES_A_BLOCK = 100
QUANTITIES = ("recruitment", "ssb", "catch", "landings", "f")


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A stock to simulate to its stochastic equilibrium.

    Parameters
    ----------
    pools
        The past years of biology and of selection, from which each year draws one of each.
    sets
        The stock-recruit curves. The replicates cycle through them.
    rho : by set
        The autocorrelation of the log errors of recruitment.
    lag
        Recruits come from the SSB of so many years before.
    start_recruits
        The recruits, in thousands, of the equilibrium that each replicate starts from.
    years
        How many years to run. The last POOLED_YEARS are kept.
    trim
        The lowest and the highest log error of recruitment, in standard deviations.
    f_cv, f_phi
        The s.d. of the innovations of the log error on the advised F, and its autocorrelation.
    ssb_cv
        The s.d. of the log error on the SSB that the advice rule sees.
    trigger
        The SSB, in tonnes, below which the rule lowers F; 0 for none.
    spawns_under_last_f
        Whether the mortality before spawning is last year's, as in msy, and not the same year's.
    """

    pools: Pools
    sets: ParameterSets
    rho: Array
    lag: int
    start_recruits: float
    years: int
    trim: tuple[float, float]
    f_cv: float = 0.0
    f_phi: float = 0.0
    ssb_cv: float = 0.0
    trigger: float = 0.0
    spawns_under_last_f: bool = False


def simulate(model: Equilibrium, targets: Array, block: Block) -> dict[str, Array]:
    """Run a block of replicates at each of the `targets` for Fbar.

    Returns
    -------
    Each of QUANTITIES by (target F, pooled year, replicate), in thousands and tonnes.

    Notes
    -----
    The model is that of EqSim, in the R package msy. A replicate starts from the equilibrium at its target F.
    Each year draws its biology and selection, and then

        Fbar = target min(1, SSB exp(d) / trigger) exp(e)
        recruits = curve(SSB of `lag` years before) exp(r)

    with d independent normal errors, and e and r AR(1) series; r is clipped to `trim`. None is corrected for bias.
    """
    replicates = _Replicates(model, targets, block)
    kept = {name: np.empty((len(targets), POOLED_YEARS, block.size)) for name in QUANTITIES}
    first_pooled = model.years - POOLED_YEARS
    for t in range(model.lag, model.years):
        replicates.fish(t)
        replicates.spawn(t)
        if t >= first_pooled:
            for name, values in replicates.totals().items():
                kept[name][:, t - first_pooled] = values
        if t + 1 < model.years:
            replicates.survive(t)
    return kept


class _Replicates:
    """One block's stocks. Totals are by (target F, replicate), and values at age by (age, target F, replicate).

    As in EqSim, the years before year `lag` only hold the starting equilibrium.
    """

    def __init__(self, model: Equilibrium, targets: Array, block: Block) -> None:
        self._model = model
        self._targets = targets[:, None]
        rows = block.numbers % len(model.sets)
        self._sets = model.sets.take(rows)

        # Factors by (year, replicate), which every target F shares.
        recruit_z = autocorrelated(block.stream("recruitment").normal(model.years), model.rho[rows])
        self._recruit_errors = np.exp(self._sets.cv * np.clip(recruit_z, *model.trim))
        advice_z = autocorrelated(block.stream("advice").normal(model.years), model.f_phi)
        self._advice_errors = np.exp(model.f_cv / np.sqrt(1 - model.f_phi**2) * advice_z)
        self._ssb_errors = np.exp(model.ssb_cv * block.stream("ssb").normal(model.years))

        biology = {name: Resampled(getattr(model.pools, name), "biology years") for name in BIOLOGY}
        fishery = {name: Resampled(getattr(model.pools, name), "selection years") for name in FISHERY}
        self._draws = yearly_values(biology | fishery, block)
        self._tables = self._draw_tables()

        self._fbar = self._targets
        self._f = self._fbar * self._tables["selection"]
        self._last_f, self._last_m = self._f, self._tables["m"]
        per_recruit = dynamics.numbers_per_recruit(self._f + self._tables["m"], model.pools.plus_group)
        self._numbers = model.start_recruits * per_recruit
        self._ssb = self._ssb_of(self._numbers)
        self._history = SsbHistory(model.lag, stand_in=self._ssb)

    def fish(self, t: int) -> None:
        """Set the year's F: the target with its error, lowered where the SSB seems to be below the trigger."""
        self._fbar = self._targets * self._advice_errors[t]
        if self._model.trigger:
            # The advice cannot wait for this year's F, so its SSB is that under last year's.
            self._ssb = self._ssb_of(self._numbers)
            self._fbar = hockey_stick(self._ssb * self._ssb_errors[t], self._fbar, self._model.trigger)
        self._f = self._fbar * self._tables["selection"]

    def spawn(self, t: int) -> None:
        """Find the year's SSB. At a lag of 0, its recruits enter at once."""
        model = self._model
        if model.lag == 0 and t > 0:
            self._numbers = with_age_zero(self._numbers, partial(self._recruits_of, t))
        has_ssb_of_advice = model.trigger and model.lag > 0 and not model.pools.pf.any()
        if not has_ssb_of_advice:
            self._ssb = self._ssb_of(self._numbers)
        if model.lag > 0:
            self._history.add(t, self._ssb)
            self._history.forget_parents_of(t)

    def totals(self) -> dict[str, Array]:
        """The year's QUANTITIES."""
        tables = self._tables
        caught = dynamics.catch_numbers(self._numbers, self._f, self._f + tables["m"])
        return {
            "recruitment": self._numbers[0],
            "ssb": self._ssb,
            "catch": dynamics.biomass(caught, tables["catch_weight"]),
            "landings": dynamics.biomass(caught, tables["landed_share"] * tables["landings_weight"]),
            "f": self._fbar,
        }

    def survive(self, t: int) -> None:
        """Go on to 1 January of the next year, and draw its tables."""
        recruits = self._recruits(t + 1, self._history.parents_of(t + 1)) if self._model.lag > 0 else 0.0
        z = self._f + self._tables["m"]
        self._numbers = dynamics.next_numbers(self._numbers, z, recruits, self._model.pools.plus_group)
        self._last_f, self._last_m = self._f, self._tables["m"]
        self._tables = self._draw_tables()

    def _draw_tables(self) -> Mapping[str, Array]:
        return {name: values[:, None] for name, values in next(self._draws).items()}

    def _recruits(self, t: int, ssb: Array) -> Array:
        recruits: Array = self._sets.median(ssb) * self._recruit_errors[t]
        return recruits

    def _recruits_of(self, t: int, spawners: Array) -> Array:
        return self._recruits(t, self._ssb_of(spawners))

    def _ssb_of(self, numbers: Array) -> Array:
        """At spawning, under the latest F, or with msy's timing under last year's F and M."""
        pools, tables = self._model.pools, self._tables
        weight, maturity = tables["stock_weight"], tables["maturity"]
        if not (pools.pf.any() or pools.pm.any()):
            return dynamics.mature_biomass(numbers, weight, maturity)
        pf, pm = pools.pf[:, None, None], pools.pm[:, None, None]
        f, m = (self._last_f, self._last_m) if self._model.spawns_under_last_f else (self._f, tables["m"])
        return dynamics.ssb_at_spawning(numbers, weight, maturity, f=f, m=m, pf=pf, pm=pm)
