"""The prediction of one year class: an estimate from each survey, and their weighted average (Shepherd 1997)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.regression import calibrate
from icestools.assessment.taper import time_weights
from icestools.core.arrays import Array

FEWEST_POINTS = 3
# An s.e. below this is rounding error, and 0 would have an infinite weight.
SMALLEST_SE = 1e-7
_SMALLEST_R2 = 1e-20
_NORMAL_97_5 = 1.959964
# A useless regression must not make an interval overflow.
_WIDEST_LOG_INTERVAL = 50


@dataclass(frozen=True, kw_only=True)
class Rct3Options:
    """The options of RCT3.

    Attributes
    ----------
    predictions : sequence of int, optional
        The year classes to predict; by default those without a VPA value.
    log_plus_one : bool
        Transform every value v as ln(v + 1), not ln v. Switch it off for catch per unit effort, which has no scale.
    power, range : float, int
        The power of the time taper, 0 for none, and the years over which it falls to 0.
    shrink : bool
        Give the VPA mean a weight.
    min_se : float
        The floor on each s.e. when weights are made.
    weighted_means : bool
        Take r2 and the s.e. of the VPA mean about taper-weighted means. The R package rct3 takes plain means.
    """

    predictions: Sequence[int] | None = None
    log_plus_one: bool = True
    power: float = 3
    range: int = 20
    shrink: bool = False
    min_se: float = 0.2
    weighted_means: bool = False


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A log recruitment from one survey, or from the VPA mean, which has no regression.

    `se` is that of the regression, and `log_index` is the survey's value for the predicted year class.
    """

    prediction: float
    se_prediction: float
    points: int
    slope: float = math.nan
    intercept: float = math.nan
    se: float = math.nan
    r2: float = math.nan
    log_index: float = math.nan


@dataclass(frozen=True, eq=False, kw_only=True)
class YearClass:
    """The prediction of one year class. With nothing to weight, its figures are NaN.

    Attributes
    ----------
    surveys, left_out : mapping by the survey's column
        The estimates, and why each other survey with an index gave none.
    mean : Estimate or None
        The VPA mean.
    weights : array
        In the order of `surveys`, with that of the VPA mean last. They add up to 1.
    log_wap, internal_se, external_se : float
        The log of the weighted average prediction, and its s.e. from the estimates' own s.e. and from their scatter.
    """

    surveys: Mapping[int, Estimate]
    left_out: Mapping[int, str]
    mean: Estimate | None
    weights: Array
    log_wap: float = math.nan
    internal_se: float = math.nan
    external_se: float = math.nan

    @property
    def recruitment(self) -> float:
        """The weighted average prediction. As in RCT3, 1 is not taken off again, and there is no bias correction."""
        return math.exp(self.log_wap)

    @property
    def variance_ratio(self) -> float:
        """(external / internal s.e.)^2. Well above 1, the estimates disagree more than their s.e. allow."""
        return (self.external_se / self.internal_se) ** 2


def logs(values: Array, plus_one: bool) -> Array:
    """ln(value + 1), or else ln(value), in which a 0 becomes missing."""
    if plus_one:
        return np.log1p(values)
    return np.log(np.where(values > 0, values, np.nan))


def taper(year_classes: Array, target: int, options: Rct3Options) -> Array:
    """The weight of each year class in predicting `target`: 0 from `target` on, so that a hindcast is a forecast."""
    is_earlier = year_classes < target
    weights = is_earlier.astype(float)
    if options.power and is_earlier.any():
        earlier = year_classes[is_earlier]
        weights[is_earlier] = time_weights(earlier.max() - earlier, options.range, options.power)
    return weights


def predict(year_classes: Array, *, log_vpa: Array, log_indices: Array, target: int, options: Rct3Options) -> YearClass:
    """Predict one year class from the earlier ones.

    Parameters
    ----------
    year_classes, log_vpa : array by year class
    log_indices : array by (year class, survey)
        Like `log_vpa`, NaN where missing.
    target : int
        The year class to predict.
    options : Rct3Options

    Returns
    -------
    YearClass

    Notes
    -----
    Each survey's estimate p comes from `regression.calibrate`. With W the sum of its time weights, the s.e. is raised
    by the forecast/hindcast correction sqrt(W / (W - 2)). Over the m estimates (Shepherd 1997)::

        precision = 1 / max(s.e., min_se)^2
        weight = precision / sum(precision)
        ln WAP = sum(weight p)
        internal s.e. = 1 / sqrt(sum(precision))
        external s.e. = sqrt(sum(weight (p - ln WAP)^2) / (m - 1))
    """
    is_known = (year_classes < target) & ~np.isnan(log_vpa)
    time_weight, known_vpa = taper(year_classes, target, options)[is_known], log_vpa[is_known]
    surveys, left_out = {}, {}
    for column, target_index in enumerate(log_indices[year_classes == target][0]):
        if np.isnan(target_index):
            continue
        log_index = log_indices[is_known, column]
        has_index = ~np.isnan(log_index)
        points = _Points(weight=time_weight[has_index], log_index=log_index[has_index], log_vpa=known_vpa[has_index])
        estimate = _from_survey(points, float(target_index), options)
        if isinstance(estimate, Estimate):
            surveys[column] = estimate
        else:
            left_out[column] = estimate
    mean = _from_vpa_mean(known_vpa, time_weight, options)

    used = list(surveys.values())
    if mean and options.shrink:
        used.append(mean)
    weights = np.zeros(len(surveys) + 1)
    if not used:
        return YearClass(surveys=surveys, left_out=left_out, mean=mean, weights=weights)
    predictions = np.array([estimate.prediction for estimate in used])
    precision = np.maximum([estimate.se_prediction for estimate in used], max(options.min_se, SMALLEST_SE)) ** -2.0
    shares = precision / precision.sum()
    weights[: len(used)] = shares
    log_wap = float(shares @ predictions)
    scatter = shares @ (predictions - log_wap) ** 2
    return YearClass(
        surveys=surveys,
        left_out=left_out,
        mean=mean,
        weights=weights,
        log_wap=log_wap,
        internal_se=float(precision.sum() ** -0.5),
        external_se=math.sqrt(scatter / (len(used) - 1)) if len(used) > 1 else math.nan,
    )


def interval_95(recruitment: Array, internal_se: Array, external_se: Array) -> tuple[Array, Array]:
    """The ends of a lognormal 95% interval of each prediction, from the larger of its two s.e."""
    factor = np.exp(np.minimum(_NORMAL_97_5 * np.fmax(internal_se, external_se), _WIDEST_LOG_INTERVAL))
    return recruitment / factor, recruitment * factor


@dataclass(frozen=True, eq=False, kw_only=True)
class _Points:
    """The earlier year classes that have both a survey's index and a VPA value."""

    weight: Array
    log_index: Array
    log_vpa: Array


def _from_survey(points: _Points, target_index: float, options: Rct3Options) -> Estimate | str:
    """The estimate, or why there is none."""
    has_weight = points.weight > 0
    count, total_weight = int(has_weight.sum()), float(points.weight.sum())
    if count < FEWEST_POINTS:
        return f"it has fewer than {FEWEST_POINTS} earlier year classes with an index, a VPA value and a weight"
    if total_weight <= 2:
        return "the taper weights of its points add up to 2 or less"
    one_group = np.zeros(len(points.weight), dtype=np.intp)
    line = calibrate(points.log_index, points.log_vpa, weights=points.weight, groups=one_group, count=1)
    both_vary = np.ptp(points.log_index[has_weight]) > 0 and np.ptp(points.log_vpa[has_weight]) > 0
    if not (both_vary and line.r2[0] > _SMALLEST_R2):
        return "its index does not vary with the VPA values"

    prediction, prediction_se = line.predict(one_group[:1], np.array([target_index]))
    se = float(line.se[0])
    explained_squares = _squares_about_mean(points.log_vpa, points.weight, options)
    residual_squares = se**2 * (total_weight - 2)
    return Estimate(
        prediction=float(prediction[0]),
        se_prediction=float(prediction_se[0]) * math.sqrt(total_weight / (total_weight - 2)),
        points=count,
        slope=float(line.slope[0]),
        intercept=float(line.intercept[0]),
        se=se,
        r2=explained_squares / (explained_squares + residual_squares),
        log_index=target_index,
    )


def _from_vpa_mean(log_vpa: Array, weight: Array, options: Rct3Options) -> Estimate | None:
    if weight.sum() <= 1:
        return None
    return Estimate(
        prediction=float(np.average(log_vpa, weights=weight)),
        se_prediction=math.sqrt(_squares_about_mean(log_vpa, weight, options) / (weight.sum() - 1)),
        points=int(np.count_nonzero(weight)),
    )


def _squares_about_mean(values: Array, weight: Array, options: Rct3Options) -> float:
    """The R package centres on the unweighted mean, and working groups' figures follow it."""
    mean = np.average(values, weights=weight if options.weighted_means else None)
    return float(weight @ (values - mean) ** 2)
