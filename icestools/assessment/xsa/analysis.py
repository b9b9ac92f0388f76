"""XSA as a whole: the fit, its warnings and its retrospective."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from icestools.assessment.catch_data import CatchData
from icestools.assessment.checks.estimates import assessment_findings
from icestools.assessment.result import Assessment
from icestools.assessment.retrospective import Peel, retrospective
from icestools.assessment.xsa.checks import fit_findings, remedy_for_no_survivors
from icestools.assessment.xsa.fit import Fit, NoTuningDataError, fit_xsa
from icestools.assessment.xsa.non_convergence import way_out
from icestools.assessment.xsa.options import XsaOptions
from icestools.core.stock import Survey
from icestools.errors import warn


@dataclass(frozen=True, eq=False, kw_only=True)
class Xsa:
    """The assessed stock with its retrospective, and the `fit` of all years, which `diagnostics` reads."""

    assessment: Assessment
    fit: Fit


def xsa(data: CatchData, surveys: Sequence[Survey], options: XsaOptions) -> Xsa:
    """Extended Survivors Analysis: a VPA whose survivors are estimated from indices of abundance.

    Parameters
    ----------
    data : CatchData
    surveys : sequence of Survey
        The tuning fleets by age; see `surveys.choose_surveys`.
    options : XsaOptions

    Returns
    -------
    Xsa

    Notes
    -----
    `fit.fit_xsa` describes the method (Darby and Flatman 1994; Shepherd 1999). Each peel of the retrospective drops
    the last years of both catches and indices, and the time taper moves with its last year.
    """
    fit = fit_xsa(data.catches, surveys, options)
    for finding in fit_findings(fit):
        warn(finding)
    assessment = replace(data.assessment(fit.numbers_and_f), converged=fit.converged)
    for finding in assessment_findings(assessment, data.catches.catch, remedy_for_no_survivors(fit)):
        warn(finding)

    def refit(last_year: int) -> Peel | None:
        try:
            peeled = fit_xsa(data.catches.up_to(last_year), surveys, options)
        except NoTuningDataError:
            return None
        history = data.assessment(peeled.numbers_and_f).history
        return Peel(history=history, converged=peeled.converged, iterations=peeled.iterations, way_out=way_out(peeled))

    peels = retrospective(assessment.history, refit, options.retro)
    return Xsa(assessment=replace(assessment, retrospective=peels), fit=fit)
