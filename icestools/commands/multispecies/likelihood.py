"""The likelihood of given parameter sets (-s), and the search for the best (-l)."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from icestools.commands.base import Run
from icestools.commands.multispecies import loading
from icestools.commands.multispecies import settings as s
from icestools.core.arrays import Array, span_where
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.estimation import Estimate, estimate_switches
from icestools.ecosystem.likelihood.scoring import Likelihoods, UnusableModelError, join_likelihoods, score_sets
from icestools.errors import InputError, warn

ESTIMATES_FILE = "estimates.in"


@dataclass(frozen=True, eq=False)
class Scored:
    """The likelihoods of the `given` sets; or, if there is an `estimate` that started from them, of that alone."""

    given: ParameterSets
    likelihoods: Likelihoods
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


def score_or_estimate(run: Run, model: Model, given: ParameterSets, folder: Path) -> Scored:
    settings = run.settings
    try:
        with run.workers.runner() as runner:
            map_batches = partial(runner.map, stage="Simulating")
            if not settings[s.OPTIMISE]:
                return Scored(given=given, likelihoods=score_sets(model, given.values, map_batches=map_batches))
            options = loading.estimation_options(settings, folder)
            count = len(given.values)
            if count > 1:
                warn(f"{settings[s.SWITCHES]}: -l starts from the first of the {count} parameter sets only.")
            estimate = estimate_switches(model, given, options, map_batches=map_batches)
            _warn_of_weak_estimates(estimate, model.switches.labels)
            return Scored(given=given, likelihoods=score_sets(model, estimate.values[None]), estimate=estimate)
    except UnusableModelError as error:
        raise InputError(f"{run.path}: {error}") from None


def _warn_of_weak_estimates(estimate: Estimate, labels: tuple[int, ...]) -> None:
    if not estimate.converged:
        warn(
            f"The optimiser did not converge. Go on with -l -i {ESTIMATES_FILE} from the run's folder, "
            "or raise its limit, or tighten its tolerance."
        )
    if estimate.at_bound.any():
        warn(f"Switch {span_where(labels, estimate.at_bound)} ends at a bound, so its value is no free estimate.")
    if estimate.without_effect.any():
        switches = span_where(labels, estimate.without_effect)
        warn(f"Switch {switches} does not change the likelihood, so the data say nothing of its value.")
