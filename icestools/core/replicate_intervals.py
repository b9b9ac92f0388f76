"""The intervals of a stock's yearly series, from replicates of its tables."""

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, covers
from icestools.core.stock import Role
from icestools.core.uncertainty import Interval, Replicates

_PERCENTILES = (2.5, 97.5)


def intervals_of(replicates: Replicates, fbar_ages: range | None) -> dict[str, Interval]:
    """The 2.5th and 97.5th percentiles of recruitment, SSB, total biomass, Fbar and catch, and the s.d. of their logs.

    A table may have one replicate, which stands for all. A series is left out if it does not vary or lacks a table.
    """
    series = series_of(replicates, fbar_ages)
    return {
        key: _interval(replicates.years, values) for key, values in series.items() if (np.ptp(values, axis=1) > 0).any()
    }


def series_of(replicates: Replicates, fbar_ages: range | None) -> dict[str, Array]:
    """Those of the yearly series that the tables allow, by (year, replicate)."""
    by_age = {role: values.swapaxes(0, 1) for role, values in replicates.tables.items()}
    n, f = by_age[Role.N], by_age[Role.F]
    series = {"recruitment": n[0]}
    if fbar_ages and covers(replicates.ages, fbar_ages):
        series["f"] = dynamics.mean_f(f, replicates.ages, fbar_ages)
    if Role.STOCK_WT in by_age:
        series["tsb"] = dynamics.biomass(n, by_age[Role.STOCK_WT])
    if {Role.STOCK_WT, Role.MATURITY, Role.M, Role.PF, Role.PM} <= by_age.keys():
        maturity = by_age[Role.MATURITY]
        # An age with no mature fish adds nothing, even if its other values are unknown.
        mature = {role: np.where(maturity == 0, 0.0, values) for role, values in by_age.items()}
        series["ssb"] = dynamics.ssb_at_spawning(
            mature[Role.N],
            mature[Role.STOCK_WT],
            maturity,
            f=mature[Role.F],
            m=mature[Role.M],
            pf=mature[Role.PF],
            pm=mature[Role.PM],
        )
    if {Role.CATCH_N, Role.CATCH_WT} <= by_age.keys():
        caught = by_age[Role.CATCH_N]
        series["catch"] = dynamics.biomass(caught, np.where(caught == 0, 0.0, by_age[Role.CATCH_WT]))
    return series


def _interval(years: range, values: Array) -> Interval:
    """From values by (year, replicate)."""
    low, high = np.percentile(values, _PERCENTILES, axis=1)
    logs = np.log(np.where(values > 0, values, np.nan))
    return Interval(years=years, low=low, high=high, log_se=logs.std(axis=1, ddof=1))
