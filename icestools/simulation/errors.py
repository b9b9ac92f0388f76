"""Errors on values at age. Each call draws anew; results are never below 0."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import BoundedNormal, correlated_normal, next_residual

Distort = Callable[[Array], Array]


class Error(Protocol):
    def start(self, block: Block, name: str) -> Distort:
        """A function on arrays by (age, simulation). `name` picks the random stream."""


@dataclass(frozen=True, eq=False)
class NoError:
    def start(self, block: Block, name: str) -> Distort:
        return lambda values: values


@dataclass(frozen=True, eq=False)
class RelativeError:
    """x (1 + bias + cv z), or if `lognormal` x (exp(cv z) + bias), with a z for each age, drawn again
    until within `truncation`. `cv` and `bias` are by age, or of length 1.
    """

    cv: Array
    bias: Array
    truncation: float = np.inf
    lognormal: bool = False

    def start(self, block: Block, name: str) -> Distort:
        rng, normal = block.stream(name), BoundedNormal(-self.truncation, self.truncation)
        cv, bias = self.cv[:, None], self.bias[:, None]
        shift = bias + (not self.lognormal)

        is_random = bool(cv.any() and self.truncation)
        can_be_negative = bool(
            (bias < 0).any() if self.lognormal else is_random and (cv * min(self.truncation, 1e9) > 1 + bias).any()
        )

        def distort(values: Array) -> Array:
            if not is_random:
                return values * np.maximum(1 + bias, 0)
            factor = normal.draw(rng, (len(values),))
            factor *= cv
            if self.lognormal:
                np.exp(factor, out=factor)
            factor += shift
            if can_be_negative:
                factor = np.maximum(factor, 0.0)
            factor *= values
            return factor

        return distort


@dataclass(frozen=True, eq=False)
class AdditiveError:
    """x + e, with e normal and of this covariance, in the units of x."""

    covariance: Array

    def start(self, block: Block, name: str) -> Distort:
        rng = block.stream(name)
        return lambda values: np.maximum(values + correlated_normal(rng, self.covariance), 0)


@dataclass(frozen=True, eq=False)
class CommonError:
    """One factor a year for all ages: (1 + bias) exp(e), with e an AR(1) series of stationary s.d. `sd`."""

    bias: float = 0.0
    sd: float = 0.0
    rho: float = 0.0

    def factors(self, block: Block, name: str) -> Iterator[Array]:
        if not self.sd:
            yield from repeat(np.array([1.0 + self.bias]))
        rng = block.stream(name)
        residual = self.sd * rng.normal()
        while True:
            yield (1 + self.bias) * np.exp(residual)
            residual = next_residual(residual, self.rho, self.sd, rng.normal())


@dataclass(frozen=True, eq=False)
class Distorted:
    """A table whose rows, by (year, ..., age), each have their own error, up to `limit`.

    The last row holds from then on.
    """

    rows: Array
    errors: tuple[Error, ...]
    limit: float = np.inf

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        for t, (values, error) in enumerate(zip(self.rows[..., None], self.errors, strict=True)):
            if not isinstance(error, NoError):
                values = error.start(block, f"{name} {t}")(values.reshape(-1, 1)).reshape(*values.shape[:-1], -1)
                values = values if self.limit == np.inf else np.minimum(values, self.limit)
            yield values
        yield from repeat(values)
