"""The joint distribution of N and F that a fit of Integrated Catch at Age hands on."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.core.separable import SeparableYears
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates, normal_errors


@dataclass(frozen=True, eq=False, kw_only=True)
class SeparableEstimates:
    """The parameters of the separable years are jointly normal, and each draw of them gives one replicate, as in ICP.

    Attributes
    ----------
    model
        What turns a vector of parameters into N (thousands) and F (per year).
    mean, covariance
        Of the model's own parameters, in the order of its `places`.
    """

    model: SeparableYears
    mean: Array
    covariance: Array

    @classmethod
    def of_fit(cls, model: SeparableYears, parameters: Array, covariance: Array) -> "SeparableEstimates":
        """From all of a fit's parameters. Leaving out catchabilities and the curve changes no other's distribution."""
        own = slice(model.parameter_count)
        return cls(model=model, mean=parameters[own], covariance=covariance[own, own])

    @property
    def years(self) -> range:
        """The separable years, and the one after."""
        return range(self.model.years.start, self.model.years.stop + 1)

    @property
    def ages(self) -> range:
        """The ages of every replicate."""
        return self.model.ages

    def draw(self, year: int, generator: np.random.Generator, count: int) -> Replicates:
        """All `years` of `count` replicates.

        The last has the F of the year before, and its recruits are NaN unless they are a parameter.
        """
        n, f = self.model.population(self.mean[:, None] + normal_errors(self.covariance, generator, count))
        return Replicates(years=self.years, ages=self.ages, tables={Role.N: n, Role.F: np.concatenate([f, f[-1:]])})
