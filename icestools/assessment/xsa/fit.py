"""The iteration of XSA. A cohort is numbered year - age + (true ages - 1), with years and ages from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Assessed, Catches, numbers_from_catch, with_plus_group, year_before
from icestools.assessment.xsa.tuning import Control, Estimates, Tuning
from icestools.core.arrays import Array, Indices, ratio
from icestools.core.stock import Survey
from icestools.errors import InputError

# The power model waits for the first rough estimates, as in the Lowestoft program.
_PLAIN_ITERATIONS = 5
_TINY = 1e-200


@dataclass(frozen=True, eq=False)
class Terms:
    """Estimates of log survivors, each with its `cohort`, its `weight`, and the `f_sum` on the way from its
    cell to the survivors.
    """

    cohort: Indices
    log_survivors: Array
    weight: Array
    f_sum: Array


@dataclass(frozen=True, eq=False)
class Fit:
    """`terms` are those of the tuning cells, of F shrinkage and of population shrinkage; `survivors` by cohort."""

    data: Catches
    assessed: Assessed
    tuning: Tuning
    estimates: Estimates
    terms: tuple[Terms, Terms, Terms]
    survivors: Array
    iterations: int
    change: float
    converged: bool


class _Cohorts:
    """N and F of the true ages for given survivors, and the two kinds of shrinkage."""

    def __init__(self, data: Catches, control: Control) -> None:
        self.catch, self.m, self.control = data.catch[:, :-1], data.m[:, :-1], control
        years, ages = self.catch.shape
        self.count = years + ages - 1
        self.of_cell = np.subtract.outer(np.arange(years), np.arange(ages)) + ages - 1
        # Each cohort's last cell: the oldest age in each year, then the last year from old to young.
        self.last = (
            np.minimum(np.arange(self.count), years - 1),
            np.minimum(self.count - 1 - np.arange(self.count), ages - 1),
        )
        self._young = (
            np.flatnonzero(np.array(data.ages[:-2]) <= control.rage) if control.shk_n else np.zeros(0, np.intp)
        )
        self._taper = control.taper(data.years)[:, None]
        # With Pope's approximation N is a straight line in the survivors, which saves the loop over ages.
        self._caught = self._back(np.zeros(self.count), self.catch, False)[0]
        self._per_survivor = self._back(np.ones(self.count), 0 * self.catch, False)[0]
        self.m_sum = np.log(self._per_survivor)

    def _back(self, survivors: Array, catch: Array, exact: bool) -> tuple[Array, Array]:
        numbers, f, after = np.empty_like(catch), np.empty_like(catch), survivors[self.of_cell]
        for age in reversed(range(catch.shape[1])):
            if age + 1 < catch.shape[1]:
                after[:-1, age] = numbers[1:, age + 1]
            numbers[:, age], f[:, age] = year_before(after[:, age], catch[:, age], self.m[:, age], exact)
        return numbers, f

    def back(self, survivors: Array) -> tuple[Array, Array]:
        if self.control.exact:
            return self._back(survivors, self.catch, True)
        after = survivors[self.of_cell]
        after[:-1, :-1] = (after * self._per_survivor + self._caught)[1:, 1:]
        return year_before(after, self.catch, self.m, False)

    def f_shrinkage(self, f: Array) -> Terms:
        control = self.control
        parts = (f[:, :-1][:, -control.shk_ages :], f[:-1][-control.shk_yrs :, :-1].T[::-1])
        mean = np.concatenate([part.sum(axis=1) / np.maximum((part > 0).sum(axis=1), 1) for part in parts])
        cohort = np.flatnonzero((mean > 0) & (self.catch[self.last] > 0) & (control.shk_f and control.fse > 0))
        catch, m, mean = self.catch[self.last][cohort], self.m[self.last][cohort], mean[cohort]
        logs = np.log(numbers_from_catch(catch, mean, m)) - mean - m
        return Terms(cohort, logs, np.full(len(cohort), (control.fse or 1) ** -2), np.zeros(len(cohort)))

    def population_shrinkage(self, numbers: Array) -> Terms:
        if not self._young.size:
            return Terms(self._young, np.zeros(0), np.zeros(0), np.zeros(0))
        older = numbers[:, self._young + 1]
        logs, taper = np.log(np.maximum(older, _TINY)), self._taper * (older > 0)
        total = taper.sum(axis=0)
        mean = ratio((taper * logs).sum(axis=0), total, 0.0)
        weight = ratio(np.maximum(total - 1, 0), (taper * (logs - mean) ** 2).sum(axis=0), 0.0)
        return Terms(self.of_cell[-1, self._young], mean, weight, np.zeros(len(mean)))


def xsa(data: Catches, surveys: Sequence[Survey], control: Control) -> Fit:
    cohorts, tuning = _Cohorts(data, control), Tuning(data, surveys, control)
    if not tuning.taper.any():
        raise InputError(
            f"Expected tuning data with some weight up to {data.years[-1]}, found none that can be used.\n"
            "Check the fleets, their years and ages, and tsrange."
        )
    cells = (tuning.year, tuning.age)
    cohort, m, m_sum = cohorts.of_cell[cells], cohorts.m[cells], cohorts.m_sum[cells]
    survivors = np.maximum(cohorts.catch[cohorts.last], 1)
    earlier_f = [np.ones(1), np.zeros(1)]
    for iteration in range(1, control.maxit + 1):
        numbers, f = cohorts.back(survivors)
        log_n, log_survivors = np.log(np.maximum(numbers[cells], _TINY)), np.log(np.maximum(survivors, _TINY))[cohort]
        estimates = tuning.estimate(log_n, f[cells] + m, iteration > _PLAIN_ITERATIONS)
        f_sum = np.maximum(log_n - log_survivors - m_sum, 0)
        weight = tuning.taper * np.exp(-f_sum) / np.maximum(estimates.se, max(control.min_nse, 1e-9)) ** 2
        from_cells = Terms(cohort, log_survivors + estimates.residual, weight, f_sum)
        terms = (from_cells, cohorts.f_shrinkage(f), cohorts.population_shrinkage(numbers))
        survivors = _combined(terms, cohorts.count)
        change = float(np.mean((f[-1] - earlier_f.pop(0)) ** 2))
        earlier_f.append(f[-1])
        # Rest before the power model has started is not yet the answer.
        if converged := change <= control.tol and (iteration > _PLAIN_ITERATIONS + 1 or not tuning.is_power.any()):
            break
    assessed = with_plus_group(data, numbers, f, data.m[:, -2], survivors[cohorts.of_cell[-1]])
    return Fit(data, assessed, tuning, estimates, terms, survivors, iteration, change, converged)


def _combined(terms: Sequence[Terms], count: int) -> Array:
    cohort, logs, weight = (
        np.concatenate([getattr(t, name) for t in terms]) for name in ("cohort", "log_survivors", "weight")
    )
    total = np.bincount(cohort, weight, count)
    survivors: Array = np.exp(np.bincount(cohort, weight * logs, count) / np.maximum(total, 1e-300)) * (total > 0)
    return survivors
