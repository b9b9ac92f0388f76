"""The random walk of ln F."""

from enum import IntEnum

import numpy as np

from icestools.core.arrays import Array


class StepCorrelation(IntEnum):
    """How the yearly steps of the F states go together. The values are those of SAM's corFlag."""

    NONE = 0
    CONSTANT = 1
    DECAYING = 2


def f_step_covariance(sd: Array, correlation: StepCorrelation, rho: float) -> Array:
    """The covariance of the yearly steps of ln F, by (state, state), from their `sd` by state.

    It is sd[i] sd[j] R[i, j]. Off the diagonal R is 0, rho or rho^|i - j|, where i and j number states, not ages.
    """
    states = np.arange(len(sd))
    distance = np.abs(states[:, None] - states)
    if correlation is StepCorrelation.DECAYING:
        correlations = rho**distance
    else:
        correlations = np.where(distance == 0, 1.0, rho if correlation is StepCorrelation.CONSTANT else 0.0)
    covariance: Array = np.outer(sd, sd) * correlations
    return covariance
