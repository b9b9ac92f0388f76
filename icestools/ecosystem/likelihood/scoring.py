"""The likelihood of parameter sets."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description import outputs
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood import catches
from icestools.ecosystem.likelihood.comparison import Comparison, Score
from icestools.ecosystem.likelihood.stomachs import stomach_content
from icestools.ecosystem.likelihood.surveys import survey_indices
from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.state import State
from icestools.errors import collecting_warnings

# Cells of all stocks in one batch: enough to drown Python's overhead, few enough to stay in the cache.
_BATCH_CELLS = 125_000


def _comparison(state: State, component: outputs.Component) -> Comparison:
    match data := component.data:
        case outputs.SurveyIndices():
            return survey_indices(state, data, component.name)
        case outputs.Understocking():
            return catches.understocking(state, data)
        case outputs.CatchDistribution():
            return catches.catch_distribution(state, data)
        case outputs.CatchStatistics():
            return catches.catch_statistics(state, data)
        case outputs.StomachContent():
            return stomach_content(state, data)


class Scorer:
    """An observer that gathers what one component needs."""

    def __init__(self, state: State, component: outputs.Component) -> None:
        self._state, self.comparison = state, _comparison(state, component)
        self._times, self._samples = set(self.comparison.times), list[Array]()

    def __call__(self) -> None:
        if self._state.time in self._times:
            self._samples.append(self.comparison.sample())

    def score(self) -> Score:
        if not self._samples:
            return Score(np.zeros(len(self._state.sets)), np.zeros(0), np.zeros((len(self._state.sets), 0)))
        return self.comparison.score(np.stack(self._samples, axis=1))


def batches(model: Model, sets: Array) -> list[Array]:
    cells = len(model.world.sizes) * sum(len(stock.ages) * len(stock.lengths) for stock in model.stocks)
    size = max(_BATCH_CELLS // max(cells, 1), 1)
    return np.array_split(sets, -(-len(sets) // size))


def components(model: Model, sets: Array) -> tuple[Array, list[str]]:
    """The unweighted components by (set, component), NaN for a set that breaks the model; and the warnings."""
    warnings: list[str] = []
    with collecting_warnings(warnings), np.errstate(all="ignore"):
        state = State(model, sets)
        scorers = [Scorer(state, component) for component in model.components]
        populate(state)
        simulate(state, scorers)
        values = np.array([scorer.score().value for scorer in scorers]).reshape(-1, len(sets)).T
    return np.where(state.is_sound()[:, None] & np.isfinite(values), values, np.nan), warnings


def weighted(model: Model, values: Array) -> Array:
    return np.asarray(values @ np.array([component.weight for component in model.components]))
