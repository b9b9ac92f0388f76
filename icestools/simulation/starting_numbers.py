"""The uncertain numbers at age from which simulations start."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array, ratio, span
from icestools.core.prediction import Prediction
from icestools.errors import InputError, warn
from icestools.simulation.assessed_start import AssessedErrors, AssessedStart
from icestools.simulation.distributions import is_printed_covariance, log_sd
from icestools.simulation.tables import Fixed, Listed, LogCovariance, Table
from icestools.simulation.uncertainty import (
    NumbersCovariance,
    NumbersError,
    NumbersReplicates,
    SsbError,
    cv_by_age,
    cv_text,
)
from icestools.simulation.young_fish import AdjustedStart, log_sd_of_ssb

# A larger variance is surely that of the numbers themselves, not of their logarithms.
_LARGEST_LOG_VARIANCE = 25
# Replicates that differ from the stock's numbers by this factor are probably in another unit.
_SUSPECT_FACTOR = 5
# Replicates are probably of other ages if a shift by one age brings them this many times closer to the stock's numbers.
_CLOSER_IF_SHIFTED = 3
_FEWEST_AGES_COMPARED = 3


def exact_start(inputs: Prediction) -> Table:
    """The prediction's own numbers, in every simulation."""
    return Fixed(_point_estimates(inputs)[None])


def uncertain_start(inputs: Prediction, error: NumbersError) -> tuple[Table, str]:
    """The numbers on 1 January of the first year, with their error.

    Parameters
    ----------
    inputs
        Its `numbers` are the point estimates, in thousands by age.
    error
        One error for all ages, CVs for independent errors, the covariance of the log numbers, replicates that
        replace the estimates, or the errors that the assessment itself gives.

    Returns
    -------
    The table to draw from, and a sentence that says what it is.

    Notes
    -----
    N = estimate * exp(e), with e multivariate normal about 0, so that the estimates are the medians. For a CV, the
    variance of e is ln(1 + CV^2). Independent errors largely cancel in a sum over the ages, so they leave SSB far
    more certain than an assessment does.
    """
    if isinstance(error, AssessedErrors):
        start = AssessedStart(numbers=_point_estimates(inputs), errors=error)
        return start, f"Starting numbers: those above, with {error.in_words(inputs)}."
    if isinstance(error, NumbersReplicates):
        _warn_of_unit(inputs, error)
        _warn_of_shifted_ages(inputs, error)
        sentence = f"the {len(error.rows)} replicates of {error.name} in turn, instead of those above"
        return Listed(error.rows), f"Starting numbers: {sentence}."
    if isinstance(error, SsbError):
        covariance = np.full((len(inputs.ages), len(inputs.ages)), error.sd**2)
        spread = f"one error for all ages, which gives SSB a log s.d. of {error.sd:.3g}"
    elif isinstance(error, NumbersCovariance):
        _require_log_covariance(error, inputs.ages)
        covariance, spread = error.matrix, f"the covariance of {error.name}"
    else:
        cv = cv_by_age(error, inputs.ages, "numbers_cv")
        covariance, spread = np.diag(log_sd(cv) ** 2), cv_text(cv)
    table = LogCovariance(_point_estimates(inputs), covariance)
    return table, f"Starting numbers: lognormal about those above as medians, with {spread}."


def adjusted_start(
    start: Table, inputs: Prediction, log_se: Mapping[int, float], least_sd: float | None
) -> tuple[Table, list[str]]:
    """The `start`, in which some year classes have a `log_se` of their own, and sentences on the result.

    With `least_sd`, and s the s.d. of log SSB that `start` gives, all other ages share one more lognormal error of
    s.d. sqrt(least_sd^2 - s^2), if that is above 0.
    """
    places = {inputs.first_year - inputs.ages.start - year_class: se for year_class, se in log_se.items()}
    own_sd = {place: se for place, se in places.items() if place >= 0}
    if least_sd is None and not own_sd:
        return start, []
    sentences, common_sd = [], 0.0
    if least_sd is not None:
        alone = log_sd_of_ssb(start, inputs)
        common_sd = math.sqrt(max(least_sd**2 - alone**2, 0))
        sentence = f"The assessment's errors give the starting SSB a log s.d. of {alone:.2f}, which is a lower bound"
        if common_sd:
            sentence += f"; an error of {common_sd:.2f} for all ages raises it to {least_sd:.3g} (least_start_sd)"
        sentences.append(f"{sentence}.")
    adjusted = AdjustedStart(start=start, medians=_point_estimates(inputs), own_sd=own_sd, common_sd=common_sd)
    if inputs.maturity[0, list(own_sd)].any():
        sd = log_sd_of_ssb(adjusted, inputs)
        sentences.append(f"With the year classes that have their own s.e., the log s.d. of that SSB is {sd:.2f}.")
    return adjusted, sentences


def _point_estimates(inputs: Prediction) -> Array:
    """The first age may be unknown, since the recruitment model then gives it."""
    numbers = np.concatenate([np.nan_to_num(inputs.numbers[:1]), inputs.numbers[1:]])
    return replace(inputs, numbers=numbers).starting_numbers()


def _warn_of_unit(inputs: Prediction, replicates: NumbersReplicates) -> None:
    factors = ratio(np.median(replicates.rows, axis=0), inputs.numbers)
    if not np.isfinite(factors).any():
        return
    factor = np.nanmedian(factors)
    if not 1 / _SUSPECT_FACTOR < factor < _SUSPECT_FACTOR:
        warn(f"{replicates.source}: its numbers are about {factor:.3g} times the stock's. Are they in thousands?")


def _warn_of_shifted_ages(inputs: Prediction, replicates: NumbersReplicates) -> None:
    medians, numbers = np.median(replicates.rows, axis=0), inputs.numbers
    unshifted = _log_distance(medians, numbers)
    shifted = {"older": _log_distance(medians[:-1], numbers[1:]), "younger": _log_distance(medians[1:], numbers[:-1])}
    for direction, distance in shifted.items():
        if distance * _CLOSER_IF_SHIFTED < unshifted:
            warn(
                f"{replicates.source}: each column is like the stock's numbers one age {direction}. Check that the "
                f"columns are the ages {span(inputs.ages)} on 1 January {inputs.first_year}."
            )


def _log_distance(first: Array, second: Array) -> float:
    """The median of |ln(first / second)| where both are above 0; NaN if that is at too few ages."""
    known = (first > 0) & (second > 0)
    if known.sum() < _FEWEST_AGES_COMPARED:
        return np.nan
    return float(np.median(np.abs(np.log(first[known] / second[known]))))


def _require_log_covariance(covariance: NumbersCovariance, ages: range) -> None:
    matrix = covariance.matrix
    if len(matrix) != len(ages) or matrix.max() > _LARGEST_LOG_VARIANCE or not is_printed_covariance(matrix):
        raise InputError(
            f"{covariance.source}: expected the covariance of log numbers: {len(ages)} rows, symmetric, positive "
            f"semi-definite and below {_LARGEST_LOG_VARIANCE}; found {len(matrix)} rows that are not.\n"
            "Export it on the log scale."
        )
