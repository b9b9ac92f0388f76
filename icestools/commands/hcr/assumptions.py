"""Sentences on the rules and errors of a run on our own inputs."""

from collections.abc import Sequence

from icestools.commands.hcr.assessment_findings import refitting_sentence
from icestools.commands.hcr.rule_loading import RuleSettings
from icestools.core.arrays import span
from icestools.simulation.errors import NoError
from icestools.simulation.management.candidates import RuleOptions
from icestools.simulation.management.system import Assessment, System

_WHEN = {
    "always": "always",
    "above": "unless SSB is below the trigger",
    "stays_above": "unless SSB is below the trigger, or was last year",
    "forecast_above": "unless SSB is below the trigger now or in the forecast",
}


def system_sentences(system: System) -> list[str]:
    """The density effects, and the errors of assessment and implementation."""
    density = [
        f"{effect.table.replace('_', ' ').capitalize()} at ages {span(effect.ages)}: {effect.function}."
        for effect in system.density
    ]
    assessment = refitting_sentence(system.refitting) if system.refitting else _assessment(system.assessment)
    return [*density, assessment, _implementation(system)]


def _assessment(assessment: Assessment) -> str:
    common = assessment.common
    text = (
        f"Assessment error on the whole stock: bias {100 * common.bias:+g}%, log s.d. {common.sd:g}, "
        f"autocorrelation {common.rho:g}"
    )
    errors = {"numbers": assessment.numbers, "fishing": assessment.fishing, "recruits": assessment.recruits}
    by_age = [name for name, error in errors.items() if not isinstance(error, NoError)]
    if by_age:
        text += f"; also by age on {', '.join(by_age)}"
    return f"{text}."


def _implementation(system: System) -> str:
    common = system.implementation.common
    taken = "quota is" if system.implementation.at_age is None else "planned numbers at age are"
    error = f"with bias {100 * common.bias:+g}% and log s.d. {common.sd:g}" if common.bias or common.sd else "in full"
    return f"The {taken} taken {error}, up to an Fbar of {system.population.max_f:g}."


def rule_sentences(rules: RuleSettings, first_managed_year: int, *, swings: bool) -> list[str]:
    """What the rules do. `swings` is `Rule.swings`."""
    options, has_trigger = rules.options, any(rules.triggers)
    sentences = [f"Rule: {_base_rule(options)}.", *_grid(rules.target_fs, rules.triggers)]
    sentences += _stages(options, has_trigger=has_trigger)
    if options.first_quota is not None:
        sentences.append(f"The first quota, of {first_managed_year}, is given: {options.first_quota:.10g} t.")
    elif options.has_change_limits and options.tac is None:
        sentences.append(f"No tac is set, so the quota of {first_managed_year} is free of the limits.")
    if options.advice_interval > 1:
        sentences.append(f"A new quota is set every {options.advice_interval} years.")
    if options.banking:
        sentence = f"{options.banking:g}% of the quota is banked or borrowed ({options.banking_scheme})"
        sentence += ", except below the trigger." if has_trigger else "."
        if swings:
            sentence += " The catch then swings, and its median lies on one side: compare the means."
        sentences.append(sentence)
    return sentences


def _base_rule(options: RuleOptions) -> str:
    if callable(options.rule):
        return f"the Python function {getattr(options.rule, '__name__', 'given')}"
    if options.rule == "escapement":
        return f"take what leaves an SSB of {options.escapement:.10g} t for the year after"
    if options.catch is not None:
        quotas = ", ".join(f"{quota:.10g} t from {year}" for year, quota in sorted(options.catch.items()))
        return f"a quota of {quotas}"
    if options.rule == "constant_f":
        text = "the target F at any SSB"
    elif options.rule == "hockey":
        floor = f"{options.floor_f:g} at {options.closure_ssb:.10g} t"
        text = f"the target F from the trigger up, falling in a line to {floor}"
    else:
        text = "the ICES advice rule, F = target x min(1, SSB / trigger)"
    if options.lookahead > 1:
        text += f"; the quota is the mean catch of {options.lookahead} years at that F"
    return text


def _grid(target_fs: Sequence[float | None], triggers: Sequence[float]) -> list[str]:
    """A sentence with the values that all rules share and those that name them; none if there are neither."""
    axes = {"target F": target_fs, "trigger": triggers}
    parts = [f"{name} {values[0]:.10g}" for name, values in axes.items() if len(values) == 1 and values[0]]
    varied = [name for name, values in axes.items() if len(values) > 1]
    if varied:
        parts.append(f"the rules are named by {' / '.join(varied)}")
    if not parts:
        return []
    text = "; ".join(parts)
    return [f"{text[0].upper()}{text[1:]}."]


def _stages(options: RuleOptions, *, has_trigger: bool) -> list[str]:
    sentences = []
    if options.has_change_limits:
        sentences.append(_change_limits(options, has_trigger=has_trigger))
    if options.low_recruits is not None:
        sentences.append(
            f"F is multiplied by {options.low_factor:g} when the last {options.low_years} recruitments average below "
            f"{options.low_recruits:.10g}."
        )
    if options.max_tac is not None:
        sentences.append(f"The quota is at most {options.max_tac:.10g} t.")
    if options.min_f is not None:
        opening = "Above the trigger the" if has_trigger else "The"
        sentences.append(f"{opening} intended F is at least {options.min_f:g}.")
    if options.cap_f is not None:
        sentences.append(f"The intended F is at most {options.cap_f:g}.")
    return sentences


def _change_limits(options: RuleOptions, *, has_trigger: bool) -> str:
    limits = {
        "+{:g}%": options.max_increase,
        "-{:g}%": options.max_decrease,
        "+{:.10g} t": options.max_increase_tonnes,
        "-{:.10g} t": options.max_decrease_tonnes,
    }
    sizes = ", ".join(form.format(limit) for form, limit in limits.items() if limit is not None)
    step = "a year" if options.advice_interval == 1 else "from one advice to the next"
    condition = _WHEN[options.limit_when if has_trigger else "always"]
    return f"The quota changes by at most {sizes} {step}, {condition}; it is free after a closure."
