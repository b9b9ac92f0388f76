"""ICA's VPA of the years before the separable ones. Arrays are by (year, age), and numbers in thousands."""

import numpy as np

from icestools.assessment.cohorts import Catches, numbers_from_catch, year_before
from icestools.core import dynamics
from icestools.core.arrays import Array, Mask
from icestools.core.separable import Population

# At a share of 1 in its own mean, F at the oldest age has no solution. Near that, the other cohorts alone give it.
_LARGEST_OWN_SHARE = 0.99


def early_years(catches: Catches, *, n: Array, f: Array, selection: Array, ref_age: int) -> Population:
    """Count the cohorts back from the first separable year, by the exact catch equation.

    Parameters
    ----------
    catches : Catches
        Of the early years only.
    n, f : array by age
        Of the first separable year.
    selection : array by true age
        The first pattern.
    ref_age : int

    Returns
    -------
    Population
        F of the early years, and N of those and of the first separable year. The plus group of that year is the
        survivors of the year before.

    Notes
    -----
    The oldest true age A has F(A) = s(A) x the mean of F(a) / s(a) over the ages between the first and A, and the N
    that gives its catch. A cohort with no catch there has nothing to count back from, and is open: it has
    F(ref_age) s(a) in the years without a catch, and starts with F(A) in its last year with one.
    """
    count, catch, m = len(catches.years), catches.catch, catches.m
    all_n, all_f = np.zeros((count + 1, len(n))), np.zeros((count + 1, len(f)))
    all_n[-1, :-1], all_f[-1] = n[:-1], f
    for row in reversed(range(count)):
        survivors = all_n[row + 1, 1:-1]
        all_n[row, :-2], all_f[row, :-2] = year_before(survivors, catch[row, :-2], m[row, :-2], exact=True)
        is_open = np.append(survivors == 0, True)
        all_f[row, :-1] = _with_open_cohorts(
            all_f[row, :-1],
            is_open=is_open,
            is_caught=catch[row, :-1] > 0,
            has_plus_catch=catch[row, -1] > 0,
            selection=selection,
            reference=catches.ages.index(ref_age),
            next_oldest_f=all_f[row + 1, -2],
        )
        all_f[row, -1] = all_f[row, -2]
        from_catch = np.append(is_open, True)
        all_n[row, from_catch] = numbers_from_catch(catch[row], all_f[row], m[row])[from_catch]

    for row in range(count):
        if not all_n[row + 1].all():
            survived = dynamics.next_numbers(all_n[row], all_f[row] + m[row], recruits=0.0)
            all_n[row + 1] = np.where(all_n[row + 1] > 0, all_n[row + 1], survived)
    return Population(n=all_n, f=all_f[:-1])


def _with_open_cohorts(
    f: Array,
    *,
    is_open: Mask,
    is_caught: Mask,
    has_plus_catch: bool,
    selection: Array,
    reference: int,
    next_oldest_f: float,
) -> Array:
    """One year's F by true age, completed at the ages that have no survivors to count back from.

    The F of each of those is linear in F(A), and is itself in the mean that gives F(A). So F(A) is solved for.
    """
    starts, is_empty = is_open & is_caught, is_open & ~is_caught
    # F = known + per_oldest_f x F(A). An empty cell follows the reference age, which may itself be open.
    known, per_oldest_f = np.where(is_open, 0.0, f), starts.astype(float)
    known[is_empty] = known[reference] * selection[is_empty]
    per_oldest_f[is_empty] = (1 / selection[-1] if is_empty[reference] else starts[reference]) * selection[is_empty]

    to_oldest = selection[-1] / selection[1:-1]
    in_mean = len(to_oldest)
    own_share = per_oldest_f[1:-1] @ to_oldest / in_mean
    if own_share < _LARGEST_OWN_SHARE:
        oldest_f = known[1:-1] @ to_oldest / in_mean / (1 - own_share)
    else:
        oldest_f = known[1:-1] @ to_oldest / max(np.count_nonzero(known[1:-1]), 1)
    if oldest_f == 0 and (starts.any() or has_plus_catch):
        # No younger age says how hard this year was fished, yet a catch needs an F.
        oldest_f = next_oldest_f
    completed: Array = known + per_oldest_f * oldest_f
    if completed[-1] == 0 and has_plus_catch:
        # Neither this age nor the reference age was caught, but the plus group needs an F to explain its catch.
        completed[-1] = oldest_f
    return completed
