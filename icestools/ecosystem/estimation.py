"""Estimate a model's switches: a chain of optimisers, and the verdict on what they found."""

from collections.abc import Callable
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
from icestools.ecosystem.optimisers import GaussNewtonOptions, OptimiserOptions, QuasiNewtonOptions, minimise
from icestools.ecosystem.problem import Problem, Squares
from icestools.errors import warn

# A switch that can move by this share of its value, up and down, without any change in the likelihood has no effect.
_PROBE_STEP = 1e-4
# An estimate is no minimum if a move by this share of a switch lowers the likelihood by more than rounding and the
# usual tolerance of annealing.
_CLEAR_STEP = 0.02
_CLEAR_GAIN = 1e-4
_CLEAR_SHARE = 1e-6
# The trace keeps no more simulations than this: about 100 MB for 50 switches.
LONGEST_TRACE = 200_000

# Told the simulations so far, and the lowest total among them.
Progress = Callable[[int, float], None]


@dataclass(frozen=True, kw_only=True)
class EstimationOptions:
    """The `optimisers` run in turn, each from where the last one ended."""

    optimisers: tuple[OptimiserOptions, ...] = (GaussNewtonOptions(),)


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
    trace : the simulations in order, up to `LONGEST_TRACE` of them
    stages : each optimiser that ran, in order; the last has the verdict of the whole estimate
    simulations : how many the search took
    """

    values: Array
    converged: bool
    at_bound: Mask
    without_effect: Mask
    start_likelihood: float
    trace: Likelihoods
    stages: tuple[Stage, ...] = ()
    simulations: int = 0


class _Simulator:
    """Simulates points, which hold only the `estimated` switches, and keeps count of them."""

    def __init__(
        self, model: Model, first: Array, estimated: Mask, map_batches: BatchMap, progress: Progress | None
    ) -> None:
        self._model, self._first, self._estimated = model, first, estimated
        self._map_batches, self._progress = map_batches, progress
        self._lowest = np.inf
        self.trace: list[Likelihoods] = []
        self.count = 0

    def whole_sets(self, points: Array) -> Array:
        sets = np.tile(self._first, (len(points), 1))
        sets[:, self._estimated] = points
        return sets

    def totals(self, points: Array) -> Array:
        return self._note(evaluate(self._model, self.whole_sets(points), map_batches=self._map_batches))

    def squares(self, points: Array) -> Squares:
        batch = evaluate(self._model, self.whole_sets(points), map_batches=self._map_batches, with_residuals=True)
        assert batch.residuals is not None
        assert batch.margins is not None
        return Squares(values=self._note(batch), residuals=batch.residuals, margins=batch.margins)

    def uncounted_totals(self, points: Array) -> Array:
        """For simulations that only judge the search. A point that breaks the model has NaN."""
        return evaluate(self._model, self.whole_sets(points), map_batches=self._map_batches).totals

    def _note(self, batch: Likelihoods) -> Array:
        room = LONGEST_TRACE - self.count
        if room > 0:
            kept = Likelihoods(batch.sets[:room], batch.components[:room], batch.totals[:room], batch.warnings)
            self.trace.append(kept)
        totals = np.nan_to_num(batch.totals, nan=np.inf, posinf=np.inf)
        self.count += len(totals)
        self._lowest = min(self._lowest, float(totals.min()))
        if self._progress:
            self._progress(self.count, self._lowest)
        return totals


def estimate_switches(
    model: Model,
    start: ParameterSets,
    options: EstimationOptions | None = None,
    *,
    map_batches: BatchMap = map,
    progress: Progress | None = None,
) -> Estimate:
    """Minimise the weighted sum of the likelihood components over the free switches, within their bounds.

    Parameters
    ----------
    model : with at least one likelihood component
    start : the bounds, which switches are free, and the start values
        Only the first set is used. A free switch outside its bounds starts at the nearer one, with a warning.
    options : the optimisers; Gauss-Newton if not given
    map_batches : runs the batches of simulations, like `map`
    progress : told after each batch how many simulations have run, and their lowest total

    Returns
    -------
    Estimate

    Raises
    ------
    UnusableModelError
        If no switch can move, or the start has no likelihood.

    Notes
    -----
    If Gauss-Newton comes last and stops short of a minimum, as at a kink, quasi-Newton goes on from there.

    A point that breaks the model counts as infinitely bad. The simulations give no warnings, since most are of points
    that are left behind; `score_sets` gives those of the estimate. Source: manual, section 1.4.
    """
    estimated = start.estimated
    if not estimated.any():
        raise UnusableModelError("expected a switch to optimise, found none.\nMark a value, as in 0.2#1.")
    first = _within_bounds(model, start)
    simulator = _Simulator(model, first, estimated, map_batches, progress)
    problem = Problem(
        values=simulator.totals, squares=simulator.squares, lower=start.lower[estimated], upper=start.upper[estimated]
    )
    judged = replace(problem, values=simulator.uncounted_totals)
    point = first[estimated]
    start_likelihood = problem.value(point)
    if not np.isfinite(start_likelihood):
        model.switches.require_defined(first)
        raise NoLikelihoodError
    stages: list[Stage] = []
    waiting = list((options or EstimationOptions()).optimisers)
    while waiting:
        optimiser, count_before = waiting.pop(0), simulator.count
        minimum = minimise(problem, point, optimiser)
        point = minimum.point
        converged = minimum.converged and (bool(waiting) or not _can_be_improved(judged, point))
        stages.append(
            Stage(
                optimiser=optimiser,
                evaluations=simulator.count - count_before,
                likelihood=judged.value(point),
                converged=converged,
            )
        )
        ended_early = minimum.stalled or (minimum.converged and not converged)
        if isinstance(optimiser, GaussNewtonOptions) and ended_early and not waiting:
            waiting.append(QuasiNewtonOptions(max_iterations=optimiser.max_iterations))
    values = simulator.whole_sets(point[None])[0]
    without_effect = np.zeros_like(estimated)
    without_effect[estimated] = _is_without_effect(problem, point)
    return Estimate(
        values=values,
        converged=bool(stages) and stages[-1].converged,
        at_bound=estimated & ((values <= start.lower) | (values >= start.upper)),
        without_effect=without_effect,
        start_likelihood=start_likelihood,
        trace=join_likelihoods(simulator.trace),
        stages=tuple(stages),
        simulations=simulator.count,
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
