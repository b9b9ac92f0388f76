"""A stock carried from year to year under known F multipliers."""

import math
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class Projection:
    """The stock and the catches of every scenario.

    Attributes
    ----------
    multipliers
        The F multipliers, by (year, fleet, scenario).
    numbers
        Thousands on 1 January, by (year, age, scenario).
    ssb, tsb
        Tonnes by (year, scenario): SSB at spawning time, total biomass on 1 January.
    landings, discards
        Tonnes by (year, fleet, scenario).
    f_landings, f_discards
        Partial F per year, by (year, fleet, age, scenario).
    landings_n, discards_n
        Thousands by (year, fleet, age, scenario).
    """

    years: range
    multipliers: Array
    numbers: Array
    ssb: Array
    tsb: Array
    landings: Array
    discards: Array
    f_landings: Array
    f_discards: Array
    landings_n: Array
    discards_n: Array

    @property
    def recruits(self) -> Array:
        """Thousands at the youngest age, by (year, scenario)."""
        return self.numbers[:, 0]


class Projector:
    """The steps of a projection of `inputs` over `years`.

    `t` counts years from 0. Numbers are thousands by (age, scenario), and a year's multipliers are by
    (fleet, scenario). `ssb_sd` is a stated s.d. of log SSB, from which alone a projection without simulations can tell
    a risk.

    The solver and the advice rule know a projection only by this class. `stochastic.projector` has the kind whose last
    axis is the simulation.
    """

    simulations = 1
    # Whether several scenarios can share the last axis.
    runs_side_by_side = True

    def __init__(self, inputs: Prediction, years: range, ssb_sd: float | None = None) -> None:
        self.ssb_sd = ssb_sd
        self.inputs = inputs
        self.years = years
        self.rates = [inputs.rates(year) for year in years]
        self._next_recruits = [inputs.recruitment(year) for year in years[1:]]
        self.starting_numbers = inputs.starting_numbers()[:, None]

    def next_numbers(self, t: int, numbers: Array, multipliers: Array) -> Array:
        """The survivors of year `t`, one age older, and the next year's recruits."""
        z = self.rates[t].fishing(multipliers) + self.rates[t].m
        return dynamics.next_numbers(numbers, z, self._next_recruits[t], self.inputs.plus_group)

    def ssb(self, t: int, numbers: Array, multipliers: Array) -> Array:
        """SSB in tonnes at the spawning of year `t`, by scenario."""
        return self.rates[t].spawning_biomass(numbers, self.rates[t].fishing(multipliers))

    def fbar(self, t: int, multipliers: Array, fleets: tuple[int, ...]) -> Array:
        """Fbar by scenario: of one fleet over its own ages; of several, or all if none is named, over the stock's."""
        inputs = self.inputs
        ages = inputs.fleets[fleets[0]].fbar_ages if len(fleets) == 1 else inputs.fbar_ages
        if fleets:
            is_counted = np.isin(range(len(inputs.fleets)), fleets)
            multipliers = np.where(is_counted[:, None], multipliers, 0.0)
        return dynamics.mean_f(self.rates[t].fishing(multipliers), inputs.ages, ages)

    def central(self, values: Array) -> Array:
        """The figure of each scenario that a target is to meet, with the axes of `values`."""
        return values

    def ssb_at_risk(self, ssb: Array, risk: float) -> Array:
        """By scenario, the tonnes that SSB falls below with probability `risk`: SSB exp(z sd), with P(Z < z) = risk."""
        from statistics import NormalDist

        if self.ssb_sd is None:
            raise InputError(
                f"Target 'risk={risk:g}': expected a forecast in which SSB is uncertain, found one without noise.\n"
                "State the s.d. of log SSB with --ssb-sd, or simulate from an assessment that has a covariance."
            )
        return ssb * math.exp(NormalDist().inv_cdf(risk) * self.ssb_sd)

    def risk(self, projection: Projection, blim: float) -> Array | None:
        """P(SSB < Blim) = P(Z < ln(Blim / SSB) / sd), by (year, scenario); None without an `ssb_sd`.

        SSB is taken as lognormal, with its projected value as the median.
        """
        if self.ssb_sd is None:
            return None
        from statistics import NormalDist

        normal = NormalDist(math.log(blim), self.ssb_sd)
        risks = [1 - normal.cdf(math.log(tonnes)) if tonnes > 0 else 1.0 for tonnes in projection.ssb.flat]
        return np.reshape(risks, projection.ssb.shape)

    def report(self, multipliers: Array) -> Projection:
        """What the tables show of the projection under these multipliers, with one column a scenario."""
        return self.project(multipliers)

    def project(self, multipliers: Array) -> Projection:
        """Project the stock.

        Parameters
        ----------
        multipliers
            The factors k on each fleet's selection, by (year, fleet, scenario).

        Notes
        -----
        With partial F at age of landings l and discards d::

            F = sum over fleets of k (l + d)        Z = F + M        D = N (1 - exp(-Z)) / Z
            landings = sum over ages of D k l w_land        discards = sum over ages of D k d w_disc
            SSB = sum over ages of N exp(-pf F - pm M) maturity w_stock
            N[age + 1, year + 1] = N exp(-Z)

        A plus group also keeps its own survivors. These are the equations of MFDP and FLash.
        """
        numbers = [self.starting_numbers * np.ones(multipliers.shape[-1])]
        for t in range(len(self.years) - 1):
            numbers.append(self.next_numbers(t, numbers[t], multipliers[t]))
        by_year = list(zip(self.rates, numbers, multipliers, strict=True))
        catches = [rates.catches(n, k) for rates, n, k in by_year]
        yields = [rates.yields(*caught) for rates, caught in zip(self.rates, catches, strict=True)]
        return Projection(
            years=self.years,
            multipliers=multipliers,
            numbers=np.array(numbers),
            ssb=np.array([self.ssb(t, n, multipliers[t]) for t, n in enumerate(numbers)]),
            tsb=np.array([dynamics.biomass(n, rates.stock_weight) for rates, n, _ in by_year]),
            landings=np.array([weight.landings for weight in yields]),
            discards=np.array([weight.discards for weight in yields]),
            f_landings=np.array([rates.landings_selection * k[:, None] for rates, _, k in by_year]),
            f_discards=np.array([rates.discards_selection * k[:, None] for rates, _, k in by_year]),
            landings_n=np.array([caught.landings for caught in catches]),
            discards_n=np.array([caught.discards for caught in catches]),
        )
