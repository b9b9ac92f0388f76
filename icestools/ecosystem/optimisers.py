"""Minimisers within bounds. Each takes a function of many points at once, which is infinite where it fails."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.gauss_newton import GaussNewtonOptions as GaussNewtonOptions
from icestools.ecosystem.gauss_newton import gauss_newton
from icestools.ecosystem.problem import Minimum as Minimum
from icestools.ecosystem.problem import Problem as Problem
from icestools.ecosystem.problem import magnitudes

# Quasi-Newton. The difference is a share of the scaled value, or of `_SMALLEST_SCALED` if that is more.
_DIFFERENCE = 1e-6
_SMALLEST_SCALED = 1e-2
_MOST_STARTS = 5
_NEGLIGIBLE_GAIN = 1e-9

# Annealing. Steps are adjusted until the share of moves that are accepted lies between these two.
_FEWEST_ACCEPTED = 0.4
_MOST_ACCEPTED = 0.6
_TEMPERATURES_TO_AGREE = 4
_LONGEST_STEP = 1e6


@dataclass(frozen=True, kw_only=True)
class QuasiNewtonOptions:
    """`max_iterations` is the keyword bfgsiter, and counts over all starts."""

    max_iterations: int = 1000


@dataclass(frozen=True, kw_only=True)
class HookeJeevesOptions:
    """Steps are shares of each start value. A `first_step` of 0 stands for `step_factor`."""

    step_factor: float = 0.5  # rho
    first_step: float = 0  # lambda
    smallest_step: float = 1e-6  # hookeeps
    max_simulations: int = 5000  # hookeiter


@dataclass(frozen=True, kw_only=True)
class AnnealingOptions:
    """Temperature and tolerance are in units of the likelihood, steps in those of the switches."""

    seed: int
    max_simulations: int = 2000  # simanniter
    temperature: float = 100  # t
    cooling_factor: float = 0.85  # rt
    adjustments_per_temperature: int = 10  # nt
    rounds_per_adjustment: int = 15  # ns
    first_step: float = 1  # vm
    adjustment_strength: float = 2  # cstep
    tolerance: float = 1e-4  # simanneps


OptimiserOptions = GaussNewtonOptions | QuasiNewtonOptions | HookeJeevesOptions | AnnealingOptions


def minimise(problem: Problem, start: Array, options: OptimiserOptions) -> Minimum:
    """Run the optimiser that the options belong to, from a `start` (switch,) within the bounds."""
    match options:
        case GaussNewtonOptions():
            return gauss_newton(problem, start, options)
        case QuasiNewtonOptions():
            return quasi_newton(problem, start, options)
        case HookeJeevesOptions():
            return hooke_and_jeeves(problem, start, options)
        case AnnealingOptions():
            return annealing(problem, start, options)


def quasi_newton(problem: Problem, start: Array, options: QuasiNewtonOptions) -> Minimum:
    """SciPy's L-BFGS-B on switches scaled to their size, with central differences from one batch of simulations.

    It starts afresh from its result, since its memory can stall it in a curved valley, and has converged when a
    fresh start gains nothing.
    """
    from scipy.optimize import Bounds, minimize

    count, scale = len(start), magnitudes(start)
    point, best = start, problem.value(start)
    # High but finite, so that the line search backs away from a point that breaks the model.
    penalty = 10 * abs(best) + 1e3

    def value_and_gradient(scaled: Array) -> tuple[float, Array]:
        here = scaled * scale
        steps = np.diag(_DIFFERENCE * np.maximum(np.abs(scaled), _SMALLEST_SCALED) * scale)
        above, below = problem.clip(here + steps), problem.clip(here - steps)
        values = problem.values(np.vstack([here, above, below]))
        if not np.isfinite(values[0]):
            return penalty, np.zeros(count)
        values = np.where(np.isfinite(values), values, values[0])
        widths = np.maximum(np.diag(above - below), 1e-300)
        return float(values[0]), (values[1 : count + 1] - values[count + 1 :]) / widths * scale

    iterations_left = options.max_iterations
    for _ in range(_MOST_STARTS):
        result = minimize(
            value_and_gradient,
            point / scale,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(problem.lower / scale, problem.upper / scale),
            options={"maxiter": iterations_left, "ftol": 1e-14, "gtol": 1e-10, "maxcor": 30},
        )
        gain = best - result.fun
        point, best = problem.clip(result.x * scale), float(result.fun)
        iterations_left -= result.nit
        if iterations_left <= 0:
            break
        if gain <= _NEGLIGIBLE_GAIN * max(abs(best), 1):
            return Minimum(point, converged=True)
    return Minimum(point, converged=False)


class _Trial(NamedTuple):
    point: Array
    value: float


def hooke_and_jeeves(problem: Problem, start: Array, options: HookeJeevesOptions) -> Minimum:
    """The pattern search of Hooke and Jeeves, Bormicon's default (manual, section 1.1).

    It tries a step up and down in each switch, repeats a move that gained, and shrinks its steps when none does.
    It has converged when they are down to the smallest.
    """
    sizes, step = magnitudes(start), options.first_step or options.step_factor
    simulations = 0
    best = _Trial(start, problem.value(start))
    while step > options.smallest_step and simulations < options.max_simulations:
        trial = _explore(problem, best, step * sizes)
        simulations += 2 * len(start)
        if trial.value >= best.value:
            step *= options.step_factor
        while trial.value < best.value:
            move = trial.point - best.point
            best = trial
            # A move of less than half a step is rounding, and would creep on for ever.
            if simulations < options.max_simulations and (np.abs(move) > step * sizes / 2).any():
                ahead = problem.clip(best.point + move)
                trial = _explore(problem, _Trial(ahead, problem.value(ahead)), step * sizes)
                simulations += 1 + 2 * len(start)
    return Minimum(best.point, converged=step <= options.smallest_step)


def _explore(problem: Problem, start: _Trial, steps: Array) -> _Trial:
    """Try a step up and a step down in each switch in turn, and keep any that gains."""
    best = start
    for step in np.diag(steps):
        points = problem.clip(np.array([best.point + step, best.point - step]))
        values = problem.values(points)
        if values.min() < best.value:
            best = _Trial(points[values.argmin()], float(values.min()))
    return best


def annealing(problem: Problem, start: Array, options: AnnealingOptions) -> Minimum:
    """Simulated annealing after Corana and others (1987).

    One switch at a time moves uniformly within its step. A rise d is accepted with the probability
    exp(-d / temperature). Each new temperature starts from the best point. It has converged when four temperatures
    in a row end within the tolerance of the best value.
    """
    random, count = np.random.default_rng(options.seed), len(start)
    moves_per_adjustment = options.rounds_per_adjustment * count
    moves_per_temperature = options.adjustments_per_temperature * moves_per_adjustment
    longest_steps = np.minimum(problem.upper - problem.lower, _LONGEST_STEP * magnitudes(start))
    current = best = _Trial(start, problem.value(start))
    temperature, steps, accepted = options.temperature, np.full(count, float(options.first_step)), np.zeros(count)
    final_values: list[float] = []
    for move in range(1, options.max_simulations + 1):
        switch, point = move % count, current.point.copy()
        point[switch] = random.uniform(problem.clip(point - steps)[switch], problem.clip(point + steps)[switch])
        trial = _Trial(point, problem.value(point))
        if trial.value - current.value < temperature * random.exponential():
            current = trial
            accepted[switch] += 1
            if current.value < best.value:
                best = current
        if move % moves_per_adjustment == 0:
            factors = step_adjustment(accepted / options.rounds_per_adjustment, options.adjustment_strength)
            steps, accepted = np.minimum(steps * factors, longest_steps), np.zeros(count)
        if move % moves_per_temperature == 0:
            final_values.append(current.value)
            recent = final_values[-_TEMPERATURES_TO_AGREE:]
            if len(recent) == _TEMPERATURES_TO_AGREE and max(recent) - best.value <= options.tolerance:
                return Minimum(best.point, converged=True)
            temperature *= options.cooling_factor
            current = best
    return Minimum(best.point, converged=False)


def step_adjustment(share_accepted: Array, strength: float) -> Array:
    """The factor on each step of annealing, from the share r of its moves that were accepted (Corana and others).

    It is 1 + c (r - 0.6) / 0.4 above 0.6, and 1 / (1 + c (0.4 - r) / 0.4) below 0.4, where c is the `strength`.
    """
    longer = 1 + strength * np.maximum(share_accepted - _MOST_ACCEPTED, 0) / _FEWEST_ACCEPTED
    shorter = 1 + strength * np.maximum(_FEWEST_ACCEPTED - share_accepted, 0) / _FEWEST_ACCEPTED
    return np.asarray(longer / shorter)
