"""Survey indices: a line through the logs of index and abundance, for each group."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.aggregation import area_aggregation, length_aggregation
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.outputs import SurveyFit, SurveyIndices
from icestools.ecosystem.description.stocks import Groups
from icestools.ecosystem.likelihood.comparison import (
    Axis,
    Comparison,
    Score,
    SurveyLines,
    age_axis,
    area_axis,
    length_axis,
)
from icestools.ecosystem.numerics import LARGEST_EXPONENT, NEGLIGIBLE, membership, ratio_or_zero
from icestools.ecosystem.state import BIOMASS, NUMBERS, State
from icestools.errors import warn

_LOG_OF_ZERO = -20
# A number that never changes has no slope, and rounding must not give it a huge one.
_SMALLEST_VARIANCE = 1e-20


def survey_indices(state: State, data: SurveyIndices, name: str) -> Comparison:
    """The sum of the squared residuals of ln I = intercept + slope ln N, over all fits, groups and times.

    I is the index, and N the number or biomass of fish after the step, summed over the stocks, the area group and the
    group. A slope or intercept that is not given is fitted by least squares, for each group on its own; a negative
    slope is kept. A pair of zeros is dropped, and a single 0 has the log -20, with a warning that starts with
    `name`.

    Source: manual, sections 7.2 and 7.2.1; the zeros are treated as in Gadget.
    """
    areas = data.area_groups or (data.areas,)
    count = _abundance(state, data, areas)
    times = sorted({time for fit in data.fits for time in fit.times})
    axes = [
        Axis("fit", tuple(f"fit {number}" for number in range(1, len(data.fits) + 1))),
        area_axis(state, areas),
        length_axis(data.groups) if isinstance(data.groups, LengthGroups) else age_axis(data.groups),
    ]

    def score(abundance: Array) -> Score:
        observed = np.full((len(times), len(data.fits), abundance.shape[-1]), np.nan)
        fitted = np.full((len(abundance), *observed.shape), np.nan)
        residuals = np.zeros_like(fitted)
        lines = SurveyLines(slopes=np.zeros(observed.shape[1:]), intercepts=np.zeros(observed.shape[1:]))
        for column, fit in enumerate(data.fits):
            rows = np.searchsorted(times, fit.times)
            regression = _log_regression(fit, abundance[:, rows], name, negligible=max(data.negligible, NEGLIGIBLE))
            if len(rows) >= data.fewest_times:
                residuals[:, rows, column] = regression.residuals
            observed[rows, column] = fit.indices
            fitted[:, rows, column] = np.exp(np.minimum(regression.fitted_logs, LARGEST_EXPONENT))
            lines.slopes[column], lines.intercepts[column] = regression.first_slopes, regression.first_intercepts
        return replace(Score.of_squares(residuals, observed=observed, fitted=fitted), lines=lines)

    return Comparison(kind="survey indices", quantity="Index", times=times, axes=axes, sample=count, score=score)


def _abundance(state: State, data: SurveyIndices, areas: Groups) -> Callable[[], Array]:
    """A function that gives the number or biomass now, by (set, the groups of each area group in a row)."""
    measure = BIOMASS if data.of_biomass else NUMBERS
    by_area = area_aggregation(state, areas)
    by_age, by_length = {}, {}
    for name in data.stocks:
        stock = state.stocks[name]
        if isinstance(data.groups, LengthGroups):
            by_age[name] = np.ones((1, len(stock.ages)))
            by_length[name] = length_aggregation(stock.lengths, data.groups, by_midpoint=data.by_midpoint)
        else:
            by_age[name] = membership(data.groups, stock.ages)
            by_length[name] = np.ones((len(stock.lengths), 1))

    def count() -> Array:
        pooled = sum(by_age[name] @ state.fish[name][measure] @ by_length[name] for name in data.stocks)
        sets = len(state.sets)
        return np.asarray(by_area @ np.reshape(pooled, (sets, len(state.world.sizes), -1))).reshape(sets, -1)

    return count


class _Regression(NamedTuple):
    """By (set, time, group). A dropped pair has the residual 0. The line is the first set's, by group."""

    residuals: Array
    fitted_logs: Array
    first_slopes: Array
    first_intercepts: Array


def _log_regression(fit: SurveyFit, numbers: Array, name: str, *, negligible: float) -> _Regression:
    has_index, has_fish = fit.indices > negligible, numbers > negligible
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
    by_set = (len(x), 1, x.shape[-1])
    return _Regression(
        residuals=(y - fitted) * weights,
        fitted_logs=fitted,
        first_slopes=np.broadcast_to(slope, by_set)[0, 0],
        first_intercepts=np.broadcast_to(intercept, by_set)[0, 0],
    )
