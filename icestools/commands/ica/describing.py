"""A fit of ICA in the terms of its tables, and its assumptions in sentences."""

from itertools import groupby

import numpy as np

from icestools.assessment.ica.options import IcaOptions
from icestools.assessment.ica.result import IcaFit
from icestools.assessment.ica.summaries import recruits_on_curve
from icestools.commands.ica.description import FittedCurve, IndexFacts, PatternFacts
from icestools.core.arrays import inclusive, span
from icestools.wording import listing, plural

_POINTS_OF_CURVE = 60


def patterns(fit: IcaFit) -> list[PatternFacts]:
    years, change_year = fit.catch.years, fit.options.change_year
    if change_year is None:
        return [PatternFacts(name="", scope=span(years))]
    later = years[-1:] if fit.options.gradual else range(change_year + 1, years.stop)
    return [
        PatternFacts(name="pattern 1", scope=span(inclusive(years.start, change_year))),
        PatternFacts(name="pattern 2", scope=span(later)),
    ]


def index_facts(fit: IcaFit) -> list[IndexFacts]:
    """The fleets, and then the SSB indices."""
    facts = []
    for (name, is_ssb), group in groupby(fit.indices, lambda index: (index.name, index.age is None)):
        series = list(group)
        ages = [each.age for each in series if each.age is not None]
        facts.append(
            IndexFacts(
                name=name,
                years=range(min(each.years.start for each in series), max(each.years.stop for each in series)),
                ages=None if is_ssb else inclusive(min(ages), max(ages)),
                model=str(series[0].model),
                plus_group=series[-1].is_plus,
            )
        )
    return sorted(facts, key=lambda each: each.ages is None)


def fitted_curve(fit: IcaFit) -> FittedCurve | None:
    if fit.curve is None:
        return None
    ssb = np.linspace(0, np.nanmax(fit.curve.ssb), _POINTS_OF_CURVE)
    return FittedCurve(ssb=ssb, recruits=recruits_on_curve(fit.curve, ssb))


def assumptions(fit: IcaFit) -> list[str]:
    sentences = [_separable_model(fit), _catch_weights(fit.options), _index_weights(fit)]
    if omitted := [f"{name} in {span(years)}" for name, years in fit.options.fleet_omit.items() if years]:
        sentences.append(f"Left out: {'; '.join(omitted)}.")
    if fit.curve:
        lag = fit.curve.lag
        sentences.append(f"A Beverton-Holt curve is fitted too, with a lag of {lag} {plural('year', lag)}.")
    outcome = "Converged" if fit.converged else "NOT CONVERGED"
    return [*sentences, f"{outcome} after {fit.rounds} {plural('round', fit.rounds)} of least squares and VPA."]


def _separable_model(fit: IcaFit) -> str:
    options, years, oldest = fit.options, fit.catch.years, fit.catch.ages[-1]
    earlier = ", and from a VPA before" if years != fit.catches.years else ""
    sentence = (
        f"F is separable in {span(years)}{earlier}. Selection is 1 at age {options.reference_age(fit.catches.ages)} "
        f"and {options.terminal_s:g} at age {oldest}."
    )
    if options.change_year is None:
        return sentence
    change = "gradually" if options.gradual else "in one step"
    return (
        f"{sentence} After {options.change_year} it changes {change} to a second pattern, with "
        f"{fit.selection[-1, -1]:g} at age {oldest}."
    )


def _catch_weights(options: IcaOptions) -> str:
    parts = [
        ", ".join(f"{weight:g} from age {age}" for age, weight in sorted(options.age_weights.items())),
        ", ".join(f"times {weight:g} in {year}" for year, weight in sorted(options.year_weights.items())),
        ", ".join(f"{weight:g} at age {age} in {year}" for (year, age), weight in sorted(options.cell_weights.items())),
    ]
    given = "; ".join(filter(None, parts))
    return f"Weights of the catches: 1, except {given}." if given else "All catches have the weight 1."


def _index_weights(fit: IcaFit) -> str:
    options = fit.options
    if options.reweight:
        subject = "the indices and the curve" if fit.curve else "the indices"
        return f"Weights of {subject}: inverse variances, relative to the catches, up to {options.max_weight:g}."
    fleets = [each.name for each in index_facts(fit) if each.ages and len(each.ages) > 1]
    correlations = [f"{options.fleet_correlation.get(name, 1):g} in {name}" for name in fleets]
    remark = f", with a correlation between ages of {listing(correlations)}" if correlations else ""
    return f"Weights of the indices: as given{remark}."
