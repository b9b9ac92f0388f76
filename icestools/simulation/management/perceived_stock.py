"""The stock as the manager sees it when setting a quota."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.quotas import Quotas
from icestools.simulation.blocks import BLOCK_SIZE
from icestools.simulation.fishery import weights_per_fish
from icestools.simulation.population import Population
from icestools.simulation.year_tables import YearTables

# A quota that needs more than this is taken as beyond the stock.
_LARGEST_LEVEL = np.array([[1000.0]])
# The error after a step this small is about 1e-9, and an intended F needs no more.
_LAST_STEP = 2e-4


def catch_weight(tables: Mapping[str, Array]) -> Array:
    """The mean weight of a fish caught, landed or not, by (age, simulation)."""
    landed, *discarded = weights_per_fish(tables)
    weight: Array = (landed + discarded[0] if discarded else landed)[0]
    return weight


@dataclass(frozen=True, eq=False)
class PerceivedStock:
    """What a rule is given. Every array's last axis is the simulation; tonnes and thousands.

    `year` is the year of the quota, and `numbers` the estimate by age for its 1 January. `last_quota` is
    NaN if there was none. The other fields serve the methods: `current_numbers` and `current_f` are the
    estimates for the year before, `biology(k)` gives the tables of `year` + k, `recruits` the estimates
    from the year before on, and `beyond_f` is the F put on a quota that exceeds the stock.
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

    def copy(self) -> "PerceivedStock":
        """For a user's function, which may change its arrays in place."""
        names = ("numbers", "last_quota", "current_numbers", "current_f", "selection")
        arrays: dict[str, Any] = {name: np.copy(getattr(self, name)) for name in names}
        return replace(self, recruits=[np.copy(each) for each in self.recruits], **arrays)

    def ssb_of(self, ahead: int, numbers: Array, f: Array | None) -> Array:
        t = self.year + ahead - self.population.years.start
        return self.population.spawning_biomass(t, numbers, self.biology(ahead), f)

    @cached_property
    def ssb(self) -> Array:
        """SSB in the quota year; any fishing before spawning is taken as that of the year before."""
        return self.ssb_of(0, self.numbers, self.current_f)

    @property
    def tsb(self) -> Array:
        return dynamics.biomass(self.numbers, self.biology(0)["stock_weight"])

    def recruits_in(self, ahead: int) -> Array:
        return recruits_ahead(self.recruits, ahead + 1)

    def catch_numbers(self, f: Array | float) -> Array:
        at_age = f * self.selection
        return dynamics.catch_numbers(self.numbers, at_age, at_age + self.biology(0)["m"])

    def catch(self, f: Array | float) -> Array:
        """The catch that this Fbar would give."""
        return dynamics.biomass(self.catch_numbers(f), catch_weight(self.biology(0)))

    def f_for(self, catch: Array | float, guess: Array | None = None) -> Array:
        """The Fbar that would give this catch."""
        tables, selection = self.biology(0), self.selection[None]
        # Counted in tonnes, the fish need no table of weights for each simulation.
        tonnes = self.numbers * catch_weight(tables)
        quotas = Quotas(tonnes, tables["m"], selection, selection, np.atleast_2d(catch), _LARGEST_LEVEL)
        f = quotas.multipliers(None if guess is None else guess[None], _LAST_STEP, BLOCK_SIZE)[0]
        return np.where(f >= _LARGEST_LEVEL[0], self.beyond_f, f)

    def forecast(self, f: Array | float, years: int) -> tuple[list[Array], list[Array]]:
        """Catch and SSB in each of so many years at one Fbar."""
        numbers, at_age, catches, ssbs = self.numbers, f * self.selection, [], []
        for ahead in range(years):
            tables = self.biology(ahead)
            z = at_age + tables["m"]
            is_known = ahead == 0 and not self.population.is_fished_before_spawning
            ssbs.append(self.ssb if is_known else self.ssb_of(ahead, numbers, at_age))
            catches.append(dynamics.biomass(dynamics.catch_numbers(numbers, at_age, z), catch_weight(tables)))
            if ahead + 1 < years:
                numbers = dynamics.next_numbers(numbers, z, self.recruits_in(ahead + 1), self.population.plus_group)
        return catches, ssbs

    def ssb_next(self, f: Array | float) -> Array:
        """SSB in the year after the quota year, if this Fbar is followed by no fishing."""
        z = f * self.selection + self.biology(0)["m"]
        return self.ssb_of(
            1, dynamics.next_numbers(self.numbers, z, self.recruits_in(1), self.population.plus_group), None
        )


def recruits_ahead(estimates: Sequence[Array], place: int) -> Array:
    """Year classes not yet born are taken as the geometric mean of the last three estimates."""
    if place < len(estimates):
        return estimates[place]
    mean: Array = np.prod(np.broadcast_arrays(*estimates[-3:]), axis=0) ** (1 / len(estimates[-3:]))
    return mean
