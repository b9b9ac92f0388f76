"""Cohorts counted backward from their survivors: what XSA and the untuned VPAs share. Arrays are by (year, age)."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio, within
from icestools.core.solve import solve_rising, with_slope

_LARGEST_F = 100.0


@dataclass(frozen=True, eq=False)
class Catches:
    """Catch numbers and M. The last age is the plus group, and the others are the true ages."""

    years: range
    ages: range
    catch: Array
    m: Array

    def over(self, years: range) -> "Catches":
        rows = within(years, self.years)
        return replace(self, years=years, catch=self.catch[rows], m=self.m[rows])


@dataclass(frozen=True, eq=False)
class Assessed:
    """`numbers` has one more year than `f`: the survivors, whose first age is NaN."""

    years: range
    ages: range
    numbers: Array
    f: Array


def year_before(survivors: Array, catch: Array, m: Array, exact: bool) -> tuple[Array, Array]:
    """N and F of the year that left these survivors, by Pope's approximation or the catch equation.

    F is exactly 0 with no catch, and also with no survivors, where it has no finite value.
    """
    half = np.exp(m / 2)
    numbers, per_survivor = (survivors * half + catch) * half, ratio(catch, survivors, 0.0)
    f = np.log1p(per_survivor / half)
    if not exact:
        return numbers, f

    def excess(trial: Array) -> Array:
        z = trial + m
        return np.log1p(dynamics.catch_numbers(np.exp(z), trial, z)) - np.log1p(per_survivor)

    f = solve_rising(with_slope(excess), f, _LARGEST_F, 1e-8)
    return np.where(survivors > 0, survivors * np.exp(f + m), numbers), f


def numbers_from_catch(catch: Array, f: Array, m: Array) -> Array:
    """The N that gives this catch at this F; 0 if F is."""
    return ratio(catch, dynamics.catch_numbers(np.ones(1), f, f + m), 0.0)


def with_plus_group(data: Catches, numbers: Array, f: Array, plus_m: Array, survivors: Array | None = None) -> Assessed:
    """Complete N and F of the true ages with the plus group and the year after.

    The plus group is fished like the oldest true age, or the one before if that has no F. `survivors`
    are those of the last year's true ages, if they are not simply what its F and M leave.
    """
    plus_f = np.where(f[:, -1] > 0, f[:, -1], f[:, max(f.shape[1] - 2, 0)])
    all_f = np.column_stack([f, plus_f])
    all_numbers = np.column_stack([numbers, numbers_from_catch(data.catch[:, -1], plus_f, plus_m)])
    z = all_f[-1] + np.append(data.m[-1, :-1], plus_m[-1])
    left = dynamics.survivors(all_numbers[-1], z)
    if survivors is not None:
        left[:-1] = survivors
    following = dynamics.next_numbers(left, np.zeros_like(left), np.nan)
    return Assessed(data.years, data.ages, np.vstack([all_numbers, following]), all_f)
