"""The rebuilding and P* searches of a medium-term projection. Each answer comes with a scenario that shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from icestools.core.arrays import inclusive, span
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError, warn
from icestools.simulation.searches import largest_quotas, largest_that_rebuilds
from icestools.simulation.simulator import Simulator

# The highest catch that a rebuilding search tries, as a multiple of the largest unfished biomass.
_HIGHEST_CATCH = 3


@dataclass(frozen=True, kw_only=True)
class Rebuilding:
    """Find the constant fishing that leaves an SSB of `ssb` tonnes or more in `year`, with this `probability`.

    `by` is what is held constant from the interim to that year: "f", "catch" or "landings".
    """

    year: int
    ssb: float
    probability: float = 0.5
    by: str = "f"


@dataclass(frozen=True, kw_only=True)
class PStar:
    """Find the catch of `year` with which Fbar is above `f` (per year) with each of the probabilities `levels`."""

    levels: tuple[float, ...]
    year: int
    f: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Searches:
    """What to search for.

    Rebuilding starts after the `interim_years`. `targets`, by year, hold in the years that a search leaves alone; a
    year without any is fished at a multiplier of 1.
    """

    rebuilding: Rebuilding | None = None
    pstar: PStar | None = None
    interim_years: int = 1
    targets: Mapping[int, tuple[Target, ...]] = field(default_factory=dict)

    @property
    def scenario_count(self) -> int:
        """The number of scenarios that the answers add."""
        count = len(self.pstar.levels) if self.pstar else 0
        return count + 1 if self.rebuilding else count


@dataclass(frozen=True, eq=False, kw_only=True)
class RebuildingAnswer:
    """`value` is the Fbar or the tonnes in each of the `years`. None means that even no fishing is too much."""

    goal: Rebuilding
    years: range
    value: float | None
    scenario: Scenario


@dataclass(frozen=True, eq=False, kw_only=True)
class PStarAnswer:
    """The `catch` in tonnes for one `level` of the goal."""

    goal: PStar
    level: float
    catch: float
    scenario: Scenario


def search_rebuilding(simulator: Simulator, goal: Rebuilding, searches: Searches) -> RebuildingAnswer:
    """The largest constant fishing after the interim that meets the goal; see `searches.largest_that_rebuilds`."""
    population = simulator.population
    managed = population.years[searches.interim_years :]
    # Fishing changes the SSB of its own year only if some of it comes before spawning.
    _require_year("rebuild_year", goal.year, allowed=managed if population.pf.any() else managed[1:])
    years = inclusive(managed.start, goal.year)
    kind = "fbar" if goal.by == "f" else goal.by

    def plan(value: float) -> Scenario:
        constant = dict.fromkeys(years, (Target(kind, value),))
        return Scenario("rebuild", _usual_targets(searches, population.years) | constant)

    if goal.by == "f":
        limit = population.max_f
    else:
        limit = _HIGHEST_CATCH * float(simulator.sorted_in_year(plan(0), "tsb", goal.year)[-1])
    result = largest_that_rebuilds(
        simulator, plan, quantity="ssb", year=goal.year, target=goal.ssb, probability=goal.probability, limit=limit
    )
    aim = f"{goal.ssb:.0f} t in {goal.year}"
    if not result.is_met:
        warn(f"SSB cannot reach {aim} with probability {goal.probability:g}; 'rebuild' shows the least fishing.")
    if result.is_capped:
        warn(f"SSB reaches {aim} even at the highest fishing searched, which 'rebuild' shows.")
    value = result.value if result.is_met else None
    return RebuildingAnswer(goal=goal, years=years, value=value, scenario=plan(result.value))


def search_pstar(simulator: Simulator, goal: PStar, searches: Searches) -> list[PStarAnswer]:
    """The largest total catch for each different level of the goal; see `searches.largest_quotas`."""
    years = simulator.population.years
    _require_year("pstar_year", goal.year, allowed=years)

    def plan(catch: float, name: str = "") -> Scenario:
        return Scenario(name, _usual_targets(searches, years) | {goal.year: (Target("catch", catch),)})

    if simulator.sorted_in_year(plan(0), "f", goal.year)[-1] > goal.f:
        raise InputError(f"pstar_f: the other fleets alone fish above {goal.f:g}.\nChoose a higher F.")
    levels = list(dict.fromkeys(goal.levels))
    results = largest_quotas(simulator, plan, year=goal.year, overfishing_f=goal.f, levels=levels)
    if any(result.is_capped for result in results):
        warn(f"No catch takes F above {goal.f:g}, since max_f is lower; the highest catch searched is shown.")
    return [
        PStarAnswer(goal=goal, level=level, catch=result.value, scenario=plan(result.value, f"P* = {level:.12g}"))
        for level, result in zip(levels, results, strict=True)
    ]


def _usual_targets(searches: Searches, years: range) -> dict[int, tuple[Target, ...]]:
    return {year: searches.targets.get(year, (Target("fmult", 1.0),)) for year in years}


def _require_year(name: str, year: int, allowed: range) -> None:
    if year not in allowed:
        raise InputError(
            f"{name}: expected a projected year that the fishing after the interim can change "
            f"({span(allowed) or 'there is none'}), found {year}.\nCorrect it, or raise years."
        )
