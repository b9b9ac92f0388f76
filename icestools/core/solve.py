"""The one root finder behind every F that meets a target. It solves many problems side by side."""

from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array, at_least

Residual = Callable[[Array], tuple[Array, Array]]

_MOST_STEPS = 200
# A slope that sends the step to an end, without an overflow.
_FLATTEST = 1e-150


def solve_rising(
    residual: Residual, guess: Array, upper: Array | float, tolerance: float = 1e-13, batch: int | None = None
) -> Array:
    """The x in [0, upper] at which a rising function is zero, or the end that comes nearest.

    `residual` gives the value and its slope. Newton's steps are kept inside a shrinking bracket.
    It stops when no step exceeds `tolerance` relative to x. Each `batch` along the last axis stops as it would alone.
    """
    # The bracket starts open at both ends, so that 0 and `upper` are each tried before bisecting.
    low: Array | float = -np.inf
    high: Array | float = np.inf
    batches = [np.s_[..., start : start + batch] for start in range(0, guess.shape[-1], batch)] if batch else []
    x: Array = guess.clip(0.0, upper)
    tried: list[tuple[Array, Array]] = []
    for step in range(_MOST_STEPS):
        value, slope = residual(x)
        newton: Array = (x - value / at_least(slope, _FLATTEST)).clip(0.0, upper)
        settled = np.abs(newton - x) <= tolerance * x
        if settled.all():
            return newton
        tried.append((x, value))
        if step:  # A first step cannot stray, and the second usually settles, so the bracket is seldom needed.
            for at, found in tried:
                low, high = np.where(found < 0, at, low), np.where(found > 0, at, high)
            tried.clear()
            if (strays := ~settled & ((newton <= low) | (newton >= high))).any():
                middle = (np.maximum(low, 0) + np.minimum(high, upper)) / 2
                newton = np.where(strays, middle, newton)
                settled |= high - low <= tolerance * x
                if settled.all():
                    return newton
        for own in batches:
            if settled[own].all():
                newton[own] = x[own]  # It repeats its last step until the others are done.
        x = newton
    return x


def with_slope(function: Callable[[Array], Array], step: float = 1e-7) -> Residual:
    """Give a function its slope by a forward difference."""

    def residual(x: Array) -> tuple[Array, Array]:
        change = step * (x + 0.01)
        value = function(x)
        return value, (function(x + change) - value) / change

    return residual
