"""The medium-term projection: a stock under a plan of F or catch, one block of simulations at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.targets import Scenario, Target
from icestools.simulation.blocks import Block
from icestools.simulation.fishery import Fishery
from icestools.simulation.population import Population
from icestools.simulation.recruitment_timing import Recruiting, settle_age_zero
from icestools.simulation.tables import yearly_values
from icestools.simulation.year_tables import YearTables

TOTALS = ("recruitment", "ssb", "tsb", "mean_biomass", "catch", "landings", "discards", "f")
# For recruits of age 0 and the F that takes a quota, which are found in turn.
_MOST_PASSES = 50
_RECRUITS_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Keep:
    """What a projection hands back.

    `totals` are some of TOTALS, and `fleets` some of f, catch, landings and discards. `numbers` adds the numbers at
    age, and `tables` each year's tables. With `years`, the projection stops after so many.
    """

    totals: tuple[str, ...] = TOTALS
    fleets: tuple[str, ...] = ()
    numbers: bool = False
    tables: bool = False
    years: int | None = None


@dataclass(frozen=True, eq=False)
class Trajectories:
    """One block's results, in thousands and tonnes.

    Attributes
    ----------
    totals : by name, and (scenario, year, simulation)
    shortfall : by (scenario, year, simulation)
        Quota that was not taken.
    fleets : by name, and (scenario, year, fleet, simulation)
    numbers : by (scenario, year, age, simulation)
        On 1 January, if they were kept.
    tables
        Each year's tables by name, if they were kept.
    """

    totals: Mapping[str, Array]
    shortfall: Array
    fleets: Mapping[str, Array]
    numbers: Array | None
    tables: Sequence[Mapping[str, Array]]


@dataclass(frozen=True, eq=False)
class _Year:
    """One year of one scenario, with the parts of `Trajectories`."""

    totals: Mapping[str, Array]
    shortfall: Array
    fleets: Mapping[str, Array]
    numbers: Array


def project(population: Population, scenarios: Sequence[Scenario], keep: Keep, block: Block) -> Trajectories:
    """Project a population under each scenario's targets.

    Parameters
    ----------
    population
        The stock and its fleets.
    scenarios
        Targets by year. All scenarios meet the same tables and the same random numbers.
    keep
        What to hand back.
    block
        The simulations to run, and their random numbers.

    Notes
    -----
    Each year the tables are drawn, and each scenario's stock is fished to its targets, spawns, is measured
    and survives into the next year. The equations are those of `core.dynamics`.
    """
    years = len(population.years[: keep.years])
    start = population.starting_numbers(block)
    draws = yearly_values(population.tables, block)
    tables = next(draws)
    fishery = Fishery.of(population, tables)
    stocks = [_Stock(population, scenario, block, start=start, first_tables=tables) for scenario in scenarios]

    def by_year(*axes: int) -> Array:
        return np.empty((len(scenarios), years, *axes, block.size))

    totals = {name: by_year() for name in keep.totals}
    fleets = {name: by_year(len(population.fleets)) for name in keep.fleets}
    shortfall = by_year()
    numbers = by_year(len(population.ages)) if keep.numbers else None
    kept_tables = []

    for t in range(years):
        if t > 0:
            tables = next(draws)
            fishery = fishery.in_year(tables)
        if keep.tables:
            kept_tables.append(dict(tables))
        for place, stock in enumerate(stocks):
            year = stock.live(t, tables, fishery)
            for name in totals:
                totals[name][place, t] = year.totals[name]
            for name in fleets:
                fleets[name][place, t] = year.fleets[name]
            shortfall[place, t] = year.shortfall
            if numbers is not None:
                numbers[place, t] = year.numbers
    return Trajectories(totals=totals, shortfall=shortfall, fleets=fleets, numbers=numbers, tables=kept_tables)


class _Stock:
    """One scenario's stock, from year to year. Years count from 0."""

    def __init__(
        self, population: Population, scenario: Scenario, block: Block, *, start: Array, first_tables: YearTables
    ) -> None:
        self._population = population
        self._scenario = scenario
        self._multipliers = np.ones((len(population.fleets), 1))
        self._recruiting = Recruiting(
            population,
            block,
            years=len(population.years) + 1,
            start=start,
            unfished_ssb=population.spawning_biomass(0, start, first_tables, f=None),
        )
        self._survival_errors = population.survival_errors(block)
        self._numbers = self._recruiting.start.copy()
        if population.lag > 0 and not population.steps_by_year_class:
            self._numbers[0] = self._recruiting.in_year(0)

    def live(self, t: int, tables: YearTables, fishery: Fishery) -> _Year:
        """Take the stock from 1 January of year `t` to that of the next, and say what happened."""
        numbers, f = self._fish(t, tables, fishery)
        ssb = self._population.spawning_biomass(t, numbers, tables, f)
        next_recruits = self._spawn(t, ssb)
        z = f + tables["m"]
        self._numbers = dynamics.next_numbers(numbers, z, next_recruits, self._population.plus_group)
        if self._population.survival_sd is not None:
            self._numbers *= next(self._survival_errors)

        mean_numbers = dynamics.mean_numbers(numbers, z)
        yields = fishery.yields(mean_numbers, self._multipliers)
        fleets = {
            "f": self._multipliers * fishery.unit_f,
            "catch": yields.catch,
            "landings": yields.landings,
            "discards": yields.discards,
        }
        totals = {name: values.sum(axis=0) for name, values in fleets.items()}
        totals["recruitment"] = next_recruits if self._population.lists_year_classes else numbers[0]
        totals["ssb"] = ssb
        totals["tsb"] = dynamics.biomass(numbers, tables["stock_weight"])
        if "mean_weight" in tables:
            totals["mean_biomass"] = dynamics.biomass(mean_numbers, tables["mean_weight"])
        return _Year(totals=totals, shortfall=yields.shortfall(self._targets(t)), fleets=fleets, numbers=numbers)

    def _targets(self, t: int) -> Sequence[Target]:
        return self._scenario.targets.get(self._population.years[t], ())

    def _fish(self, t: int, tables: YearTables, fishery: Fishery) -> tuple[Array, Array]:
        """The numbers on 1 January, now with any recruits of age 0, and the F at age that meets the targets."""

        def fishing(numbers: Array) -> Array:
            self._multipliers = fishery.multipliers(self._targets(t), numbers, m=tables["m"], last=self._multipliers)
            return fishery.fishing(self._multipliers)

        def recruits_of(spawners: Array, f: Array | None) -> Array:
            return self._recruiting.from_ssb(t, self._population.spawning_biomass(t, spawners, tables, f))

        if self._population.lag > 0:
            return self._numbers, fishing(self._numbers)
        return settle_age_zero(
            self._numbers, recruits_of, fishing, guess=None, most_passes=_MOST_PASSES, tolerance=_RECRUITS_TOLERANCE
        )

    def _spawn(self, t: int, ssb: Array) -> Array:
        """Note this year's SSB, and return next year's recruits: none yet, if they come from that year's SSB."""
        self._recruiting.history.add(t, ssb)
        if self._population.lag == 0:
            return np.zeros_like(ssb)
        return self._recruiting.in_year(t + 1)
