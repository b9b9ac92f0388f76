"""Random errors on values at age, as a management simulation puts them on what is seen and what is caught.

Each call draws anew, and no result is below 0. RelativeError and AdditiveError are the "distortions" of
Prost's manual.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import BoundedNormal, correlated_normal, next_residual

# From values by (age, simulation) to those with a new error on them.
Distort = Callable[[Array], Array]


class Error(Protocol):
    """A model of the error on values by age."""

    def start(self, block: Block, name: str) -> Distort:
        """The function that puts the error on a block's values. `name` picks the random stream."""


@dataclass(frozen=True, eq=False)
class NoError:
    """The values as they are."""

    def start(self, block: Block, name: str) -> Distort:
        return lambda values: values


@dataclass(frozen=True, eq=False)
class RelativeError:
    """An error in proportion to the value, independent between ages, years and simulations.

    Parameters
    ----------
    cv, bias : by age, or of length 1
        The spread and the shift, as shares of the value.
    truncation
        The bound of z, in standard deviations.
    lognormal
        Which of the two forms below to take.

    Notes
    -----
    With z standard normal, drawn again until it is within the truncation, a value x becomes

        x (1 + bias + cv z)        or, if lognormal,        x (exp(cv z) + bias)

    The variance that truncation removes is not restored. Without bias, x is the median of either form.
    """

    cv: Array
    bias: Array
    truncation: float = np.inf
    lognormal: bool = False

    def start(self, block: Block, name: str) -> Distort:
        cv, bias = self.cv[:, None], self.bias[:, None]
        if not (cv.any() and self.truncation):
            return lambda values: values * np.maximum(1 + bias, 0)
        stream, normal = block.stream(name), BoundedNormal(-self.truncation, self.truncation)

        def distort(values: Array) -> Array:
            z = normal.draw(stream, (len(values),))
            factor = np.exp(cv * z) + bias if self.lognormal else cv * z + (1 + bias)
            return np.clip(factor, 0, np.inf) * values

        return distort


@dataclass(frozen=True, eq=False)
class AdditiveError:
    """An error that is correlated between the ages: x becomes max(x + e, 0).

    e is normal with mean 0 and this `covariance`, which is by (age, age) in the squared units of x.
    """

    covariance: Array

    def start(self, block: Block, name: str) -> Distort:
        stream = block.stream(name)
        return lambda values: np.maximum(values + correlated_normal(stream, self.covariance), 0)


@dataclass(frozen=True, eq=False)
class CommonError:
    """One factor a year for all ages, which may be autocorrelated.

    Parameters
    ----------
    bias
        The factor's median, less 1.
    sd
        The s.d. of its logarithm, in every year.
    rho
        The correlation of that logarithm between neighbouring years.

    Notes
    -----
    factor[t] = (1 + bias) exp(e[t]), with e[0] = sd z and e[t] = rho e[t - 1] + sd sqrt(1 - rho^2) z,
    and each z standard normal.
    """

    bias: float = 0.0
    sd: float = 0.0
    rho: float = 0.0

    def factors(self, block: Block, name: str) -> Iterator[Array]:
        """Each year's factor by simulation, without end. `name` picks the random stream."""
        if not self.sd:
            return repeat(np.array([1.0 + self.bias]))
        return ((1 + self.bias) * np.exp(residual) for residual in self._residuals(block, name))

    def _residuals(self, block: Block, name: str) -> Iterator[Array]:
        stream = block.stream(name)
        residual = self.sd * stream.normal()
        while True:
            yield residual
            residual = next_residual(residual, rho=self.rho, sd=self.sd, z=stream.normal())


@dataclass(frozen=True, eq=False)
class Distorted:
    """A `Table` whose `rows`, by (year, ..., age), each have their own one of the `errors`.

    A value with an error is cut off at `limit`, as maturity is at 1. The last row's draw holds from then on.
    """

    rows: Array
    errors: tuple[Error, ...]
    limit: float = np.inf

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        for t, (row, error) in enumerate(zip(self.rows, self.errors, strict=True)):
            if isinstance(error, NoError):
                values = row[..., None]
            else:
                distort = error.start(block, f"{name} {t}")
                values = np.minimum(distort(row.reshape(-1, 1)), self.limit).reshape(*row.shape, -1)
            yield values
        yield from repeat(values)
