"""From the totals of all simulations to the rows of results.csv."""

from collections.abc import Mapping, Sequence

from icestools.commands.base import Run
from icestools.core import bounds
from icestools.core.arrays import Array
from icestools.runs.figures import Labels
from icestools.simulation.statistics import PercentileRule, describe, interpolated, share_of

# The percentiles that fan charts and the yearly tables need.
FAN = (5, 25, 50, 75, 95)


def add_statistics(
    run: Run,
    totals: Mapping[str, Array],
    percents: Sequence[float],
    rule: PercentileRule = interpolated,
    **axes: Labels,
) -> dict[str, dict[str, Array]]:
    """Add mean, sd and percentiles over the last axis; `axes` label the others. Returns them by quantity."""
    described = {quantity: describe(values, percents, rule) for quantity, values in totals.items()}
    for quantity, statistics in described.items():
        run.figures.add(quantity, list(statistics.values()), statistic=list(statistics), **axes)
    return described


def add_risks(run: Run, ssb: Array, points: Mapping[str, float], **axes: Labels) -> None:
    for key in ("blim", "bpa"):
        if key in points:
            run.figures.add("ssb", share_of(bounds.below(ssb, points[key])), statistic=f"p_below_{key}", **axes)
