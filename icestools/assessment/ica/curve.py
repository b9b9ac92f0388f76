"""ICA's stock-recruit curve: Beverton and Holt's, written R = a SSB / (b + SSB)."""

import math

import numpy as np

from icestools.core.arrays import Array
from icestools.core.recruitment import beverton_holt

# A b so many times below or above every SSB gives a level or a straight line, to within 0.01%.
_FACTOR_TO_LIMIT = 1e4
_TRIALS_OF_B = 100


def curve_recruits(ssb: Array, log_a: Array, log_b: Array) -> Array:
    """`a` is the ceiling of the recruits (thousands), and `b` the SSB (tonnes) that gives half of it."""
    return beverton_holt(ssb, np.exp(log_a - log_b), np.exp(-log_b))


def log_b_limits(ssb: Array) -> tuple[float, float]:
    """The ln b that stand for a b of 0 and of infinity."""
    return math.log(ssb.min() / _FACTOR_TO_LIMIT), math.log(ssb.max() * _FACTOR_TO_LIMIT)


def rough_curve(ssb: Array, recruits: Array) -> tuple[Array, bool]:
    """The best ln a and ln b on a grid of b, and whether that b is at one of its limits."""
    log_b = np.linspace(*log_b_limits(ssb), _TRIALS_OF_B)
    log_a = np.log(recruits[:, None] / curve_recruits(ssb[:, None], np.zeros(1), log_b))
    best = int(log_a.var(axis=0).argmin())
    return np.array([log_a[:, best].mean(), log_b[best]]), best in (0, _TRIALS_OF_B - 1)
