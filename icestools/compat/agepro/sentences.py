"""An AGEPRO case and its outcome in words."""

from icestools.compat.agepro.contents import HARVEST_KINDS, Case, Counts, Plan, Rebuild
from icestools.core.arrays import span, span_where
from icestools.wording import plural

_BIOMASS = {"ssb": "SSB", "tsb": "1 January biomass", "mean_biomass": "mean biomass"}


def assumptions(case: Case) -> list[str]:
    general, models = case.general, case.recruits.numbers
    listed = "by year class, the year before they enter" if case.population.lists_year_classes else "as they enter"
    sentences = [
        f"AGEPRO file {case.path.name}: {span(general.years)}, ages {span(general.ages)}+, {general.fleets} "
        f"{plural('fleet', general.fleets)}, {'with' if general.discards else 'no'} discards.",
        f"Recruitment {plural('model', len(models))} {', '.join(map(str, models))}; recruits are listed {listed}.",
        "F is the sum of the fleets' fully selected rates. Percentiles follow AGEPRO's rule, without interpolation.",
    ]
    if case.thresholds and "ssb" in case.thresholds:
        sentences.append(f"The SSB threshold is {case.thresholds['ssb']:.10g} t.")
    if case.pstar:
        sentences.append(f"The yearly figures are for the quota of the last P* level, {case.pstar.levels[-1]:g}.")
    sentences.append(
        f"{case.count} realisations: {general.simulations} for each of {case.bootstraps} bootstrap rows, seed "
        f"{general.seed}. The random numbers are not AGEPRO's."
    )
    return sentences


def rebuilding_aim(goal: Rebuild) -> str:
    biomass = _BIOMASS[goal.quantity]
    return f"{biomass} in {goal.year} of {goal.target:.10g} t or more, with probability {goal.percent:g}%"


def search_rows(case: Case, plan: Plan) -> list[tuple[str, float | None, str]]:
    """For each answer of a search: what was sought, the value, and its unit."""
    if case.rebuild:
        question = f"Constant F in {span(plan.rebuild_years)} for {rebuilding_aim(case.rebuild)}"
        return [(question, plan.rebuild_f, "per year")]
    if case.pstar:
        year, f = case.pstar.year, case.pstar.overfishing_f
        kind = HARVEST_KINDS[case.harvest.codes[case.general.years.index(year)]]
        return [
            (f"{kind.title()} in {year} with a probability of {level:g} that F is above {f:g}", quota, "t")
            for level, quota in plan.pstar_quotas.items()
        ]
    return []


def infeasibility(case: Case, counts: Counts) -> str:
    years = span_where(case.general.years, counts.missed > 0)
    return (
        f"the quota of {years} cannot be taken in {counts.infeasible} of {case.count} realisations; a fleet that "
        f"falls short fishes at F = {case.population.max_f:g}, and all are counted."
    )
