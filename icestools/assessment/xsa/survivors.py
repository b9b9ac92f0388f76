"""The three sources of estimates of a cohort's survivors, and their weighted mean (Darby and Flatman 1994)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.batches import group_sums, shared
from icestools.assessment.cohorts import numbers_from_catch
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.catchability import IndexFit
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.tuning import Cells
from icestools.core.arrays import Array, Indices, ratio

# The names of the two sources that are not surveys.
SHRINKAGE_SOURCES = ("F shrinkage", "Population shrinkage")

# A perfect fit would otherwise have an infinite weight.
_SMALLEST_SE = 1e-9
_FEWEST_FISH = 1e-200


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimates:
    """Estimates of log survivors (thousands), each with its `cohort` and its `weight`.

    `f_to_come` is the sum of F from the cell that an estimate was made in to the survivors; 0 for shrinkage.
    All but `cohort` may have a last axis of simulations.
    """

    cohort: Indices
    log_survivors: Array
    weight: Array
    f_to_come: Array


def log_numbers(numbers: Array) -> Array:
    """The logarithm, kept finite for a cohort without fish."""
    return np.log(np.maximum(numbers, _FEWEST_FISH))


def from_indices(
    cohorts: Cohorts, cells: Cells, index_fit: IndexFit, *, log_n: Array, survivors: Array, min_nse: float
) -> Estimates:
    """One estimate for each cell: the N that its index gives, carried forward through the cohort's F and M.

    `log_n` is by cell and `survivors` by cohort, both as they now stand. The weight is
    taper / (max(s.e., min_nse)^2 exp(F to come)), since an error in N grows as the cohort is fished down.
    """
    cohort = cohorts.of_cell[cells.year, cells.age]
    log_survivors = log_numbers(survivors)[cohort]
    f_to_come = np.maximum(log_n - log_survivors - cohorts.m_to_come[cells.year, cells.age], 0)
    se = np.maximum(index_fit.se, max(min_nse, _SMALLEST_SE))
    return Estimates(
        cohort=cohort,
        log_survivors=log_survivors + index_fit.residual,
        weight=cells.taper * np.exp(-f_to_come) / se**2,
        f_to_come=f_to_come,
    )


def from_mean_f(cohorts: Cohorts, f: Array, options: XsaOptions) -> Estimates:
    """F shrinkage: the survivors that each terminal catch would leave if its F were the mean F.

    `f` is by (year, true age). At the oldest true age the mean is over the `shk_ages` ages below, in the same year.
    At other ages it is over the `shk_yrs` years before the last. Fs of 0 are left out. The survivors follow from the
    catch equation, C Z / (F (exp(Z) - 1)), and have the weight 1 / fse^2; none if C or the mean F is 0.
    """
    if not options.shrinks_to_mean_f:
        return _no_estimates(f)
    at_oldest_age = _mean_above_zero(f[:, :-1][:, -options.shk_ages :])
    in_last_year = _mean_above_zero(f[:-1, :-1][-options.shk_yrs :].swapaxes(0, 1))
    mean_f = np.concatenate([at_oldest_age, in_last_year[::-1]])
    catch, m = cohorts.catch[cohorts.terminal], cohorts.m[cohorts.terminal]

    n = numbers_from_catch(catch, mean_f, m)
    return Estimates(
        cohort=np.arange(cohorts.count),
        log_survivors=log_numbers(n) - mean_f - m,
        weight=np.where(n > 0, options.fse**-2, 0.0),
        f_to_come=np.zeros_like(n),
    )


def from_population_mean(cohorts: Cohorts, n: Array, *, taper: Array, age_count: int) -> Estimates:
    """Population shrinkage: the survivors of the `age_count` youngest ages are like the usual N one age older.

    `n` is by (year, true age) and `taper` by year. The estimate is the taper-weighted mean of log N, and its weight
    is 1 over the weighted variance, with the sum of the weights less 1 as degrees of freedom.
    """
    if not age_count:
        return _no_estimates(n)
    one_age_older = n[:, 1 : age_count + 1]
    log_n = log_numbers(one_age_older)
    weights = np.where(one_age_older > 0, shared(taper[:, None], like=n), 0.0)
    total_weight = weights.sum(axis=0)
    mean = ratio((weights * log_n).sum(axis=0), total_weight, 0.0)
    squares = (weights * (log_n - mean) ** 2).sum(axis=0)
    return Estimates(
        cohort=cohorts.of_cell[-1, :age_count],
        log_survivors=mean,
        weight=ratio(np.maximum(total_weight - 1, 0), squares, 0.0),
        f_to_come=np.zeros_like(mean),
    )


def joined(parts: Sequence[Estimates]) -> Estimates:
    """The estimates of several sources as one list."""
    return Estimates(
        cohort=np.concatenate([part.cohort for part in parts]),
        log_survivors=np.concatenate([part.log_survivors for part in parts]),
        weight=np.concatenate([part.weight for part in parts]),
        f_to_come=np.concatenate([part.f_to_come for part in parts]),
    )


def weighted_survivors(sources: Sequence[Estimates], cohort_count: int) -> Array:
    """The weighted geometric mean of each cohort's estimates from all `sources`; 0 for a cohort that has none."""
    used = [source for source in sources if len(source.cohort)]
    total_weight = sum(group_sums(each.cohort, each.weight, cohort_count) for each in used)
    weighted_logs = sum(group_sums(each.cohort, each.weight * each.log_survivors, cohort_count) for each in used)
    return np.exp(ratio(weighted_logs, total_weight, -np.inf))


def standard_errors(estimates: Estimates, cohort_count: int) -> tuple[Array, Array]:
    """The internal and the external s.e. of each cohort's log survivors; NaN where it has too few estimates.

    For n log estimates x with weights w and weighted mean m (Darby and Flatman 1994)::

        internal s.e. = sqrt(sum(w exp(-F to come))) / sum(w)
        external s.e. = sqrt(sum(w (x - m)^2) / ((n - 1) sum(w)))
    """

    def weighted_sum(values: Array | float) -> Array:
        return np.bincount(estimates.cohort, estimates.weight * values, cohort_count).astype(float)

    total_weight = weighted_sum(1.0)
    count = np.bincount(estimates.cohort[estimates.weight > 0], minlength=cohort_count)
    mean = ratio(weighted_sum(estimates.log_survivors), total_weight, 0.0)
    squares = weighted_sum((estimates.log_survivors - mean[estimates.cohort]) ** 2)
    internal = ratio(np.sqrt(weighted_sum(np.exp(-estimates.f_to_come))), total_weight)
    return internal, np.sqrt(ratio(squares, np.maximum(count - 1, 0) * total_weight))


def _mean_above_zero(f: Array) -> Array:
    """By row; 0 for a row of zeros."""
    return ratio(f.sum(axis=1), (f > 0).sum(axis=1), 0.0)


def _no_estimates(by_year_and_age: Array) -> Estimates:
    empty = np.zeros((0, *by_year_and_age.shape[2:]))
    return Estimates(cohort=np.zeros(0, np.intp), log_survivors=empty, weight=empty, f_to_come=empty)
