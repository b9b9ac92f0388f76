"""Survey indices: a line through the logs of index and abundance, for each group."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.outputs import SurveyFit, SurveyIndices
from icestools.ecosystem.diet import census
from icestools.ecosystem.likelihood.comparison import Comparison, Score, group_labels, total
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import NOTHING, per
from icestools.errors import warn

_LOG_OF_ZERO = -20


def _line(fit: SurveyFit, numbers: Array, name: str) -> tuple[Array, Array]:
    """The residuals, 0 for a dropped pair, and the fitted logs; by (set, time, group)."""
    seen, there = fit.indices > 0, numbers > NOTHING
    if (seen != there).any():
        warn(f"{name}: an index or the model's number is 0 where the other is not; its log counts as {_LOG_OF_ZERO}.")
    x = np.where(there, np.log(np.maximum(numbers, NOTHING)), _LOG_OF_ZERO)
    y = np.where(seen, np.log(np.maximum(fit.indices, NOTHING)), _LOG_OF_ZERO)
    used = (seen | there).astype(float)

    def mean(values: Array) -> Array:
        return per((values * used).sum(axis=1, keepdims=True), used.sum(axis=1, keepdims=True))

    # A number that never changes has no slope, and rounding must not give it a huge one.
    spread = mean((x - mean(x)) ** 2)
    slope = fit.slope if fit.slope is not None else per(mean((x - mean(x)) * (y - mean(y))), spread * (spread > 1e-20))
    fitted = slope * x + (fit.intercept if fit.intercept is not None else mean(y - slope * x))
    return (y - fitted) * used, fitted


def survey_indices(state: State, data: SurveyIndices, name: str) -> Comparison:
    stocks = [state.stocks[stock] for stock in data.stocks]
    every_age = (tuple({age for stock in stocks for age in stock.ages}),)
    every_length = Lengths(np.array([-np.inf, np.inf]), "")
    ages, lengths = (every_age, data.groups) if isinstance(data.groups, Lengths) else (data.groups, every_length)
    count = census(state, data.stocks, (data.areas,), ages, lengths)
    times = sorted({time for fit in data.fits for time in fit.times})

    def score(numbers: Array) -> Score:
        observed = np.full((len(times), len(data.fits), numbers.shape[2]), np.nan)
        fitted, value = np.repeat(observed[None], len(numbers), axis=0), np.zeros(len(numbers))
        for place, fit in enumerate(data.fits):
            rows = [times.index(time) for time in fit.times]
            residuals, logs = _line(fit, numbers[:, rows], name)
            value += total(residuals**2)
            observed[rows, place], fitted[:, rows, place] = fit.indices, np.exp(np.minimum(logs, 700))
        return Score(value, observed, fitted)

    axes = [[f"fit {number}" for number in range(1, len(data.fits) + 1)], group_labels(data.groups)]
    return Comparison("Index", times, axes, lambda: count()[0].reshape(len(state.sets), -1), score)
