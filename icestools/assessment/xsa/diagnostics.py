"""What a working group reads from an XSA: residuals, catchabilities, and the make-up of the survivors."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.cohorts import year_before
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.survivors import SHRINKAGE_SOURCES, Estimates, joined, standard_errors
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.stock import Survey


@dataclass(frozen=True, eq=False, kw_only=True)
class Residuals:
    """ln(the survey's N / the estimated N) by (year, age), over the span of the survey's cells; NaN in its gaps."""

    survey: Survey
    years: range
    ages: range
    values: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Catchabilities:
    """By (survey, true age); NaN where a figure does not apply.

    A series has `log_q` and `log_q_se`, or else the line of the power model, whose figures are None if no series
    has one. `t` tests its slope against 1.
    """

    points: Array
    log_q: Array
    log_q_se: Array
    slope: Array | None = None
    intercept: Array | None = None
    r2: Array | None = None
    regression_se: Array | None = None
    t: Array | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class SurvivorsBySource:
    """By (source, true age in the last year); NaN where a source has no estimate.

    The sources are the surveys, then the `SHRINKAGE_SOURCES`, and last all together. `survivors` are in thousands,
    `estimates` is their count, `scaled_weight` their share of the cohort's weight, and `implied_f` the last year's
    F that would leave them.
    """

    survivors: Array
    internal_se: Array
    external_se: Array
    variance_ratio: Array
    estimates: Array
    scaled_weight: Array
    implied_f: Array


def residuals(fit: Fit) -> list[Residuals]:
    """The log residuals of each survey that was used."""
    cells, found = fit.tuning.cells, []
    for place, survey in enumerate(fit.tuning.surveys):
        in_survey = cells.survey == place
        if not in_survey.any():
            continue
        year, age = cells.year[in_survey], cells.age[in_survey]
        years = fit.catches.years[year.min() : year.max() + 1]
        ages = fit.catches.ages[age.min() : age.max() + 1]
        values = np.full((len(years), len(ages)), np.nan)
        values[year - year.min(), age - age.min()] = fit.index_fit.residual[in_survey]
        found.append(Residuals(survey=survey, years=years, ages=ages, values=values))
    return found


def catchabilities(fit: Fit) -> Catchabilities:
    """The catchability of each survey at each age."""
    tuning, power = fit.tuning, fit.index_fit.power

    def only(applies: Mask, by_series: Array) -> Array:
        return np.where(applies, by_series.reshape(applies.shape), np.nan)

    # A fit that stopped before the power model started has constant catchabilities throughout.
    is_constant = tuning.is_used if power is None else tuning.is_used & ~tuning.is_power
    constant = Catchabilities(
        points=np.where(tuning.is_used, tuning.points, np.nan),
        log_q=only(is_constant, fit.index_fit.log_q),
        log_q_se=only(is_constant, fit.index_fit.log_q_se),
    )
    if power is None:
        return constant
    return replace(
        constant,
        slope=only(tuning.is_power, power.slope),
        intercept=only(tuning.is_power, power.intercept),
        r2=only(tuning.is_power, power.r2),
        regression_se=only(tuning.is_power, power.se),
        t=only(tuning.is_power, power.t_against_proportionality()),
    )


def survivors_by_source(fit: Fit) -> SurvivorsBySource:
    """What each source says of the survivors of the last year, and how much it counted.

    Notes
    -----
    The survivors are the weighted geometric mean of the estimates, with the s.e. of `standard_errors`.
    The "variance ratio" is external over internal s.e., as in the Lowestoft printout. The implied F is Pope's.
    """
    estimates = joined([fit.from_indices, fit.from_mean_f, fit.from_population_mean])
    survey_count, age_count = fit.tuning.is_used.shape
    source_count = survey_count + len(SHRINKAGE_SOURCES)
    source = np.concatenate(
        [
            fit.tuning.cells.survey,
            np.full(len(fit.from_mean_f.cohort), survey_count),
            np.full(len(fit.from_population_mean.cohort), survey_count + 1),
        ]
    )
    youngest_cohort = len(fit.catches.years) + age_count - 2
    age = youngest_cohort - estimates.cohort
    is_counted = (age < age_count) & (estimates.weight > 0)
    source, age = source[is_counted], age[is_counted]
    log_survivors, weight = estimates.log_survivors[is_counted], estimates.weight[is_counted]

    def by_source(values: Array) -> Array:
        sums = np.zeros((source_count, age_count))
        np.add.at(sums, (source, age), values)
        return sums

    def by_source_and_for_all(values: Array) -> Array:
        sums = by_source(values)
        return np.vstack([sums, sums.sum(axis=0)])

    count = by_source_and_for_all(np.ones_like(weight))
    total_weight = by_source_and_for_all(weight)
    mean = ratio(by_source_and_for_all(weight * log_survivors), total_weight)
    # Each estimate counts twice: in its own source, and in the last row of all together.
    in_both = Estimates(
        cohort=np.concatenate([source * age_count + age, source_count * age_count + age]),
        log_survivors=np.tile(log_survivors, 2),
        weight=np.tile(weight, 2),
        f_to_come=np.tile(estimates.f_to_come[is_counted], 2),
    )
    internal_se, external_se = (se.reshape(mean.shape) for se in standard_errors(in_both, mean.size))

    survivors = np.exp(mean)
    catch, m = fit.catches.catch[-1, :-1], fit.catches.m[-1, :-1]
    _, implied_f = year_before(np.nan_to_num(survivors), catch, m, exact=False)
    return SurvivorsBySource(
        survivors=survivors,
        internal_se=internal_se,
        external_se=external_se,
        variance_ratio=ratio(external_se, internal_se),
        estimates=np.where(count > 0, count, np.nan),
        scaled_weight=np.where(count > 0, ratio(total_weight, total_weight[-1]), np.nan),
        implied_f=np.where(count > 0, implied_f, np.nan),
    )
