"""The short-term forecast: find the multipliers that meet each scenario's targets, and project."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.prediction import Prediction
from icestools.core.solve import solve_rising, with_slope
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError

TOLERANCE = 1e-10
_MOST_SWEEPS = 300


@dataclass(frozen=True, eq=False)
class Miss:
    """A target that was out of reach, and the nearest value."""

    scenario: int
    year: int
    target: Target
    reached: float


@dataclass(frozen=True, eq=False)
class Forecast:
    """Axes: `multipliers`, `landings` and `discards` (tonnes) by (year, fleet, scenario); `numbers`
    (thousands, 1 January) by (year, age, scenario); `ssb` and `tsb` by (year, scenario); the partial F
    and the numbers caught by (year, fleet, age, scenario).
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
    misses: tuple[Miss, ...]


def forecast(inputs: Prediction, years: range, scenarios: Sequence[Scenario], max_f: float = 5.0) -> Forecast:
    """Project every scenario. No catch or SSB target raises the moved fleets' Fbar above `max_f`."""
    projection = _Projection(inputs, years, max_f)
    # Scenarios that differ only in their values are solved side by side.
    alike = defaultdict(list)
    for number, scenario in enumerate(scenarios):
        shape = tuple(tuple((t.kind, t.fleets) for t in scenario.targets.get(year, ())) for year in years)
        alike[shape].append(number)
    multipliers = np.empty((len(years), len(inputs.fleets), len(scenarios)))
    misses = []
    for members in alike.values():
        plan = _Plan(projection, [scenarios[number] for number in members])
        multipliers[..., members] = plan.solve()
        misses += [Miss(members[m.scenario], m.year, m.target, m.reached) for m in plan.misses()]
    return projection.run(multipliers, tuple(sorted(misses, key=lambda miss: (miss.scenario, miss.year))))


class _Projection:
    """The year-to-year arithmetic, with years counted from 0."""

    def __init__(self, inputs: Prediction, years: range, max_f: float) -> None:
        self.inputs, self.years, self.max_f = inputs, years, max_f
        self.rates = [inputs.rates(year) for year in years]
        self.recruits = [inputs.recruitment(year) for year in years[1:]]
        self.start = inputs.starting_numbers()[:, None]

    def step(self, t: int, numbers: Array, multipliers: Array) -> Array:
        z = self.rates[t].fishing(multipliers) + self.rates[t].m
        return dynamics.next_numbers(numbers, z, self.recruits[t], self.inputs.plus_group)

    def ssb(self, t: int, numbers: Array, multipliers: Array) -> Array:
        return self.rates[t].spawning_biomass(numbers, self.rates[t].fishing(multipliers))

    def fbar(self, t: int, multipliers: Array, fleets: tuple[int, ...]) -> Array:
        """Fbar of some fleets: one fleet over its own ages, several or all over the stock's."""
        inputs = self.inputs
        ages = inputs.fleets[fleets[0]].fbar_ages if len(fleets) == 1 else inputs.fbar_ages
        counted = np.isin(range(len(inputs.fleets)), fleets)[:, None] if fleets else True
        return dynamics.mean_f(self.rates[t].fishing(multipliers * counted), inputs.ages, ages)

    def largest_multiplier(self, t: int, target: Target) -> float:
        ones = np.ones((len(self.inputs.fleets), 1))
        level = self.fbar(t, ones, target.moved)[0] or self.rates[t].fishing(ones).max()
        return float(ratio(self.max_f, level, otherwise=1.0))

    def run(self, multipliers: Array, misses: tuple[Miss, ...]) -> Forecast:
        numbers = np.repeat(self.start, multipliers.shape[-1], axis=1)
        rows = []
        for t, (rates, k) in enumerate(zip(self.rates, multipliers, strict=True)):
            caught = rates.catches(numbers, k)
            stock = (numbers, self.ssb(t, numbers, k), dynamics.biomass(numbers, rates.stock_weight))
            partial_f = (rates.landings_selection * k[:, None], rates.discards_selection * k[:, None])
            rows.append((*stock, *rates.yields(*caught), *partial_f, *caught))
            if t < len(self.recruits):
                numbers = self.step(t, numbers, k)
        n, ssb, tsb, landed, discarded, f_l, f_d, n_l, n_d = (np.array(c) for c in zip(*rows, strict=True))
        return Forecast(self.years, multipliers, n, ssb, tsb, landed, discarded, f_l, f_d, n_l, n_d, misses)


class _Plan:
    """Scenarios with the same kinds of target. Targets that affect each other are solved in turn until
    none moves: the fleets of one year, and next year's SSB with the F that comes before that spawning.
    """

    def __init__(self, projection: _Projection, scenarios: list[Scenario]) -> None:
        self.projection, self.scenarios = projection, scenarios
        self.targets = [scenarios[0].targets.get(year, ()) for year in projection.years]
        self.values = [
            np.array([[target.value for target in s.targets.get(year, ())] for s in scenarios]).T
            for year in projection.years
        ]
        self.multipliers = np.ones((len(projection.years), len(projection.inputs.fleets), len(scenarios)))
        self.numbers: list[Array] = []
        if any(target.kind == "ssb_next" for target in self.targets[-1]):
            raise InputError(
                f"Scenario {scenarios[0].name!r}: ssb_next in {projection.years[-1]} is about a year after "
                "the forecast.\nRaise years by one."
            )

    def solve(self) -> Array:
        coupled = any(len(year) > 1 for year in self.targets) or any(
            rates.pf.any() and any(target.kind == "ssb_next" for target in year)
            for year, rates in zip(self.targets, self.projection.rates[1:], strict=False)
        )
        for _ in range(_MOST_SWEEPS if coupled else 1):
            before = self.multipliers.copy()
            self._sweep()
            if np.allclose(before, self.multipliers, rtol=1e-13, atol=0):
                break
        return self.multipliers

    def _sweep(self) -> None:
        self.numbers = [self.projection.start]
        for t, targets in enumerate(self.targets):
            if t:
                self.numbers.append(self.projection.step(t - 1, self.numbers[-1], self.multipliers[t - 1]))
                if not targets:
                    self.multipliers[t] = self.multipliers[t - 1]
            for target, values in zip(targets, self.values[t], strict=True):
                self.multipliers[t, list(target.moved)] = self._multiplier(t, target, values)

    def _multiplier(self, t: int, target: Target, values: Array) -> Array:
        if target.kind == "fmult":
            return values

        def measured(k: Array) -> Array:
            trial = self.multipliers[t].copy()
            trial[list(target.moved)] = k
            return self._measure(t, target, trial)

        current = self.multipliers[t, target.moved[0]]
        if target.kind == "fbar":
            others = measured(np.zeros_like(values))
            return np.maximum(ratio(values - others, measured(np.ones_like(values)) - others, 1.0), 0)
        if target.kind == "ssb" and not self.projection.rates[t].pf.any():
            return np.ones_like(values)
        sign = -1 if target.kind.startswith("ssb") else 1
        residual = with_slope(lambda k: sign * (measured(k) - values))
        guess = np.where((values == 0) & (sign > 0), 0.0, current)
        return solve_rising(residual, guess, self.projection.largest_multiplier(t, target))

    def _measure(self, t: int, target: Target, multipliers: Array) -> Array:
        projection, numbers = self.projection, self.numbers[t]
        if target.kind == "fmult":
            return np.asarray(multipliers[target.moved[0]])
        if target.kind == "fbar":
            return projection.fbar(t, multipliers, target.fleets)
        if target.kind == "ssb":
            return projection.ssb(t, numbers, multipliers)
        if target.kind == "ssb_next":
            following = self.multipliers[t + 1] if self.targets[t + 1] else multipliers
            return projection.ssb(t + 1, projection.step(t, numbers, multipliers), following)
        rates = projection.rates[t]
        landings, discards = rates.yields(*rates.catches(numbers, multipliers))
        taken = landings if target.kind == "landings" else landings + discards
        total: Array = (taken[list(target.fleets)] if target.fleets else taken).sum(axis=0)
        return total

    def misses(self) -> list[Miss]:
        found = []
        for t, year in enumerate(self.projection.years):
            for place, (target, values) in enumerate(zip(self.targets[t], self.values[t], strict=True)):
                reached = self._measure(t, target, self.multipliers[t])
                for s in np.flatnonzero(~(np.abs(reached - values) <= TOLERANCE * values + 1e-14)):
                    found.append(Miss(int(s), year, self.scenarios[s].targets[year][place], reached[s]))
        return found
