"""ICA as a whole: the fit, its warnings and its retrospective."""

from collections.abc import Sequence
from dataclasses import replace

from icestools.assessment.catch_data import CatchData
from icestools.assessment.checks.estimates import assessment_findings
from icestools.assessment.ica.biology import biology_of
from icestools.assessment.ica.checks import WAY_OUT, fit_findings, is_tuned, option_findings
from icestools.assessment.ica.fit import fit_ica
from icestools.assessment.ica.options import IcaOptions
from icestools.assessment.ica.result import Ica
from icestools.assessment.ica.series import index_series
from icestools.assessment.ica.start import TooFewDataError
from icestools.assessment.ica.uncertainty import ica_uncertainty
from icestools.assessment.retrospective import Peel, most_peels, retrospective, usual_peels
from icestools.core.intervals import with_intervals
from icestools.core.ssb_index import SsbIndex
from icestools.core.stock import Survey
from icestools.errors import InputError, warn


def ica(data: CatchData, surveys: Sequence[Survey], ssb_indices: Sequence[SsbIndex], options: IcaOptions) -> Ica:
    """Integrated Catch at Age: a separable model of the last years and a VPA of the others, tuned to indices.

    Parameters
    ----------
    data : CatchData
    surveys : sequence of Survey
        The tuning fleets by age, with distinct names; see `surveys.choose_surveys`.
    ssb_indices : sequence of SsbIndex
        At least one index of either kind is needed.
    options : IcaOptions

    Returns
    -------
    Ica

    Notes
    -----
    The method is that of Patterson and Melvin (1996). In the last `sep_years`, F(y, a) = f(y) s(a), and
    `core.separable` gives N. `early_years` counts back from there. `search` fits the weighted sum of squares of
    `objective`, in which the catches C, the indices U and the recruits R have lognormal errors.

    A peel keeps `sep_years`, so its separable years move back. `change_year` and the weights of years stay with
    their calendar years. A series that has too few values left is dropped from it.
    """
    catches = data.catches
    options.require_possible(catches)
    peel_count = peels_of(options, catches.years)
    series, biology = index_series(catches, surveys, ssb_indices, options), biology_of(data)
    for finding in option_findings(options, catches, surveys):
        warn(finding)

    fit = fit_ica(catches, biology, series, options, fbar_ages=data.fbar_ages)
    assessment = replace(
        data.assessment(fit.numbers_and_f),
        uncertainty=ica_uncertainty(fit),
        converged=fit.converged,
        at_bound=fit.at_bound,
    )
    assessment = replace(assessment, history=with_intervals(assessment.history, assessment.uncertainty))
    for finding in (*fit_findings(fit), *assessment_findings(assessment, catches.catch, "Lower last_age.")):
        warn(finding)

    def refit(last_year: int) -> Peel | None:
        shorter = [each.peeled(catches.years[-1] - last_year) for each in series]
        usable = [each for each in shorter if each.has_enough_points]
        if not usable:
            return None
        try:
            peeled = fit_ica(
                catches.up_to(last_year), biology, usable, options.for_peel(last_year), fbar_ages=data.fbar_ages
            )
        except TooFewDataError:
            return None
        if not is_tuned(peeled):
            return None
        history = data.assessment(peeled.numbers_and_f).history
        return Peel(history=history, converged=peeled.converged, iterations=peeled.rounds, way_out=WAY_OUT)

    peels = retrospective(assessment.history, refit, peel_count)
    return Ica(assessment=replace(assessment, retrospective=peels), fit=fit)


def peels_of(options: IcaOptions, years: range) -> int:
    """The number of peels: `retro`, or else the usual number as far as each can keep its separable years."""
    most = min(most_peels(years), len(years) - options.sep_years)
    if options.retro is None:
        return min(usual_peels(years), most)
    if options.retro > most:
        raise InputError(
            f"retro: expected at most {most} peels of {len(years)} years with {options.sep_years} separable ones, "
            f"found {options.retro}.\nAsk for fewer, or lower sep_years."
        )
    return options.retro
