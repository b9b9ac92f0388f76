"""RCT3 (Shepherd 1997): predict a year class from each survey by calibration regression, and combine the results."""

import math
from dataclasses import dataclass

import numpy as np

from icestools.assessment.regression import calibrate
from icestools.assessment.taper import time_weights
from icestools.core.arrays import Array

FEWEST_POINTS = 3
# An s.e. below this is rounding error, and 0 would have an infinite weight.
SMALLEST_SE = 1e-7


@dataclass(frozen=True)
class Options:
    power: float = 3
    span: float = 20
    shrink: bool = False
    min_se: float = 0.2
    weighted_means: bool = False


@dataclass(frozen=True)
class Estimate:
    """A log recruitment from one survey, or from the VPA mean, which has no regression."""

    prediction: float
    se_prediction: float
    points: int
    slope: float = math.nan
    intercept: float = math.nan
    se: float = math.nan
    r2: float = math.nan
    log_index: float = math.nan


@dataclass(frozen=True, eq=False)
class YearClass:
    """`surveys` and `left_out` (the reasons) are by column. `weights` follow `surveys`, with the VPA mean's last.

    Without anything to weight, the figures are NaN.
    """

    surveys: dict[int, Estimate]
    left_out: dict[int, str]
    mean: Estimate | None
    weights: Array
    log_wap: float = math.nan
    internal_se: float = math.nan
    external_se: float = math.nan


def logs(values: Array, plus_one: bool) -> Array:
    """A 0 without a logarithm becomes missing."""
    logged: Array = np.log1p(values) if plus_one else np.log(np.where(values > 0, values, np.nan))
    return logged


def taper(year_classes: Array, target: int, options: Options) -> Array:
    """The weight of each year class in predicting `target`: 0 from `target` on, so that a hindcast is a forecast."""
    before = year_classes < target
    weights = before.astype(float)
    if options.power and before.any():
        weights[before] = time_weights(year_classes[before].max() - year_classes[before], options.span, options.power)
    return weights


def predict(year_classes: Array, vpa: Array, indices: Array, target: int, options: Options) -> YearClass:
    """`vpa` by year class and `indices` by (year class, survey) are logs, NaN where missing."""
    known = (year_classes < target) & ~np.isnan(vpa)
    w, y = taper(year_classes, target, options)[known], vpa[known]
    surveys, left_out = {}, {}
    for column, index in enumerate(indices[year_classes == target][0]):
        if not np.isnan(index):
            x = indices[known, column]
            both = ~np.isnan(x)
            found = _from_survey(w[both], x[both], y[both], float(index), options)
            if isinstance(found, str):
                left_out[column] = found
            else:
                surveys[column] = found
    mean = _from_mean(w, y, options)
    used = [*surveys.values(), *([mean] if mean and options.shrink else [])]
    weights = np.zeros(len(surveys) + 1)
    if not used:
        return YearClass(surveys, left_out, mean, weights)
    predictions = np.array([estimate.prediction for estimate in used])
    precision = np.maximum([estimate.se_prediction for estimate in used], max(options.min_se, SMALLEST_SE)) ** -2.0
    weights[: len(used)] = shares = precision / precision.sum()
    wap = float(shares @ predictions)
    external = math.sqrt(shares @ (predictions - wap) ** 2 / (len(used) - 1)) if len(used) > 1 else math.nan
    return YearClass(surveys, left_out, mean, weights, wap, float(precision.sum() ** -0.5), external)


def _squares(w: Array, y: Array, options: Options) -> float:
    """The R package centres on the unweighted mean, and working groups' figures follow it."""
    return float(w @ (y - np.average(y, weights=w if options.weighted_means else None)) ** 2)


def _from_survey(w: Array, x: Array, y: Array, index: float, options: Options) -> Estimate | str:
    """The estimate, or why there is none."""
    points, total = int(np.count_nonzero(w)), float(w.sum())
    if points < FEWEST_POINTS:
        return f"it has fewer than {FEWEST_POINTS} earlier year classes with an index, a VPA value and a weight"
    if total <= 2:
        return "the taper weights of its points add up to 2 or less"
    group = np.zeros(len(w), dtype=np.intp)
    line = calibrate(group, 1, w, x, y)
    if not np.ptp(x[w > 0]) or not np.ptp(y[w > 0]) or not line.r2[0] > 1e-20:
        return "its index does not vary with the VPA values"
    prediction, error = line.predict(group[:1], np.array([index]))
    se, explained = float(line.se[0]), _squares(w, y, options)
    return Estimate(
        prediction=float(prediction[0]),
        se_prediction=float(error[0]) * math.sqrt(total / (total - 2)),
        points=points,
        slope=float(line.slope[0]),
        intercept=float(line.intercept[0]),
        se=se,
        r2=explained / (explained + se**2 * (total - 2)),
        log_index=index,
    )


def _from_mean(w: Array, y: Array, options: Options) -> Estimate | None:
    if w.sum() <= 1:
        return None
    se = math.sqrt(_squares(w, y, options) / (w.sum() - 1))
    return Estimate(float(np.average(y, weights=w)), se, int(np.count_nonzero(w)))
