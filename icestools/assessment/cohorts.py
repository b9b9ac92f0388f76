"""Cohorts counted backward from their survivors: what XSA and the untuned VPAs share.

Arrays are by (year, age). Numbers are in thousands, and F and M per year.
"""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio, within
from icestools.core.solve import solve_rising, with_slope

_LARGEST_F = 100.0
_F_TOLERANCE = 1e-8


@dataclass(frozen=True, eq=False, kw_only=True)
class Catches:
    """Catch numbers and M by (year, age). The last age is the plus group, and the others are the true ages."""

    years: range
    ages: range
    catch: Array
    m: Array

    @property
    def true_ages(self) -> range:
        """The ages below the plus group."""
        return self.ages[:-1]

    def up_to(self, last_year: int) -> "Catches":
        """The same data without the years after `last_year`."""
        years = range(self.years.start, last_year + 1)
        rows = within(years, self.years)
        return replace(self, years=years, catch=self.catch[rows], m=self.m[rows])


@dataclass(frozen=True, eq=False, kw_only=True)
class NumbersAndF:
    """N on 1 January and F by (year, age). `n` has one more row, the survivors, whose first age is NaN."""

    years: range
    ages: range
    n: Array
    f: Array


def year_before(survivors: Array, catch: Array, m: Array, *, exact: bool) -> tuple[Array, Array]:
    """One step back along a cohort.

    Parameters
    ----------
    survivors : array
        S, the numbers at the end of the year.
    catch, m : array
        C and M of that year, in the same shape.
    exact : bool
        Solve the catch equation, in place of Pope's approximation.

    Returns
    -------
    n, f : array
        N at the start of the year, and F.

    Notes
    -----
    Pope's approximation takes the whole catch at mid-year (Darby and Flatman 1994)::

        N = S exp(M) + C exp(M / 2)        F = ln(N / S) - M

    The exact form solves C = S (exp(Z) - 1) F / Z for F, with Z = F + M, and N = S exp(Z).

    F is exactly 0 with no catch. With no survivors it has no finite value, and is set to 0; N is then Pope's.
    """
    half_year = np.exp(m / 2)
    catch_per_survivor = ratio(catch, survivors, 0.0)
    pope_n = (survivors * half_year + catch) * half_year
    pope_f = np.log1p(catch_per_survivor / half_year)
    if not exact:
        return pope_n, pope_f

    def excess_catch(f: Array) -> Array:
        # In logs the catch per survivor is nearly a straight line in F, which suits Newton's method.
        z = f + m
        return np.log1p(dynamics.catch_numbers(np.exp(z), f, z)) - np.log1p(catch_per_survivor)

    f = solve_rising(with_slope(excess_catch), pope_f, _LARGEST_F, tolerance=_F_TOLERANCE)
    return np.where(survivors > 0, survivors * np.exp(f + m), pope_n), f


def share_caught(f: Array, m: Array) -> Array:
    """The share of the fish of 1 January that is caught in the year: the catch equation for N = 1."""
    return dynamics.catch_numbers(np.ones(1), f, f + m)


def numbers_from_catch(catch: Array, f: Array, m: Array) -> Array:
    """The N that gives this catch at this F: C Z / (F (1 - exp(-Z))). It is 0 where F is 0."""
    return ratio(catch, share_caught(f, m), 0.0)


def with_plus_group(
    catches: Catches, *, n: Array, f: Array, plus_m: Array, survivors: Array | None = None
) -> NumbersAndF:
    """Complete N and F of the true ages with the plus group, and with the year after the last.

    Parameters
    ----------
    catches : Catches
    n, f : array by (year, true age)
    plus_m : array by year
        M of the plus group.
    survivors : array by true age, optional
        The survivors of the last year, if they are not simply what its F and M leave.

    Notes
    -----
    The plus group has the F of the oldest true age, or of the age before if that F is 0. Its N follows from its
    catch by the catch equation. Next year's plus group is its own survivors and those of the oldest true age.
    """
    next_oldest = max(f.shape[1] - 2, 0)
    plus_f = np.where(f[:, -1] > 0, f[:, -1], f[:, next_oldest])
    plus_n = numbers_from_catch(catches.catch[:, -1], plus_f, plus_m)
    all_n, all_f = np.hstack([n, plus_n[:, None]]), np.hstack([f, plus_f[:, None]])

    last_m = np.concatenate([catches.m[-1, :-1], plus_m[-1:]])
    at_year_end = dynamics.survivors(all_n[-1], all_f[-1] + last_m)
    if survivors is not None:
        at_year_end[:-1] = survivors
    next_year = dynamics.next_numbers(at_year_end, z=np.zeros_like(at_year_end), recruits=np.nan)
    return NumbersAndF(years=catches.years, ages=catches.ages, n=np.vstack([all_n, next_year[None]]), f=all_f)
