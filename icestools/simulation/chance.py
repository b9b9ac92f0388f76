"""Random draws that several parts share."""

import math
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array

# A bound this many standard deviations on the wrong side is taken as one that no draw can meet.
OUT_OF_REACH = 5.0
_LEVELS = 2**16
# With less of the distribution than this between the bounds, too few of the levels would be left.
_NARROW = 0.02


@cache
def _levels() -> Array:
    """The middles of equally likely slices of the standard normal distribution."""
    half = np.array(list(map(NormalDist().inv_cdf, ((np.arange(_LEVELS // 2) + 0.5) / _LEVELS).tolist())))
    return np.concatenate([half, -half[::-1]])


def bounded_normal(rng: np.random.Generator, shape: tuple[int, ...], low: ArrayLike, high: ArrayLike) -> Array:
    """Standard normal values as if drawn again until within bounds, which do not vary on the last axis.

    Errors by age, year and simulation are most of the work of a run. Picking among 65,536 quantiles is
    several times as fast as NumPy's generator, and needs no redrawing. It ends at 4.3 standard deviations.
    """
    levels, size = _levels(), math.prod(shape)
    first, stop = np.searchsorted(levels, low), np.searchsorted(levels, high, side="right")
    if np.min(stop - first) < _NARROW * _LEVELS:
        from scipy.special import ndtr, ndtri

        below, above = np.asarray(low), np.asarray(high)
        exact: Array = np.clip(ndtri(ndtr(below) + rng.random(shape) * (ndtr(above) - ndtr(below))), below, above)
        return exact
    picks = rng.bit_generator.random_raw(-(-size // 4)).astype("<u8", copy=False).view("<u2")[:size].reshape(shape)
    places = picks.astype(np.intp)
    if np.min(stop - first) < _LEVELS:
        places *= stop - first
        places >>= 16
        if np.any(first):
            places += first
    return levels.take(places, mode="clip")


def raised_to(z: Array, low: Array) -> Array:
    """Standard normal values as if drawn again until at least `low`, without using more random numbers.

    Scenarios so keep their common random numbers. Where the bound is out of reach the value is 0.
    """
    under = np.flatnonzero(z < low)
    if not under.size:
        return z
    raised = z.copy()
    raised[under] = 0
    if (near := under[low[under] < OUT_OF_REACH]).size:
        from scipy.special import ndtr, ndtri

        # A value that falls short is uniform within the short part, which serves as the new draw.
        raised[near] = -ndtri(ndtr(z[near]) / ndtr(low[near]) * ndtr(-low[near]))
    return raised


def autocorrelated(z: Array, rho: Array | float) -> Array:
    """Independent standard normal values by (year, ...) as a stationary AR(1) series of unit variance."""
    series = z.copy()
    for t in range(1, len(z)):
        series[t] = next_residual(series[t - 1], rho, 1.0, z[t])
    return series


def next_residual(previous: Array | float, rho: Array | float, sd: Array | float, z: Array) -> Array:
    """One step of an AR(1) series whose stationary s.d. is `sd`."""
    following: Array = rho * previous + sd * np.sqrt(1 - rho**2) * z
    return following


def correlated_normal(rng: np.random.Generator, covariance: Array, size: int) -> Array:
    """Normal values by (variable, simulation). The covariance may be singular."""
    variances, axes = np.linalg.eigh(covariance)
    # The symmetric root is unique, so the draws do not depend on how a library orders or signs the axes.
    root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    values: Array = np.einsum("ab,bs->as", root, rng.standard_normal((len(covariance), size)))
    return values


def is_covariance(matrix: Array) -> bool:
    """Symmetric, and positive semi-definite up to the rounding of a printed table."""
    if not np.allclose(matrix, matrix.T, rtol=1e-4, atol=1e-6 * np.abs(matrix).max()):
        return False
    variances = np.linalg.eigvalsh(matrix)
    return bool(variances[0] >= -1e-3 * variances[-1])
