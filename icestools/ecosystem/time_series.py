"""A simulation in brief: biomass by step, and who ate what by year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import MONTHS_A_YEAR
from icestools.ecosystem.state import BIOMASS, State
from icestools.errors import InputError, warn

# As a share of what a fleet caught in a step; a smaller shortfall gets no warning.
_NOTABLE_SHORTFALL = 0.01

OVERFLOW_ADVICE = (
    "Look for a value of the initial fish, recruits, growth or consumption that is 0 or in the wrong units."
)


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """Totals over all areas, ages and lengths, in the model's unit of biomass.

    `biomass` is by (time, stock), after the step and before any ageing or transition. `consumption` is by
    (year of `years`, (predator or fleet, prey) of `pairs`), summed over the simulated steps of the year.
    """

    biomass: Array
    years: list[int]
    pairs: list[tuple[str, str]]
    consumption: Array


class TimeSeriesObserver:
    """An observer of the first parameter set. It stops at an overflow, and warns of a fleet that falls short."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._biomass: list[list[float]] = []
        self._eaten_by_year: dict[int, Array] = {}
        self._fleets_warned_of: set[str] = set()

    def __call__(self) -> None:
        state = self._state
        biomass = {name: float(fish[BIOMASS, 0].sum()) for name, fish in state.fish.items()}
        eaten = self._biomass_eaten()
        self._require_finite(biomass)
        self._warn_of_shortfalls(eaten)
        self._biomass.append(list(biomass.values()))
        self._eaten_by_year[state.year] = self._eaten_by_year.get(state.year, 0) + np.array(list(eaten.values()))

    def series(self) -> TimeSeries:
        """The totals of the steps so far."""
        return TimeSeries(
            biomass=np.array(self._biomass),
            years=list(self._eaten_by_year),
            pairs=self._state.consumption.pairs,
            consumption=np.array(list(self._eaten_by_year.values())),
        )

    @property
    def _now(self) -> str:
        return f"step {self._state.step} of {self._state.year}"

    def _biomass_eaten(self) -> dict[tuple[str, str], float]:
        """By (predator, prey): the sum of search rate x suitability x the biomass that the cap leaves available."""
        consumption = self._state.consumption
        available = {prey: each[0] * consumption.cap_factor[prey][0] for prey, each in consumption.biomass.items()}
        return {
            (predator, prey): float(np.vdot(consumption.search_rate[predator][0].dot(suitability[0]), available[prey]))
            for predator, preys in consumption.suitability.items()
            for prey, suitability in preys.items()
        }

    def _require_finite(self, biomass: dict[str, float]) -> None:
        for name, total in biomass.items():
            if not np.isfinite(total):
                raise InputError(
                    f"Expected a finite biomass of {name}, found an overflow or a division by 0 in {self._now}.\n"
                    f"{OVERFLOW_ADVICE}"
                )

    def _warn_of_shortfalls(self, eaten: dict[tuple[str, str], float]) -> None:
        consumption = self._state.consumption
        if not consumption.falls_short():
            return
        for fleet in self._state.model.fleets:
            if fleet.name in self._fleets_warned_of:
                continue
            caught = sum(eaten[fleet.name, prey] for prey in consumption.suitability[fleet.name])
            if consumption.predator_overconsumption(fleet.name)[0].sum() > _NOTABLE_SHORTFALL * caught:
                self._fleets_warned_of.add(fleet.name)
                warn(
                    f"{fleet.name} cannot take its whole catch, first in {self._now}: there are too few suitable fish."
                )


class YearlySummary(NamedTuple):
    """The mean, the extremes and the last of a yearly series."""

    mean: float
    lowest: float
    highest: float
    last: float


def summarise_years(by_year: Array) -> YearlySummary:
    """Every year counts alike, even one of which only some steps were simulated."""
    return YearlySummary(mean=by_year.mean(), lowest=by_year.min(), highest=by_year.max(), last=by_year[-1])


def last_steps(times: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """The last (year, step) of each year, among rising `times`."""
    return list(dict(times).items())


def decimal_years(times: Sequence[tuple[int, int]], months: Sequence[float]) -> Array:
    """The end of each (year, step), as in 1990.25. `months` is the length of each step of a year."""
    ends = np.cumsum(months) / MONTHS_A_YEAR
    return np.array([year + ends[step - 1] for year, step in times])
