"""The time taper of the Lowestoft programs."""

import numpy as np

from icestools.core.arrays import Array


def time_weights(distance: Array, span: float, power: float) -> Array:
    """The weight of data that are `distance` years old: (1 - (d / span)^p)^p, and 0 from `span` on."""
    weights: Array = np.where(distance < span, (1 - np.minimum(distance / span, 1) ** power) ** power, 0.0)
    return weights
