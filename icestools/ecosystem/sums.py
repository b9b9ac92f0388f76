"""Small array helpers of the model."""

from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Groups

# Below this a number counts as none, so that the far tails of a length distribution cannot overflow a ratio.
NOTHING = 1e-100


def per(top: Array | float, bottom: Array) -> Array:
    """top / bottom, and 0 where there is nothing to divide by."""
    return np.asarray(top / np.where(bottom > NOTHING, bottom, np.inf))


def logistic(x: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(np.minimum(-x, 700))))


def members(groups: Groups, labels: Sequence[int]) -> Array:
    """(group, label): 1 where the label is in the group."""
    return np.array([[label in group for label in labels] for group in groups], dtype=float).reshape(len(groups), -1)


def columns(parameters: Array, axes: int) -> list[Array]:
    """Each parameter of (set, parameter) by set, with `axes` more of length 1."""
    return list(parameters.T.reshape(*parameters.T.shape, *[1] * axes))


def length_moments(numbers: Array, lengths: Array) -> tuple[Array, Array, Array]:
    """The total, the mean length and its variance (divisor N) along the last axis."""
    total = numbers.sum(axis=-1)
    mean = per(numbers @ lengths, total)
    return total, mean, per((numbers * (lengths - mean[..., None]) ** 2).sum(axis=-1), total)
