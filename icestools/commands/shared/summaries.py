"""The statistics of a simulation as rows of results.csv."""

from collections.abc import Mapping

from icestools.core.arrays import Array
from icestools.runs.figures import Figures, Labels


def add_statistic_rows(figures: Figures, statistics: Mapping[str, Mapping[str, Array]], **axes: Labels) -> None:
    """`statistics` are by quantity and then by statistic; `axes` label the axes of each array."""
    for quantity, by_statistic in statistics.items():
        figures.add(quantity, list(by_statistic.values()), statistic=list(by_statistic), **axes)


def add_risk_rows(figures: Figures, risks: Mapping[str, Array], **axes: Labels) -> None:
    """`risks` are the shares of the simulations with SSB below each reference point, by its name."""
    for point, shares in risks.items():
        figures.add("ssb", shares, statistic=f"p_below_{point}", **axes)
