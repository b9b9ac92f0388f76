"""Cohort analysis and exact VPA, from terminal Fs that the user chooses."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.catch_data import CatchData
from icestools.assessment.cohorts import Catches, NumbersAndF, numbers_from_catch, with_plus_group, year_before
from icestools.assessment.result import Assessment
from icestools.assessment.vpa import terminal_f
from icestools.assessment.vpa.checks import warn_of_estimates
from icestools.assessment.vpa.terminal_f import FixedF, MeanOfYoungerAges


@dataclass(frozen=True, kw_only=True)
class VpaOptions:
    """How an untuned VPA starts. A terminal F that is not given here is taken from the stock's table of it.

    Attributes
    ----------
    exact : bool
        Solve the catch equation (VPA), in place of Pope's approximation (cohort analysis).
    last_f : mapping of age to F, optional
        F in the last year. An age's value holds for the older ones.
    oldest_f : float, optional
        F at the oldest true age, in all years.
    oldest_ages, oldest_factor : int, optional; float
        Instead, that F is the factor times the mean F of so many younger ages.
    """

    exact: bool = False
    last_f: Mapping[int, float] | None = None
    oldest_f: float | None = None
    oldest_ages: int | None = None
    oldest_factor: float = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class UntunedVpa:
    """The assessed stock, and the terminal Fs that it rests on."""

    assessment: Assessment
    last_f: FixedF
    oldest_f: FixedF | MeanOfYoungerAges


def untuned_vpa(data: CatchData, options: VpaOptions) -> UntunedVpa:
    """Estimate N and F from the catches and the terminal Fs alone.

    Parameters
    ----------
    data : CatchData
    options : VpaOptions

    Returns
    -------
    UntunedVpa

    Notes
    -----
    See `count_back` for the calculation. The recent years show little but the chosen F of the last year;
    the earlier ones depend less and less on it.
    """
    last_f = terminal_f.last_year_f(data, options.last_f)
    oldest_f: FixedF | MeanOfYoungerAges
    if options.oldest_ages:
        oldest_f = terminal_f.mean_of_younger_ages(data.catches.true_ages, options.oldest_ages, options.oldest_factor)
    else:
        oldest_f = terminal_f.oldest_age_f(data, options.oldest_f)
    assessment = data.assessment(count_back(data.catches, last_f=last_f, oldest_f=oldest_f, exact=options.exact))
    warn_of_estimates(assessment, data.catches)
    return UntunedVpa(assessment=assessment, last_f=last_f, oldest_f=oldest_f)


def count_back(catches: Catches, *, last_f: FixedF, oldest_f: FixedF | MeanOfYoungerAges, exact: bool) -> NumbersAndF:
    """N and F of every cohort, back from its last cell.

    Parameters
    ----------
    catches : Catches
    last_f : FixedF
        F in the last year, by true age.
    oldest_f : FixedF or MeanOfYoungerAges
        F at the oldest true age, by year. It wins in the last year too.
    exact : bool
        Solve the catch equation, in place of Pope's approximation.

    Notes
    -----
    In a cohort's last cell, N = C Z / (F (1 - exp(-Z))). Earlier cells follow by `cohorts.year_before`.
    """
    catch, m = catches.catch[:, :-1], catches.m[:, :-1]
    n, f = np.empty_like(catch), np.empty_like(catch)
    last_year = len(catch) - 1
    for year in reversed(range(len(catch))):
        if year == last_year:
            f[year] = last_f.values
            n[year] = numbers_from_catch(catch[year], f[year], m[year])
        else:
            n[year, :-1], f[year, :-1] = year_before(n[year + 1, 1:], catch[year, :-1], m[year, :-1], exact=exact)
        if isinstance(oldest_f, MeanOfYoungerAges):
            f[year, -1] = oldest_f.oldest_f(f[year, :-1], catch[year, :-1])
        else:
            f[year, -1] = oldest_f.values[year]
        n[year, -1:] = numbers_from_catch(catch[year, -1:], f[year, -1:], m[year, -1:])
    return with_plus_group(catches, n=n, f=f, plus_m=catches.m[:, -1])
