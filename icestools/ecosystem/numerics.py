"""Small array helpers of the model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Groups

# Below this a number counts as none, so that the far tails of a length distribution cannot overflow a ratio.
NEGLIGIBLE = 1e-100
# The exponential of a larger number overflows.
LARGEST_EXPONENT = 700


def ratio_or_zero(numerator: Array | float, denominator: Array) -> Array:
    """The ratio, and 0 where the denominator is negligible or negative."""
    return np.asarray(numerator / np.where(denominator > NEGLIGIBLE, denominator, np.inf))


def proportions(amounts: Array, axis: int = -1) -> Array:
    """The amounts as shares of their sum along an axis; 0 where that sum is."""
    return ratio_or_zero(amounts, amounts.sum(axis=axis, keepdims=True))


def logistic(x: Array) -> Array:
    """1 / (1 + exp(-x)). It is not SciPy's `expit`, whose import would take longer than a simulation."""
    return np.asarray(1 / (1 + np.exp(np.minimum(-x, LARGEST_EXPONENT))))


def membership(groups: Groups, labels: Sequence[int]) -> Array:
    """By (group, label): 1 where the label is in the group."""
    return np.array([[label in group for label in labels] for group in groups], dtype=float).reshape(len(groups), -1)


def split_parameters(parameters: Array, new_axes: int) -> list[Array]:
    """An array for each parameter of (set, parameter): by set, and `new_axes` more of length 1 to broadcast along."""
    shape = (-1,) + (1,) * new_axes
    return [column.reshape(shape) for column in parameters.T]


class LengthMoments(NamedTuple):
    """The number of fish, their mean length, and its variance (with the divisor N)."""

    number: Array
    mean: Array
    variance: Array


def length_moments(numbers: Array, lengths: Array) -> LengthMoments:
    """The moments of `numbers` (..., length group), by (...). They are 0 where there are no fish."""
    total = numbers.sum(axis=-1)
    mean = ratio_or_zero(numbers @ lengths, total)
    squares = (numbers * (lengths - mean[..., None]) ** 2).sum(axis=-1)
    return LengthMoments(number=total, mean=mean, variance=ratio_or_zero(squares, total))
