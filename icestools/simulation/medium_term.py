"""The stochastic medium-term projection: a population under scenarios of F or catch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icestools.core.arrays import Array, span_where
from icestools.core.statistics import PERCENTILES
from icestools.core.targets import Scenario, require_distinct
from icestools.errors import warn
from icestools.simulation.blocks import Block, Runner
from icestools.simulation.fishery import is_missed
from icestools.simulation.medium_term_searches import (
    PStarAnswer,
    RebuildingAnswer,
    Searches,
    search_pstar,
    search_rebuilding,
)
from icestools.simulation.population import Population
from icestools.simulation.projection import Keep, Trajectories
from icestools.simulation.risks import yearly_risks
from icestools.simulation.simulator import Simulator
from icestools.simulation.statistics import Totals, describe_each, require_room

QUANTITIES = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")
FLEET_QUANTITIES = ("catch", "landings", "discards")
# An Fbar further than this from its target has missed it.
_F_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, kw_only=True)
class MediumTermOptions:
    """How to run a projection.

    Attributes
    ----------
    simulations
        How many there are of each scenario.
    seed
        Of the random numbers.
    percentiles
        Those to give, from 0 to 100.
    points
        Reference points by name. Risks are given for "blim" and "bpa", in tonnes.
    searches
        Their answers are added to the scenarios.
    """

    simulations: int = 2000
    seed: int = 0
    percentiles: Sequence[float] = PERCENTILES
    points: Mapping[str, float] = field(default_factory=dict)
    searches: Searches = field(default_factory=Searches)


@dataclass(frozen=True, eq=False, kw_only=True)
class MediumTerm:
    """A projection. Recruits are in thousands, biomass and catch in tonnes, and "f" is Fbar per year.

    Attributes
    ----------
    scenarios
        The given ones, and then those of the searches.
    years, fleets
        The labels of those axes.
    totals
        Each of `QUANTITIES`, by (scenario, year, simulation).
    statistics
        By quantity and then "mean", "sd", "p05" and so on; each by (scenario, year).
    fleet_statistics
        Likewise for `FLEET_QUANTITIES`, by (scenario, year, fleet). Empty with one fleet.
    risks
        For "blim" and "bpa", the share of the simulations with SSB below it, by (scenario, year).
    missed_shares
        The share of the simulations in which a target was out of reach, by (scenario, year).
    missed_reasons
        A sentence for each scenario that has such simulations, by its name.
    rebuilding, pstar
        The answers of the searches.
    """

    scenarios: Sequence[Scenario]
    years: range
    fleets: Sequence[str]
    totals: Mapping[str, Array]
    statistics: Mapping[str, Mapping[str, Array]]
    fleet_statistics: Mapping[str, Mapping[str, Array]]
    risks: Mapping[str, Array]
    missed_shares: Array
    missed_reasons: Mapping[str, str]
    rebuilding: RebuildingAnswer | None
    pstar: Sequence[PStarAnswer]

    @property
    def names(self) -> list[str]:
        """Those of the scenarios."""
        return [scenario.name for scenario in self.scenarios]


def project_medium_term(
    population: Population, scenarios: Sequence[Scenario], options: MediumTermOptions, runner: Runner | None = None
) -> MediumTerm:
    """Project a population under uncertainty, at given F or catch.

    Parameters
    ----------
    population
        The stock and what varies in it, as from `population_building.build_population`.
    scenarios
        Targets of F or catch by year, each scenario under a name of its own.
    options
        The number of simulations, the statistics, and any searches.
    runner
        Spreads the simulations over workers, which changes no figure. By default they run in this process.

    Returns
    -------
    MediumTerm

    Notes
    -----
    Each year follows the equations of the short-term forecast (`core.dynamics`). All scenarios and all trials of a
    search meet the same random numbers, so that their differences are due to the fishing alone. A simulation that
    cannot meet its target takes the nearest result, stays in the statistics, and gives a warning.
    """
    years, searches = population.years, options.searches
    fleet_quantities = FLEET_QUANTITIES if len(population.fleets) > 1 else ()
    each_year = len(QUANTITIES) + 1 + len(population.fleets) * len(fleet_quantities)  # The 1 is the shortfall.
    values_each = (len(scenarios) + searches.scenario_count) * len(years) * each_year
    require_room(options.simulations, values_each, statistics=len(options.percentiles) + 1)

    simulator = Simulator(population=population, seed=options.seed, count=options.simulations, runner=runner)
    scenarios = list(scenarios)
    rebuilding, pstar = None, []
    if searches.rebuilding is not None:
        rebuilding = search_rebuilding(simulator, searches.rebuilding, searches)
        scenarios.append(rebuilding.scenario)
    if searches.pstar is not None:
        pstar = search_pstar(simulator, searches.pstar, searches)
        scenarios += [answer.scenario for answer in pstar]
    require_distinct(scenarios)

    collected = Totals(options.simulations)
    for block, arrays in simulator.blocks(scenarios, Keep(totals=QUANTITIES, fleets=fleet_quantities), _flattened):
        collected.take(block, arrays)
    totals = {name: collected.arrays[name] for name in QUANTITIES}
    by_fleet = {name: collected.arrays[f"fleet {name}"] for name in fleet_quantities}

    shortfall = collected.arrays["shortfall"]
    missed = [
        missed_share(scenario, years, shortfall=shortfall[place], f=totals["f"][place])
        for place, scenario in enumerate(scenarios)
    ]
    return MediumTerm(
        scenarios=scenarios,
        years=years,
        fleets=population.fleets,
        totals=totals,
        statistics=describe_each(totals, options.percentiles, runner=runner),
        fleet_statistics=describe_each(by_fleet, options.percentiles, runner=runner),
        risks=yearly_risks(totals["ssb"], options.points),
        missed_shares=np.array(missed),
        missed_reasons=_warn_of_misses(scenarios, years, missed),
        rebuilding=rebuilding,
        pstar=pstar,
    )


def missed_share(scenario: Scenario, years: range, *, shortfall: Array, f: Array) -> Array:
    """By year, the share of the simulations in which a quota, or an Fbar for the whole fishery, was out of reach.

    `shortfall` is the tonnes of quota not taken and `f` the Fbar that was reached, both by (year, simulation).
    """
    shares = np.zeros(len(years))
    for t, year in enumerate(years):
        targets = scenario.targets.get(year, ())
        missed = is_missed(targets, shortfall[t])
        for target in targets:
            if target.kind == "fbar" and not target.fleets:
                missed |= np.abs(f[t] - target.value) > _F_TOLERANCE
        shares[t] = missed.mean()
    return shares


def _flattened(block: Block, trajectories: Trajectories) -> dict[str, Array]:
    by_fleet = {f"fleet {name}": values for name, values in trajectories.fleets.items()}
    return {**trajectories.totals, **by_fleet, "shortfall": trajectories.shortfall}


def _warn_of_misses(scenarios: Sequence[Scenario], years: range, missed: Sequence[Array]) -> dict[str, str]:
    """Returns the reasons, by scenario."""
    reasons = {}
    for scenario, shares in zip(scenarios, missed, strict=True):
        if shares.any():
            reasons[scenario.name] = (
                f"the target is out of reach in {span_where(years, shares > 0)}, in up to {100 * shares.max():.3g}% "
                "of the simulations; they take the nearest result, and stay in the statistics."
            )
    if reasons:
        first, *others = reasons
        where = f"Scenario {first!r}" if first else "In this run"
        likewise = f" Likewise {', '.join(map(repr, others))}, as marked in the tables." if others else ""
        warn(f"{where}: {reasons[first]}{likewise}")
    return reasons
