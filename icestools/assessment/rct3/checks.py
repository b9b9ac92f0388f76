"""What an assessor should be told of RCT3's data and predictions. The findings are sentences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from icestools.assessment.checks.strays import stray_recruit_indices
from icestools.assessment.checks.values import positive_median
from icestools.assessment.rct3.calibration import SMALLEST_SE, Rct3Options, YearClass
from icestools.assessment.rct3.series import RecruitSeries
from icestools.core.arrays import Array, span, span_where

# Beyond this factor from every VPA value, a prediction is more likely a fault in the data.
_FAR_FACTOR = 5
# Below these medians, ln(v + 1) is a poor stand-in for ln v. The 1 stays in a prediction, so the VPA has less room.
_SMALLEST_MEDIAN_VPA = 20
_SMALLEST_MEDIAN_INDEX = 1


def series_findings(series: RecruitSeries, log_plus_one: bool) -> Iterator[str]:
    """Year classes without a row, zeros, and values that are too small for ln(v + 1)."""
    years = series.year_classes
    gaps = set(range(years[0], years[-1])) - set(years)
    if gaps:
        yield f"There is no row for year class {span(gaps)}. Check the year classes of the input."
    for column, name in enumerate(["VPA", *series.names]):
        is_vpa = column == 0
        values = series.vpa if is_vpa else series.indices[:, column - 1]
        zeros = span_where(years, values == 0)
        if zeros and log_plus_one:
            yield f"{name}: the 0 of year class {zeros} counts as observed. If it is missing, write -11."
        elif zeros:
            yield f"{name}: the 0 of year class {zeros} has no logarithm and is left out; see log_plus_one."
        median = positive_median(values)
        if log_plus_one and median < (_SMALLEST_MEDIAN_VPA if is_vpa else _SMALLEST_MEDIAN_INDEX):
            yield (
                f"{name}: the values are so small (median {median:.3g}) that adding 1 distorts their logarithms. "
                "Set log_plus_one = false, or scale them up."
            )


def stray_values(series: RecruitSeries) -> Iterator[str]:
    """Indices and VPA values far from all others of their series. A stock's own checks find these in its files."""
    is_stray = stray_recruit_indices(np.column_stack([series.vpa, series.indices]))
    places = [
        f"{name} of year class {span_where(series.year_classes, in_column)}"
        for name, in_column in zip(["VPA", *series.names], is_stray.T, strict=True)
        if in_column.any()
    ]
    if places:
        yield (
            f"{series.source}: far from all other values of the series: {'; '.join(places)}. "
            "Check the decimal point, and write -11 for a missing value."
        )


def prediction_findings(
    predictions: Mapping[int, YearClass], series: RecruitSeries, options: Rct3Options
) -> Iterator[str]:
    """Surveys that were left out or mislead, and predictions not to be trusted, each with its year classes."""
    years_by_finding = defaultdict(list)
    for year, prediction in predictions.items():
        for finding in _of_year_class(prediction, series, options):
            years_by_finding[finding].append(year)
    for finding, years in years_by_finding.items():
        yield f"{finding} (year class {span(years)})."


def _of_year_class(prediction: YearClass, series: RecruitSeries, options: Rct3Options) -> Iterator[str]:
    for column, reason in prediction.left_out.items():
        yield f"{series.names[column]} is left out, because {reason}"
    for column, estimate in prediction.surveys.items():
        if estimate.slope < 0:
            yield f"{series.names[column]} has a negative slope, so a high index predicts few recruits; better drop it"
        if max(estimate.se_prediction, options.min_se) <= SMALLEST_SE:
            yield f"{series.names[column]} fits without error and takes all the weight; set min_se"
    if math.isnan(prediction.log_wap):
        yield "There is no prediction, for want of a usable survey"
    elif not prediction.surveys:
        yield "The prediction is only the VPA mean, for want of a usable survey"
    elif _is_far_outside(prediction.log_wap, series.vpa):
        yield f"The prediction lies more than a factor of {_FAR_FACTOR} outside the VPA values; check the indices"


def _is_far_outside(log_wap: float, vpa: Array) -> bool:
    positive = vpa[vpa > 0]
    if not positive.size:
        return False
    return not np.log(positive.min() / _FAR_FACTOR) < log_wap < np.log(positive.max() * _FAR_FACTOR)
