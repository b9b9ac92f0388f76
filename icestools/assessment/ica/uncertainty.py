"""The uncertainty that a fit of ICA hands on."""

from icestools.assessment.ica.result import IcaFit
from icestools.core.separable_estimates import SeparableEstimates
from icestools.core.uncertainty import Uncertainty


def ica_uncertainty(fit: IcaFit) -> Uncertainty | None:
    """The distribution of the separable years, and the fit's intervals. None if the fit has no covariance."""
    if fit.covariance is None:
        return None
    estimates = SeparableEstimates.of_fit(fit.separable, fit.parameters, fit.covariance)
    return Uncertainty(estimates=estimates, intervals=fit.intervals, is_lower_bound=True)
