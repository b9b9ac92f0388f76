"""Random draws that several parts share."""

from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array, Indices
from icestools.simulation.streams import Shape, Stream

# A bound this many standard deviations on the wrong side is taken as one that no draw can meet.
OUT_OF_REACH = 5.0
# Few enough to stay in the processor's cache.
_LEVELS = 2**14
# With less of the distribution than this between the bounds, too few of the levels would be left.
_NARROW = 0.05


@cache
def _levels() -> Array:
    """The middles of equally likely slices of the standard normal distribution."""
    half = np.array(list(map(NormalDist().inv_cdf, ((np.arange(_LEVELS // 2) + 0.5) / _LEVELS).tolist())))
    return np.concatenate([half, -half[::-1]])


class BoundedNormal:
    """Standard normal values as if drawn again until within bounds, which do not vary on the last axis.

    Errors by age, year and simulation are most of the work of a run. Picking among 16,384 quantiles is
    several times as fast as NumPy's generator, and needs no redrawing. It ends at 4 standard deviations.
    """

    def __init__(self, low: ArrayLike, high: ArrayLike) -> None:
        self._low, self._high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
        self._first = np.searchsorted(_levels(), self._low)
        self._count = np.searchsorted(_levels(), self._high, side="right") - self._first
        self._fewest = int(np.min(self._count))

    def draw(self, rng: Stream, shape: Shape) -> Array:
        if not self._is_wide():
            return self._exact(rng, shape)
        if self._count.ndim == 0:  # One pair of bounds for all: its own table saves the rescaling.
            return _between(int(self._first), self._fewest).take(rng.bits(*shape) & (_LEVELS - 1), mode="clip")
        return _levels().take(self._places(rng, shape), mode="clip")

    def lognormal(self, rng: Stream, shape: Shape, sd: Array) -> Array:
        """exp(sd z). With one `sd` for all, even that is looked up."""
        if self._is_wide() and (sd == sd.flat[0]).all():
            return _exponentials(float(sd.flat[0])).take(self._places(rng, shape), mode="clip")
        values = self.draw(rng, shape)
        values *= sd
        return np.exp(values, out=values)

    def _is_wide(self) -> bool:
        return self._fewest >= _NARROW * _LEVELS

    def _places(self, rng: Stream, shape: Shape) -> Indices:
        places = rng.bits(*shape)
        if self._fewest == _LEVELS:
            return (places & (_LEVELS - 1)).astype(np.intp)
        scaled = places.astype(np.uint32)
        scaled *= self._count.astype(np.uint32)
        scaled >>= 16
        if self._first.any():
            scaled += self._first.astype(np.uint32)
        return scaled.astype(np.intp)

    def _exact(self, rng: Stream, shape: Shape) -> Array:
        from scipy.special import ndtr, ndtri

        below, above = ndtr(self._low), ndtr(self._high)
        values: Array = np.clip(ndtri(below + rng.uniform(*shape) * (above - below)), self._low, self._high)
        return values


@lru_cache(maxsize=16)
def _between(first: int, count: int) -> Array:
    """A full table of quantiles over `count` of the levels, from the `first`."""
    return np.interp(
        first + (np.arange(_LEVELS) + 0.5) * count / _LEVELS - 0.5,
        np.arange(first, first + count),
        _levels()[first : first + count],
    )


@lru_cache(maxsize=16)
def _exponentials(sd: float) -> Array:
    return np.exp(sd * _levels())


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


def correlated_normal(rng: Stream, covariance: Array) -> Array:
    """Normal values by (variable, simulation). The covariance may be singular."""
    variances, axes = np.linalg.eigh(covariance)
    # The symmetric root is unique, so the draws do not depend on how a library orders or signs the axes.
    root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    values: Array = np.einsum("ab,bs->as", root, rng.normal(len(covariance)))
    return values


def is_covariance(matrix: Array) -> bool:
    """Symmetric, and positive semi-definite up to the rounding of a printed table."""
    if not np.allclose(matrix, matrix.T, rtol=1e-4, atol=1e-6 * np.abs(matrix).max()):
        return False
    variances = np.linalg.eigvalsh(matrix)
    return bool(variances[0] >= -1e-3 * variances[-1])
