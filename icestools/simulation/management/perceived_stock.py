"""The stock as the manager sees it when setting a quota."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Mask
from icestools.core.quotas import Quotas
from icestools.simulation.blocks import BLOCK_SIZE
from icestools.simulation.population import Population
from icestools.simulation.recruitment_timing import expected_recruits
from icestools.simulation.year_tables import YearTables

# A quota that needs a higher Fbar than this is taken as beyond the stock.
_LARGEST_F = 1000.0
# The error after a relative step this small is about 1e-9, and an intended F needs no more.
_F_TOLERANCE = 2e-4


class Forecast(NamedTuple):
    """Tonnes by simulation, for each year from the quota year on."""

    catches: list[Array]
    ssbs: list[Array]


@dataclass(frozen=True, eq=False)
class PerceivedStock:
    """What a harvest rule is given. Every array's last axis is the simulation; tonnes and thousands.

    An F that a method takes or returns is an Fbar: one number, or one for each simulation.

    Attributes
    ----------
    year
        The year of the quota.
    numbers : by (age, simulation)
        The estimate for its 1 January.
    last_quota
        NaN if there was none.
    current_numbers, current_f : by (age, simulation)
        The estimates for the year before.
    recruits
        The estimates of the year classes born so far, by the year in which they recruit, from the year before on.
    biology
        `biology(k)` gives the tables that the manager uses for `year` + k.
    selection : by (age, 1) or (age, simulation)
        F at an Fbar of 1.
    population
        The description of the stock.
    beyond_f
        The Fbar that is put on a quota that exceeds the stock.
    mean_recruits
        Those of the years after `recruits`. Without it they follow from the last of `recruits`.
    estimated_recruits : by (year, simulation)
        All that an assessment in the loop has estimated, the latest last.
    keeps_quota
        Where the last quota stays, because the assessment failed.
    """

    year: int
    numbers: Array
    last_quota: Array
    current_numbers: Array
    current_f: Array
    recruits: Sequence[Array]
    biology: Callable[[int], YearTables]
    selection: Array
    population: Population
    beyond_f: float
    mean_recruits: Array | None = None
    estimated_recruits: Array | None = None
    keeps_quota: Mask | None = None

    def copy(self) -> "PerceivedStock":
        """For a user's function, which may change its arrays in place."""
        return replace(
            self,
            numbers=self.numbers.copy(),
            last_quota=self.last_quota.copy(),
            current_numbers=self.current_numbers.copy(),
            current_f=self.current_f.copy(),
            recruits=[estimate.copy() for estimate in self.recruits],
            selection=self.selection.copy(),
        )

    @cached_property
    def ssb(self) -> Array:
        """SSB in the quota year; any fishing before spawning is taken as that of the year before."""
        return self.ssb_of(0, self.numbers, self.current_f)

    @property
    def tsb(self) -> Array:
        """Total biomass on 1 January of the quota year."""
        return dynamics.biomass(self.numbers, self.biology(0)["stock_weight"])

    def ssb_of(self, ahead: int, numbers: Array, f: Array | None) -> Array:
        """The SSB of these numbers under this F at age (None: no fishing), so many years after the quota year."""
        t = self.year + ahead - self.population.years.start
        return self.population.spawning_biomass(t, numbers, self.biology(ahead), f)

    def recruits_in(self, ahead: int) -> Array:
        """The recruits that the manager expects so many years after the quota year."""
        if self.mean_recruits is not None and ahead + 1 >= len(self.recruits):
            return self.mean_recruits
        return expected_recruits(self.recruits, ahead + 1)

    def catch_numbers(self, f: Array | float) -> Array:
        """The catch in numbers, by (age, simulation), that this Fbar would give."""
        f_at_age = f * self.selection
        return dynamics.catch_numbers(self.numbers, f_at_age, f_at_age + self.biology(0)["m"])

    def catch(self, f: Array | float) -> Array:
        """The catch that this Fbar would give."""
        return dynamics.biomass(self.catch_numbers(f), self.biology(0).catch_weight)

    def f_for(self, catch: Array | float, guess: Array | None = None) -> Array:
        """The Fbar that would give this catch."""
        tables = self.biology(0)
        # Counted in tonnes, the fish need no further weights.
        quotas = Quotas(
            numbers=self.numbers * tables.catch_weight,
            other_mortality=tables["m"],
            selection=self.selection[None],
            weighted_selection=self.selection[None],
            quota=np.atleast_2d(catch),
            largest=np.array([[_LARGEST_F]]),
        )
        f = quotas.multipliers(None if guess is None else guess[None], tolerance=_F_TOLERANCE, batch=BLOCK_SIZE)[0]
        return np.where(f >= _LARGEST_F, self.beyond_f, f)

    def forecast(self, f: Array | float, years: int) -> Forecast:
        """Catch and SSB in each of so many years at one Fbar."""
        numbers, f_at_age = self.numbers, f * self.selection
        forecast = Forecast(catches=[], ssbs=[])
        for ahead in range(years):
            tables = self.biology(ahead)
            z = f_at_age + tables["m"]
            forecast.catches.append(dynamics.biomass(dynamics.catch_numbers(numbers, f_at_age, z), tables.catch_weight))
            if ahead == 0 and not self.population.is_fished_before_spawning:
                forecast.ssbs.append(self.ssb)
            else:
                forecast.ssbs.append(self.ssb_of(ahead, numbers, f_at_age))
            if ahead + 1 < years:
                numbers = dynamics.next_numbers(numbers, z, self.recruits_in(ahead + 1), self.population.plus_group)
        return forecast

    def ssb_next(self, f: Array | float) -> Array:
        """SSB in the year after the quota year, if this Fbar is followed by no fishing."""
        z = f * self.selection + self.biology(0)["m"]
        numbers = dynamics.next_numbers(self.numbers, z, self.recruits_in(1), self.population.plus_group)
        return self.ssb_of(1, numbers, f=None)
