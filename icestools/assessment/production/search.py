"""The global search, which needs no starting values: a grid that hugs the cliff, then a climb from its best points."""

import numpy as np

from icestools.assessment.production.climb import Summit, climb
from icestools.assessment.production.problem import Problem
from icestools.core.arrays import Array
from icestools.errors import InputError

_GRID_POINTS = {"r": 36, "initial_proportion": 10, "lambda": 60}
# Sizes of the stock: so many spread evenly, and these parts of the way from the cliff to the upper bound.
_EVEN_SIZES = 24
_FROM_CLIFF = np.geomspace(1e-8, 0.3, 36)
_BISECTIONS = 32
# A lag lets a productive stock swing, which gives many narrow summits: r and the starts are then so much denser.
_DENSER_WITH_LAG = 3
# All starts take a few steps, and the best go on to the end.
_MOST_STARTS, _FIRST_STEPS, _FINALISTS = 120, 15, 6
# Log-likelihoods this close are the same summit.
_TIE = 1e-6


def search(problem: Problem) -> Summit:
    """The one set of parameters with the highest likelihood."""
    first = climb(problem, _starts(problem), steps=_FIRST_STEPS)
    order = np.argsort(-first.log_likelihood, kind="stable")
    # Starts that are still on their way get their own places, lest one lesser summit take them all.
    finalists = np.concatenate([order[:1], order[~first.converged[order]][:_FINALISTS]])
    last = climb(problem, first.logs[:, finalists])
    best = [np.argmax(last.log_likelihood + _TIE * last.converged)]
    return Summit(logs=last.logs[:, best], log_likelihood=last.log_likelihood[best], converged=last.converged[best])


def _starts(problem: Problem) -> Array:
    """The highest of the peaks in the stock's size, at each point of a grid of the other parameters."""
    density = _DENSER_WITH_LAG if problem.options.lag else 1
    others = _grid(problem, density)
    lower, upper = problem.lower[0, 0], problem.upper[0, 0]
    cliff = _cliff(problem, others)
    even = np.linspace(lower, upper, _EVEN_SIZES)[:, None] + np.zeros_like(cliff)
    sizes = np.sort(np.vstack([cliff + _FROM_CLIFF[:, None] * (upper - cliff), even]), axis=0)
    logs = np.vstack([sizes.ravel(), np.tile(others, len(sizes))])
    heights = problem.log_likelihood(problem.dynamics(logs).trajectory()).reshape(sizes.shape)
    padded = np.pad(heights, ((1, 1), (0, 0)), constant_values=-np.inf)
    peaks = np.flatnonzero((heights > padded[:-2]) & (heights >= padded[2:]))
    chosen = peaks[np.argsort(-heights.ravel()[peaks], kind="stable")[: _MOST_STARTS * density]]
    if not chosen.size:
        raise InputError(
            f"No {problem.options.model} stock within the bounds of the search could have given these catches.\n"
            "Check the catches, and that m is per period of the data."
        )
    return logs[:, chosen]


def _grid(problem: Problem, density: int) -> Array:
    """Every combination of the parameters other than the stock's size."""
    axes = [
        np.linspace(problem.lower[row, 0], problem.upper[row, 0], _GRID_POINTS[name] * (density if name == "r" else 1))
        for row, name in enumerate(problem.names[1:], 1)
    ]
    if not axes:
        return np.empty((0, 1))
    return np.array([axis.ravel() for axis in np.meshgrid(*axes)])


def _cliff(problem: Problem, others: Array) -> Array:
    """The least size of a stock that could have given the catches."""
    low, high = (np.full(others.shape[1], bound[0, 0]) for bound in (problem.lower, problem.upper))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        is_possible = problem.dynamics(np.vstack([middle, others])).trajectory().is_possible
        low, high = np.where(is_possible, low, middle), np.where(is_possible, middle, high)
    return high
