"""N and F of the true ages, for given survivors of every cohort."""

from copy import copy

import numpy as np

from icestools.assessment.batches import of_simulations
from icestools.assessment.cohorts import Catches, year_before
from icestools.core.arrays import Array, Indices, Mask


class Cohorts:
    """The catches of the true ages, arranged by cohort.

    A cohort's terminal cell is its last, at the oldest true age or in the last year; its survivors are the fish left
    after that cell. Cohorts are numbered from the oldest: first those that end at the oldest true age, year by year,
    and then the others of the last year, from old to young. Catches, M and survivors may have a last axis of
    simulations.

    Attributes
    ----------
    catch, m : array by (year, true age)
    count : int
        The number of cohorts.
    of_cell : array by (year, true age)
        The cohort of each cell.
    terminal : tuple of two arrays by cohort
        The year and the age of the terminal cells, as an index into `catch` or `m`.
    m_to_come : array by (year, true age)
        The sum of M from each cell to the terminal one, both included.
    """

    def __init__(self, catches: Catches, *, exact: bool) -> None:
        self.catch, self.m = catches.catch[:, :-1], catches.m[:, :-1]
        self._exact = exact
        year_count, age_count = self.catch.shape[:2]
        self.count = year_count + age_count - 1
        self.of_cell = cohort_of_cells(year_count, age_count)
        cohorts = np.arange(self.count)
        self.terminal = (np.minimum(cohorts, year_count - 1), np.minimum(cohorts[::-1], age_count - 1))

        # With Pope's approximation N is a straight line in the survivors. Knowing that line saves the loop over
        # ages in each of the hundreds of iterations of a fit and its peels.
        self._n_without_survivors, _ = age_by_age(np.zeros_like(self.catch), self.catch, self.m, exact=False)
        self._n_per_survivor, _ = age_by_age(np.ones_like(self.m), np.zeros_like(self.m), self.m, exact=False)
        self.m_to_come = np.log(self._n_per_survivor)

    def count_back(self, survivors: Array) -> tuple[Array, Array]:
        """N and F by (year, true age), from the `survivors` by cohort."""
        at_year_end = survivors[self.of_cell]
        if self._exact:
            return age_by_age(at_year_end, self.catch, self.m, exact=True)
        n = at_year_end * self._n_per_survivor + self._n_without_survivors
        at_year_end[:-1, :-1] = n[1:, 1:]
        return year_before(at_year_end, self.catch, self.m, exact=False)

    def of_simulations(self, chosen: Mask) -> "Cohorts":
        """The cohorts of some of a block's simulations."""
        part = copy(self)
        part.catch, part.m = of_simulations(self.catch, chosen), of_simulations(self.m, chosen)
        part.m_to_come = of_simulations(self.m_to_come, chosen)
        part._n_without_survivors = of_simulations(self._n_without_survivors, chosen)
        part._n_per_survivor = of_simulations(self._n_per_survivor, chosen)
        return part


def cohort_of_cells(year_count: int, age_count: int) -> Indices:
    """The number of the cohort, by (year, true age)."""
    cohorts: Indices = np.subtract.outer(np.arange(year_count), np.arange(age_count)) + age_count - 1
    return cohorts


def age_by_age(survivors: Array, catch: Array, m: Array, *, exact: bool) -> tuple[Array, Array]:
    """N and F by (year, true age, ...), from the `survivors` of each cell's cohort in that shape."""
    n, f, at_year_end = np.empty_like(survivors), np.empty_like(survivors), survivors.copy()
    for age in reversed(range(catch.shape[1])):
        n[:, age], f[:, age] = year_before(at_year_end[:, age], catch[:, age], m[:, age], exact=exact)
        if age > 0:
            at_year_end[:-1, age - 1] = n[1:, age]
    return n, f
