"""The sigmas of Bpa and Fpa, from the intervals of an assessment."""

from typing import NamedTuple

import numpy as np

from icestools.core.data_years import data_years
from icestools.core.history import History
from icestools.core.stock import Stock
from icestools.core.uncertainty import Uncertainty


class Sigma(NamedTuple):
    """The standard error of a logarithm, and the year that it is of."""

    value: float
    year: int
    is_lower_bound: bool = False


def last_sigmas(uncertainty: Uncertainty | None, stock: Stock, history: History) -> dict[str, Sigma]:
    """Under "ssb" that of the last year, and under "f" that of the last year with catches.

    A series has none unless its interval holds for the `history`, as that of F does not over other Fbar ages.
    """
    sigmas = {}
    for key, years in (("ssb", history.years), ("f", data_years(stock))):
        if uncertainty is None or key not in history.intervals:
            continue
        interval = uncertainty.intervals[key]
        known = np.flatnonzero((interval.log_se > 0) & np.isin(interval.years, years))
        if known.size:
            sigmas[key] = Sigma(
                value=float(interval.log_se[known[-1]]),
                year=interval.years[known[-1]],
                is_lower_bound=uncertainty.is_lower_bound,
            )
    return sigmas
