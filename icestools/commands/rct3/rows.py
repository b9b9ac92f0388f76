"""The result of RCT3 as rows of results.csv, in which `year` is the year class."""

import math
from dataclasses import asdict

from icestools.assessment.rct3.analysis import Rct3
from icestools.assessment.rct3.calibration import Estimate
from icestools.assessment.rct3.series import VPA_MEAN
from icestools.runs.figures import Figures


def add_rows(figures: Figures, result: Rct3) -> None:
    series = result.series
    figures.add("vpa", series.vpa, year=series.year_classes)
    figures.add("log_vpa", result.log_vpa, year=series.year_classes)
    for year, prediction in result.predictions.items():
        figures.add("recruitment", prediction.recruitment, year=year)
        figures.add("log_recruitment", prediction.log_wap, year=year)
        figures.add("internal_se", prediction.internal_se, year=year)
        figures.add("external_se", prediction.external_se, year=year)
        figures.add("variance_ratio", prediction.variance_ratio, year=year)
        for (column, estimate), weight in zip(prediction.surveys.items(), prediction.weights[:-1], strict=True):
            _add_estimate(figures, estimate, weight=weight, name=series.names[column], year=year)
        if prediction.mean:
            _add_estimate(figures, prediction.mean, weight=prediction.weights[-1], name=VPA_MEAN, year=year)


def _add_estimate(figures: Figures, estimate: Estimate, *, weight: float, name: str, year: int) -> None:
    """The fields of `Estimate` give their names to the quantities."""
    for quantity, value in asdict(estimate).items():
        if not math.isnan(value):
            figures.add(quantity, value, name=name, year=year)
    figures.add("weight", weight, name=name, year=year)
