"""One scenario carried through all simulations, and summed up."""

import math

import numpy as np

from icestools.core import bounds, dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.core.statistics import PERCENTILES, describe, share_of
from icestools.forecast.projection import Projection, Projector
from icestools.forecast.stochastic.draws import Draws
from icestools.forecast.totals import FisheryTotals, Medians, fishery_totals

# Those of the fans, between the limits of a 95% interval.
_PERCENTILES = (2.5, *PERCENTILES, 97.5)
_RISK_POINTS = ("blim", "bpa")
# Keeps a product like 0.29 x 100 from falling just short of its whole number.
_ROUNDING = 1e-9


class SimulatedProjector(Projector):
    """A `Projector` whose last axis is the simulation, and which takes one scenario at a time.

    `points` are reference points in tonnes; the statistics have the share of simulations below Blim and Bpa.
    """

    runs_side_by_side = False

    def __init__(
        self, inputs: Prediction, years: range, draws: Draws, *, points: dict[str, float], ssb_sd: float | None = None
    ) -> None:
        super().__init__(inputs, years, ssb_sd)
        self.draws = draws
        self.points = points
        self.rates = list(draws.rates)
        self.starting_numbers = draws.numbers
        self.simulations = draws.numbers.shape[-1]

    def next_numbers(self, t: int, numbers: Array, multipliers: Array) -> Array:
        """The survivors of year `t` with their errors, one age older, and the next year's recruits."""
        draws, rates = self.draws, self.draws.survival_rates[t]
        z = rates.fishing(multipliers) + rates.m
        return dynamics.next_numbers(numbers, z, draws.recruits[t], self.inputs.plus_group) * draws.survival_errors[t]

    def central(self, values: Array) -> Array:
        """The median over the simulations."""
        return _median(values)

    def ssb_at_risk(self, ssb: Array, risk: float) -> Array:
        """The highest simulated SSB with no more than the share `risk` of the simulations below it."""
        if self.simulations == 1:
            return super().ssb_at_risk(ssb, risk)
        below = min(math.floor(risk * self.simulations + _ROUNDING), self.simulations - 1)
        return np.sort(ssb)[below : below + 1]

    def risk(self, projection: Projection, blim: float) -> Array | None:
        """The share of the simulations below Blim, by (year, scenario)."""
        if self.simulations == 1:
            return super().risk(projection, blim)
        assert isinstance(projection, Medians)
        return projection.statistics["ssb"]["p_below_blim"]

    def report(self, multipliers: Array) -> Medians:
        """The medians and statistics of one scenario."""
        simulated = self.project(multipliers)
        fishery = fishery_totals(self.inputs, simulated)
        whole = _median_totals(fishery)
        if len(self.inputs.fleets) == 1 and self.inputs.fleets[0].fbar_ages == self.inputs.fbar_ages:
            fleets = [whole]
        else:
            places = range(len(self.inputs.fleets))
            fleets = [_median_totals(fishery_totals(self.inputs, simulated, place)) for place in places]
        f_landings = _median(simulated.f_landings)

        def by_fleet(name: str) -> Array:
            return np.stack([getattr(fleet, name) for fleet in fleets], axis=1)

        return Medians(
            years=self.years,
            multipliers=by_fleet("multiplier"),
            numbers=_median(simulated.numbers),
            ssb=_median(simulated.ssb),
            tsb=_median(simulated.tsb),
            landings=by_fleet("landings"),
            discards=by_fleet("discards"),
            f_landings=f_landings,
            f_discards=by_fleet("f") - f_landings,
            landings_n=by_fleet("landings_n"),
            discards_n=by_fleet("discards_n"),
            totals={None: whole, **dict(enumerate(fleets))},
            statistics=self._statistics(simulated, fishery),
        )

    def _statistics(self, simulated: Projection, fishery: FisheryTotals) -> dict[str, dict[str, Array]]:
        quantities = {
            "recruitment": simulated.recruits,
            "ssb": simulated.ssb,
            "tsb": simulated.tsb,
            "f": fishery.fbar,
            "f_landings": fishery.fbar_landings,
            "catch": fishery.catch,
            "landings": fishery.landings,
            "discards": fishery.discards,
        }
        statistics = {quantity: describe(values[:, None], _PERCENTILES) for quantity, values in quantities.items()}
        for point in _RISK_POINTS:
            if point in self.points:
                is_below = bounds.below(simulated.ssb[:, None], self.points[point])
                statistics["ssb"][f"p_below_{point}"] = share_of(is_below)
        return statistics


def _median(values: Array) -> Array:
    """Over the last axis, which stays."""
    median: Array = np.median(values, axis=-1, keepdims=True)
    return median


def _median_totals(simulated: FisheryTotals) -> FisheryTotals:
    """Discards and their F are differences of medians, so that the parts add up, as with SAM's `splitLD`."""
    fbar, fbar_landings = _median(simulated.fbar), _median(simulated.fbar_landings)
    catch, landings = _median(simulated.catch), _median(simulated.landings)
    return FisheryTotals(
        multiplier=_median(simulated.multiplier),
        fbar=fbar,
        fbar_landings=fbar_landings,
        fbar_discards=fbar - fbar_landings,
        catch=catch,
        landings=landings,
        discards=catch - landings,
        f=_median(simulated.f),
        landings_n=_median(simulated.landings_n),
        discards_n=_median(simulated.discards_n),
    )
