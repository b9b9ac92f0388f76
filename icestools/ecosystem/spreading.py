"""Spread growth by a beta-binomial or a matrix, and make such a matrix from a mean-variance relation."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import warn

# In length groups. A mean of the longest jump itself would need an infinite alpha; the value is Gadget's.
_SHORT_OF_LONGEST_JUMP = 0.1


def beta_binomial(mean: Array, *, beta: Array, longest_jump: int) -> Array:
    """The share of the fish that jumps j = 0 ... n length groups, by (jump, ...).

    Parameters
    ----------
    mean : (...)
        The mean jump g, in length groups. Below 0 it counts as 0, and from n on as n - 0.1.
    beta : broadcasts with `mean`
        The shares are NaN unless it is above 0.
    longest_jump : n

    Notes
    -----
    P(j) = C(n, j) alpha^(j) beta^(n - j) / (alpha + beta)^(n), with alpha = beta g / (n - g) and the rising factorial
    x^(k) = x (x + 1) ... (x + k - 1). Source: Gadget's user guide, Growth Implementation.
    """
    n = longest_jump
    mean = np.where(mean >= n, n - _SHORT_OF_LONGEST_JUMP, np.maximum(mean, 0))
    beta = np.where(beta > 0, beta, np.nan)
    alpha = beta * mean / (n - mean)
    # Each factor above the line is divided at once by one below it, so that no product overflows.
    i = np.arange(n, dtype=float).reshape(-1, *[1] * alpha.ndim)
    divisors = alpha + beta + i
    of_alpha, of_beta = (alpha + i) / divisors, (beta + (n - 1 - i)) / divisors
    shares = np.ones((n + 1, *alpha.shape))
    for j in range(n):
        shares[j + 1] = shares[j] * of_alpha[j]
    product = np.ones(alpha.shape)
    for j in reversed(range(n)):
        product *= of_beta[j]
        shares[j] *= float(math.comb(n, j)) * product
    return shares


@dataclass(frozen=True, eq=False)
class GrowthMatrix:
    """Row i of `rows` holds the shares of each jump at a mean growth of i x `resolution` length groups.

    `power` is the b of weight = a x length^b. Source: manual, section 4.1.7.
    """

    source: str
    resolution: float
    power: float
    rows: Array

    @property
    def jumps(self) -> int:
        """The number of possible jumps: one more than the longest."""
        return int(self.rows.shape[1])

    def shares(self, mean: Array) -> Array:
        """The share of the fish that makes each jump, by (jump, ...), for a `mean` (...) in length groups.

        It is linear between rows: the nearest row would make the likelihood a step function.
        """
        last_row = len(self.rows) - 1
        position = mean / self.resolution
        if position.max() > last_row + 1e-6:
            warn(
                f"{self.source}: some fish should grow more than the last row's {last_row * self.resolution:g} length "
                "groups in a step, and grow only that. Add rows, or use shorter steps."
            )
        # Unlike clip, these turn the NaN of a parameter set that breaks the model into a valid row.
        position = np.fmin(np.fmax(position, 0), last_row)
        row = position.astype(np.intp)
        values, slopes = self._values_and_slopes.take(row, axis=2)
        return np.asarray(values + slopes * (position - row))

    @cached_property
    def _values_and_slopes(self) -> Array:
        """By (2, jump, row): the shares, and their change to the next row."""
        return np.array([self.rows.T, np.diff(self.rows, axis=0, append=self.rows[-1:]).T])


def jump_variances(rows: Array, means: Array) -> Array:
    """The variance of the jump in each of `rows` (row, jump), whose `means` are known; in length groups squared."""
    return np.asarray(rows @ np.arange(rows.shape[1]) ** 2 - means**2)


def from_variance(means: Array, variances: Array, jumps: int) -> Array:
    """The rows of a growth matrix with these means and, as nearly as whole jumps allow, these variances.

    Parameters
    ----------
    means, variances : (row,)
        Of the jump, in length groups and their square.
    jumps : int
        The fish jump 0 ... `jumps` - 1 groups.

    Returns
    -------
    (row, jump)
        Shares that sum to 1 in each row.

    Notes
    -----
    A row mixes the binomial with the narrowest or the widest distribution of the same mean, so both moments are
    exact. This is our own addition to the manual.
    """
    longest, jump = jumps - 1, np.arange(jumps)
    p = (means / longest)[:, None]
    combinations = np.cumprod(np.append(1, (longest - jump[:-1]) / jump[1:]))
    binomial = combinations * p**jump * (1 - p) ** (longest - jump)
    narrowest = np.maximum(1 - np.abs(jump - means[:, None]), 0)
    widest = np.where(jump == 0, 1 - p, 0) + np.where(jump == longest, p, 0)
    binomial_variances = jump_variances(binomial, means)
    extreme = np.where((variances < binomial_variances)[:, None], narrowest, widest)
    reach = jump_variances(extreme, means) - binomial_variances
    mix = np.divide(variances - binomial_variances, reach, out=np.zeros_like(reach), where=np.abs(reach) > 1e-12)
    return np.asarray(binomial + mix.clip(0, 1)[:, None] * (extreme - binomial))
