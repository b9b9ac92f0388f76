"""What lets one equation serve a single fit and a block of them, whose arrays have a last axis of simulations."""

import numpy as np

from icestools.core.arrays import Array, Indices, Mask


def group_sums(groups: Indices, values: Array, count: int) -> Array:
    """The sum of the `values` by (point, ...) in each of `count` groups. `groups` is by point, from 0."""
    if values.ndim == 1:
        return np.bincount(groups, values, count).astype(float)
    from scipy.sparse import csc_array

    # This product adds in the order that bincount does, for all simulations at once.
    points = len(groups)
    membership = csc_array((np.ones(points), groups, np.arange(points + 1)), shape=(count, points))
    return np.asarray(membership @ values, dtype=float)


def shared(values: Array, like: Array) -> Array:
    """The `values` with a last axis of length 1 if `like` has one more axis, so that all simulations share them."""
    return values[..., None] if like.ndim > values.ndim else values


def of_simulations(values: Array, chosen: Mask) -> Array:
    """The part of the last axis that is `chosen`. Values that all simulations share stay as they are."""
    return values.compress(chosen, axis=-1) if values.shape[-1] == len(chosen) else values
