"""The scatter of recruitment about a curve: residuals, their autocorrelation, and the band that they imply."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from icestools.core.arrays import Array, Indices, ratio
from icestools.core.history import Pairs
from icestools.core.recruitment import ParameterSets

# A smaller s.d. is rounding error.
NO_SCATTER = 1e-9
FEWEST_NEIGHBOURS = 3
# An AR(1) series has no stationary distribution at 1.
_LARGEST_RHO = 0.999
_BAND_DRAWS = 10_000


def residuals(pairs: Pairs, sets: ParameterSets) -> Array:
    """ln(observed / median recruits), by (pair, set)."""
    median = np.maximum(sets.median(pairs.ssb[:, None]), np.finfo(float).tiny)
    errors: Array = np.log(pairs.recruits[:, None]) - np.log(median)
    return errors


def followed_years(years: Sequence[int]) -> Indices:
    """The places of the years whose next year is there too."""
    return np.flatnonzero(np.diff(years) == 1)


def autocorrelation(residuals: Array, years: Sequence[int]) -> Array:
    """Pearson's correlation between neighbouring years, along axis 0; no pair is formed across a gap.

    It is 0 where there is nothing to estimate it from: under three such pairs, or no scatter.
    """
    places = followed_years(years)
    if len(places) < FEWEST_NEIGHBOURS:
        return np.zeros(residuals.shape[1:])
    earlier = residuals[places] - residuals[places].mean(axis=0)
    later = residuals[places + 1] - residuals[places + 1].mean(axis=0)
    spread = earlier.std(axis=0) * later.std(axis=0)
    spread = np.where(spread > NO_SCATTER**2, spread, 0)
    return np.clip(ratio((earlier * later).mean(axis=0), spread, 0.0), -1, 1)


def residual_autocorrelation(pairs: Pairs, sets: ParameterSets) -> Array:
    """By set, the `autocorrelation` of the pairs about its curve, within +-0.999 so that it can be simulated.

    This is `rhologRec = TRUE` of the R package msy.
    """
    estimated = autocorrelation(residuals(pairs, sets), pairs.years)
    return np.clip(np.nan_to_num(estimated), -_LARGEST_RHO, _LARGEST_RHO)


@dataclass(frozen=True, eq=False, kw_only=True)
class PredictiveBand:
    """The 5th, 50th and 95th percentile of recruits (thousands), by SSB."""

    low: Array
    median: Array
    high: Array


def predictive_band(sets: ParameterSets, ssb: Array) -> PredictiveBand:
    """Where 90% of recruitments lie at each SSB (tonnes), over the sets and their lognormal scatter."""
    draws = max(_BAND_DRAWS, len(sets))
    # Evenly spaced quantiles in a fixed order: a smooth band that needs no seed.
    normal = NormalDist()
    deviates = np.array([normal.inv_cdf((draw + 0.5) / draws) for draw in range(draws)])
    repeated = sets.take(np.arange(draws) % len(sets))
    factors = np.exp(repeated.cv * np.random.default_rng(0).permutation(deviates))
    low, median, high = np.quantile(repeated.median(ssb[:, None]) * factors, (0.05, 0.5, 0.95), axis=1)
    return PredictiveBand(low=low, median=median, high=high)
