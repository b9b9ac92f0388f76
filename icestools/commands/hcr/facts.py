"""From an evaluation to the parts of its description."""

from collections.abc import Mapping

from icestools.commands.hcr.description import RuleFacts, RuleShape
from icestools.commands.hcr.findings import missed_quotas
from icestools.core.arrays import span
from icestools.report.descriptions import ProjectionFacts
from icestools.simulation.management.base_rules import Escapement, FRule
from icestools.simulation.management.evaluation import Evaluation
from icestools.simulation.population import Population


def projection_facts(evaluation: Evaluation, population: Population, recruit_unit: str) -> ProjectionFacts:
    return ProjectionFacts(
        years=evaluation.years,
        f_label=f"Fbar {span(population.fbar_ages or ())}",
        recruit_unit=recruit_unit,
        missed=missed_quotas(evaluation, population.max_f),
    )


def rule_facts(evaluation: Evaluation, points: Mapping[str, float]) -> RuleFacts:
    candidates = [outcome.candidate for outcome in evaluation.outcomes]
    shown = evaluation.best or evaluation.outcomes[len(candidates) // 2]
    base = shown.candidate.rule.base
    return RuleFacts(
        names=[candidate.name for candidate in candidates],
        grid=[(candidate.target_f, candidate.trigger) for candidate in candidates],
        periods={name: span(years) for name, years in evaluation.periods.items()},
        choose_by=evaluation.choose_by,
        best=evaluation.best.candidate.name if evaluation.best else None,
        shown=shown.candidate.name,
        is_escapement=isinstance(base, Escapement),
        shape=_shape(base, points) if isinstance(base, FRule) else None,
        single_runs=shown.single_runs,
    )


def _shape(rule: FRule, points: Mapping[str, float]) -> RuleShape:
    # The chart's axis runs to twice the highest SSB that is marked on it, or to 1 if none is.
    ssb = rule.corners(highest_ssb=2 * max(rule.trigger, points.get("blim", 0.5), points.get("bpa", 0.5)))
    return RuleShape(ssb=ssb, f=rule.f_at(ssb))
