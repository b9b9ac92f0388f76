"""Survey indices: a line through the logs of index and abundance, for each group."""

from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.aggregation import abundance
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.outputs import SurveyFit, SurveyIndices
from icestools.ecosystem.likelihood.comparison import Comparison, Score, age_labels, length_labels, sum_by_set
from icestools.ecosystem.numerics import LARGEST_EXPONENT, NEGLIGIBLE, ratio_or_zero
from icestools.ecosystem.state import NUMBERS, State
from icestools.errors import warn

_LOG_OF_ZERO = -20
# A number that never changes has no slope, and rounding must not give it a huge one.
_SMALLEST_VARIANCE = 1e-20


def survey_indices(state: State, data: SurveyIndices, name: str) -> Comparison:
    """The sum of the squared residuals of ln I = intercept + slope ln N, over all fits, groups and times.

    I is the index, and N the number of fish after the step, summed over the stocks, the areas and the group. A slope
    or intercept that is not given is fitted by least squares, for each group on its own. A pair of zeros is dropped;
    a single 0 has the log -20, with a warning that starts with `name`.

    Source: manual, sections 7.2 and 7.2.1; the zeros are treated as in Gadget.
    """
    if isinstance(data.groups, LengthGroups):
        every_age = tuple({age for stock in data.stocks for age in state.stocks[stock].ages})
        count = abundance(state, stocks=data.stocks, areas=(data.areas,), ages=(every_age,), lengths=data.groups)
        labels = length_labels(data.groups)
    else:
        every_length = LengthGroups(edges=np.array([-np.inf, np.inf]), source="")
        count = abundance(state, stocks=data.stocks, areas=(data.areas,), ages=data.groups, lengths=every_length)
        labels = age_labels(data.groups)
    times = sorted({time for fit in data.fits for time in fit.times})

    def score(numbers: Array) -> Score:
        value = np.zeros(len(numbers))
        observed = np.full((len(times), len(data.fits), len(labels)), np.nan)
        fitted = np.full((len(numbers), *observed.shape), np.nan)
        for column, fit in enumerate(data.fits):
            rows = [times.index(time) for time in fit.times]
            regression = _log_regression(fit, numbers[:, rows], name)
            value += sum_by_set(regression.residuals**2)
            observed[rows, column] = fit.indices
            fitted[:, rows, column] = np.exp(np.minimum(regression.fitted_logs, LARGEST_EXPONENT))
        return Score(value=value, observed=observed, fitted=fitted)

    return Comparison(
        quantity="Index",
        times=times,
        axes=[[f"fit {number}" for number in range(1, len(data.fits) + 1)], labels],
        sample=lambda: count()[NUMBERS].reshape(len(state.sets), -1),
        score=score,
    )


class _Regression(NamedTuple):
    """By (set, time, group). A dropped pair has the residual 0."""

    residuals: Array
    fitted_logs: Array


def _log_regression(fit: SurveyFit, numbers: Array, name: str) -> _Regression:
    has_index, has_fish = fit.indices > 0, numbers > NEGLIGIBLE
    if (has_index != has_fish).any():
        warn(f"{name}: an index or the model's number is 0 where the other is not; its log counts as {_LOG_OF_ZERO}.")
    x = np.where(has_fish, np.log(np.maximum(numbers, NEGLIGIBLE)), _LOG_OF_ZERO)
    y = np.where(has_index, np.log(np.maximum(fit.indices, NEGLIGIBLE)), _LOG_OF_ZERO)
    weights = (has_index | has_fish).astype(float)

    def mean(values: Array) -> Array:
        return ratio_or_zero((values * weights).sum(axis=1, keepdims=True), weights.sum(axis=1, keepdims=True))

    slope: Array | float | None = fit.slope
    if slope is None:
        variance, covariance = mean((x - mean(x)) ** 2), mean((x - mean(x)) * (y - mean(y)))
        slope = ratio_or_zero(covariance, np.where(variance > _SMALLEST_VARIANCE, variance, 0))
    intercept = mean(y - slope * x) if fit.intercept is None else fit.intercept
    fitted = slope * x + intercept
    return _Regression(residuals=(y - fitted) * weights, fitted_logs=fitted)
