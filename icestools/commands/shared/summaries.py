"""The statistics of a simulation as rows of results.csv."""

from collections.abc import Mapping, Sequence

from icestools.commands.base import Run
from icestools.core.arrays import Array
from icestools.runs.figures import Figures, Labels
from icestools.simulation.risks import yearly_risks
from icestools.simulation.statistics import PercentileRule, describe, interpolated

# The percentiles that fan charts and the yearly tables need.
FAN = (5, 25, 50, 75, 95)


def add_statistic_rows(figures: Figures, statistics: Mapping[str, Mapping[str, Array]], **axes: Labels) -> None:
    """`statistics` are by quantity and then by statistic; `axes` label the axes of each array."""
    for quantity, by_statistic in statistics.items():
        figures.add(quantity, list(by_statistic.values()), statistic=list(by_statistic), **axes)


def add_risk_rows(figures: Figures, risks: Mapping[str, Array], **axes: Labels) -> None:
    """`risks` are the shares of the simulations with SSB below each reference point, by its name."""
    for point, shares in risks.items():
        figures.add("ssb", shares, statistic=f"p_below_{point}", **axes)


def add_statistics(  # TRANSITIONAL: use simulation.statistics.describe in the method, and add_statistic_rows
    run: Run,
    totals: Mapping[str, Array],
    percents: Sequence[float],
    rule: PercentileRule = interpolated,
    **axes: Labels,
) -> dict[str, dict[str, Array]]:
    described = {quantity: describe(values, percents, rule) for quantity, values in totals.items()}
    add_statistic_rows(run.figures, described, **axes)
    return described


def add_risks(  # TRANSITIONAL: use simulation.risks.yearly_risks in the method, and add_risk_rows
    run: Run, ssb: Array, points: Mapping[str, float], **axes: Labels
) -> None:
    add_risk_rows(run.figures, yearly_risks(ssb, points), **axes)
