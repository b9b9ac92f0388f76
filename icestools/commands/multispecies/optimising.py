"""The search for the best parameter set (-l)."""

from dataclasses import replace
from functools import partial

from icestools.commands.base import Run
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.commands.multispecies.optimiser_loading import estimation_options
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets, Switches
from icestools.ecosystem.estimation import Estimate, estimate_switches
from icestools.errors import InputError, warn

# For each free switch. Nobody knows how long a search will take, but a progress bar needs an end.
_SIMULATIONS_TO_COME = 20


def search(run: Run, model: Model, given: ParameterSets, deck: Deck) -> Estimate:
    options = estimation_options(run.settings, deck)
    if deck.is_gadget and not given.estimated.any():
        raise InputError(
            f"{run.settings.get(s.SWITCHES) or deck.main}: expected a switch with optimise 1, found none in the deck.\n"
            "In the parameter file, give optimise 1 and room between its bounds to each switch that is to be fitted."
        )
    count = len(given.values)
    if count > 1:
        warn(f"{run.settings[s.SWITCHES]}: -l starts from the first of the {count} parameter sets only.")
    show = run.workers.progress or (lambda stage, done, total: None)
    to_come = _SIMULATIONS_TO_COME * int(given.estimated.sum())

    def show_search(simulations: int, lowest: float) -> None:
        show(f"Fitting, likelihood {lowest:.7g}", simulations, simulations + to_come)

    # The search shows its own progress, and not that of each batch.
    with replace(run.workers, progress=None).runner() as runner:
        map_batches = partial(runner.map, stage="Simulating")
        estimate = estimate_switches(model, given, options, map_batches=map_batches, progress=show_search)
    show("Fitted", 1, 1)
    traced = len(estimate.trace.sets)
    if traced < estimate.simulations and any(run.settings.get(name) for name in (s.TRACE, s.COLUMNS)):
        warn(f"-o and -co hold only the first {traced} of the {estimate.simulations} simulations, and the estimate.")
    _warn_of_weak_estimates(estimate, model.switches, deck)
    return estimate


def _warn_of_weak_estimates(estimate: Estimate, switches: Switches, deck: Deck) -> None:
    if not estimate.converged:
        warn(
            f"The optimiser did not converge. Go on with -l -i {deck.estimates_file} from the run's folder, "
            "or raise its limit, or tighten its tolerance."
        )
    if estimate.at_bound.any():
        warn(f"Switch {switches.named(estimate.at_bound)} ends at a bound, so its value is no free estimate.")
    if estimate.without_effect.any():
        names = switches.named(estimate.without_effect)
        warn(f"Switch {names} does not change the likelihood, so the data say nothing of its value.")
