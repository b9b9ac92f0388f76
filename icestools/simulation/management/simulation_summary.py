"""Prost's summary statistics: sixteen figures for each simulation, and their means and percentiles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icestools.core import bounds
from icestools.core.arrays import Array, Mask, ratio, within
from icestools.simulation.management.decision import LABELS, Step
from icestools.simulation.management.performance import YearlyTotals, catch_changes
from icestools.simulation.management.periods import managed_years


@dataclass(frozen=True, eq=False, kw_only=True)
class SummaryOptions:
    """What is summed up.

    Parameters
    ----------
    years : range
        The simulated years. The first is the interim year, which has no quota.
    period : range
        The later years to sum up.
    points : mapping
        Any of "blim", "bpa" and "flim". The years past each are counted.
    large_increase, large_decrease : float
        The changes of the quota beyond these percentages are counted.
    """

    years: range
    period: range
    points: Mapping[str, float] = field(default_factory=dict)
    large_increase: float = 20.0
    large_decrease: float = 20.0


@dataclass(frozen=True, eq=False, kw_only=True)
class SimulationSummary:
    """Arrays by simulation.

    Attributes
    ----------
    f_intended, f, catch, ssb, tsb, recruitment : Array
        Means over the period, in the units of the totals.
    annual_change : Array
        The mean change of catch between years, in percent; NaN if the catch was always 0.
    years_below_blim, years_below_bpa, years_above_flim : Array
        By the true SSB and Fbar; NaN without the point.
    large_increases, large_decreases : Array
        The number of years in which the quota changed by more than the percentage.
    years_by_label : mapping of Step to Array
        The number of years with each of `decision.LABELS`.
    """

    f_intended: Array
    f: Array
    catch: Array
    ssb: Array
    tsb: Array
    recruitment: Array
    annual_change: Array
    years_below_blim: Array
    years_below_bpa: Array
    years_above_flim: Array
    large_increases: Array
    large_decreases: Array
    years_by_label: Mapping[Step, Array]


def summarise_simulations(totals: YearlyTotals, recorded: range, options: SummaryOptions) -> SimulationSummary:
    """The figures of each simulation in the summary table of Prost 0.4.1.

    Parameters
    ----------
    totals : mapping of arrays by (year, simulation)
        Those of `record.Record`.
    recorded : range
        The years of those arrays.
    options : SummaryOptions

    Notes
    -----
    The annual change is 100 times the mean of |C(y+1) / C(y) - 1| over the pairs of years within the period that start
    from a catch. Prost divides by the number of years instead.

    The changes of the quota include that into the period, except for the rule's first quota, which has none before it.
    A value on a point or a threshold is not past it.
    """
    period, points = options.period, options.points
    in_period = {name: values[within(period, recorded)] for name, values in totals.items()}
    ssb, f, f_intended = in_period["ssb"], in_period["f"], in_period["f_intended"]
    changes = catch_changes(in_period["catch"])
    quota_years = managed_years(range(period.start - 1, period.stop), options.years)
    quota = totals["quota"][within(quota_years, recorded)]
    unknown = np.full(ssb.shape[-1], np.nan)
    return SimulationSummary(
        f_intended=f_intended.mean(axis=0),
        f=f.mean(axis=0),
        catch=in_period["catch"].mean(axis=0),
        ssb=ssb.mean(axis=0),
        tsb=in_period["tsb"].mean(axis=0),
        recruitment=in_period["recruitment"].mean(axis=0),
        annual_change=100 * ratio(changes.relative, changes.pairs),
        years_below_blim=_count(bounds.below(ssb, points["blim"])) if "blim" in points else unknown,
        years_below_bpa=_count(bounds.below(ssb, points["bpa"])) if "bpa" in points else unknown,
        years_above_flim=_count(bounds.f_above(f, f_intended, points["flim"])) if "flim" in points else unknown,
        large_increases=_count(bounds.above(quota[1:], quota[:-1] * (1 + options.large_increase / 100))),
        large_decreases=_count(bounds.below(quota[1:], quota[:-1] * (1 - options.large_decrease / 100))),
        years_by_label={label: _count(in_period["label"] == label.value) for label in LABELS},
    )


def _count(happened: Mask) -> Array:
    years: Array = happened.sum(axis=0).astype(float)
    return years


def lower_percentiles(table: Array, percents: Sequence[int]) -> Array:
    """Prost's percentiles by (percent, figure), of a table by (figure, simulation). NaN is left out.

    Of n sorted values, that is number floor(p (n - 1) / 100), counted from 0. The position is found in whole
    numbers, where NumPy's method "lower" could fall one short by rounding.
    """
    known = np.sum(~np.isnan(table), axis=1)
    positions = np.outer(np.maximum(known - 1, 0), percents) // 100
    return np.take_along_axis(np.sort(table, axis=1), positions, axis=1).T
