"""The older reference points: the F whose replacement line has a given slope of recruits on SSB."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Indices, ratio
from icestools.core.history import Pairs
from icestools.core.recruitment import ParameterSets
from icestools.reference_points.equilibrium_model import EquilibriumData, RecruitmentCurves
from icestools.reference_points.per_recruit import PerRecruit
from icestools.reference_points.smoothing import local_regression
from icestools.reference_points.yield_per_recruit import SURVIVAL_PERCENTILES
from icestools.simulation.streams import generator

INTERVAL_PERCENTS = (5, 10, 50, 90, 95)
_RESAMPLES = 1000


@dataclass(frozen=True, kw_only=True)
class OlderPointOptions:
    """`lowess_span` is the share of the pairs in the smoother of Gloss."""

    lowess_span: float = 1.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value, and the INTERVAL_PERCENTS percentiles of its bootstrap. NaN is not defined."""

    value: float
    percentiles: Array


@dataclass(frozen=True, eq=False)
class Slope:
    """Recruits / SSB in thousands a tonne: the estimate, and its value in each resample."""

    value: float
    resamples: Array


def older_points(data: EquilibriumData, options: OlderPointOptions, seed: int) -> dict[str, Estimate]:
    """Gloss, Flow, Fmed, Fhigh, Floss and Fcrash, with bootstrap percentiles.

    Parameters
    ----------
    data
        Its pools, its curves, and the pairs that they are fitted to.
    options
        The smoother of Gloss.
    seed
        The seed of the 1000 resamples.

    Returns
    -------
    Estimates by name: Gloss in thousands a tonne, and the others as Fbar.

    Notes
    -----
    The F of a slope G is the one at which SSB per recruit is 1 / G, with mean biology and selection. For Flow, Fmed
    and Fhigh, G is the 10th, 50th and 90th percentile of recruits / SSB; for Floss it is Gloss; and for Fcrash the
    slope of the best curve at the origin. Each resample also draws its years of biology and selection.
    """
    pairs, rng = data.fitted_pairs, generator(seed, 0, "older points")
    picks = rng.integers(len(pairs.years), size=(len(pairs.years), _RESAMPLES))
    slopes = {name: survival_percentile(pairs, percent, picks) for name, percent in SURVIVAL_PERCENTILES.items()}
    slopes["Floss"] = gloss(pairs, options.lowess_span, picks)
    slopes["Fcrash"] = crash_slope(data.curves, _RESAMPLES)

    mean_model = data.pools.per_recruit()
    resampled_model = data.pools.resampled_per_recruit(rng, _RESAMPLES)
    points = {"Gloss": Estimate(slopes["Floss"].value, np.percentile(slopes["Floss"].resamples, INTERVAL_PERCENTS))}
    for name, slope in slopes.items():
        f = float(mean_model.at_replacement(np.array([slope.value]))[0])
        points[name] = Estimate(f, f_percentiles(resampled_model, slope.resamples))
    return points


def survival_percentile(pairs: Pairs, percent: float, picks: Indices) -> Slope:
    """A percentile of recruits / SSB. `picks` are the places of the pairs, by (draw, resample)."""
    survival = pairs.recruits / pairs.ssb
    return Slope(float(np.percentile(survival, percent)), np.percentile(survival[picks], percent, axis=0))


def gloss(pairs: Pairs, span: float, picks: Indices) -> Slope:
    """Smoothed recruitment at the lowest SSB, divided by that SSB (Cook 1998).

    The smoother is local and linear, over the share `span` of the pairs. `picks` resample its centred residuals,
    by (pair, resample).
    """
    smoother = local_regression(pairs.ssb, pairs.ssb, span=span, degree=1)
    # Smoothing the logarithm keeps the recruitment at the edge positive.
    log_recruits = np.log(pairs.recruits)
    smooth = smoother @ log_recruits
    residuals = log_recruits - smooth
    lowest = pairs.ssb.argmin()
    resampled = smoother[lowest] @ (smooth[:, None] + (residuals - residuals.mean())[picks])
    return Slope(float(np.exp(smooth[lowest]) / pairs.ssb[lowest]), np.exp(resampled) / pairs.ssb[lowest])


def crash_slope(curves: RecruitmentCurves, count: int) -> Slope:
    """The slope at the origin of the best fit, or without fits the median over the sets; and that of `count` sets."""
    slopes = _origin_slopes(curves.sets)
    best = np.median(slopes) if curves.fits is None else _origin_slopes(curves.fits)[0]
    return Slope(float(best), slopes[np.arange(count) % len(slopes)])


def _origin_slopes(sets: ParameterSets) -> Array:
    # A flat curve rises vertically from the origin, so no F crashes it.
    return np.where(np.array(sets.names) == "geomean", np.inf, sets.a)


def f_percentiles(model: PerRecruit, slopes: Array) -> Array:
    """The INTERVAL_PERCENTS percentiles of the F of these slopes, one for each scenario of the model.

    A slope without an F still has its place in the order: below all others if even no fishing is too much for it,
    and else above. A percentile that falls on one of those is NaN.
    """
    f = model.at_replacement(slopes)
    is_too_flat = ratio(1, slopes, 0.0) > model.curves(np.zeros_like(slopes)).ssb
    ordered = np.sort(np.where(np.isnan(f), np.where(is_too_flat, -np.inf, np.inf), f))
    places = np.round((len(f) - 1) * np.array(INTERVAL_PERCENTS) / 100).astype(int)
    return np.where(np.isfinite(ordered[places]), ordered[places], np.nan)
