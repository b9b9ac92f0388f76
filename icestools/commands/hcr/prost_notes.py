"""What a run on a Prost deck assumed, and where Prost itself would give other figures."""

from pathlib import Path

import numpy as np

from icestools.commands.hcr.evaluation import Evaluation
from icestools.compat.prost.deck import Deck
from icestools.compat.prost.population import SECTIONS
from icestools.core.arrays import span
from icestools.errors import warn
from icestools.simulation.management.stages import MaxTac, PoorRecruitment

_OTHER_UNITS = 200


def warn_of_defects(deck: Deck) -> None:
    management, population = deck.management, deck.system.population
    rule, look, lag = management.rule, management.look, population.lag
    found = {
        "FirstYearTAC limits the change of the first quota. Prost's constantF takes it as 0, and closes the fishery": (
            management.kind == "constantF" and rule.first_quota > 0
        ),
        "The rule looks ahead to year classes that are not yet spawned. They are the geometric mean of the last "
        "estimates; Prost sets them to 1, which lowers its quotas": look > lag,
        "MaxTAC also holds below Bpa, where Prost's lookahead ignores it": (
            look and any(isinstance(stage, MaxTac) for stage in rule.stages)
        ),
        "After FlowRec the quota is the reduced one, in the files and for next year's change limit. Prost's "
        "lookahead keeps the one before": (
            look and any(isinstance(stage, PoorRecruitment) and stage.threshold for stage in rule.stages)
        ),
        "Fish of age 0 come from the same year's SSB, to which they add nothing. Prost uses those of the "
        "simulation before": lag == 0,
        f"A generator replaces the recruits of {population.years.start}, and that year's catch is worked out from "
        "them. Prost takes it from the replaced ones": not population.known_recruits,
    }
    for message, applies in found.items():
        if applies:
            warn(f"Figures may differ from Prost's. {message}.")


def warn_of_units(deck: Deck, evaluation: Evaluation) -> None:
    """A deck states no units, so a slip shows only as figures that do not fit each other."""
    first, rule = deck.control.years.start, evaluation.candidates[0].name

    def mean(quantity: str, year: int) -> float:
        return evaluation.run.figures.value(quantity, scenario=rule, year=year, statistic="mean")

    ssb, recruits = mean("ssb", first), float(deck.expected["numbers"][:, 0].mean())
    pairs = [(key, deck.control.points[key], f"the SSB of {first}", ssb) for key in ("bpa", "blim")]
    pairs.append((f"The recruitment of {first + 1}", mean("recruitment", first + 1), "that of [numbers]", recruits))
    for name, value, other, usual in pairs:
        if min(value, usual) > 0 and max(value / usual, usual / value) > _OTHER_UNITS:
            warn(f"{name} ({value:.6g}) is {value / usual:.2g} times {other} ({usual:.6g}). Are they in the same unit?")


def assumptions(deck: Deck, path: Path, evaluation: Evaluation, verbose: bool, port: int | None) -> list[str]:
    control, management, density = deck.control, deck.management, deck.system.density
    levels = [f"{each.target_f:.12g}" for each in evaluation.candidates if each.target_f is not None]
    rule = management.kind + f" over {management.look} years" * bool(management.look)
    said = [
        f"Prost deck {path.name}: {span(control.years)}, ages {span(control.ages)}+, in the deck's own units. "
        f"The summary years are {span(control.summary_years)}.",
        f"Rule: {rule}{', FaboveBpa ' * bool(levels)}{', '.join(levels)}. The planned numbers at age are fished, "
        f"at an Fbar of at most {control.max_f:g}.",
    ]
    if density:
        # Only a straight line with a negative term, and no floor, can fall below 0.
        falls = any(
            effect.table != "maturity" and (effect.low < 0).any() and np.min(list(effect.parameters.values())) < 0
            for effect in density
        )
        cut = " A weight or M that falls below 0 is cut at 0; Prost keeps it." * falls
        said.append(f"Density dependence: {', '.join(effect.function for effect in density)}.{cut}")
    if deck.resampled:
        names = ", ".join(section for section, name in SECTIONS.items() if name in deck.resampled)
        said.append(f"Each simulation takes one block of historic years for {names}.")
    if verbose:
        for section, name in SECTIONS.items():
            years = deck.data_years[: len(deck.expected[name])]
            said.append(f"[{section}]: {len(years)} years read, {span(years)}.")
    if port:
        said.append(
            f"Weights, maturity and M came from the program on port {port}. The catch follows from F and that M."
        )
    return [
        *said,
        "The annual change in summary.csv is a mean over the pairs of years; Prost divides by the number of years.",
        f"{evaluation.count} simulations, seed {evaluation.seed}. The random numbers are not Prost's.",
    ]
