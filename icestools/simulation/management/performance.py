"""How a rule performed over a period. Arrays are by (year, simulation), and the simulations are independent."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from icestools.core import bounds
from icestools.core.arrays import Array, Mask, ratio, within
from icestools.core.statistics import share_of
from icestools.simulation.management.decision import Step
from icestools.simulation.management.periods import managed_years

# The yearly totals of `record.Record`, by name.
YearlyTotals = Mapping[str, NDArray[Any]]


class Estimate(NamedTuple):
    """A figure and its Monte Carlo standard error, which is NaN for a single simulation."""

    value: float
    se: float


class Average(NamedTuple):
    """Over all years of a period and all simulations."""

    mean: float
    median: float


class Frequency(NamedTuple):
    """How often something happens: the share of the years, and the chance that it does at least once."""

    yearly: Estimate
    ever: Estimate


class Risks(NamedTuple):
    """ICES's three measures of the chance that SSB is below Blim; see `risks`."""

    risk1: Estimate
    risk2: Estimate
    risk3: Estimate


class Variability(NamedTuple):
    """Two measures of the change of catch from year to year, as shares; see `variability`."""

    iav: Estimate
    aav: float


class CatchChanges(NamedTuple):
    """Sums over neighbouring years, by simulation; see `catch_changes`."""

    absolute: Array
    relative: Array
    pairs: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Performance:
    """One rule in one period. `catch` and `ssb` are in tonnes, and `f` is the true Fbar.

    `median_change` is that of `median_catch_change`. `risks` is None without Blim.
    `closures` (a quota of 0) and `set_by`, the share of the years in which each step
    of the rule set the quota, leave out the interim year, and are None for a period that has no other.
    `reported_catch` is None where all catch is reported.
    """

    catch: Average
    ssb: Average
    f: Average
    variability: Variability
    median_change: float
    risks: Risks | None
    closures: Frequency | None
    set_by: Mapping[Step, float] | None
    reported_catch: Average | None = None


def performance(totals: YearlyTotals, years: range, period: range, blim: float | None = None) -> Performance:
    """Sum up the simulations of one rule over a period.

    Parameters
    ----------
    totals : mapping of arrays by (year, simulation)
        "catch", "ssb" and "quota" in tonnes, "f", and "step".
    years : range
        The years of those arrays. The first is the interim year.
    period : range
        Some of those years. The change of catch into its first year counts only in the median change.
    blim : float, optional
        In tonnes.
    """
    rows = within(period, years)
    managed = managed_years(period, years)
    managed_rows = within(managed, years)
    return Performance(
        catch=_average(totals["catch"][rows]),
        ssb=_average(totals["ssb"][rows]),
        f=_average(totals["f"][rows]),
        variability=variability(totals["catch"][rows]),
        median_change=median_catch_change(totals["catch"][max(rows.start - 1, 0) : rows.stop]),
        risks=None if blim is None else risks(totals["ssb"][rows], blim),
        closures=frequency(totals["quota"][managed_rows] <= 0) if managed else None,
        set_by=_step_shares(totals["step"][managed_rows]) if managed else None,
        reported_catch=_average(totals["reported_catch"][rows]) if "reported_catch" in totals else None,
    )


def risks(ssb: Array, blim: float) -> Risks:
    """The chance that SSB is below Blim, in ICES's three ways.

    Parameters
    ----------
    ssb : Array
        By (year, simulation), in the unit of `blim`. An SSB on Blim is not below it.
    blim : float

    Notes
    -----
    With P(y) the share of the simulations that are below Blim in year y, risk 1 is the mean of P(y), and risk 3
    the largest P(y). Risk 2 is the share of the simulations that are below Blim in at least one year.

    Risk 3, being a maximum, is a little too high with few simulations. Its error is that of the worst year's P(y).
    """
    is_below = bounds.below(ssb, blim)
    how_often = frequency(is_below)
    worst_year = share_of(is_below).argmax()
    return Risks(risk1=how_often.yearly, risk2=how_often.ever, risk3=mean_with_error(is_below[worst_year]))


def frequency(happened: Mask) -> Frequency:
    """The share of the years in which something happened, and of the simulations in which it ever did."""
    counts = happened.sum(axis=0)
    return Frequency(yearly=mean_with_error(counts / len(happened)), ever=mean_with_error(counts > 0))


def catch_changes(catch: Array) -> CatchChanges:
    """By simulation: the sum of |C(y+1) - C(y)|, the sum of |C(y+1) - C(y)| / C(y), and the number of its terms.

    The second sum leaves out the changes from a catch of 0.
    """
    before = catch[:-1]
    changes = np.abs(catch[1:] - before)
    return CatchChanges(
        absolute=changes.sum(axis=0),
        relative=ratio(changes, before, 0.0).sum(axis=0),
        pairs=(before != 0).sum(axis=0).astype(float),
    )


def variability(catch: Array) -> Variability:
    """How much the catch, by (year, simulation), changes between years. Both measures are NaN for a single year.

    Notes
    -----
    IAV is the mean of |C(y+1) - C(y)| / C(y) over all years and simulations with C(y) above 0.
    AAV is the sum of |C(y+1) - C(y)| over the sum of C(y+1), which a tiny catch cannot blow up.

    IAV is a ratio of two means over the simulations, of the sums r and the counts n of `catch_changes`.
    To first order its error is that of the mean of r - IAV n, divided by the mean of n.
    """
    changes = catch_changes(catch)
    iav = float(ratio(changes.relative.sum(), changes.pairs.sum()))
    with np.errstate(over="ignore"):  # After a catch of next to nothing the error is then missing.
        iav_se = float(ratio(mean_with_error(changes.relative - iav * changes.pairs).se, changes.pairs.mean()))
    aav = float(ratio(changes.absolute.sum(), catch[1:].sum()))
    return Variability(iav=Estimate(iav, iav_se), aav=aav)


def median_catch_change(catch: Array) -> float:
    """The median of |C(y+1) - C(y)| / C(y) over all years and simulations with C(y) above 0; NaN if there are none.

    Unlike the mean, it does not hang on a few changes from tiny catches. ICES's evaluation of the North Sea plans
    (WKNSMSE) reports it, with the step into each period.
    """
    before = catch[:-1]
    with np.errstate(over="ignore"):  # A change from next to nothing is as good as infinite.
        changes = np.abs(catch[1:] - before)[before > 0] / before[before > 0]
    return float(np.median(changes)) if changes.size else np.nan


def mean_with_error(by_simulation: NDArray[Any]) -> Estimate:
    """The mean of n values, and its standard error s / sqrt(n)."""
    count = len(by_simulation)
    se = by_simulation.std(ddof=1) / np.sqrt(count) if count > 1 else np.nan
    return Estimate(float(by_simulation.mean()), float(se))


def _average(values: Array) -> Average:
    return Average(mean=float(values.mean()), median=float(np.median(values)))


def _step_shares(steps: NDArray[np.int8]) -> dict[Step, float]:
    return {step: int(np.count_nonzero(steps == step.value)) / steps.size for step in Step}
