"""The time taper of the Lowestoft programs."""

import numpy as np

from icestools.core.arrays import Array


def time_weights(distance: Array, span: float, power: float) -> Array:
    """Weights that let old data count for less.

    Parameters
    ----------
    distance : array
        How many years before the newest data each point lies.
    span : float
        The years over which the weight falls to 0.
    power : float
        3 is tricubic and 1 is linear. With 0, all data within the span have weight 1.

    Returns
    -------
    array
        (1 - (distance / span)^power)^power, and 0 from `span` on (Darby and Flatman 1994).
    """
    tapered = (1 - np.minimum(distance / span, 1) ** power) ** power
    weights: Array = np.where(distance < span, tapered, 0.0)
    return weights
