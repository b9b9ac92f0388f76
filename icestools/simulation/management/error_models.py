"""The errors with which a stock is assessed and its quota is fished."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.core.prediction import Prediction
from icestools.errors import InputError
from icestools.simulation.errors import AdditiveError, CommonError, Error, NoError, RelativeError
from icestools.simulation.management.system import Assessment, Implementation
from icestools.simulation.uncertainty import CV, cv_by_age
from icestools.simulation.varying_tables import mean_tables

# The Fbar that the manager puts on a quota that exceeds the estimated stock.
_BEYOND_F = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessmentOptions:
    """How the manager's estimates differ from the truth. A CV is one number, or a table by age.

    Parameters
    ----------
    bias, cv, rho : float
        One factor on all numbers: the share by which it overestimates, the s.d. of its logarithm, and the
        autocorrelation of that between years.
    numbers_cv, f_cv, recruits_cv
        Further normal errors, independent by age and year: on the numbers, on this year's F, and on the year classes
        that are on their way.
    covariance : Array, optional
        By (age, age), in thousands squared: an additive error on the numbers, in place of `numbers_cv`.
    truncation : float
        The errors with a CV are drawn again beyond so many s.d.
    forecast_biology : str
        "mean": the manager forecasts with the inputs' weights, M and maturity. "true": with the varying ones.
    """

    bias: float = 0.0
    cv: float = 0.2
    rho: float = 0.5
    numbers_cv: CV = 0.0
    f_cv: CV = 0.0
    recruits_cv: float = 0.0
    covariance: Array | None = None
    truncation: float = 2.0
    forecast_biology: str = "mean"


@dataclass(frozen=True, eq=False, kw_only=True)
class ImplementationOptions:
    """How the catch differs from the quota.

    Parameters
    ----------
    bias, cv : float
        The share by which the quota is overfished, and the s.d. of the log error on the catch.
    age_cv : float or mapping of age to float, optional
        If given, even as 0, the planned numbers at age are taken instead of tonnes, with this normal error.
    truncation : float
        That error is drawn again beyond so many s.d.
    """

    bias: float = 0.0
    cv: float = 0.0
    age_cv: CV | None = None
    truncation: float = 2.0


def assessment_model(inputs: Prediction, options: AssessmentOptions) -> Assessment:
    """A shortcut assessment: the truth with errors, in place of a model fitted each year.

    Parameters
    ----------
    inputs : Prediction
        With one fleet. The manager forecasts with its selection.
    options : AssessmentOptions

    Notes
    -----
    The estimate of the numbers at age a in year y is

        N(a, y) (1 + numbers_cv(a) z(a, y)) (1 + bias) exp(e(y)),

    with z standard normal within the truncation, and e an AR(1) series with the stationary s.d. `cv` and the
    autocorrelation `rho`. The year classes on their way share the last two factors. F has only its own normal error.
    """
    ages, truncation = inputs.ages, options.truncation
    numbers: Error
    if options.covariance is None:
        numbers = _normal_error(cv_by_age(options.numbers_cv, ages, "assessment_numbers_cv"), truncation)
    else:
        numbers = AdditiveError(options.covariance)
    return Assessment(
        selection=selection_pattern(inputs),
        beyond_f=_BEYOND_F,
        numbers=numbers,
        fishing=_normal_error(cv_by_age(options.f_cv, ages, "assessment_f_cv"), truncation),
        recruits=_normal_error(np.array([options.recruits_cv]), truncation),
        common=CommonError(bias=options.bias, sd=options.cv, rho=options.rho if options.cv else 0.0),
        assumed={} if options.forecast_biology == "true" else mean_tables(inputs),
    )


def implementation_model(ages: range, options: ImplementationOptions) -> Implementation:
    """The fishery's errors in taking a quota.

    Notes
    -----
    The catch is the quota times (1 + bias) exp(e), with e normal, of s.d. `cv`, and independent between years.
    With `age_cv`, as in Prost, that factor and (1 + age_cv(a) z) act on the planned numbers at each age a instead.
    """
    at_age = None
    if options.age_cv is not None:
        at_age = _normal_error(cv_by_age(options.age_cv, ages, "implementation_age_cv"), options.truncation)
    return Implementation(common=CommonError(bias=options.bias, sd=options.cv), at_age=at_age)


def selection_pattern(inputs: Prediction) -> Array:
    """The first fleet's F at age over its Fbar, by (year, age). A year without fishing takes that of the last."""
    selection = inputs.fleets[0].selection
    fbar = dynamics.mean_f(selection.T, inputs.ages, inputs.fbar_ages)[:, None]
    if not fbar[-1, 0]:
        raise InputError("Expected fishing at the Fbar ages, found none.\nCheck the selection and fbar.")
    is_fished = fbar > 0
    pattern: Array = np.where(is_fished, selection, selection[-1]) / np.where(is_fished, fbar, fbar[-1])
    return pattern


def _normal_error(cv: Array, truncation: float) -> Error:
    return RelativeError(cv=cv, bias=np.zeros(1), truncation=truncation) if cv.any() else NoError()
