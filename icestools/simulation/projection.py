"""The medium-term projection: a stock under a plan of F or catch, one block of simulations at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.targets import Scenario
from icestools.simulation.blocks import Block
from icestools.simulation.fishery import Fishery
from icestools.simulation.population import Population, Recruiting
from icestools.simulation.tables import yearly_values
from icestools.simulation.year_tables import YearTables

TOTALS = ("recruitment", "ssb", "tsb", "mean_biomass", "catch", "landings", "discards", "f")
BY_FLEET = ("f", "catch", "landings", "discards")
_MOST_PASSES = 50


@dataclass(frozen=True)
class Keep:
    """Which totals to keep, also by fleet; what else; and the number of `years` to run, if not all."""

    totals: tuple[str, ...] = TOTALS
    fleets: tuple[str, ...] = ()
    numbers: bool = False
    tables: bool = False
    years: int | None = None


@dataclass(frozen=True, eq=False)
class Trajectories:
    """One block. `totals`, and `shortfall` (tonnes of quota not taken), are by (scenario, year, simulation).

    `fleets` is by (scenario, year, fleet, simulation). `numbers` is by
    (scenario, year, age, simulation), on 1 January. `tables` has each year's drawn tables by name.
    """

    totals: Mapping[str, Array]
    shortfall: Array
    fleets: Mapping[str, Array]
    numbers: Array | None
    tables: Sequence[Mapping[str, Array]]


def project(population: Population, scenarios: Sequence[Scenario], keep: Keep, block: Block) -> Trajectories:
    """All scenarios meet the same tables and the same random numbers."""
    years = population.years[: keep.years]
    start = population.starting_numbers(block)
    paths = [_Path(population, scenario, start, block) for scenario in scenarios]
    kept: dict[str, Array] = {}
    tables, fishery = [], None
    for t, drawn in zip(range(len(years)), yearly_values(population.tables, block), strict=False):
        fishery = Fishery.of(population, drawn, fishery)
        if keep.tables:
            tables.append(drawn)
        for place, path in enumerate(paths):
            for name, values in path.live(t, drawn, fishery, keep).items():
                if name not in kept:
                    kept[name] = np.empty((len(paths), len(years), *values.shape[:-1], block.size))
                kept[name][place, t] = values
    fleets = {name.removeprefix("fleet "): values for name, values in kept.items() if name.startswith("fleet ")}
    totals = {name: kept[name] for name in keep.totals}
    return Trajectories(totals, kept["shortfall"], fleets, kept.get("numbers"), tables)


class _Path:
    """One scenario's stock, from year to year."""

    def __init__(self, population: Population, scenario: Scenario, start: Array, block: Block) -> None:
        self.population, self.scenario, self.numbers = population, scenario, start.copy()
        self.recruiting = Recruiting(population, block)
        self.multipliers = np.ones((len(population.fleets), 1))

    def live(self, t: int, drawn: YearTables, fishery: Fishery, keep: Keep) -> dict[str, Array]:
        population, numbers = self.population, self.numbers
        f, ssb = self._recruit_and_fish(t, drawn, fishery)
        self.recruiting.spawned(ssb)
        following = self.recruiting.next_year(t, ssb)
        z = f + drawn["m"]
        mean = dynamics.mean_numbers(numbers, z)
        self.numbers = dynamics.next_numbers(numbers, z, following, population.plus_group)
        landings, discards = fishery.yields(mean, self.multipliers)
        by_fleet = {"catch": landings + discards, "landings": landings, "discards": discards}
        by_fleet["f"] = self.multipliers * fishery.levels
        found = {name: values.sum(axis=0) for name, values in by_fleet.items()}
        found |= {"recruitment": numbers[0], "ssb": ssb, "tsb": dynamics.biomass(numbers, drawn["stock_weight"])}
        if "mean_biomass" in keep.totals:
            found["mean_biomass"] = dynamics.biomass(mean, drawn["mean_weight"])
        if population.lists_year_classes:
            found["recruitment"] = following
        found = {name: found[name] for name in keep.totals}
        found["shortfall"] = fishery.shortfall(self.scenario.targets.get(population.years[t], ()), landings, discards)
        found |= {f"fleet {name}": by_fleet[name] for name in keep.fleets}
        return found | ({"numbers": numbers} if keep.numbers else {})

    def _recruit_and_fish(self, t: int, drawn: YearTables, fishery: Fishery) -> tuple[Array, Array]:
        """F at age and SSB. Fish of age 0 depend on this year's SSB, which a quota can make depend on them."""
        population, numbers = self.population, self.numbers
        targets = self.scenario.targets.get(population.years[t], ())
        self.recruiting.open_year(t, numbers, drawn)
        is_circular = population.lag == 0 and population.is_fished_before_spawning
        is_circular = is_circular and any(target.is_quota for target in targets)
        for _ in range(_MOST_PASSES if is_circular else 1):
            self.multipliers = fishery.multipliers(targets, numbers, drawn["m"], self.multipliers)
            f = dynamics.over_fleets(fishery.selection, self.multipliers)
            if not is_circular or self.recruiting.settle(t, numbers, drawn, f):
                break
        if population.lag == 0 and not is_circular:
            self.recruiting.settle(t, numbers, drawn, f)
        return f, population.spawning_biomass(t, numbers, drawn, f)
