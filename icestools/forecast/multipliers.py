"""Find the F multipliers that meet each scenario's targets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array, ratio
from icestools.core.solve import solve_rising, with_slope
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError
from icestools.forecast.projection import Projection, Projector
from icestools.forecast.totals import side_by_side

# A target is met if it is reached this closely: relative to its value, and absolutely for a target of 0.
_RELATIVE_TOLERANCE = 1e-10
_ABSOLUTE_TOLERANCE = 1e-14
_MOST_SWEEPS = 300


@dataclass(frozen=True, eq=False, kw_only=True)
class Miss:
    """A target that was out of reach, and the nearest value. `scenario` counts from 0.

    `share` is that of the simulations which missed an exact catch, and `reached` then the median of all catches.
    """

    scenario: int
    year: int
    target: Target
    reached: float
    share: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """The `projection` that meets the targets. `misses` are in the order of scenario and year."""

    projection: Projection
    misses: Sequence[Miss]

    @property
    def multipliers(self) -> Array:
        """By (year, fleet, scenario)."""
        return self.projection.multipliers


def solve_multipliers(projector: Projector, scenarios: Sequence[Scenario], max_f: float) -> Solution:
    """The multipliers that meet the targets, or come nearest to them.

    Parameters
    ----------
    projector
        The stock and the years.
    scenarios
        Targets by year. A year without any repeats the multipliers before it.
    max_f
        No catch or SSB target raises the moved fleets' Fbar (per year) above this.

    Notes
    -----
    An Fbar is linear in the multiplier. Catch rises and SSB falls with it, and both are solved by Newton's method
    inside a bracket. Targets that affect each other are solved in turn until no multiplier moves: those of several
    fleets in one year, and next year's SSB with the F that comes before that spawning.

    In a simulated projection one multiplier serves all simulations, and their median meets the target. An exact catch
    gives each its own. Those differences last into later years, until an `fmult` target ends them.
    """
    if not projector.runs_side_by_side:
        return _solve_one_by_one(projector, scenarios, max_f)
    # Scenarios that differ only in their values are solved side by side.
    groups = defaultdict(list)
    for index, scenario in enumerate(scenarios):
        groups[_kinds_of_target(scenario, projector.years)].append(index)
    multipliers = np.empty((len(projector.years), len(projector.inputs.fleets), len(scenarios)))
    misses = []
    for members in groups.values():
        solver = _GroupSolver(projector, [scenarios[index] for index in members], max_f)
        multipliers[..., members] = solver.solve()
        misses += solver.misses(members)
    misses.sort(key=lambda miss: (miss.scenario, miss.year))
    return Solution(projection=projector.report(multipliers), misses=misses)


def _solve_one_by_one(projector: Projector, scenarios: Sequence[Scenario], max_f: float) -> Solution:
    """Only one scenario's simulations are in memory at a time."""
    parts, misses = [], []
    for index, scenario in enumerate(scenarios):
        solver = _GroupSolver(projector, [scenario], max_f)
        parts.append(projector.report(solver.solve()))
        misses += solver.misses([index])
    return Solution(projection=side_by_side(parts), misses=misses)


def _kinds_of_target(scenario: Scenario, years: range) -> tuple[object, ...]:
    return tuple((year, replace(target, value=0)) for year in years for target in scenario.targets.get(year, ()))


class _GroupSolver:
    """Scenarios with the same kinds of target. `t` counts years from 0.

    The last axis of each array is the scenario or, for a single scenario, the simulation.
    """

    def __init__(self, projector: Projector, scenarios: list[Scenario], max_f: float) -> None:
        self.projector = projector
        self.scenarios = scenarios
        self.max_f = max_f
        self.targets = [scenarios[0].targets.get(year, ()) for year in projector.years]
        # For each year, the values by (target, scenario).
        self.values = [
            np.array([[target.value for target in scenario.targets.get(year, ())] for scenario in scenarios]).T
            for year in projector.years
        ]
        has_exact = any(target.is_exact for targets in self.targets for target in targets)
        columns = len(scenarios) * (projector.simulations if has_exact else 1)
        self.multipliers = np.ones((len(projector.years), len(projector.inputs.fleets), columns))
        self.numbers: list[Array] = []
        if self._aims_at_next_ssb(-1):
            kind = "ssb_next" if all(target.risk is None for target in self.targets[-1]) else "risk"
            raise InputError(
                f"Scenario {scenarios[0].name!r}: {kind} in {projector.years[-1]} is about a year after "
                "the forecast.\nRaise years by one."
            )

    def solve(self) -> Array:
        for _ in range(_MOST_SWEEPS if self._targets_interact() else 1):
            before = self.multipliers.copy()
            self._sweep()
            if np.allclose(before, self.multipliers, rtol=1e-13, atol=0):
                break
        return self.multipliers

    def misses(self, indices: Sequence[int]) -> list[Miss]:
        """Measure every target again. `indices` are the places of these scenarios among all."""
        misses = []
        for t, year in enumerate(self.projector.years):
            for place, (target, values) in enumerate(zip(self.targets[t], self.values[t], strict=True)):
                reached = self._measure(t, target, self.multipliers[t])
                is_met = np.abs(reached - values) <= _RELATIVE_TOLERANCE * values + _ABSOLUTE_TOLERANCE
                # A row for each scenario, with one figure or, for an exact catch, one for each simulation.
                is_missed, reached = ~is_met.reshape(len(indices), -1), reached.reshape(len(indices), -1)
                for member in np.flatnonzero(is_missed.any(axis=1)).tolist():
                    miss = Miss(
                        scenario=indices[member],
                        year=year,
                        target=self.scenarios[member].targets[year][place],
                        reached=float(np.median(reached[member])),
                        share=is_missed[member].mean(),
                    )
                    misses.append(miss)
        return misses

    def _aims_at_next_ssb(self, t: int) -> bool:
        return any(target.kind == "ssb_next" for target in self.targets[t])

    def _targets_interact(self) -> bool:
        if any(len(targets) > 1 for targets in self.targets):
            return True
        next_years = enumerate(self.projector.rates[1:])
        return any(self._aims_at_next_ssb(t) and next_year.fishes_before_spawning for t, next_year in next_years)

    def _sweep(self) -> None:
        """Meet each target once, from the first year to the last."""
        self.numbers = [self.projector.starting_numbers]
        for t, targets in enumerate(self.targets):
            if t > 0:
                self.numbers.append(self.projector.next_numbers(t - 1, self.numbers[-1], self.multipliers[t - 1]))
                if not targets:
                    self.multipliers[t] = self.multipliers[t - 1]
            for target, values in zip(targets, self.values[t], strict=True):
                self.multipliers[t, list(target.moved)] = self._multipliers(t, target, values)

    def _multipliers(self, t: int, target: Target, values: Array) -> Array:
        """The multipliers of the moved fleets that meet one target, with the other fleets as they stand."""
        if target.kind == "fmult":
            return values
        if t == 0 or target.is_exact:
            spread = np.ones(1)
        else:
            # The differences between simulations that an exact catch has left. Without one, all are 1.
            before = self.multipliers[t - 1, list(target.moved)]
            spread = ratio(before, self.projector.central(before), otherwise=1.0)

        def measured(level: Array) -> Array:
            trial = self.multipliers[t].copy()
            trial[list(target.moved)] = level * spread
            return self._measure(t, target, trial)

        return self._level(t, target, values, measured) * spread

    def _level(self, t: int, target: Target, values: Array, measured: Callable[[Array], Array]) -> Array:
        """The multiplier at which what is `measured` has the target's values."""
        projector = self.projector
        surplus = with_slope(lambda level: measured(level) - values)
        if target.kind == "fbar":
            others = measured(np.zeros_like(values))
            per_multiplier = measured(np.ones_like(values)) - others
            linear = np.maximum(ratio(values - others, per_multiplier, otherwise=1.0), 0)
            # The median of a sum over fleets is only nearly linear.
            return (
                solve_rising(surplus, linear, 2 * linear + 1) if projector.simulations > 1 and others.any() else linear
            )
        if target.kind == "ssb" and not projector.rates[t].fishes_before_spawning:
            return np.ones_like(values)
        guess = self._as_aimed_at(target, self.multipliers[t, target.moved[0]])
        largest = self._largest_multiplier(t, target)
        if target.is_quota:
            return solve_rising(surplus, np.where(values == 0, 0.0, guess), largest)
        return solve_rising(with_slope(lambda level: values - measured(level)), guess, largest)

    def _largest_multiplier(self, t: int, target: Target) -> Array:
        ones = np.ones((len(self.projector.inputs.fleets), 1))
        f = self.projector.fbar(t, ones, target.moved)
        if not f.any():  # The moved fleets catch nothing at the reference ages.
            f = self.projector.rates[t].fishing(ones).max(axis=0)
        return ratio(self.max_f, self._as_aimed_at(target, f), otherwise=1.0)

    def _as_aimed_at(self, target: Target, values: Array) -> Array:
        return values if target.is_exact else self.projector.central(values)

    def _measure(self, t: int, target: Target, multipliers: Array) -> Array:
        """The figure that is to have the target's value, under these multipliers in its year."""
        values = self._quantity(t, target, multipliers)
        if target.risk is not None:
            return self.projector.ssb_at_risk(values, target.risk)
        return self._as_aimed_at(target, values)

    def _quantity(self, t: int, target: Target, multipliers: Array) -> Array:
        """What a target is about, in each column."""
        projector, numbers = self.projector, self.numbers[t]
        if target.kind == "fmult":
            return np.asarray(multipliers[target.moved[0]])
        if target.kind == "fbar":
            return projector.fbar(t, multipliers, target.fleets)
        if target.kind == "ssb":
            return projector.ssb(t, numbers, multipliers)
        if target.kind == "ssb_next":
            next_multipliers = self.multipliers[t + 1] if self.targets[t + 1] else multipliers
            return projector.ssb(t + 1, projector.next_numbers(t, numbers, multipliers), next_multipliers)
        rates = projector.rates[t]
        landings, discards = rates.yields(*rates.catches(numbers, multipliers))
        by_fleet = landings if target.kind == "landings" else landings + discards
        if target.fleets:
            by_fleet = by_fleet[list(target.fleets)]
        total: Array = by_fleet.sum(axis=0)
        return total
