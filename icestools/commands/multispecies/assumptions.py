"""The sentences that say what a run covers."""

from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.commands.multispecies.likelihood import Scored
from icestools.ecosystem.description.model import Model
from icestools.settings.model import Settings


def assumptions(settings: Settings, deck: Deck, model: Model, scored: Scored | None) -> list[str]:
    sentences = [_period(model), _members(model)]
    if deck.is_gadget:
        sentences += _of_gadget(settings, model, scored)
    if scored and scored.estimate:
        estimate = scored.estimate
        verdict = "converged" if estimate.converged else "NOT CONVERGED"
        methods = list(settings[s.METHOD])
        if len(estimate.stages) > len(methods):
            methods.append("bfgs")
        sentences.append(
            f"Optimised by {', then '.join(methods)} from a likelihood of {estimate.start_likelihood:.10g}: "
            f"{verdict} after {estimate.simulations} simulations."
        )
    if scored and len(scored.scenarios) > 1:
        best = scored.likelihoods.best + 1
        sentences.append(f"Printers and figures show set {best}, the best of {len(scored.scenarios)}.")
    return sentences


def _of_gadget(settings: Settings, model: Model, scored: Scored | None) -> list[str]:
    path = settings.get(s.SWITCHES)
    source = f"are those of {path.name}" if path else "have the deck's defaults, 1 where it gives none"
    verb = "The switches at the start" if scored and scored.estimate else "The switches"
    sentences = [f"A Gadget 2 model. {verb} {source}." if model.switches.labels else "A Gadget 2 model."]
    if scored and any(component.weight == 0 for component in model.components):
        sentences.append("Components of weight 0 are computed too, and add nothing to the total.")
    return sentences


def _period(model: Model) -> str:
    world = model.world
    first_year, first_step = world.times[0]
    last_year, last_step = world.times[-1]
    return (
        f"From step {first_step} of {first_year} to step {last_step} of {last_year}. "
        f"Steps a year: {len(world.months)}. Areas: {len(world.sizes)}. Units are those of the model's files."
    )


def _members(model: Model) -> str:
    by_kind = {
        "Stocks": [stock.name for stock in model.stocks],
        "Other food": [food.name for food in model.foods],
        "Fleets": [fleet.name for fleet in model.fleets],
    }
    return " ".join(f"{kind}: {', '.join(names)}." for kind, names in by_kind.items() if names)
