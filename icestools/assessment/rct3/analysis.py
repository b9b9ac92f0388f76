"""RCT3 as a whole: the predictions of several year classes, with their warnings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.rct3.calibration import FEWEST_POINTS, Rct3Options, YearClass, logs, predict
from icestools.assessment.rct3.checks import prediction_findings, series_findings
from icestools.assessment.rct3.series import RecruitSeries
from icestools.core.arrays import Array, span
from icestools.errors import InputError, warn


@dataclass(frozen=True, eq=False, kw_only=True)
class Rct3:
    """The `predictions` by year class, and the series as they were regressed.

    `log_vpa` is by year class, and `log_indices` by (year class, survey).
    """

    series: RecruitSeries
    log_vpa: Array
    log_indices: Array
    predictions: Mapping[int, YearClass]


def rct3(series: RecruitSeries, options: Rct3Options) -> Rct3:
    """Predict recruitment from survey indices.

    Parameters
    ----------
    series : RecruitSeries
    options : Rct3Options

    Returns
    -------
    Rct3
        Predictions are in the units of the VPA values. A year class that nothing predicts is left out, with a
        warning; it is an error if that leaves none.

    Notes
    -----
    `calibration.predict` gives the equations (Shepherd 1997). Each year class is predicted from earlier ones only,
    even if it has a VPA value itself.
    """
    for finding in series_findings(series, options.log_plus_one):
        warn(finding)
    year_classes = np.array(series.year_classes, dtype=float)
    log_vpa, log_indices = logs(series.vpa, options.log_plus_one), logs(series.indices, options.log_plus_one)
    attempts = {
        target: predict(year_classes, log_vpa=log_vpa, log_indices=log_indices, target=target, options=options)
        for target in _targets(series, options)
    }
    for finding in prediction_findings(attempts, series, options):
        warn(finding)
    predictions = {year: attempt for year, attempt in attempts.items() if not math.isnan(attempt.log_wap)}
    if not predictions:
        raise InputError(
            f"{series.source}: expected a survey that can predict year class {span(attempts)}, found none.\n"
            f"A survey needs an index for it, and {FEWEST_POINTS} earlier year classes with a VPA value."
        )
    return Rct3(series=series, log_vpa=log_vpa, log_indices=log_indices, predictions=predictions)


def _targets(series: RecruitSeries, options: Rct3Options) -> list[int]:
    targets = series.without_vpa if options.predictions is None else sorted(set(options.predictions))
    if not targets:
        raise InputError(
            f"{series.source}: expected a year class to predict, found none.\n"
            "Write -11 for its VPA value, or name it with --predictions."
        )
    outside = [year for year in targets if year not in series.year_classes]
    if outside:
        raise InputError(
            f"predictions: expected year classes of {series.source} ({span(series.year_classes)}), "
            f"found {span(outside)}.\nCorrect the setting; a year class is the year of birth."
        )
    return targets
