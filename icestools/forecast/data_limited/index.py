"""What the rules take from the biomass index: its trend, and the safeguard. All is in the unit of the index."""

import math
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import span
from icestools.core.bounds import below
from icestools.core.statistics import interpolated
from icestools.core.yearly_data import ByYear
from icestools.errors import InputError, warn
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import Component, Safeguard
from icestools.forecast.data_limited.windows import ending_in, window_mean, years_with_data

# The normal quantile with 5% below it, to the figures that the sardine (pil.27.7) group uses.
_LOWER_5_PERCENT = 1.645


class Trend(NamedTuple):
    """r = index A / index B."""

    index_b: Component
    r: float


class Trigger(NamedTuple):
    """Itrigger and how it was found; see `Safeguard`."""

    itrigger: Component
    basis: str
    iloss: Component | None = None


def recent_index(index: ByYear, recent_years: int) -> Component:
    """Index A: the mean of the calendar years that end with the last index value."""
    window = ending_in(max(index), recent_years)
    return window_mean(index, window, name="Index A", data="index values", option="recent_years")


def trend(index: ByYear, index_a: float, *, recent_years: int, earlier_years: int) -> Trend:
    """Index A against index B, which is the mean of the `earlier_years` before A's `recent_years`."""
    window = ending_in(max(index) - recent_years, earlier_years)
    index_b = window_mean(index, window, name="Index B", data="index values", option="earlier_years")
    if index_b.value == 0:
        raise InputError(
            f"Index B: expected a mean above 0, found an index B of zero in {span(index_b.years)}.\n"
            "Leave the index empty in years without a survey, or raise earlier_years."
        )
    return Trend(index_b=index_b, r=index_a / index_b.value)


def change_in_a_year(index: ByYear, index_a: Component) -> float | None:
    """Index A over its like of a year before, for a rule without a trend. None if that is not known, or is zero."""
    before = fmean(index.get(year - 1, math.nan) for year in index_a.years)
    return index_a.value / before if before > 0 else None


def safeguard_factor(index: float, itrigger: float) -> float:
    """b = min(1, I / Itrigger). An index that is at Itrigger but for rounding gives exactly 1."""
    return index / itrigger if below(index, itrigger) else 1.0


def lognormal_trigger(values: Sequence[float]) -> float:
    """exp(mean - 1.645 s.d.) of ln index, the s.d. with n - 1: the sardine (pil.27.7) group's trigger for 1-over-2."""
    if min(values) == 0:
        return 0.0
    logs = [math.log(value) for value in values]
    return math.exp(fmean(logs) - _LOWER_5_PERCENT * stdev(logs))


def safeguard(index: ByYear, current: Component, options: DataLimitedOptions) -> Safeguard:
    """The biomass safeguard for the `current` index."""
    itrigger, basis, iloss = _trigger(index, options)
    if itrigger.value == 0:
        zeros = [year for year in itrigger.years if index[year] == 0]
        cause = f", as the index is 0 in {span(zeros)}" if zeros else ""
        raise InputError(
            f"Itrigger: expected a value above 0, found zero{cause}. The safeguard could never act.\n"
            "Give itrigger, other trigger_years, or a trigger_percentile that is above 0 (groups use 20)."
        )
    if basis != "given" and options.trigger_years is None:
        warn(
            f"Itrigger is taken from the whole index, {span(itrigger.years)}, so it will drift as years are added. "
            "It should be set once: give trigger_years."
        )
    b = safeguard_factor(current.value, itrigger.value)
    return Safeguard(index=current, itrigger=itrigger, basis=basis, iloss=iloss, b=b)


def _trigger(index: ByYear, options: DataLimitedOptions) -> Trigger:
    if options.itrigger is not None:
        return Trigger(Component(options.itrigger), "given")
    window = options.trigger_years or tuple(index)
    years = years_with_data(index, window, name="Itrigger", data="index values", option="trigger_years")
    values = [index[year] for year in years]
    if options.trigger_percentile is not None:
        percentile = float(interpolated(np.array(values), [options.trigger_percentile])[0])
        return Trigger(Component(percentile, years), "percentile")
    if options.rule == "1over2":
        if len(years) < 2:
            raise InputError(
                f"Itrigger: expected index values in 2 years or more, for their spread, found only {years[0]}.\n"
                "Give more trigger_years, or itrigger."
            )
        return Trigger(Component(lognormal_trigger(values), years), "lognormal")
    iloss = Component(min(values), (years[values.index(min(values))],))
    return Trigger(Component(options.trigger_factor * iloss.value, years), "lowest", iloss)
