"""The likelihood of given parameter sets (-s), and the search for the best (-l)."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from icestools.commands.base import Run
from icestools.commands.multispecies import loading
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets, Switches
from icestools.ecosystem.estimation import Estimate, estimate_switches
from icestools.ecosystem.likelihood.scoring import (
    Likelihoods,
    NoLikelihoodError,
    UnusableModelError,
    join_likelihoods,
    score_sets,
)
from icestools.ecosystem.model_run import ModelRun, run_model
from icestools.errors import InputError, warn

# For each free switch. Nobody knows how long a search will take, but a progress bar needs an end.
_SIMULATIONS_TO_COME = 20


@dataclass(frozen=True, eq=False)
class Scored:
    """The likelihoods of the `given` sets; or, if there is an `estimate` that started from them, of that alone.

    `best` is the simulation of the best set.
    """

    given: ParameterSets
    likelihoods: Likelihoods
    best: ModelRun
    estimate: Estimate | None = None

    @property
    def best_values(self) -> Array:
        values: Array = self.likelihoods.sets[self.likelihoods.best]
        return values

    @property
    def scenarios(self) -> list[int | None]:
        """The label of each set in results.csv."""
        return [None] if self.estimate else list(range(1, len(self.likelihoods.sets) + 1))

    @property
    def trace(self) -> Likelihoods:
        """Every simulation, in order."""
        return join_likelihoods([self.estimate.trace, self.likelihoods]) if self.estimate else self.likelihoods


def score_or_estimate(run: Run, model: Model, given: ParameterSets, deck: Deck) -> Scored:
    try:
        if run.settings[s.OPTIMISE]:
            estimate = _estimate(run, model, given, deck)
            return _score_one(model, given, estimate)
        if len(given.values) == 1:
            return _score_one(model, given, None)
        with run.workers.runner() as runner:
            likelihoods = score_sets(model, given.values, map_batches=partial(runner.map, stage="Simulating"))
        best = run_model(model, given.values[likelihoods.best], with_fits=True)
        return Scored(given=given, likelihoods=likelihoods, best=best)
    except UnusableModelError as error:
        raise InputError(f"{run.path}: {error}") from None


def _score_one(model: Model, given: ParameterSets, estimate: Estimate | None) -> Scored:
    """One simulation gives the likelihood and all that is shown."""
    simulated = run_model(model, estimate.values if estimate else given.values[0], with_fits=True)
    if simulated.likelihoods is None or np.isnan(simulated.likelihoods.totals).all():
        raise NoLikelihoodError
    return Scored(given=given, likelihoods=simulated.likelihoods, best=simulated, estimate=estimate)


def _estimate(run: Run, model: Model, given: ParameterSets, deck: Deck) -> Estimate:
    options = loading.estimation_options(run.settings, deck)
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
    if traced < estimate.simulations and (run.settings.get(s.TRACE) or run.settings.get(s.COLUMNS)):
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
