"""Calibration regression: regress a log index on log abundance, and turn the line round to predict abundance."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.batches import group_sums
from icestools.core.arrays import Array, Indices, ratio


def log_abundance_at(log_index: Array, *, intercept: Array | float, slope: Array | float) -> Array:
    """The calibration line: log abundance = intercept + slope x log index."""
    return intercept + slope * log_index


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration:
    """One calibration line for each group; NaN where there is none.

    `se` is the regression s.e. on the scale of log abundance, with `weight` - 2 degrees of freedom.
    `index_mean` and `index_squares` are the weighted mean of the log index and the sum of squares about it.
    """

    slope: Array
    intercept: Array
    se: Array
    r2: Array
    weight: Array
    index_mean: Array
    index_squares: Array

    def predict(self, groups: Indices, log_index: Array) -> tuple[Array, Array]:
        """The log abundance at each log index x, and its s.e.: se sqrt(1 + 1/W + (x - mean)^2 / sum of squares)."""
        distance = ratio((log_index - self.index_mean[groups]) ** 2, self.index_squares[groups])
        leverage = ratio(1, self.weight)[groups] + distance
        predicted = log_abundance_at(log_index, intercept=self.intercept[groups], slope=self.slope[groups])
        return predicted, self.se[groups] * np.sqrt(1 + leverage)

    def t_against_proportionality(self) -> Array:
        """t = (1 - slope) / s.e.(slope). A slope of 1 means that the index is proportional to abundance."""
        # The slope is 1 / g, so it has the relative s.e. of g, which follows from r squared.
        relative_variance = ratio(1 - np.minimum(self.r2, 1), self.r2 * np.maximum(self.weight - 2, 0))
        return ratio(1 - self.slope, np.abs(self.slope) * np.sqrt(relative_variance))


def calibrate(log_index: Array, log_abundance: Array, *, weights: Array, groups: Indices, count: int) -> Calibration:
    """Fit a weighted calibration line to each of several groups of points.

    Parameters
    ----------
    log_index, log_abundance, weights : array by point
        x, y and w below. All three may have a last axis of simulations.
    groups : array by point
        The group of each point, from 0.
    count : int
        The number of groups.

    Returns
    -------
    Calibration
        Arrays by group.

    Notes
    -----
    The index is what is measured with error, so it is regressed on abundance, x = c + g y, and the line is
    then inverted (Shepherd 1997). With S the weighted sums of products about the means, and W the sum of w::

        slope = 1 / g = Syy / Sxy
        intercept = mean(y) - slope mean(x)
        se^2 = sum(w (intercept + slope x - y)^2) / (W - 2)
    """

    def weighted_sum(values: Array | float) -> Array:
        return group_sums(groups, weights * values, count)

    weight = weighted_sum(1.0)
    x_mean = ratio(weighted_sum(log_index), weight)
    y_mean = ratio(weighted_sum(log_abundance), weight)
    dx = log_index - np.nan_to_num(x_mean)[groups]
    dy = log_abundance - np.nan_to_num(y_mean)[groups]
    sxx, sxy, syy = weighted_sum(dx * dx), weighted_sum(dx * dy), weighted_sum(dy * dy)
    slope = ratio(syy, sxy)
    residual_squares = weighted_sum((np.nan_to_num(slope)[groups] * dx - dy) ** 2)
    se = np.sqrt(ratio(residual_squares, np.maximum(weight - 2, 0)))
    return Calibration(
        slope=slope,
        intercept=y_mean - slope * x_mean,
        se=np.where(np.isnan(slope), np.nan, se),
        r2=ratio(sxy**2, sxx * syy),
        weight=weight,
        index_mean=x_mean,
        index_squares=sxx,
    )
