"""XSA as the assessment in the loop: a block of simulations is fitted at once, from last year's survivors."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.catch_data import CatchData
from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.block import fit_block
from icestools.assessment.xsa.fit import Fit
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, overlap, ratio, within
from icestools.core.catches import fleets_of
from icestools.core.stock import Role, Survey
from icestools.simulation.management.assessed.data import AssessmentData, Estimates, SurveyData
from icestools.simulation.management.assessed.xsa_sampling import XsaSampling, tuned_ages


@dataclass(frozen=True, eq=False, kw_only=True)
class XsaMethod:
    """The `fit` of the input run to its real `data` gives the options and the first start."""

    fit: Fit
    data: AssessmentData
    sampling: XsaSampling
    name: str = "xsa"
    # Larger blocks outgrow the processor's cache, and smaller ones spend their time in Python.
    block_size: int = 125
    seconds_a_fit: float = 0.001

    def fitter(self) -> "XsaFitter":
        """A new one for each block."""
        return XsaFitter(self.fit)


class XsaFitter:
    """Keeps each simulation's survivors. After a failure it starts as a single fit does."""

    def __init__(self, first: Fit) -> None:
        self._first = first
        self._survivors = first.survivors[:, None]
        self._f = first.numbers_and_f.f[..., None]

    def __call__(self, data: AssessmentData) -> Estimates:
        """XSA has no estimate of the recruits of the year after the last catch, and uses no survey of that year."""
        index = _index_table(data)
        count = max(index.shape[-1], data.catch_n.shape[-1], data.m.shape[-1])
        catch = np.broadcast_to(data.catch_n, (*data.catch_n.shape[:2], count))
        catches = Catches(years=data.years, ages=data.ages, catch=np.ascontiguousarray(catch), m=_if_alike(data.m))
        index = np.broadcast_to(index, (*index.shape[:-1], count))
        fit = fit_block(catches, self._first.tuning.surveys, index, self._first.options, start=self._start(catches))
        self._survivors, self._f = fit.survivors, fit.numbers_and_f.f
        return Estimates(n=fit.numbers_and_f.n, f=fit.numbers_and_f.f, failed=fit.failed)

    def _start(self, catches: Catches) -> Array:
        """By (cohort, simulation): the last fit's survivors, taken on through the new years at its last F."""
        old = np.broadcast_to(self._survivors, (len(self._survivors), catches.catch.shape[-1]))
        f, survivors = self._f[-1, :-1], list(old)
        for year in range(len(self._f), len(catches.years)):
            # The newest cohort is taken to be like the one before it.
            survivors.append(survivors[-1])
            survival = np.exp(-f - catches.m[year, :-1])
            for age in range(1, len(f)):
                survivors[-1 - age] = survivors[-1 - age] * survival[age]
        return np.array(survivors)


def real_data(data: CatchData, fit: Fit) -> AssessmentData:
    """The data of the `fit`, with the biology of its stock."""
    catches = fit.catches
    aligned = Aligned(data.stock, catches.ages, plus_group=True)
    return AssessmentData(
        years=catches.years,
        ages=catches.ages,
        catch_n=catches.catch[..., None],
        catch_weight=_catch_weight(aligned, catches)[..., None],
        stock_weight=aligned.values(Role.STOCK_WT, catches.years)[..., None],
        m=catches.m[..., None],
        maturity=aligned.values(Role.MATURITY, catches.years)[..., None],
        surveys=tuple(_survey_data(survey, catches) for survey in fit.tuning.surveys),
    )


def _catch_weight(aligned: Aligned, catches: Catches) -> Array:
    """The mean over the landings and discards of all fleets, by (year, age); 0 where nothing was caught."""
    tonnes = np.zeros_like(catches.catch)
    for fleet in fleets_of(aligned.stock):
        parts = ((fleet.landings_n, fleet.landings_wt), (fleet.discards_n, fleet.discards_wt or fleet.landings_wt))
        for n, weight in parts:
            if n and weight:
                tonnes += np.nan_to_num(
                    aligned.summed(n, catches.years) * aligned.averaged(weight, catches.years, by=n)
                )
    return ratio(tonnes, catches.catch, 0.0)


def _survey_data(survey: Survey, catches: Catches) -> SurveyData:
    """Up to the last year of the catches: the index of a later one has to come from the simulated stock."""
    years = range(min(max(survey.catch.years.start, catches.years.start), catches.years[-1]), catches.years.stop)
    ages = tuned_ages(survey, catches)
    index = survey.catch.holding(survey.index).at(years, ages) if ages else np.empty((len(years), 0))
    index = np.where(index > 0, index, np.nan)[..., None]
    return SurveyData(name=survey.name, years=years, ages=ages, start=survey.start, end=survey.end, index=index)


def _index_table(data: AssessmentData) -> Array:
    """By (survey, year, true age, simulation)."""
    count = max(survey.index.shape[-1] for survey in data.surveys)
    table = np.full((len(data.surveys), len(data.years), len(data.ages) - 1, count), np.nan)
    for own, survey in zip(table, data.surveys, strict=True):
        if survey.ages:
            years = overlap(survey.years, data.years)
            own[within(years, data.years), within(survey.ages, data.ages)] = survey.index[within(years, survey.years)]
    return table


def _if_alike(m: Array) -> Array:
    """An M that all simulations share is kept once, which saves much of the work of counting back."""
    return m[..., :1] if (m == m[..., :1]).all() else m
