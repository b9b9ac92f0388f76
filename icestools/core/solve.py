"""The one root finder behind every F that meets a target. It solves many problems side by side."""

from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array

# From x to the value of a function and its slope, each shaped like x.
Residual = Callable[[Array], tuple[Array, Array]]

_MOST_STEPS = 200
# A slope that sends the step to an end, without an overflow.
_FLATTEST = 1e-150


def solve_rising(
    residual: Residual, guess: Array, upper: Array | float, tolerance: float = 1e-13, batch: int | None = None
) -> Array:
    """The x in [0, upper] at which a rising function is zero, or the end that comes nearest.

    Parameters
    ----------
    residual
        Gives the function's value and slope at x. Each element of x is a problem of its own.
    guess
        Where to start.
    upper
        The highest x.
    tolerance
        The search stops when no step is larger than this share of x.
    batch
        So many neighbours on the last axis stop together, as they would without the others. A block of
        simulations then gives the same figures whether or not it is run along with another.

    Notes
    -----
    Newton's method inside a shrinking bracket. A step that would leave the bracket halves it instead.
    """
    x: Array = np.clip(guess, 0.0, upper)
    # The bracket starts open at both ends, so that 0 and `upper` are each tried before bisecting.
    low, high = np.full(x.shape, -np.inf), np.full(x.shape, np.inf)
    batches = [slice(start, start + batch) for start in range(0, x.shape[-1], batch)] if batch else []
    for _ in range(_MOST_STEPS):
        value, slope = residual(x)
        following: Array = np.clip(x - value / np.maximum(slope, _FLATTEST), 0.0, upper)
        is_settled = np.abs(following - x) <= tolerance * x
        if is_settled.all():
            return following

        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        is_outside = ~is_settled & ((following <= low) | (following >= high))
        if is_outside.any():
            middle = (np.maximum(low, 0) + np.minimum(high, upper)) / 2
            following = np.where(is_outside, middle, following)
            is_settled |= high - low <= tolerance * x
            if is_settled.all():
                return following

        for members in batches:
            if is_settled[..., members].all():
                following[..., members] = x[..., members]  # It repeats its last step until the others are done.
        x = following
    return x


def with_slope(function: Callable[[Array], Array], step: float = 1e-7) -> Residual:
    """Give a function its slope by a forward difference, with a `step` relative to x + 0.01."""

    def residual(x: Array) -> tuple[Array, Array]:
        change = step * (x + 0.01)
        value = function(x)
        return value, (function(x + change) - value) / change

    return residual
