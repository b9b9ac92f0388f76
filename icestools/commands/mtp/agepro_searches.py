"""An AGEPRO file's harvest as the engine's scenario, after any REBUILD or PSTAR search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.commands.base import Run
from icestools.compat.agepro.contents import HARVEST_KINDS, Case, Harvest, PStar, Rebuild
from icestools.core.arrays import span
from icestools.core.targets import Scenario, Target
from icestools.simulation.medium_term import Simulator

_BIOMASS = {"ssb": "SSB", "tsb": "1 January biomass", "mean_biomass": "mean biomass"}


@dataclass(frozen=True, eq=False)
class Plan:
    """The harvest to simulate. `rebuild_f` is None also where the target is out of reach."""

    harvest: Harvest
    rebuild_f: float | None = None
    pstar_catches: tuple[float, ...] = ()


def scenario_of(case: Case, harvest: Harvest) -> Scenario:
    targets = {
        year: tuple(Target(HARVEST_KINDS[code], value, (fleet,)) for fleet, value in enumerate(values))
        for year, code, values in zip(case.general.years, harvest.codes, harvest.values.tolist(), strict=True)
    }
    return Scenario("", targets)


def plan(run: Run, case: Case, simulator: Simulator) -> Plan:
    """`about["searches"]` gets a row of (question, value, unit) for each answer."""
    run.about["searches"] = []
    if case.rebuild:
        return _rebuild(run, case, case.rebuild, simulator)
    return _pstar(run, case, case.pstar, simulator) if case.pstar else Plan(case.harvest)


def _with_total(case: Case, years: Sequence[int], total: float) -> Harvest:
    """The total in each of these years, split between the fleets as the file's values are."""
    values = case.harvest.values.copy()
    for year in years:
        row = values[case.general.years.index(year)]
        row[:] = total * (row / row.sum() if row.any() else np.ones(len(row)))
    return Harvest(case.harvest.codes, values)


def _rebuild(run: Run, case: Case, goal: Rebuild, simulator: Simulator) -> Plan:
    later = zip(case.general.years[1:], case.harvest.codes[1:], strict=True)
    years, line = [year for year, code in later if year <= goal.year and not code], case.keywords["REBUILD"]

    def trial(f: float) -> Scenario:
        return scenario_of(case, _with_total(case, years, f))

    limit = case.population.max_f
    found = simulator.rebuilding(trial, goal.quantity, goal.year, goal.target, goal.percent / 100, limit)
    aim = (
        f"{_BIOMASS[goal.quantity]} in {goal.year} of {goal.target:.10g} t or more, with probability {goal.percent:g}%"
    )
    if not found.met:
        line.warn(f"[REBUILD] is out of reach: no F gives {aim}. The results are for F = 0 in {span(years)}.")
    if found.capped:
        line.warn(
            f"[REBUILD]: even F = {limit:g}, the highest searched, gives {aim}; the results are for that F. "
            "AGEPRO ends such a search without a word (its defect D6)."
        )
    answer = found.value if found.met else None
    run.figures.add("rebuild_f", np.nan if answer is None else answer, year=goal.year)
    run.about["searches"].append([f"Constant F in {span(years)} for {aim}", answer, "per year"])
    return Plan(_with_total(case, years, found.value), rebuild_f=answer)


def _pstar(run: Run, case: Case, goal: PStar, simulator: Simulator) -> Plan:
    def trial(quota: float) -> Scenario:
        return scenario_of(case, _with_total(case, [goal.year], quota))

    levels = list(dict.fromkeys(goal.levels))
    kind = HARVEST_KINDS[case.harvest.codes[case.general.years.index(goal.year)]]
    catches = {}
    for level, found in zip(levels, simulator.overfishing(trial, goal.year, goal.overfishing, levels), strict=True):
        if found.capped or level == 1:
            case.keywords["PSTAR"].warn(
                f"[PSTAR]: no quota is too large for the level {level:g}, so the one shown only ends the search. "
                "AGEPRO ends such a search without a word (its defect D6)."
            )
        catches[level] = found.value
        run.figures.add("pstar_catch", found.value, scenario=level, year=goal.year)
        question = f"{kind.title()} in {goal.year} with a probability of {level:g} that F is above {goal.overfishing:g}"
        run.about["searches"].append([question, found.value, "t"])
    listed = tuple(catches[level] for level in goal.levels)
    return Plan(_with_total(case, [goal.year], listed[-1]), pstar_catches=listed)
