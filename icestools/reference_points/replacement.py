"""The older reference points: the F whose replacement line has a given slope of recruits on SSB."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, ratio
from icestools.core.history import Pairs
from icestools.reference_points.per_recruit import SURVIVAL_PERCENTILES, PerRecruit
from icestools.reference_points.pools import Pools
from icestools.reference_points.smoothing import local_regression

INTERVAL = (5, 10, 50, 90, 95)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value, and the INTERVAL percentiles of its bootstrap. NaN is not defined."""

    value: float
    percentiles: Array


def older_points(
    pools: Pools, pairs: Pairs, span: float, origin_slopes: tuple[float, Array], rng: np.random.Generator
) -> dict[str, Estimate]:
    """Flow, Fmed, Fhigh, Gloss, Floss and Fcrash. `origin_slopes` are those of the fitted curve and its bootstrap.

    Each resample also draws its years of biology and selection.
    """
    count, size = len(origin_slopes[1]), len(pairs.years)
    picks = rng.integers(size, size=(size, count))
    survival = pairs.recruits / pairs.ssb
    slopes = {
        name: (float(np.percentile(survival, percent)), np.percentile(survival[picks], percent, axis=0))
        for name, percent in SURVIVAL_PERCENTILES.items()
    }
    # Smoothing the logarithm keeps the recruitment at the edge positive.
    smoother, logs, lowest = local_regression(pairs.ssb, pairs.ssb, span, 1), np.log(pairs.recruits), pairs.ssb.argmin()
    smooth = smoother @ logs
    resampled = smoother[lowest] @ (smooth[:, None] + (logs - smooth - np.mean(logs - smooth))[picks])
    gloss = (float(np.exp(smooth[lowest]) / pairs.ssb[lowest]), np.exp(resampled) / pairs.ssb[lowest])
    usual, varied = PerRecruit(*pools.per_recruit_inputs()), PerRecruit(*pools.per_recruit_inputs(rng, count))
    found = {"Gloss": Estimate(gloss[0], np.percentile(gloss[1], INTERVAL))}
    for name, (slope, resamples) in (slopes | {"Floss": gloss, "Fcrash": origin_slopes}).items():
        found[name] = Estimate(float(usual.at_ssb(ratio(1, np.array([slope]), 0.0))[0]), _interval(varied, resamples))
    return found


def _interval(model: PerRecruit, slopes: Array) -> Array:
    """Resamples without an F still have their place in the order: below all others, or above."""
    needed = ratio(1, slopes, 0.0)
    f = model.at_ssb(needed)
    too_flat = needed > model.curves(np.zeros_like(needed)).ssb
    ordered = np.sort(np.where(np.isnan(f), np.where(too_flat, -np.inf, np.inf), f))
    found = ordered[np.round((len(f) - 1) * np.array(INTERVAL) / 100).astype(int)]
    return np.where(np.isfinite(found), found, np.nan)
