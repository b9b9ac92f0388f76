"""Estimate a model's switches: a chain of optimisers, and the verdict on what they found."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.likelihood.scoring import (
    BatchMap,
    Likelihoods,
    NoLikelihoodError,
    UnusableModelError,
    evaluate,
    join_likelihoods,
)
from icestools.ecosystem.optimisers import OptimiserOptions, Problem, QuasiNewtonOptions, minimise
from icestools.errors import warn

# A switch that can move by this share of its value, up and down, without any change in the likelihood has no effect.
_PROBE_STEP = 1e-4
# An estimate is no minimum if a move by this share of a switch lowers the likelihood by more than rounding and the
# usual tolerance of annealing.
_CLEAR_STEP = 0.02
_CLEAR_GAIN = 1e-4
_CLEAR_SHARE = 1e-6


@dataclass(frozen=True, kw_only=True)
class EstimationOptions:
    """The `optimisers` run in turn, each from where the last one ended."""

    optimisers: tuple[OptimiserOptions, ...] = (QuasiNewtonOptions(),)


@dataclass(frozen=True, kw_only=True)
class Stage:
    """What one `optimiser` did: its simulations, the total at its end, and whether it converged."""

    optimiser: OptimiserOptions
    evaluations: int
    likelihood: float
    converged: bool


@dataclass(frozen=True, eq=False)
class Estimate:
    """The best switch values, and how far they can be trusted. The arrays are by switch.

    Attributes
    ----------
    values : the estimates, and the start values of the other switches
    converged : whether the last optimiser did, at a point that no move of one switch by 2% clearly improves
    at_bound : an estimate that ended at a bound, and so is no free estimate
    without_effect : an estimate of which the data say nothing
    start_likelihood : the total at the start
    trace : every simulation, in order
    stages : each optimiser that ran, in order; the last has the verdict of the whole estimate
    """

    values: Array
    converged: bool
    at_bound: Mask
    without_effect: Mask
    start_likelihood: float
    trace: Likelihoods
    stages: tuple[Stage, ...] = ()


def estimate_switches(
    model: Model, start: ParameterSets, options: EstimationOptions | None = None, *, map_batches: BatchMap = map
) -> Estimate:
    """Minimise the weighted sum of the likelihood components over the free switches, within their bounds.

    Parameters
    ----------
    model : with at least one likelihood component
    start : the bounds, which switches are free, and the start values
        Only the first set is used. A free switch outside its bounds starts at the nearer one, with a warning.
    options : the optimisers; quasi-Newton if not given
    map_batches : runs the batches of simulations, like `map`

    Returns
    -------
    Estimate

    Raises
    ------
    UnusableModelError
        If no switch can move, or the start has no likelihood.

    Notes
    -----
    A point that breaks the model counts as infinitely bad. The simulations give no warnings, since most are of points
    that are left behind; `score_sets` gives those of the estimate. Source: manual, section 1.4.
    """
    estimated = start.estimated
    if not estimated.any():
        raise UnusableModelError("expected a switch to optimise, found none.\nMark a value, as in 0.2#1.")
    first = _within_bounds(model, start)
    trace: list[Likelihoods] = []

    def whole_sets(points: Array) -> Array:
        sets = np.tile(first, (len(points), 1))
        sets[:, estimated] = points
        return sets

    def totals(points: Array) -> Array:
        trace.append(evaluate(model, whole_sets(points), map_batches=map_batches))
        return np.nan_to_num(trace[-1].totals, nan=np.inf, posinf=np.inf)

    def untraced_totals(points: Array) -> Array:
        return evaluate(model, whole_sets(points), map_batches=map_batches).totals

    problem = Problem(values=totals, lower=start.lower[estimated], upper=start.upper[estimated])
    point, converged = first[estimated], False
    start_likelihood = problem.value(point)
    if not np.isfinite(start_likelihood):
        raise NoLikelihoodError
    stages = []
    for optimiser in (options or EstimationOptions()).optimisers:
        batches_before = len(trace)
        minimum = minimise(problem, point, optimiser)
        point, converged = minimum.point, minimum.converged
        evaluations = sum(len(batch.sets) for batch in trace[batches_before:])
        likelihood = float(untraced_totals(point[None])[0])
        stages.append(Stage(optimiser=optimiser, evaluations=evaluations, likelihood=likelihood, converged=converged))
    values = whole_sets(point[None])[0]
    without_effect = np.zeros_like(estimated)
    without_effect[estimated] = _is_without_effect(problem, point)
    # Outside the trace: these simulations only judge the search.
    converged = converged and not _can_be_improved(replace(problem, values=untraced_totals), point)
    return Estimate(
        values=values,
        converged=converged,
        at_bound=estimated & ((values <= start.lower) | (values >= start.upper)),
        without_effect=without_effect,
        start_likelihood=start_likelihood,
        trace=join_likelihoods(trace),
        stages=(*stages[:-1], replace(stages[-1], converged=converged)) if stages else (),
    )


def _within_bounds(model: Model, start: ParameterSets) -> Array:
    given = start.values[0]
    clipped: Array = np.where(start.free, given.clip(start.lower, start.upper), given)
    if (clipped != given).any():
        moved = model.switches.named(clipped != given)
        warn(f"Switch {moved} lies outside its bounds, and starts at the nearer one.")
    return clipped


def _is_without_effect(problem: Problem, point: Array) -> Mask:
    values = _here_and_around(problem, point, _PROBE_STEP)
    return np.asarray((values[1:].reshape(2, -1) == values[0]).all(axis=0))


def _can_be_improved(problem: Problem, point: Array) -> bool:
    """A loose tolerance, or steps that are too short, end a search on a slope."""
    values = _here_and_around(problem, point, _CLEAR_STEP)
    return bool((values[0] - values[1:] > _CLEAR_GAIN + _CLEAR_SHARE * abs(values[0])).any())


def _here_and_around(problem: Problem, point: Array, share: float) -> Array:
    """The value at the point, then with each switch moved up by a share of its value, then down."""
    steps = np.diag(share * np.where(point == 0, 1, point))
    return problem.values(problem.clip(np.vstack([point, point + steps, point - steps])))
