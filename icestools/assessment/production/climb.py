"""Damped Gauss-Newton for many sets of parameters at once.

The likelihood has a narrow, curved ridge beside a cliff, where the catches empty the stock. A straight step leaves the
ridge, so each is followed by a change in the stock's size that brings S(t) back to where the step meant it to be.
"""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.production.problem import Problem, Slope
from icestools.core.arrays import Array, Mask

_MOST_STEPS = 300
# A set has converged when a full step promises less log-likelihood than this...
_LEAST_GAIN = 1e-10
# ...or when no step helps any more, and a lightly damped one promises less than this.
_LEAST_GAIN_IF_STUCK = 1e-5
# Damping is curvature added to each logarithm alike, since a parameter's own can vanish where its effect turns.
_LEAST_DAMPING, _FIRST_DAMPING, _MOST_DAMPING = 1e-8, 0.1, 1e10
# Added to the scaled matrix, so that rounding cannot make it singular.
_ROUNDING = 1e-14
# In logarithms: the longest step in a parameter, and the largest fall of S(t) in one step.
_LONGEST_STEP = 1.0
# Steps go along the cliff, not towards it, once S(t) is down to this part of the largest catch.
_EDGE = 1e-6
# A parameter this near a bound is on it.
_ON_BOUND = 1e-6
_CORRECTIONS = 3
_MOST_POLISHING_STEPS = 30
# In logarithms; a step below this is rounding.
_POLISHED = 1e-13


@dataclass(frozen=True, eq=False, kw_only=True)
class Summit:
    """Where each set ended."""

    logs: Array
    log_likelihood: Array
    converged: Mask


def climb(problem: Problem, start: Array, steps: int = _MOST_STEPS) -> Summit:
    """Raise the likelihood from each of the possible parameters `start`, within the bounds."""
    logs = start.copy()
    height = problem.log_likelihood(problem.dynamics(logs).trajectory())
    damping = np.full(len(height), _FIRST_DAMPING)
    converged = np.zeros(len(height), dtype=bool)
    going = np.arange(len(height))
    with np.errstate(all="ignore"):
        for _ in range(steps):
            part, here = problem.of_samples(going), logs[:, going]
            slope = part.slope(here)
            is_stuck = damping[going] > _MOST_DAMPING
            full_step = _step(part, here, slope, np.where(is_stuck, _FIRST_DAMPING, _LEAST_DAMPING))
            promise = np.abs((full_step * slope.gradient).sum(axis=1))
            converged[going] = promise < np.where(is_stuck, _LEAST_GAIN_IF_STUCK, _LEAST_GAIN)

            step = _shortened(part, here, _step(part, here, slope, damping[going]))
            there, new_height = _along_ridge(part, here, step, slope)
            gain = new_height - height[going]
            damping[going] = _next_damping(damping[going], gain, step, slope)
            is_better = gain > 0
            logs[:, going[is_better]] = there[:, is_better]
            height[going[is_better]] = new_height[is_better]
            going = going[~converged[going] & ~is_stuck]
            if not going.size:
                break
    return Summit(logs=logs, log_likelihood=height, converged=converged)


def polish(problem: Problem, summit: Summit) -> Summit:
    """Follow the gradient to its zero, from one converged set.

    The top is so flat that rounding decides where `climb` ends, and another machine would differ in the seventh digit.
    """
    with np.errstate(all="ignore"):
        lowest = summit.log_likelihood - _LEAST_GAIN
        for _ in range(_MOST_POLISHING_STEPS if summit.converged.all() else 0):
            step = _step(problem, summit.logs, problem.slope(summit.logs), np.full(1, _LEAST_DAMPING))
            logs = np.clip(summit.logs + step.T, problem.lower, problem.upper)
            height = problem.log_likelihood(problem.dynamics(logs).trajectory())
            if np.abs(step).max() < _POLISHED or not (height >= lowest).all():
                break
            summit = Summit(logs=logs, log_likelihood=height, converged=summit.converged)
    return summit


def _next_damping(damping: Array, gain: Array, step: Array, slope: Slope) -> Array:
    """Less damping after a step that gave most of what it promised, and more after one that gave little."""
    promised = (step * slope.gradient).sum(axis=1) - np.einsum("si,sij,sj->s", step, slope.information, step) / 2
    factor = np.select([~(gain > 0), gain < promised / 4, gain > promised * 3 / 4], [8.0, 2.0, 0.2], 1.0)
    return np.asarray(np.maximum(damping * factor, _LEAST_DAMPING))


def _step(problem: Problem, logs: Array, slope: Slope, damping: Array) -> Array:
    """The step by (set, parameter). A parameter on a bound is held there if the step would take it outside."""
    on_lower, on_upper = (logs <= problem.lower + _ON_BOUND).T, (logs >= problem.upper - _ON_BOUND).T
    room = np.clip(np.log(slope.remaining / (_EDGE * problem.data.catch.max())), 0, _LONGEST_STEP)
    is_held = np.zeros_like(on_lower)
    step = _free_step(slope, damping, room, is_held)
    for _ in problem.names:
        leaves = (on_lower & (step < 0)) | (on_upper & (step > 0))
        if not leaves.any():
            break
        # One at a time, the hardest pressed first: holding it may turn the others back inside.
        pressure = np.where(leaves, slope.gradient * np.sign(step), -np.inf)
        is_held |= leaves & (pressure == pressure.max(axis=1, keepdims=True))
        step = _free_step(slope, damping, room, is_held)
    return step


def _shortened(problem: Problem, logs: Array, step: Array) -> Array:
    """The step up to the first bound. It keeps its direction, so as to stay on the ridge."""
    reach = np.minimum(np.where(step > 0, (problem.upper - logs).T, (logs - problem.lower).T), _LONGEST_STEP)
    overshoot = np.where(step == 0, 0, np.abs(step) / reach)
    return np.asarray(step / np.maximum(overshoot.max(axis=1, keepdims=True), 1))


def _free_step(slope: Slope, damping: Array, room: Array, is_held: Mask) -> Array:
    """Levenberg's step in the parameters that are not held, such that ln S(t) falls by no more than `room`."""
    curvature = np.einsum("sii->si", slope.information)
    scale = np.where(is_held, 0, (curvature + damping[:, None]) ** -0.5)
    matrix = np.nan_to_num(slope.information * scale[:, :, None] * scale[:, None, :])
    diagonal = np.arange(scale.shape[1])
    matrix[:, diagonal, diagonal] = 1 + _ROUNDING
    sides = np.stack([slope.gradient * scale, slope.remaining_gradient * scale], axis=2)
    solved = np.linalg.solve(matrix, sides) * scale[:, :, None]
    uphill, inland = solved[:, :, 0], solved[:, :, 1]
    excess = -(uphill * slope.remaining_gradient).sum(axis=1) - room
    pull = np.where(excess > 0, excess / (inland * slope.remaining_gradient).sum(axis=1), 0)
    return np.asarray(uphill + pull[:, None] * inland)


def _along_ridge(problem: Problem, logs: Array, step: Array, slope: Slope) -> tuple[Array, Array]:
    """The best of the straight step and its corrections by the secant method, and the log-likelihood there."""
    trial = np.clip(logs + step.T, problem.lower, problem.upper)
    meant = slope.remaining * np.exp(((trial - logs).T * slope.remaining_gradient).sum(axis=1))
    rate = slope.remaining * slope.remaining_gradient[:, 0]
    each = np.arange(len(meant))
    best, best_height = trial.copy(), np.full(len(meant), -np.inf)
    last_size = last_miss = np.full(len(meant), np.nan)
    for _ in range(_CORRECTIONS + 1):
        trajectory = problem.dynamics(trial).trajectory()
        height = problem.log_likelihood(trajectory)
        best, best_height = np.where(height > best_height, trial, best), np.maximum(height, best_height)
        miss = trajectory.remaining[slope.period, each] - meant
        secant = (miss - last_miss) / (trial[0] - last_size)
        rate = np.where(secant > 0, secant, rate)
        last_size, last_miss = trial[0].copy(), miss
        trial[0] = np.clip(trial[0] - miss / rate, problem.lower[0], problem.upper[0])
    return best, best_height
