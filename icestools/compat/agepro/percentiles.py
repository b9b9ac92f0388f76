"""AGEPRO's rule for percentiles."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array


def order_statistic(values: Array, percents: Sequence[float]) -> Array:
    """AGEPRO's percentiles: of n sorted values, number max(1, floor(n p / 100)). The 50th is the ordinary median."""
    count = values.shape[-1]
    # Each percentile is the mean of the values at two places, counted from 0. They differ only for a median.
    places = np.empty((len(percents), 2), dtype=np.intp)
    for row, percent in enumerate(percents):
        if percent == 50:
            places[row] = (count - 1) // 2, count // 2
        else:
            places[row] = max(math.floor(count * percent / 100 + 1e-9), 1) - 1
    ordered = np.partition(values, places.ravel(), axis=-1)
    percentiles: Array = ordered[:, places].mean(axis=-1, dtype=float).T
    return percentiles
