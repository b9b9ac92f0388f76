"""What a run on a Prost deck assumed, and where Prost itself would give other figures."""

from dataclasses import replace

import numpy as np

from icestools.compat.prost.deck import Deck
from icestools.compat.prost.population import SECTIONS
from icestools.core import scale
from icestools.core.arrays import span
from icestools.core.scale import Figure
from icestools.errors import warn
from icestools.simulation.management.base_rules import CatchRule, FRule
from icestools.simulation.management.density import Effect
from icestools.simulation.management.evaluation import Evaluation
from icestools.simulation.management.stages import MaxTac, PoorRecruitment


def warn_of_differences(deck: Deck) -> None:
    """Warn of each of Prost's bugs that this deck could trigger, since none is copied."""
    management, population = deck.management, deck.system.population
    stages = management.rule.stages
    differences = []
    if management.kind == "constantF" and management.rule.first_quota > 0:
        differences.append(
            "FirstYearTAC limits the change of the first quota. Prost's constantF takes it as 0, and closes the fishery"
        )
    if management.lookahead > population.lag:
        differences.append(
            "The rule looks ahead to year classes that are not yet spawned. They are the geometric mean of the last "
            "estimates; Prost sets them to 1, which lowers its quotas"
        )
    if management.lookahead and any(isinstance(stage, MaxTac) for stage in stages):
        differences.append("MaxTAC also holds below Bpa, where Prost's lookahead ignores it")
    if management.lookahead and any(isinstance(stage, PoorRecruitment) and stage.threshold for stage in stages):
        differences.append(
            "After FlowRec the quota is the reduced one, in the files and for next year's change limit. Prost's "
            "lookahead keeps the one before"
        )
    if population.lag == 0:
        differences.append(
            "Fish of age 0 come from the same year's SSB, to which they add nothing. Prost uses those of the "
            "simulation before"
        )
    if not population.known_recruits:
        differences.append(
            f"A generator replaces the recruits of {population.years.start}, and that year's catch is worked out from "
            "them. Prost takes it from the replaced ones"
        )
    for difference in differences:
        warn(f"Figures may differ from Prost's. {difference}.")


def warn_of_units(deck: Deck, evaluation: Evaluation) -> None:
    """A deck states no units, so a slip shows only as figures that do not fit each other."""
    true, points = evaluation.outcomes[0].yearly.true, deck.control.summary.points
    first_year, unit = deck.control.years.start, "in the same unit"
    ssb = scale.ssb_scale(true["ssb"]["mean"][0], f"the SSB of {first_year}", unit=unit)
    quota = scale.quota_scale(float(true["tsb"]["mean"][0]), unit=unit)
    recruits = scale.numbers_scale(deck.expected["numbers"][:, 0].mean(), "the recruits of [numbers]", unit=unit)
    f, rule = scale.f_scale(), deck.management.rule
    figures = [
        Figure("bpa", points["bpa"], ssb),
        Figure("blim", points["blim"], ssb),
        Figure("flim", points["flim"], f),
        Figure("FirstYearTAC", rule.first_quota, quota),
        Figure(f"the recruitment of {first_year + 1}", float(true["recruitment"]["mean"][1]), recruits),
    ]
    figures += [Figure("FaboveBpa", outcome.candidate.target_f or 0, f) for outcome in evaluation.outcomes]
    if isinstance(rule.base, CatchRule):
        figures += [Figure("TAC", tonnes, quota) for tonnes in rule.base.quotas.values()]
    # Without a slope, the closure is at bpa.
    if isinstance(rule.base, FRule) and rule.base.closure_ssb != points["bpa"]:
        figures.append(Figure("Bzero", rule.base.closure_ssb, ssb))
    for stage in rule.stages:
        # A ceiling far above the stock is a usual way to say none.
        if isinstance(stage, MaxTac):
            figures.append(Figure("MaxTAC", stage.quota, replace(quota, highest=np.inf)))
        if isinstance(stage, PoorRecruitment):
            figures.append(Figure("LowRec", stage.threshold, recruits))
            figures += [Figure("HistoricRec", number, recruits) for number in stage.earlier]
    scale.check_all(figures)


def assumptions(
    deck: Deck, evaluation: Evaluation, *, file_name: str, seed: int, verbose: bool, port: int | None
) -> list[str]:
    """Sentences on the deck and its run. `verbose` adds the years read of each table; `port` is the socket's."""
    control, density = deck.control, deck.system.density
    sentences = [
        f"Prost deck {file_name}: {span(control.years)}, ages {span(control.ages)}+, in the deck's own units. "
        f"The summary years are {span(control.summary.period)}.",
        f"Rule: {_rule_text(deck, evaluation)}. The planned numbers at age are fished, "
        f"at an Fbar of at most {control.max_f:g}.",
    ]
    if density:
        sentence = f"Density dependence: {', '.join(effect.function for effect in density)}."
        if any(_can_fall_below_zero(effect) for effect in density):
            sentence += " A weight or M that falls below 0 is cut at 0; Prost keeps it."
        sentences.append(sentence)
    if deck.resampled:
        sections = ", ".join(section for section, name in SECTIONS.items() if name in deck.resampled)
        sentences.append(f"Each simulation takes one block of historic years for {sections}.")
    if verbose:
        for section, name in SECTIONS.items():
            years = deck.data_years[: len(deck.expected[name])]
            sentences.append(f"[{section}]: {len(years)} years read, {span(years)}.")
    if port:
        sentences.append(
            f"Weights, maturity and M came from the program on port {port}. The catch follows from F and that M."
        )
    return [
        *sentences,
        "The annual change in summary.csv is a mean over the pairs of years; Prost divides by the number of years.",
        f"{evaluation.simulations} simulations, seed {seed}. The random numbers are not Prost's.",
    ]


def _rule_text(deck: Deck, evaluation: Evaluation) -> str:
    text = deck.management.kind
    if deck.management.lookahead:
        text += f" over {deck.management.lookahead} years"
    target_fs = [outcome.candidate.target_f for outcome in evaluation.outcomes]
    if None not in target_fs:
        text += f", FaboveBpa {', '.join(f'{f:.12g}' for f in target_fs)}"
    return text


def _can_fall_below_zero(effect: Effect) -> bool:
    """Only a straight line with a negative term, and no floor, can."""
    has_negative_term = np.min(list(effect.parameters.values())) < 0
    return bool(effect.table != "maturity" and has_negative_term and (effect.low < 0).any())
