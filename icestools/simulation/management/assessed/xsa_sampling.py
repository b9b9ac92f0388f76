"""Catches and indices as a fitted XSA would observe a true stock."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.catchability import fit_indices, log_survival_to_survey
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.survivors import log_numbers
from icestools.assessment.xsa.tuning import index_table, survey_duration, weighted_cells_of_block
from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, overlap, ratio, within
from icestools.core.stock import Survey
from icestools.simulation.distributions import log_sd
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.streams import Stream


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexLines:
    """ln(index on 1 January) = `log_q` + `power` ln N, with an error of `sd`. By (survey, true age, simulation)."""

    log_q: Array
    power: Array
    sd: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class XsaSampling:
    """Each series keeps the catchability and the residual s.d. that its real indices give. Errors are independent.

    XSA estimates the mean of the log index, so the errors have a median of 1, not a mean of 1.

    Attributes
    ----------
    survey_error_factor
        Multiplies the s.d. of the log indices.
    catch_error_cv
        Of the catch at age, which XSA takes as exact.
    first_numbers : by (age, simulation), optional
        The true numbers on 1 January after the real data; by default the survivors of the `fit`.
    """

    fit: Fit
    survey_error_factor: float = 1.0
    catch_error_cv: float = 0.0
    first_numbers: Array | None = None

    def starting_from(self, first: SampledYear) -> "XsaSampling":
        """With the catchabilities that the real indices have if this is the true stock of the year after them.

        A simulation that starts above the estimate had more fish behind the same indices. With the fit's own
        catchabilities its indices would jump in the first simulated year.
        """
        return replace(self, first_numbers=first.numbers)

    def catch_n(self, truth: SampledYear, stream: Stream) -> Array:
        """In thousands, by (age, simulation)."""
        catch = dynamics.catch_numbers(truth.numbers, truth.f, truth.f + truth.m)
        return catch * np.exp(log_sd(self.catch_error_cv) * stream.normal(len(catch)))

    def indices(self, truth: SampledYear, stream: Stream) -> list[Array]:
        """For each survey by (age, simulation), at its `tuned_ages`. NaN for a series that `goes_on` no longer."""
        lines, ages = self.lines, self.fit.catches.true_ages
        numbers, z = truth.numbers[:-1], (truth.f + truth.m)[:-1]
        indices = []
        for place, survey in enumerate(self.fit.tuning.surveys):
            log_index = (
                lines.log_q[place]
                + lines.power[place] * log_numbers(numbers)
                + log_survival_to_survey(z, start=survey.start, duration=survey_duration(survey))
                + self.survey_error_factor * lines.sd[place] * stream.normal(len(ages))
            )
            is_sampled = self.goes_on[place, :, None] & (numbers > 0)
            index = np.exp(np.where(is_sampled, log_index, np.nan))
            indices.append(index[within(tuned_ages(survey, self.fit.catches), ages)])
        return indices

    @cached_property
    def goes_on(self) -> Mask:
        """By (survey, true age): the series that the fit uses, of the surveys with an index in its last year."""
        is_running = np.asarray((index_table(self.fit.catches, self.fit.tuning.surveys)[:, -1] > 0).any(axis=1))
        return self.fit.tuning.is_used & is_running[:, None]

    @cached_property
    def lines(self) -> IndexLines:
        """The catchabilities of the real indices, for the past that leads to the `first_numbers`."""
        catches, tuning = self.fit.catches, self.fit.tuning
        cohorts = Cohorts(
            replace(catches, catch=catches.catch[..., None], m=catches.m[..., None]), exact=self.fit.options.exact
        )
        n, f = cohorts.count_back(self._survivors(cohorts))
        cells = weighted_cells_of_block(tuning.cells, index_table(catches, tuning.surveys)[..., None])
        log_n, z = log_numbers(n[cells.year, cells.age]), (f + cohorts.m)[cells.year, cells.age]
        cells = replace(cells, log_index=np.broadcast_to(cells.log_index, log_n.shape))
        found = fit_indices(replace(tuning, cells=cells), log_n=log_n, z=z, with_power=True)

        log_q, power, sd = found.log_q, np.ones_like(found.log_q), found.log_q_se
        if found.power is not None:
            # The power model's line gives ln N from the index. Here it is turned round again.
            is_power, exponent = tuning.is_power.reshape(-1, 1), ratio(1, found.power.slope)
            log_q = np.where(is_power, -found.power.intercept * exponent, log_q)
            power = np.where(is_power, exponent, power)
            sd = np.where(is_power, found.power.se * np.abs(exponent), sd)
        shape = (*tuning.is_used.shape, -1)
        return IndexLines(log_q=log_q.reshape(shape), power=power.reshape(shape), sd=sd.reshape(shape))

    def _survivors(self, cohorts: Cohorts) -> Array:
        """By (cohort, simulation). Those that have reached the plus group keep the fit's."""
        fitted = self.fit.survivors[:, None]
        if self.first_numbers is None:
            return fitted
        survivors = fitted.repeat(self.first_numbers.shape[-1], axis=1)
        survivors[cohorts.of_cell[-1, :-1]] = self.first_numbers[1:-1]
        return survivors


def tuned_ages(survey: Survey, catches: Catches) -> range:
    """The survey's ages that are true ages of the catches; there may be none."""
    ages = overlap(survey.catch.age_range, catches.true_ages)
    return ages or catches.ages[:0]
