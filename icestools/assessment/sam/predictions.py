"""Functions of one year's states, with their first three derivatives, for many years at once.

All that SAM predicts is a term, ln N at one age plus a function of that age's ln F, or the log of a sum of the
exponentials of such terms. A term's second and third derivatives are diagonal, and only the few sums need matrices.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction:
    """Some functions of a year's states. Below, H[k] is the Hessian of the function in column k.

    Attributes
    ----------
    value, jacobian
        By (year, column) and (year, column, state).
    second, third
        By (year, column, state): the derivatives of a term by one state, twice and three times. 0 for a sum.
    sums
        The columns that are sums.
    """

    value: Array
    jacobian: Array
    second: Array
    third: Array
    sums: tuple["SumColumn", ...] = ()

    def plus(self, constant: Array) -> "Prediction":
        """With a constant added to the value."""
        return replace(self, value=self.value + constant)

    def add_curvature(self, weights: Array, *, to: Array) -> None:
        """Add the sum of weights[k] H[k] to matrices by (year, state, state)."""
        diagonals(to)[:] += weighted_sum(weights, self.second)
        for column, sign, log_sum in self.sums:
            to += sign * weights[:, column, None, None] * log_sum.hessian

    def curvature_along(self, directions: Array) -> Array:
        """The sum of H[k] @ directions[k], by (year, state)."""
        total: Array = (self.second * directions).sum(axis=1)
        for column, sign, log_sum in self.sums:
            total += sign * times(log_sum.hessian, directions[:, column])
        return total

    def trace(self, covariance: Array) -> Array:
        """tr(covariance H[k]), by (year, column)."""
        traces = times(self.second, diagonals(covariance))
        for column, sign, log_sum in self.sums:
            traces[:, column] += sign * (covariance * log_sum.hessian).sum(axis=(1, 2))
        return traces

    def trace_slope(self, covariance: Array, weights: Array) -> Array:
        """The gradient of the sum of weights[k] tr(covariance H[k]), by (year, state)."""
        total = weighted_sum(weights, self.third) * diagonals(covariance)
        for column, sign, log_sum in self.sums:
            total += sign * weights[:, column, None] * log_sum.trace_slope(covariance)
        return total


class LogSum:
    """ln(the sum of exp(term)) over the columns of `terms`.

    With p the terms' `shares`, and d each term's gradient less their mean under p, the gradient is that mean, and the
    Hessian is the mean of d d' + the term's Hessian.
    """

    def __init__(self, terms: Prediction) -> None:
        largest = terms.value.max(axis=1, keepdims=True)
        sizes = np.exp(terms.value - largest)
        total = sizes.sum(axis=1, keepdims=True)
        self.value: Array = (largest + np.log(total))[:, 0]
        self.shares: Array = sizes / total
        self.gradient = weighted_sum(self.shares, terms.jacobian)
        self._terms = terms
        self._deviations = terms.jacobian - self.gradient[:, None]
        self.hessian: Array = self._deviations.mT @ (self.shares[..., None] * self._deviations)
        terms.add_curvature(self.shares, to=self.hessian)

    def trace_slope(self, covariance: Array) -> Array:
        """The gradient of tr(covariance Hessian), by (year, state)."""
        turned = self._deviations @ covariance
        traces = (turned * self._deviations).sum(axis=2) + self._terms.trace(covariance)
        through_shares = weighted_sum(self.shares * traces, self._deviations)
        through_deviations = 2 * self._terms.curvature_along(self.shares[..., None] * turned)
        return through_shares + through_deviations + self._terms.trace_slope(covariance, self.shares)


class SumColumn(NamedTuple):
    """A sum that is added to a column (`sign` 1), or taken from it (-1)."""

    column: int
    sign: int
    log_sum: LogSum


def summed(terms: Prediction, over: Prediction | None = None) -> Prediction:
    """One column: the log of the sum of exp(terms), divided by that of `over` if that is given."""
    sums = [SumColumn(0, 1, LogSum(terms))]
    if over is not None:
        sums.append(SumColumn(0, -1, LogSum(over)))
    value = np.sum([sign * log_sum.value for _, sign, log_sum in sums], axis=0)
    jacobian = np.sum([sign * log_sum.gradient for _, sign, log_sum in sums], axis=0)[:, None]
    none = np.zeros(jacobian.shape)
    return Prediction(value=value[:, None], jacobian=jacobian, second=none, third=none, sums=tuple(sums))


def joined(predictions: Sequence[Prediction]) -> Prediction:
    """The columns of several predictions, side by side."""
    sums: list[SumColumn] = []
    first_column = 0
    for prediction in predictions:
        sums += [entry._replace(column=first_column + entry.column) for entry in prediction.sums]
        first_column += prediction.value.shape[1]
    return Prediction(
        value=np.concatenate([prediction.value for prediction in predictions], axis=1),
        jacobian=np.concatenate([prediction.jacobian for prediction in predictions], axis=1),
        second=np.concatenate([prediction.second for prediction in predictions], axis=1),
        third=np.concatenate([prediction.third for prediction in predictions], axis=1),
        sums=tuple(sums),
    )


def times(matrices: Array, vectors: Array) -> Array:
    """Each year's matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


def weighted_sum(weights: Array, rows: Array) -> Array:
    """Each year's sum of weights[k] rows[k]."""
    return (weights[:, None] @ rows)[:, 0]


def diagonals(matrices: Array) -> Array:
    """Each year's diagonal, as a view that can be written to."""
    view: Array = np.einsum("yii->yi", matrices)
    return view
