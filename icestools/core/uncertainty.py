"""The uncertainty that an assessment hands on, whichever program made it.

Forecasts and simulations draw joint replicates of N and F from it. Graphs and the upload file take its intervals.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Indices
from icestools.core.stock import Role

LARGEST_LOG = float(np.log(limits.LARGEST_VALUE))
# An interval reaches this many standard errors to each side, as in SAM, and not 1.96.
STANDARD_ERRORS_TO_LIMIT = 2
# Of a covariance's largest entry: what a numerical Hessian may be off by.
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class Replicates:
    """Joint replicates of an assessment's tables, each by (year, age, replicate) and in the units of a `Stock`.

    There are always N and F. A table that is the same in all replicates is left out.
    """

    years: range
    ages: range
    tables: Mapping[Role, Array]


class JointDistribution(Protocol):
    """Something to draw N and F from, with their correlations."""

    @property
    def years(self) -> range:
        """The years that can be drawn."""

    @property
    def ages(self) -> range:
        """The ages of every replicate."""

    def draw(self, year: int, generator: np.random.Generator, count: int) -> Replicates:
        """`count` replicates of `year`, and of those other years that are known jointly with it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class StoredReplicates:
    """Replicates of the whole history that were made elsewhere, such as the iterations of an FLStock."""

    stored: Replicates

    @property
    def years(self) -> range:
        """The years that can be drawn."""
        return self.stored.years

    @property
    def ages(self) -> range:
        """The ages of every replicate."""
        return self.stored.ages

    @property
    def count(self) -> int:
        """The number of replicates."""
        return int(self.stored.tables[Role.N].shape[-1])

    def places(self, generator: np.random.Generator, count: int) -> Indices:
        """Which replicates a draw takes. Each is taken once before any is taken again."""
        return np.resize(generator.permutation(self.count), count)

    def draw(self, year: int, generator: np.random.Generator, count: int) -> Replicates:
        """All years of `count` replicates."""
        chosen = self.places(generator, count)
        tables = {role: values[..., chosen] for role, values in self.stored.tables.items()}
        return Replicates(years=self.years, ages=self.stored.ages, tables=tables)


@dataclass(frozen=True, eq=False, kw_only=True)
class LogNormalStates:
    """In each year by itself, ln N at age and the ln F states are jointly normal.

    Attributes
    ----------
    f_states
        For each age, the number of its F state, or -1 if it is not fished.
    mean, covariance
        By (year, state) and (year, state, state): ln N (thousands) at each age, then each ln F state.
    """

    years: range
    ages: range
    f_states: tuple[int, ...]
    mean: Array
    covariance: Array

    def draw(self, year: int, generator: np.random.Generator, count: int) -> Replicates:
        """`count` replicates of that year alone."""
        row = self.years.index(year)
        states = np.exp(self.mean[row][:, None] + normal_errors(self.covariance[row], generator, count))
        n, f = states[: len(self.ages)], by_age(states[len(self.ages) :], self.f_states)
        return Replicates(years=range(year, year + 1), ages=self.ages, tables={Role.N: n[None], Role.F: f[None]})


@dataclass(frozen=True, eq=False, kw_only=True)
class ProcessError:
    """The yearly noise of a state-space model.

    Attributes
    ----------
    n_sd
        By age: the s.d. of ln N about the survivors of the year before. At the first age, that of recruitment.
    f_covariance
        By (age, age): the covariance of the yearly steps of ln F. Ages that share a state are wholly correlated.
    """

    n_sd: Array
    f_covariance: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class LatentTable:
    """Weights or maturity that the assessment estimates, in its last years and in coming ones.

    Attributes
    ----------
    mean
        By (year, age): the log of a weight in kg, or the logit of maturity.
    covariance
        Of all those cells, year after year.
    """

    years: range
    mean: Array
    covariance: Array

    def from_year(self, year: int) -> "LatentTable":
        """Without the years before `year`, which a forecast from then on never draws. The last year always stays."""
        skipped = min(max(year - self.years.start, 0), len(self.years) - 1)
        cells = slice(skipped * self.mean.shape[1], None)
        return LatentTable(
            years=self.years[skipped:], mean=self.mean[skipped:], covariance=self.covariance[cells, cells]
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Interval:
    """A yearly series' `low` and `high` limits of about 95%, in its own unit, and the s.e. of its log.

    Those of the catch lie about the model's estimate, which is not the reported catch.
    """

    years: range
    low: Array
    high: Array
    log_se: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Uncertainty:
    """All that is known of an assessment's errors.

    Attributes
    ----------
    estimates
        The joint distribution of N and F.
    intervals
        By the keys of `History.series`: recruitment, ssb, tsb, f, catch. Any may be absent.
    process
        None unless the assessment is a state-space model.
    latent_tables
        Those of stock weights, catch weights and maturity that are estimated rather than given.
    is_lower_bound
        Known sources of error are left out, as in XSA and ICA. Such errors never replace a larger sigma of Bpa or Fpa.
    """

    estimates: JointDistribution
    intervals: Mapping[str, Interval] = field(default_factory=dict)
    process: ProcessError | None = None
    latent_tables: Mapping[Role, LatentTable] = field(default_factory=dict)
    is_lower_bound: bool = False


def by_age(states: Array, f_states: tuple[int, ...]) -> Array:
    """Values by (F state, ...) as values by (age, ...), with 0 at the ages that have no state."""
    values = states[list(f_states)]
    values[np.array(f_states) < 0] = 0
    return values


def is_covariance(matrix: Array) -> bool:
    """Whether a square matrix is symmetric and gives no direction a negative variance, rounding apart."""
    if not np.all(np.abs(matrix) <= limits.LARGEST_VALUE):
        return False
    rounding = _ROUNDING * np.abs(matrix).max()
    return bool(np.abs(matrix - matrix.T).max() <= rounding and np.linalg.eigvalsh(matrix)[0] >= -rounding)


def symmetric_root(covariance: Array) -> Array:
    """The symmetric square root of a covariance, which may be singular.

    It is unique, so draws do not depend on how a library orders or signs the axes.
    """
    variances, axes = np.linalg.eigh(covariance)
    root: Array = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    return root


def normal_errors(covariance: Array, generator: np.random.Generator, count: int) -> Array:
    """Jointly normal errors with a mean of 0, by (variable, draw)."""
    errors: Array = symmetric_root(covariance) @ generator.standard_normal((len(covariance), count))
    return errors


def has_fixed_estimates(uncertainty: Uncertainty) -> bool:
    """Whether all replicates share their N and F, as in a stock with iterations only of its weights or M."""
    estimates = uncertainty.estimates
    if not isinstance(estimates, StoredReplicates):
        return False
    tables = estimates.stored.tables
    return not any((np.abs(np.diff(tables[role], axis=-1)) > 0).any() for role in (Role.N, Role.F))
