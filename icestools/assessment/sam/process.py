"""The random walk of ln F."""

import numpy as np

from icestools.assessment.sam.configuration import FCorrelation
from icestools.core.arrays import Array, Indices


def f_step_covariance(sd: Array, correlation: FCorrelation, rho: float) -> Array:
    """The covariance of the yearly steps of ln F, by (state, state), from their `sd` by state.

    It is sd[i] sd[j] R[i, j]. Off the diagonal R is 0, rho or rho^|i - j|, where i and j number states, not ages.
    """
    if correlation is FCorrelation.NONE:
        return np.diag(sd**2)
    covariance: Array = np.outer(sd, sd) * rho ** powers_of_rho(len(sd), correlation)
    return covariance


def powers_of_rho(state_count: int, correlation: FCorrelation) -> Indices:
    """By (state, state): the power of rho that is their correlation."""
    states = np.arange(state_count)
    distance: Indices = np.abs(states[:, None] - states)
    return distance if correlation is FCorrelation.BY_DISTANCE else np.minimum(distance, 1)
