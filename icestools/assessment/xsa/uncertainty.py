"""The uncertainty of an XSA, from the standard errors of its survivors."""

import numpy as np

from icestools.assessment.result import Assessment
from icestools.assessment.xsa.back_calculation import cohort_of_cells
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.survivor_errors import LARGEST_SE, SurvivorErrors
from icestools.assessment.xsa.survivors import joined, standard_errors
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, ratio
from icestools.core.replicate_intervals import series_of
from icestools.core.stock import Role
from icestools.core.uncertainty import STANDARD_ERRORS_TO_LIMIT, Interval, Replicates, Uncertainty

# The usual fse. A lower one is a weight that the user chose, and tells nothing of a cohort that no index has seen.
LEAST_SE_WITHOUT_INDEX = 0.5
_BIOLOGY = (Role.STOCK_WT, Role.MATURITY, Role.M, Role.PF, Role.PM)


def xsa_uncertainty(fit: Fit, assessment: Assessment) -> Uncertainty:
    """The errors of N and F, and intervals of recruitment, SSB, total biomass and Fbar.

    Notes
    -----
    The VPA is run back with one cohort's log survivors 2 s.e. up, and then down. The cohorts being independent, the
    rises of a log series add in squares to its upper limit, and the falls to its lower one. That is a lower bound:
    catches, M and catchability are taken as exact.
    """
    errors = survivor_errors(fit)
    years, count = assessment.years, len(errors.survivors)
    steps = STANDARD_ERRORS_TO_LIMIT * np.eye(count)
    moved = errors.replicates(np.hstack([np.zeros((count, 1)), steps, -steps]))
    aligned = Aligned(assessment.stock, assessment.ages, plus_group=True)
    tables = {role: aligned.values(role, years)[..., None] for role in _BIOLOGY}
    tables |= {role: values[:-1] for role, values in moved.tables.items()}
    series = series_of(Replicates(years=years, ages=errors.ages, tables=tables), assessment.history.fbar_ages)
    intervals = {key: _interval(years, values) for key, values in series.items()}
    return Uncertainty(estimates=errors, intervals=intervals, is_lower_bound=True)


def survivor_errors(fit: Fit) -> SurvivorErrors:
    """Each cohort has the larger of its internal and external s.e., as is customary, up to `LARGEST_SE`.

    One that rests on shrinkage alone has at least `LEAST_SE_WITHOUT_INDEX`. One without any estimate has no survivors.
    """
    count = int(cohort_of_cells(*fit.catches.catch[:, :-1].shape).max()) + 1
    estimates = joined([fit.from_indices, fit.from_mean_f, fit.from_population_mean])
    se = np.fmax(*standard_errors(estimates, count))
    has_index = np.bincount(fit.from_indices.cohort, fit.from_indices.weight, count) > 0
    se = np.where(has_index, se, np.maximum(se, LEAST_SE_WITHOUT_INDEX))
    return SurvivorErrors(
        catches=fit.catches,
        survivors=fit.survivors,
        log_se=np.minimum(np.nan_to_num(se), LARGEST_SE),
        exact=fit.options.exact,
    )


def _interval(years: range, values: Array) -> Interval:
    """From values by (year, replicate), of which the first is the estimate."""
    estimate = values[:, 0]
    changes = np.log(ratio(values, estimate[:, None], otherwise=1.0))
    rise, fall = (np.linalg.norm(np.maximum(sign * changes, 0), axis=1) for sign in (1, -1))
    log_se = (rise + fall) / (2 * STANDARD_ERRORS_TO_LIMIT)
    return Interval(years=years, low=estimate * np.exp(-fall), high=estimate * np.exp(rise), log_se=log_se)
