"""The searches that the blocks REBUILD and PSTAR ask for."""

from collections.abc import Sequence

import numpy as np

from icestools.compat.agepro.contents import Case, Harvest, Plan, PStar, Rebuild
from icestools.compat.agepro.sentences import rebuilding_aim
from icestools.compat.agepro.translation import scenario_of
from icestools.core.arrays import span
from icestools.core.targets import Scenario
from icestools.simulation.searches import largest_quotas, largest_that_rebuilds
from icestools.simulation.simulator import Simulator
from icestools.wording import listing, plural

_SILENT_END = "AGEPRO ends such a search without a word (its defect D6)."


def plan_harvest(case: Case, simulator: Simulator) -> Plan:
    """The file's harvest, with the answer of its search if it has one."""
    if case.rebuild:
        return _search_rebuilding(case, case.rebuild, simulator)
    if case.pstar:
        return _search_pstar(case, case.pstar, simulator)
    return Plan(harvest=case.harvest)


def _with_total(case: Case, years: Sequence[int], total: float) -> Harvest:
    """The total F or quota in each of these years, split between the fleets as the file's values are."""
    values = case.harvest.values.copy()
    for year in years:
        t = case.general.years.index(year)
        # The reader lets a year be all 0 only if there is one fleet.
        shares = values[t] / values[t].sum() if values[t].any() else np.ones(case.general.fleets)
        values[t] = total * shares
    return Harvest(case.harvest.codes, values)


def _search_rebuilding(case: Case, goal: Rebuild, simulator: Simulator) -> Plan:
    """One total F for the F years from the second year to the target year."""
    later = zip(case.general.years[1:], case.harvest.is_quota[1:], strict=True)
    years = tuple(year for year, is_quota in later if year <= goal.year and not is_quota)

    def trial(f: float) -> Scenario:
        return scenario_of(_with_total(case, years, f), case.general.years)

    limit = case.population.max_f
    result = largest_that_rebuilds(
        simulator,
        trial,
        quantity=goal.quantity,
        year=goal.year,
        target=goal.target,
        probability=goal.percent / 100,
        limit=limit,
    )
    line, aim = case.keywords["REBUILD"], rebuilding_aim(goal)
    if not result.is_met:
        line.warn(f"[REBUILD] is out of reach: no F gives {aim}. The results are for F = 0 in {span(years)}.")
    if result.is_capped:
        line.warn(
            f"[REBUILD]: even F = {limit:g}, the highest searched, gives {aim}; the results are for that F. "
            f"{_SILENT_END}"
        )
    return Plan(
        harvest=_with_total(case, years, result.value),
        rebuild_f=result.value if result.is_met else None,
        rebuild_years=years,
    )


def _search_pstar(case: Case, goal: PStar, simulator: Simulator) -> Plan:
    """A total quota for each level. As in AGEPRO, the harvest to simulate has that of the last."""

    def trial(quota: float) -> Scenario:
        return scenario_of(_with_total(case, [goal.year], quota), case.general.years)

    levels = list(dict.fromkeys(goal.levels))
    results = largest_quotas(simulator, trial, year=goal.year, overfishing_f=goal.overfishing_f, levels=levels)
    quotas = {level: result.value for level, result in zip(levels, results, strict=True)}
    unbounded = [f"{level:g}" for level, result in zip(levels, results, strict=True) if result.is_capped or level == 1]
    if unbounded:
        case.keywords["PSTAR"].warn(
            f"[PSTAR]: no quota is too large for the {plural('level', len(unbounded))} {listing(unbounded)}, so the "
            f"one shown only ends the search. {_SILENT_END}"
        )
    return Plan(harvest=_with_total(case, [goal.year], quotas[goal.levels[-1]]), pstar_quotas=quotas)
