"""One year's fleets: from targets to multipliers, and from multipliers to yields."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.quotas import Quotas
from icestools.core.targets import Target
from icestools.simulation.population import Population
from icestools.simulation.year_tables import YearTables

_WEIGHT_TABLES = ("landings_weight", "discard_share", "discards_weight")


@dataclass(frozen=True, eq=False)
class Yields:
    """Tonnes by (fleet, simulation)."""

    landings: Array
    discards: Array

    @property
    def catch(self) -> Array:
        """Landings and discards together."""
        return self.landings + self.discards

    def shortfall(self, targets: Sequence[Target]) -> Array:
        """By simulation: the quotas less what was taken of them. Negative if other fleets overshot one."""
        short = np.zeros(self.landings.shape[1])
        for target in targets:
            if target.is_quota:
                taken = self.catch if target.kind == "catch" else self.landings
                if target.fleets:
                    taken = taken[list(target.fleets)]
                short += target.value - taken.sum(axis=0)
        return short


def is_missed(targets: Sequence[Target], shortfall: Array) -> Mask:
    """Whether the shortfall is more than the solver leaves."""
    total_quota = sum(target.value for target in targets if target.is_quota)
    return np.abs(shortfall) > 1e-8 * total_quota + 1e-12


@dataclass(frozen=True, eq=False)
class Fishery:
    """A population's fleets in one year: their `selection` by (fleet, age, simulation), and the tables with the
    `weights` of their catch.

    A fleet's F at age is its multiplier times its selection. Multipliers are by (fleet, simulation).
    """

    population: Population
    selection: Array
    weights: YearTables

    @classmethod
    def of(cls, population: Population, tables: YearTables) -> "Fishery":
        """That of the year with these tables."""
        return cls(population, selection=tables["selection"], weights=tables)

    def in_year(self, tables: YearTables) -> "Fishery":
        """That of another year. What was worked out from tables that did not change serves again."""
        if any(tables.get(name) is not self.weights.get(name) for name in _WEIGHT_TABLES):
            return Fishery.of(self.population, tables)
        return self if tables["selection"] is self.selection else replace(self, selection=tables["selection"])

    @cached_property
    def unit_f(self) -> Array:
        """The reported F at a multiplier of 1, by (fleet, simulation)."""
        if self.population.fbar_ages is None:
            return np.ones((len(self.selection), 1))
        return self._mean_selection(self.population.fbar_ages)

    def fishing(self, multipliers: Array) -> Array:
        """The F of all fleets, by (age, simulation)."""
        return dynamics.over_fleets(self.selection, multipliers)

    def yields(self, mean_numbers: Array, multipliers: Array) -> Yields:
        """What the fleets take from a stock with these mean numbers over the year."""
        unit_catch = self.selection * mean_numbers

        def tonnes(per_fish: Array) -> Array:
            return multipliers * dynamics.biomass(unit_catch.swapaxes(0, 1), per_fish.swapaxes(0, 1))

        landings, discarded = tonnes(self.weights.landed_per_fish), self.weights.discarded_per_fish
        return Yields(landings=landings, discards=np.zeros_like(landings) if discarded is None else tonnes(discarded))

    def multipliers(self, targets: Sequence[Target], numbers: Array, m: Array, last: Array) -> Array:
        """The multipliers that meet a year's targets. A year without any repeats the `last` ones.

        A fleet that no target moves fishes at 1. A target for the whole fishery may stand beside multipliers
        or Fs of other fleets, but not beside their quotas.
        """
        if not targets:
            return last
        quotas = [target for target in targets if target.is_quota]
        simulations = numbers.shape[1] if quotas else self.unit_f.shape[1]
        multipliers = np.ones((len(self.selection), simulations))
        # A target for the whole fishery comes last, since it makes up what the named fleets leave.
        for target in sorted(targets, key=lambda target: not target.fleets):
            multipliers[list(target.moved)] = 0 if target.is_quota else self._multiplier_for_f(target, multipliers)
        if quotas:
            guess = last[[target.moved[0] for target in quotas]]
            solved = self._quota_problem(quotas, numbers=numbers, m=m, fixed=multipliers).multipliers(guess)
            for target, multiplier in zip(quotas, solved, strict=True):
                multipliers[list(target.moved)] = multiplier
        return multipliers

    def _mean_selection(self, ages: range) -> Array:
        return dynamics.mean_f(self.selection.swapaxes(0, 1), self.population.ages, ages)

    @cached_property
    def _landings_selection(self) -> Array:
        return self.selection * self.weights.landed_per_fish

    @cached_property
    def _catch_selection(self) -> Array:
        return self.selection * self.weights.caught_per_fish

    def _weighted_selection(self, quota: Target) -> Array:
        """Selection times the weight that counts against this quota."""
        return self._catch_selection if quota.kind == "catch" else self._landings_selection

    def _multiplier_for_f(self, target: Target, multipliers: Array) -> Array | float:
        if target.kind == "fmult":
            return target.value
        moved = list(target.moved)
        fleet_ages = self.population.fleet_fbar_ages.get(moved[0]) if len(target.fleets) == 1 else None
        unit_f = self._mean_selection(fleet_ages) if fleet_ages else self.unit_f
        f_of_others = 0 if target.fleets else (unit_f * multipliers)[1:].sum(axis=0)
        return np.maximum(ratio(target.value - f_of_others, unit_f[moved].sum(axis=0), 1.0), 0)

    def _quota_problem(self, quotas: Sequence[Target], *, numbers: Array, m: Array, fixed: Array) -> Quotas:
        """The fleets that share a quota act as one. `fixed` has the other fleets' multipliers, and 0 for these."""
        selection = _by_quota(quotas, [self.selection for _ in quotas])
        unit_f = _by_quota(quotas, [self.unit_f for _ in quotas])
        if not unit_f.all():  # A fleet may not fish the reference ages at all.
            unit_f = np.where(unit_f > 0, unit_f, selection.max(axis=1))
        other_mortality, bycatch = m, None
        if fixed.any():
            other_mortality = m + self.fishing(fixed)
            if not quotas[0].fleets:
                bycatch = dynamics.over_fleets(self._weighted_selection(quotas[0]), fixed)
        return Quotas(
            numbers=numbers,
            other_mortality=other_mortality,
            selection=selection,
            weighted_selection=_by_quota(quotas, [self._weighted_selection(quota) for quota in quotas]),
            quota=np.array([[quota.value] for quota in quotas], dtype=float),
            largest=ratio(self.population.max_f, unit_f, 1.0),
            bycatch=bycatch,
        )


def _by_quota(quotas: Sequence[Target], tables: Sequence[Array]) -> Array:
    """By (quota, ...): the sum over each quota's fleets of that quota's table, which is by (fleet, ...)."""
    sums = [
        reduce(np.add, (table[fleet] for fleet in quota.moved)) for quota, table in zip(quotas, tables, strict=True)
    ]
    return np.array(np.broadcast_arrays(*sums))
