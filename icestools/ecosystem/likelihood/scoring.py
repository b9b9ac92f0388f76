"""The likelihood of parameter sets."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, Indices, span_where
from icestools.ecosystem.description.model import Model, count_cells
from icestools.ecosystem.likelihood.comparison import Score
from icestools.ecosystem.likelihood.components import ComponentFit as ComponentFit
from icestools.ecosystem.likelihood.components import ComponentObserver as ComponentObserver
from icestools.ecosystem.likelihood.margins import MarginObserver
from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.state import State
from icestools.ecosystem.time_series import OVERFLOW_ADVICE
from icestools.errors import InputError, collecting_warnings, warn

# Cells of all stocks in one batch: enough to drown Python's overhead, few enough to stay in the cache.
_BATCH_CELLS = 125_000
# A Jacobian is often less than one such batch, so it is cut finer, for the workers to share. The cut must not depend on
# their number, since the size of a batch can change the last digit.
_SEARCH_CELLS = 20_000
_FEWEST_SEARCH_SETS = 8


class UnusableModelError(InputError):
    """The model as a whole cannot do what was asked. The message is written to follow the name of its file."""


class NoLikelihoodError(UnusableModelError):
    """Every parameter set that was given breaks the model."""

    def __str__(self) -> str:
        return f"expected a finite likelihood, found an overflow or a division by 0.\n{OVERFLOW_ADVICE}"


@dataclass(frozen=True, eq=False)
class Likelihoods:
    """The unweighted `components` by (set, component) and their weighted `totals`, for `sets` by (set, switch).

    Lower is better, and a set that breaks the model has NaN. `warnings` are those of the simulations.

    `residuals` by (set, term) are there on request. They hold the roots of the weights, so their squares add up to
    `totals` but for a constant, which is the same for all sets. Components of weight 0 have no terms. With them come
    the `margins` of a `MarginObserver`.
    """

    sets: Array
    components: Array
    totals: Array
    warnings: tuple[str, ...] = ()
    residuals: Array | None = None
    margins: Array | None = None

    @property
    def best(self) -> int:
        """The index of the set with the lowest total; the first of equals."""
        return int(np.nanargmin(self.totals))


class BatchResult(NamedTuple):
    """What a worker sends back: the `components` by (set, component), the warnings, any residuals and margins."""

    components: Array
    warnings: list[str]
    residuals: Array | None = None
    margins: Array | None = None


BatchMap = Callable[[Callable[[Array], BatchResult], Sequence[Array]], Iterable[BatchResult]]


def score_sets(model: Model, sets: Array, *, map_batches: BatchMap = map) -> Likelihoods:
    """Simulate each parameter set, and compare it with the data.

    Parameters
    ----------
    model : with at least one likelihood component
    sets : (set, switch)
    map_batches : runs the batches of simulations, like `map`; it changes no figure

    Returns
    -------
    Likelihoods
        The simulations' warnings are given, and one more if some sets break the model.

    Raises
    ------
    NoLikelihoodError
        If all do.

    Notes
    -----
    The total is the sum of weight x component (manual, section 1.4 and chapter 7). The manual speaks of maximising,
    but its components are sums of squares, so here lower is better.
    """
    likelihoods = evaluate(model, sets, map_batches=map_batches)
    for message in likelihoods.warnings:
        warn(message)
    is_broken = np.isnan(likelihoods.totals)
    if is_broken.all():
        model.switches.require_defined(sets[0])
        raise NoLikelihoodError
    if is_broken.any():
        broken = span_where(range(1, len(sets) + 1), is_broken)
        warn(f"Parameter set {broken} breaks the model by an overflow or a division by 0.")
    return likelihoods


def evaluate(model: Model, sets: Array, *, map_batches: BatchMap = map, with_residuals: bool = False) -> Likelihoods:
    """As `score_sets`, but it neither warns nor fails: what an optimiser needs."""
    cells = max(count_cells(model.world, model.stocks), 1)
    batch_size = max(_BATCH_CELLS // cells, 1)
    if with_residuals:
        batch_size = min(batch_size, max(_SEARCH_CELLS // cells, _FEWEST_SEARCH_SETS))
    batches = np.array_split(sets, math.ceil(len(sets) / batch_size))
    simulate_batch = partial(_simulate_batch, model, with_residuals=with_residuals)
    results = [simulate_batch(sets)] if len(batches) == 1 else list(map_batches(simulate_batch, batches))
    return _weighted(model, sets, results)


def score_observed(state: State, observers: Sequence[ComponentObserver]) -> Likelihoods:
    """As `evaluate`, for a simulation that has run with an observer for each of the model's components."""
    components = _components(state, [observer.score() for observer in observers])
    return _weighted(state.model, state.sets, [BatchResult(components=components, warnings=[])])


def _weighted(model: Model, sets: Array, results: Sequence[BatchResult]) -> Likelihoods:
    components = np.concatenate([result.components for result in results])
    residuals = [result.residuals for result in results if result.residuals is not None]
    margins = [result.margins for result in results if result.margins is not None]
    return Likelihoods(
        sets=sets,
        components=components,
        totals=components @ np.array([component.weight for component in model.components]),
        warnings=tuple(dict.fromkeys(message for result in results for message in result.warnings)),
        residuals=np.concatenate(residuals) if residuals else None,
        margins=np.concatenate(margins) if margins else None,
    )


def _simulate_batch(model: Model, sets: Array, *, with_residuals: bool = False) -> BatchResult:
    warnings: list[str] = []
    with collecting_warnings(warnings), np.errstate(all="ignore"):
        state = State(model, sets)
        observers = [ComponentObserver(state, component) for component in model.components]
        populate(state)
        margins = MarginObserver(state)
        simulate(state, [*observers, margins] if with_residuals else observers)
        scores = [observer.score() for observer in observers]
        components = _components(state, scores)
        if not with_residuals:
            return BatchResult(components=components, warnings=warnings)
        residuals = _weighted_residuals(state, scores)
    residuals[np.isnan(components).any(axis=1)] = np.nan
    return BatchResult(components=components, warnings=warnings, residuals=residuals, margins=margins.margins())


def _weighted_residuals(state: State, scores: Sequence[Score]) -> Array:
    parts = [
        math.sqrt(component.weight) * score.residuals()
        for component, score in zip(state.model.components, scores, strict=True)
        if component.weight > 0
    ]
    return np.concatenate([np.zeros((len(state.sets), 0)), *parts], axis=1)


def _components(state: State, scores: Sequence[Score]) -> Array:
    """By (set, component), after the simulation."""
    values = np.array([score.value for score in scores]).reshape(-1, len(state.sets)).T
    is_defined = ~state.model.switches.undefined(state.sets).any(axis=1)
    is_valid = (is_defined & state.is_finite())[:, None] & np.isfinite(values)
    return np.where(is_valid, values, np.nan)


def join_likelihoods(parts: Sequence[Likelihoods]) -> Likelihoods:
    """The sets of all parts, one after the other."""
    return Likelihoods(
        sets=np.concatenate([part.sets for part in parts]),
        components=np.concatenate([part.components for part in parts]),
        totals=np.concatenate([part.totals for part in parts]),
        warnings=tuple(dict.fromkeys(message for part in parts for message in part.warnings)),
    )


def weighted_components(components: Array, weights: Sequence[float]) -> Array:
    """What each of `components` (..., component) adds to the total."""
    return np.asarray(components * np.array(weights))


def best_sets(totals: Array, count: int) -> Indices:
    """The indexes of the `count` lowest totals, in the sets' own order. Those without a likelihood rank last."""
    return np.sort(np.argsort(totals, kind="stable")[:count])
