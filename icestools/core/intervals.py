"""An assessment's 95% intervals, laid beside the yearly totals of its history."""

from dataclasses import replace

import numpy as np

from icestools.core.arrays import overlap, within
from icestools.core.history import History, Limits
from icestools.core.uncertainty import Interval, Uncertainty

# The catches of a history are data. An assessment's interval of catch is about its own estimate of them.
ESTIMATED = ("recruitment", "tsb", "ssb", "f")
# For an estimate with no error, whose limits differ from it only by rounding.
_ROUNDING = 1e-4


def with_intervals(history: History, uncertainty: Uncertainty | None) -> History:
    """The history with the intervals of its estimated series.

    One that misses its series in any year is of something else, as beside another run's SUM file, and is left out.
    """
    if uncertainty is None:
        return history
    intervals = {}
    for key in ESTIMATED:
        if key not in uncertainty.intervals or key not in history.series:
            continue
        limits, values = _in_years(uncertainty.intervals[key], history.years), history.series[key]
        is_missed = (values < limits.low * (1 - _ROUNDING)) | (values > limits.high * (1 + _ROUNDING))
        if np.isfinite(limits.low).any() and not is_missed.any():
            intervals[key] = limits
    return replace(history, intervals=intervals, intervals_are_lower_bound=uncertainty.is_lower_bound)


def _in_years(interval: Interval, years: range) -> Limits:
    low, high = np.full((2, len(years)), np.nan)
    if shared := overlap(interval.years, years):
        low[within(shared, years)] = interval.low[within(shared, interval.years)]
        high[within(shared, years)] = interval.high[within(shared, interval.years)]
    return Limits(low=low, high=high)
