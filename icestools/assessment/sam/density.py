"""Minus the log density of jointly normal errors, and its derivatives by their predictions h.

With z = (h - observed) / s, one year gives phi = z' R^-1 z / 2 + sum(ln s) + ln det(2 pi R) / 2.
A missing cell is struck from z and R. It keeps its ln s, which matters only under the variance link.
"""

from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.predictions import diagonals, times
from icestools.assessment.sam.spread import ByLogSd, LogSd
from icestools.core.arrays import Array, Mask

LOG_TWO_PI = float(np.log(2 * np.pi))


class Precision(NamedTuple):
    """R^-1 by (year, column, column), with 0 at missing cells, and the sum of ln det(2 pi R) over the years."""

    inverse: Array
    log_determinant: float


class Presence:
    """Which `cells`, by (year, column), are observed. Years with the same ones share the work of inverting R."""

    def __init__(self, cells: Mask) -> None:
        self.cells = cells
        patterns, pattern_of_year = np.unique(cells, axis=0, return_inverse=True)
        self._pattern_of_year = pattern_of_year.ravel()
        self._pairs = patterns[:, :, None] & patterns[:, None, :]

    @property
    def together(self) -> Mask:
        """By (column, column): whether both are observed in some year."""
        return np.asarray(self._pairs.any(axis=0))

    def precision(self, correlation: Array) -> Precision:
        """Raises LinAlgError unless the correlation is positive definite."""
        struck = np.where(self._pairs, correlation, np.eye(len(correlation)))
        log_determinants = 2 * np.log(diagonals(np.linalg.cholesky(struck))).sum(axis=1)
        return Precision(
            inverse=(np.linalg.inv(struck) * self._pairs)[self._pattern_of_year],
            log_determinant=float(log_determinants[self._pattern_of_year].sum() + LOG_TWO_PI * self.cells.sum()),
        )


class Density:
    """phi, summed over the years, with its `slope` by (year, column) and `curvature` by (year, column, column).

    `errors` are h - observed, and any number where that is missing.
    """

    def __init__(self, errors: Array, log_sd: LogSd, precision: Precision, present: Mask) -> None:
        self.log_sd, self.inverse, self.present = log_sd, precision.inverse, present
        self.per_sd = np.exp(-log_sd.value) * present
        self.z = errors * self.per_sd
        self.z_first = self.per_sd - self.z * log_sd.first
        self.z_second = -(self.per_sd + self.z_first) * log_sd.first - self.z * log_sd.second
        self.pull = times(self.inverse, self.z)

        self.value = float((np.vdot(self.z, self.pull) + precision.log_determinant) / 2 + log_sd.value.sum())
        self.slope: Array = self.pull * self.z_first + log_sd.first
        self.curvature = _scaled(self.inverse, self.z_first)
        diagonals(self.curvature)[:] += self.pull * self.z_second + log_sd.second

    @property
    def missing_log_sd(self) -> float:
        """The part of `value` that comes from missing cells."""
        return float(self.log_sd.value[~self.present].sum())


class ExpectedDensity:
    """The slopes of phi's mean, to second order, when h is off by `shift` and has a `covariance`, both by year.

    That is G = phi + shift' slope + tr(covariance curvature) / 2 - the ln s of missing cells.
    The gradient of Laplace's objective is made of these slopes.
    """

    def __init__(self, density: Density, shift: Array, covariance: Array) -> None:
        self._density, self._covariance = density, covariance
        z, z_first, z_second, log_sd = density.z, density.z_first, density.z_second, density.log_sd
        half_variance = diagonals(covariance) / 2
        self._z_shift = shift * z_first + half_variance * z_second

        by_z = times(density.inverse, z + self._z_shift)
        by_z_first = times(density.inverse * covariance, z_first) + density.pull * shift
        by_z_second = density.pull * half_variance
        self.by_log_sd = ByLogSd(
            value=density.present - by_z * z - by_z_first * z_first - by_z_second * z_second,
            first=shift - by_z_first * z - 2 * by_z_second * z_first,
            second=half_variance - by_z_second * z,
        )
        by_error = density.per_sd * (by_z - by_z_first * log_sd.first + by_z_second * (log_sd.first**2 - log_sd.second))
        by = self.by_log_sd
        self.by_prediction: Array = (
            by_error + by.value * log_sd.first + by.first * log_sd.second + by.second * log_sd.third
        )

    def by_correlation(self) -> Array:
        """By the elements of R: the sum over years of (R^-1 - R^-1 M R^-1) / 2, where M is the mean of z z'."""
        density = self._density
        half = density.z[:, :, None] * (density.z / 2 + self._z_shift)[:, None, :]
        moments = half + half.mT + _scaled(self._covariance, density.z_first)
        slopes: Array = (density.inverse - density.inverse @ moments @ density.inverse).sum(axis=0) / 2
        return slopes


def _scaled(matrices: Array, factors: Array) -> Array:
    return factors[:, :, None] * matrices * factors[:, None, :]
