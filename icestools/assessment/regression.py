"""Calibration regression: regress a log index on log abundance, and turn the line round to predict abundance."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Indices, ratio


@dataclass(frozen=True, eq=False)
class Calibration:
    """One line for each group: log abundance = `intercept` + `slope` x log index. NaN where there is none.

    `se` is the regression s.e. on the scale of abundance, with `weight` - 2 degrees of freedom.
    `index_mean` and `index_squares` are the weighted mean of the log index and the sum of squares about it.
    """

    slope: Array
    intercept: Array
    se: Array
    weight: Array
    index_mean: Array
    index_squares: Array
    r2: Array

    def predict(self, groups: Indices, index: Array) -> tuple[Array, Array]:
        """The log abundance for these log indices, and its s.e."""
        leverage = ratio(1, self.weight)[groups] + ratio(
            (index - self.index_mean[groups]) ** 2, self.index_squares[groups]
        )
        return self.intercept[groups] + self.slope[groups] * index, self.se[groups] * np.sqrt(1 + leverage)


def calibrate(groups: Indices, count: int, weights: Array, x: Array, y: Array) -> Calibration:
    """Weighted fits of the log index `x` on the log abundance `y`, in `count` groups at once."""

    def total(values: Array | float) -> Array:
        return np.bincount(groups, weights * values, count).astype(float)

    weight = total(1.0)
    x_mean, y_mean = ratio(total(x), weight), ratio(total(y), weight)
    dx, dy = x - np.nan_to_num(x_mean)[groups], y - np.nan_to_num(y_mean)[groups]
    xx, xy, yy = total(dx * dx), total(dx * dy), total(dy * dy)
    slope = ratio(yy, xy)
    squares = total((np.nan_to_num(slope)[groups] * dx - dy) ** 2)
    se = np.where(np.isnan(slope), np.nan, np.sqrt(ratio(squares, np.maximum(weight - 2, 0))))
    return Calibration(slope, y_mean - slope * x_mean, se, weight, x_mean, xx, ratio(xy**2, xx * yy))
