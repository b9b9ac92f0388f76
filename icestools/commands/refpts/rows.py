"""The rows of results.csv for the reference points."""

from collections.abc import Mapping

from icestools.core.statistics import percentile_name
from icestools.reference_points.ices.point import Point
from icestools.reference_points.replacement import INTERVAL_PERCENTS, Estimate
from icestools.runs.figures import Figures

INTERVAL_STATISTICS = tuple(percentile_name(percent) for percent in INTERVAL_PERCENTS)


def candidate_name(stock_type: int) -> str:
    return f"type {stock_type}"


def add_points(figures: Figures, candidates: Mapping[int, Point], points: Mapping[str, Point]) -> None:
    for stock_type, candidate in candidates.items():
        figures.add("blim_candidate", candidate.value, name=candidate_name(stock_type))
    for key, point in points.items():
        figures.add(key, point.value)


def add_older_points(figures: Figures, estimates: Mapping[str, Estimate]) -> None:
    for name, estimate in estimates.items():
        figures.add(name.lower(), estimate.value)
        figures.add(name.lower(), estimate.percentiles, statistic=INTERVAL_STATISTICS)
