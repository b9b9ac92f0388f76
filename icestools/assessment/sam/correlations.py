"""The correlations between the errors of one year: of a fleet's ages, or of the steps of the F states."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from icestools.assessment.sam.configuration import FCorrelation
from icestools.assessment.sam.process import f_step_covariance, powers_of_rho
from icestools.core.arrays import Array, Indices, Mask


class Correlation(Protocol):
    """A correlation matrix R, made from the `values` of the parameters at `places`."""

    @property
    def places(self) -> Indices:
        """Where its parameters are in theta."""

    def matrix(self, values: Array) -> Array:
        """R."""

    def slopes(self, values: Array, by_matrix: Array) -> Array:
        """The slopes of something by the values, from its symmetric slopes by the elements of R."""

    def informed(self, together: Mask) -> Mask:
        """Which values have data, given which pairs of columns are ever observed `together`."""


@dataclass(frozen=True, eq=False)
class Independent:
    """R is the identity."""

    size: int
    places: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))

    def matrix(self, values: Array) -> Array:
        return np.eye(self.size)

    def slopes(self, values: Array, by_matrix: Array) -> Array:
        return np.zeros(0)

    def informed(self, together: Mask) -> Mask:
        return np.zeros(0, dtype=bool)


@dataclass(frozen=True, eq=False)
class FSteps:
    """R is rho, or rho^|i - j|, off the diagonal. The one value is atanh(rho)."""

    size: int
    kind: FCorrelation
    places: Indices

    def matrix(self, values: Array) -> Array:
        return f_step_covariance(np.ones(self.size), self.kind, np.tanh(values[0]))

    def slopes(self, values: Array, by_matrix: Array) -> Array:
        rho, powers = np.tanh(values[0]), powers_of_rho(self.size, self.kind)
        by_rho = np.sum(by_matrix * powers * rho ** np.maximum(powers - 1, 0))
        return np.array([by_rho * (1 - rho**2)])

    def informed(self, together: Mask) -> Mask:
        return np.array([self.size > 1])


class ByDistance:
    """R = 0.5^(the distance between two of the `ages`). The values are the log lengths of the gaps after each age."""

    def __init__(self, ages: Indices, places: Indices) -> None:
        self.places = places
        before = ages <= np.arange(len(places))[:, None]
        # By (gap, column, column).
        self._between = before[:, :, None] != before[:, None, :]

    def matrix(self, values: Array) -> Array:
        correlation: Array = 0.5 ** np.tensordot(np.exp(values), self._between, axes=1)
        return correlation

    def slopes(self, values: Array, by_matrix: Array) -> Array:
        by_distance = np.log(0.5) * self.matrix(values) * by_matrix
        slopes: Array = np.exp(values) * (self._between * by_distance).sum(axis=(1, 2))
        return slopes

    def informed(self, together: Mask) -> Mask:
        return np.asarray((self._between & together).any(axis=(1, 2)))


class Unstructured:
    """R is L L', scaled to a unit diagonal. The values fill a unit lower-triangular L, row by row."""

    def __init__(self, size: int, places: Indices) -> None:
        self.places = places
        self._size = size
        self._below = np.tril_indices(size, -1)

    def matrix(self, values: Array) -> Array:
        rows, _ = self._unit_rows(values)
        return rows @ rows.T

    def slopes(self, values: Array, by_matrix: Array) -> Array:
        rows, lengths = self._unit_rows(values)
        by_rows = 2 * by_matrix @ rows
        # A change along a row only alters its length, which is scaled away.
        across = by_rows - rows * (by_rows * rows).sum(axis=1, keepdims=True)
        slopes: Array = (across / lengths)[self._below]
        return slopes

    def informed(self, together: Mask) -> Mask:
        return together[self._below]

    def _unit_rows(self, values: Array) -> tuple[Array, Array]:
        lower = np.eye(self._size)
        lower[self._below] = values
        lengths = np.linalg.norm(lower, axis=1, keepdims=True)
        return lower / lengths, lengths
