"""Symmetric block-tridiagonal matrices over the states of all years, in time and memory linear in the years.

Such a matrix is held as windows, by (year, 2 states, 2 states): the states of a year and then those of the next.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from icestools.core.arrays import Array


def windows_of(vectors: Array) -> Array:
    """Values by (year, state), each year followed by the next. Zeros follow the last."""
    return np.hstack([vectors, np.vstack([vectors[1:], np.zeros_like(vectors[:1])])])


def sum_of_windows(windows: Array) -> Array:
    """By (year, state): the sum of vectors over overlapping windows."""
    size = windows.shape[1] // 2
    total = windows[:, :size].copy()
    total[1:] += windows[:-1, size:]
    return total


class Factor:
    """The Cholesky factor of H, the sum of overlapping `windows` plus `damping` times the identity.

    Raises LinAlgError unless H is positive definite.
    """

    def __init__(self, windows: Array, damping: float = 0.0) -> None:
        from scipy.linalg import cholesky_banded

        self._years, self._size = years, size = len(windows), windows.shape[1] // 2
        columns = np.zeros((years, size, 3 * size))
        columns[:, :, : 2 * size] = windows[:, :size]
        columns[1:, :, :size] += windows[:-1, size:, size:]
        band = _from_diagonal(columns).reshape(years * size, 2 * size).T
        band[0] += damping
        self._band = cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)
        self.log_determinant = float(2 * np.log(self._band[0]).sum())
        if not np.isfinite(self.log_determinant):
            raise np.linalg.LinAlgError("The matrix is not finite.")

    def solve(self, vector: Array) -> Array:
        """H^-1 times a vector by (year, state)."""
        from scipy.linalg import cho_solve_banded

        solution = cho_solve_banded((self._band, True), vector.ravel(), check_finite=False)
        return np.asarray(solution, dtype=float).reshape(vector.shape)

    def inverse_windows(self) -> Array:
        """The windows of S = H^-1, by backward recursion (Takahashi, Fagan and Chin 1973).

        With L a diagonal block of the factor, B the block below it and G = B L^-1:
        S[y + 1, y] = -S[y + 1, y + 1] G, and S[y, y] = (L L')^-1 - G' S[y + 1, y].
        """
        years, size = self._years, self._size
        columns = np.zeros((years, size, 3 * size))
        _from_diagonal(columns)[:] = self._band.T.reshape(years, size, 2 * size)
        inverse = np.linalg.inv(columns[:, :, :size].mT)
        gain = -columns[:, :, size : 2 * size].mT @ inverse
        within = inverse.mT @ inverse
        across = np.zeros_like(within)
        for year in reversed(range(years - 1)):
            across[year] = within[year + 1] @ gain[year]
            within[year] += gain[year].T @ across[year]
        windows = np.zeros((years, 2 * size, 2 * size))
        windows[:, :size, :size], windows[:-1, size:, size:] = within, within[1:]
        windows[:, size:, :size], windows[:, :size, size:] = across, across.mT
        return windows


def _from_diagonal(columns: Array) -> Array:
    """A view of matrix columns by (year, column, row) in which each starts at its diagonal, as LAPACK's bands do."""
    years, size, _ = columns.shape
    year_stride, column_stride, row_stride = columns.strides
    return as_strided(columns, (years, size, 2 * size), (year_stride, column_stride + row_stride, row_stride))
