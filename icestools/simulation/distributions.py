"""The normal distribution in the forms that the simulations need: bounded, autocorrelated and correlated."""

from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array, Indices
from icestools.core.uncertainty import symmetric_root
from icestools.simulation.streams import Shape, Stream

# A bound this many standard deviations on the wrong side is taken as one that no draw can meet.
OUT_OF_REACH = 5.0
# The length of the table of quantiles: short enough to stay in the processor's cache.
_QUANTILES = 2**14
# With less of the distribution than this between the bounds, too few of the quantiles would be left.
_NARROW = 0.05


class BoundedNormal:
    """Standard normal values, as if drawn again until they lie from `low` to `high`.

    The bounds broadcast against a draw, and do not vary on its last axis, the simulation.

    Notes
    -----
    The values are picked from a table of 16,384 equally likely quantiles, which ends at 4 standard deviations.
    That is done for speed, and this class is the only user of the table: errors by age, year and simulation are
    most of the work of a run, and picking is several times as fast as NumPy's generator and needs no redrawing.
    Narrow bounds use the exact inverse distribution instead. Any change here alters the figures that a seed gives.
    """

    def __init__(self, low: ArrayLike, high: ArrayLike) -> None:
        self._low = np.asarray(low, dtype=float)
        self._high = np.asarray(high, dtype=float)
        # The place in the table of the first quantile within the bounds, and how many are within them.
        self._first = np.searchsorted(_quantiles(), self._low)
        self._count = np.searchsorted(_quantiles(), self._high, side="right") - self._first
        self._is_unbounded = bool(np.min(self._count) == _QUANTILES)
        self._is_narrow = bool(np.min(self._count) < _NARROW * _QUANTILES)

    def draw(self, stream: Stream, shape: Shape) -> Array:
        """Values by (*shape, simulation)."""
        if self._is_narrow:
            return self._exact(stream, shape)
        if self._count.ndim == 0:  # One pair of bounds for all gets a whole table of its own.
            return _quantiles_between(int(self._first), int(self._count)).take(_any_places(stream, shape))
        return _quantiles().take(self._places(stream, shape))

    def lognormal(self, stream: Stream, shape: Shape, sd: Array) -> Array:
        """exp(sd z), by (*shape, simulation). With one `sd` for all, even that is looked up."""
        if not self._is_narrow and (sd == sd.flat[0]).all():
            return _lognormal_quantiles(float(sd.flat[0])).take(self._places(stream, shape))
        return np.exp(self.draw(stream, shape) * sd)

    def _places(self, stream: Stream, shape: Shape) -> Indices:
        """Random places in the table, within the bounds."""
        if self._is_unbounded:
            return _any_places(stream, shape)
        # Sixteen random bits are a share of 2^16, and that share of the count is the step from the first place.
        places = stream.bits(*shape).astype(np.uint32)
        places *= self._count.astype(np.uint32)
        places >>= 16
        places += self._first.astype(np.uint32)
        return places.astype(np.intp)

    def _exact(self, stream: Stream, shape: Shape) -> Array:
        from scipy.special import ndtr, ndtri

        below, above = ndtr(self._low), ndtr(self._high)
        values: Array = np.clip(ndtri(below + stream.uniform(*shape) * (above - below)), self._low, self._high)
        return values


def _any_places(stream: Stream, shape: Shape) -> Indices:
    return (stream.bits(*shape) & (_QUANTILES - 1)).astype(np.intp)


@cache
def _quantiles() -> Array:
    """The middles of equally likely slices of the standard normal distribution."""
    normal = NormalDist()
    lower_half = np.array([normal.inv_cdf((place + 0.5) / _QUANTILES) for place in range(_QUANTILES // 2)])
    return np.concatenate([lower_half, -lower_half[::-1]])


@lru_cache(maxsize=16)
def _quantiles_between(first: int, count: int) -> Array:
    """A table of the full length that spans only `count` of the quantiles, from the `first`."""
    places = first + (np.arange(_QUANTILES) + 0.5) * count / _QUANTILES - 0.5
    return np.interp(places, np.arange(first, first + count), _quantiles()[first : first + count])


@lru_cache(maxsize=16)
def _lognormal_quantiles(sd: float) -> Array:
    return np.exp(sd * _quantiles())


def log_sd(cv: Array | float) -> Array:
    """The standard deviation of the logarithm of a lognormal variable with this CV: sqrt(ln(1 + CV^2))."""
    return np.sqrt(np.log1p(np.square(cv)))


def raised_to(z: Array, low: Array) -> Array:
    """Standard normal values as if drawn again until at least `low`, without using more random numbers.

    Scenarios so keep their common random numbers. Where the bound is out of reach the value is 0.
    """
    is_short = z < low
    raised = np.where(is_short, 0.0, z)
    can_reach = is_short & (low < OUT_OF_REACH)
    if can_reach.any():
        from scipy.special import ndtr, ndtri

        # A value that falls short is uniform within the short part, which serves as the new draw.
        uniform = ndtr(z[can_reach]) / ndtr(low[can_reach])
        raised[can_reach] = -ndtri(uniform * ndtr(-low[can_reach]))
    return raised


def next_residual(previous: Array | float, rho: Array | float, sd: Array | float, z: Array) -> Array:
    """One step of an AR(1) series whose stationary s.d. is `sd`: rho previous + sd sqrt(1 - rho^2) z."""
    following: Array = rho * previous + sd * np.sqrt(1 - rho**2) * z
    return following


def autocorrelated(z: Array, rho: Array | float) -> Array:
    """Independent standard normal values by (year, ...) as a stationary AR(1) series of unit variance."""
    series = z.copy()
    for t in range(1, len(z)):
        series[t] = next_residual(series[t - 1], rho=rho, sd=1.0, z=z[t])
    return series


def correlated_normal(stream: Stream, covariance: Array) -> Array:
    """Normal values with mean 0, by (variable, simulation). The covariance may be singular."""
    values: Array = np.einsum("ab,bs->as", symmetric_root(covariance), stream.normal(len(covariance)))
    return values


def is_printed_covariance(matrix: Array) -> bool:
    """Symmetric, and positive semi-definite up to the rounding of a printed table."""
    if not np.allclose(matrix, matrix.T, rtol=1e-4, atol=1e-6 * np.abs(matrix).max()):
        return False
    variances = np.linalg.eigvalsh(matrix)
    return bool(variances[0] >= -1e-3 * variances[-1])
