"""The likelihood of given parameter sets (-s), and the search for the best (-l)."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from icestools.commands.base import Run
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.likelihood.scoring import (
    Likelihoods,
    NoLikelihoodError,
    UnusableModelError,
    join_likelihoods,
    score_sets,
)
from icestools.ecosystem.model_run import ModelRun, run_model
from icestools.errors import InputError

if TYPE_CHECKING:
    from icestools.ecosystem.estimation import Estimate


@dataclass(frozen=True, eq=False)
class Scored:
    """The likelihoods of the `given` sets; or, if there is an `estimate` that started from them, of that alone.

    `best` is the simulation of the best set.
    """

    given: ParameterSets
    likelihoods: Likelihoods
    best: ModelRun
    estimate: "Estimate | None" = None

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
            # Loaded only now: a single simulation is short enough to feel the optimisers' import.
            from icestools.commands.multispecies.optimising import search

            return _score_one(model, given, search(run, model, given, deck))
        if len(given.values) == 1:
            return _score_one(model, given, None)
        with run.workers.runner() as runner:
            likelihoods = score_sets(model, given.values, map_batches=partial(runner.map, stage="Simulating"))
        best = run_model(model, given.values[likelihoods.best], with_fits=True)
        return Scored(given=given, likelihoods=likelihoods, best=best)
    except UnusableModelError as error:
        raise InputError(f"{run.path}: {error}") from None


def _score_one(model: Model, given: ParameterSets, estimate: "Estimate | None") -> Scored:
    """One simulation gives the likelihood and all that is shown."""
    simulated = run_model(model, estimate.values if estimate else given.values[0], with_fits=True)
    if simulated.likelihoods is None or np.isnan(simulated.likelihoods.totals).all():
        raise NoLikelihoodError
    return Scored(given=given, likelihoods=simulated.likelihoods, best=simulated, estimate=estimate)
