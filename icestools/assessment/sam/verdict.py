"""What a user must know of a fit before using it."""

from icestools.assessment.sam.meanings import meaning
from icestools.assessment.sam.result import GRADIENT_TOLERANCE
from icestools.assessment.sam.whole import WholeFit
from icestools.errors import warn
from icestools.wording import listing

_SIMPLIFY = "Let more ages or fleets share a parameter in model.cfg"


def warn_of_fit(fit: WholeFit) -> None:
    """Warn of a fit that has not converged, and of parameters that are at a bound or not determined."""
    if not fit.converged:
        warn(
            f"SAM did not converge: the largest gradient is {fit.largest_gradient:.2g}, and should be below "
            f"{GRADIENT_TOLERANCE:g}. Its figures may be far off. {_SIMPLIFY}, and look for stray values in the data."
        )
    if fit.undetermined:
        warn(
            f"SAM did not converge to one best fit: the data do not determine {listing(fit.undetermined)}. What "
            f"rests on that is arbitrary, and has no intervals. {_SIMPLIFY}."
        )
    elif fit.stock.errors is None:
        warn(f"The fit has no standard errors, so it has no intervals and its forecast is not stochastic. {_SIMPLIFY}.")
    if fit.at_bound:
        named = listing([f"{name} ({meaning(name)})" for name in fit.at_bound])
        warn(
            f"At a bound: {named}. The standard errors take that as known, so the intervals may be too narrow. "
            f"{_SIMPLIFY}, or take out that option."
        )
    if fit.without_data:
        warn(
            f"No observation depends on {listing(fit.without_data)}, so that is not estimated and AIC does not count "
            "it. Give those cells the key of others in model.cfg."
        )
