"""Weights and maturity as Gaussian Markov random fields over years and ages.

The field is the log of a weight, or the logit of maturity. Its cells are ordered by year, and within a year by age.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from icestools.assessment.sam.blocks import Factor, sum_of_windows, windows_of
from icestools.assessment.sam.field_observations import Misfit, maturity_misfit
from icestools.core.arrays import Array
from icestools.errors import InputError

# SAM carries each field this many years past its table, for forecasts.
YEARS_AHEAD = 10
_NEWTON_STEPS = 200
# Newton's method doubles the digits with each step, so one as short as this leaves no error that matters.
_AT_REST = 1e-7
# On the logit scale. The curvature of the beta density changes too much for longer steps.
_LONGEST_STEP = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldPrior:
    """The field before any observation.

    Attributes
    ----------
    mean
        By age.
    sd
        tau, the s.d. that a cell would have without its links.
    along_age, along_cohort, along_last_age
        phi 1 to 3: the strength of the link between consecutive years at one age, in one cohort, and once more at
        the last age.
    """

    mean: Array
    sd: float
    along_age: float
    along_cohort: float
    along_last_age: float = 0.0

    @property
    def strengths(self) -> tuple[float, float, float]:
        """phi 1 to 3."""
        return self.along_age, self.along_cohort, self.along_last_age


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldPosterior:
    """The `mode` by (year, age), and the `covariance` of its cells: the inverse of the Hessian there."""

    mode: Array
    covariance: Array


def laplacians(age_count: int) -> Array:
    """G1 to G3 over the ages of one year and the next: the neighbours counted on the diagonal, and -1 between them."""
    earlier, later = np.split(np.eye(2 * age_count), 2)
    changes = (later - earlier, later[1:] - earlier[:-1], later[-1:] - earlier[-1:])
    return np.array([change.T @ change for change in changes])


def precision_windows(prior: FieldPrior, year_count: int) -> Array:
    """The prior's precision, (I + phi1 G1 + phi2 G2 + phi3 G3) / tau^2, as windows of two years that add up to it."""
    age_count = len(prior.mean)
    windows = np.zeros((year_count, 2 * age_count, 2 * age_count))
    windows[:-1] = np.tensordot(prior.strengths, laplacians(age_count), axes=1)
    return plus_diagonal(windows, np.ones((year_count, age_count))) / prior.sd**2


def precision(prior: FieldPrior, year_count: int) -> Array:
    """The prior's precision by (cell, cell)."""
    age_count = len(prior.mean)
    matrix = np.zeros(((year_count + 1) * age_count,) * 2)
    for year, window in enumerate(precision_windows(prior, year_count)):
        cells = slice(year * age_count, (year + 2) * age_count)
        matrix[cells, cells] += window
    return matrix[:-age_count, :-age_count]


def plus_diagonal(windows: Array, diagonal: Array) -> Array:
    """A matrix in windows, with values by (year, age) added to its diagonal."""
    total, ages = windows.copy(), np.arange(diagonal.shape[1])
    total[:, ages, ages] += diagonal
    return total


def times_field(windows: Array, field: Array) -> Array:
    """A matrix in windows, times values by (year, age)."""
    return sum_of_windows(np.einsum("yab,yb->ya", windows, windows_of(field)))


def find_mode(prior: FieldPrior, misfit: Callable[[Array], Misfit], start: Array) -> Array:
    """The most likely field by (year, age), by Newton's method from `start`. Raises LinAlgError if there is none."""
    windows, field = precision_windows(prior, len(start)), start
    for _ in range(_NEWTON_STEPS):
        _, slope, curvature, _ = misfit(field).by_field
        try:
            factor = Factor(plus_diagonal(windows, curvature))
        except np.linalg.LinAlgError:
            # Far from the mode the curvature can be negative, which would send the step uphill.
            factor = Factor(plus_diagonal(windows, np.maximum(curvature, 0)))
        step = factor.solve(times_field(windows, field - prior.mean) + slope)
        longest = np.abs(step).max()
        if not np.isfinite(longest):
            break
        field = field - step / max(1, longest / _LONGEST_STEP)
        if longest < _AT_REST:
            return field
    raise np.linalg.LinAlgError("The field has no mode.")


def weight_posterior(weights: Array, prior: FieldPrior, observation_sd: Array) -> FieldPosterior:
    """The field of ln weight, for the years of `weights` and `YEARS_AHEAD` more.

    `weights` are in kg by (year, age), and NaN or 0 where missing. Their logs are normal about the field, with
    `observation_sd` by age. So the posterior is exactly normal: with Q the prior's precision and W that of the
    observations, its covariance is C = (Q + W)^-1, and its mode is mean + C W (ln weights - mean).
    """
    observed = np.log(with_years_ahead(np.where(weights > 0, weights, np.nan)))
    information = np.where(np.isnan(observed), 0.0, observation_sd**-2.0).ravel()
    covariance = symmetric_inverse(precision(prior, len(observed)) + np.diag(information))
    shift = covariance @ (information * np.nan_to_num(observed - prior.mean).ravel())
    return FieldPosterior(mode=prior.mean + shift.reshape(observed.shape), covariance=covariance)


def maturity_posterior(maturity: Array, prior: FieldPrior, concentration: float) -> FieldPosterior:
    """Laplace's approximation to the field of logit maturity, for the years of `maturity` and `YEARS_AHEAD` more.

    `maturity` is by (year, age), and NaN where missing. With m the inverse logit of the field and k the
    `concentration`, an observation is Beta(m k, (1 - m) k). The mode is found by Newton's method.
    """
    table = with_years_ahead(maturity)
    misfit = partial(maturity_misfit, maturity=table, concentration=concentration)
    try:
        mode = find_mode(prior, misfit, start=np.tile(prior.mean, (len(table), 1)))
    except np.linalg.LinAlgError:
        raise InputError(
            "The model of maturity has no best fit at its parameters.\nFit it again, or set matureModel to 0."
        ) from None
    _, _, curvature, _ = misfit(mode).by_field
    return FieldPosterior(
        mode=mode, covariance=symmetric_inverse(precision(prior, len(table)) + np.diag(curvature.ravel()))
    )


def with_years_ahead(table: Array) -> Array:
    """A table by (year, age), and `YEARS_AHEAD` more years of NaN."""
    return np.vstack([table, np.full((YEARS_AHEAD, table.shape[1]), np.nan)])


def symmetric_inverse(hessian: Array) -> Array:
    """The inverse, made exactly symmetric, as a covariance is."""
    inverse = np.linalg.inv(hessian)
    return (inverse + inverse.T) / 2
