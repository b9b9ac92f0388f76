"""Weights and maturity as Gaussian Markov random fields over years and ages.

The field is the log of a weight, or the logit of maturity. Its cells are ordered by year, and within a year by age.
"""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import InputError

# SAM carries each field this many years past its table, for forecasts.
YEARS_AHEAD = 10
# Observed maturity is moved this share of the way to 0.5, since the beta distribution has no density at 0 and 1.
_SQUASH = 1e-6
_LARGEST_CONCENTRATION = 1000
_NEWTON_STEPS = 200
_AT_REST = 1e-9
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


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldPosterior:
    """The `mode` by (year, age), and the `covariance` of its cells: the inverse of the Hessian there."""

    mode: Array
    covariance: Array


def precision(prior: FieldPrior, year_count: int) -> Array:
    """The prior's precision by (cell, cell): (I + phi1 G1 + phi2 G2 + phi3 G3) / tau^2.

    Each G is the Laplacian of one kind of link: the count of neighbours on the diagonal, and -1 between neighbours.
    """
    cells = np.arange(year_count * len(prior.mean)).reshape(year_count, -1)
    matrix = np.eye(cells.size)
    for strength, earlier_cells, later_cells in (
        (prior.along_age, cells[:-1], cells[1:]),
        (prior.along_cohort, cells[:-1, :-1], cells[1:, 1:]),
        (prior.along_last_age, cells[:-1, -1], cells[1:, -1]),
    ):
        earlier, later = earlier_cells.ravel(), later_cells.ravel()
        matrix[earlier, earlier] += strength
        matrix[later, later] += strength
        matrix[earlier, later] -= strength
        matrix[later, earlier] -= strength
    return matrix / prior.sd**2


def weight_posterior(weights: Array, prior: FieldPrior, observation_sd: Array) -> FieldPosterior:
    """The field of ln weight, for the years of `weights` and `YEARS_AHEAD` more.

    `weights` are in kg by (year, age), and NaN or 0 where missing. Their logs are normal about the field, with
    `observation_sd` by age. So the posterior is exactly normal: with Q the prior's precision and W that of the
    observations, its covariance is C = (Q + W)^-1, and its mode is mean + C W (ln weights - mean).
    """
    observed = np.log(_with_years_ahead(np.where(weights > 0, weights, np.nan)))
    information = np.where(np.isnan(observed), 0.0, observation_sd**-2.0).ravel()
    covariance = _inverse(precision(prior, len(observed)) + np.diag(information))
    shift = covariance @ (information * np.nan_to_num(observed - prior.mean).ravel())
    return FieldPosterior(mode=prior.mean + shift.reshape(observed.shape), covariance=covariance)


def beta_concentration(parameter: float) -> float:
    """The k of `maturity_posterior`, from SAM's logSdMO: 1000 / (1 + exp(-logSdMO))."""
    return _LARGEST_CONCENTRATION * float(inverse_logit(np.array(parameter)))


def maturity_posterior(maturity: Array, prior: FieldPrior, concentration: float) -> FieldPosterior:
    """Laplace's approximation to the field of logit maturity, for the years of `maturity` and `YEARS_AHEAD` more.

    `maturity` is by (year, age), and NaN where missing. With m the inverse logit of the field and k the
    `concentration`, an observation is Beta(m k, (1 - m) k). The mode is found by Newton's method.
    """
    table = _with_years_ahead(0.5 + (1 - _SQUASH) * (maturity - 0.5))
    observed = table.ravel()
    prior_precision, mean = precision(prior, len(table)), np.tile(prior.mean, len(table))
    field = mean
    for _ in range(_NEWTON_STEPS):
        slope, curvature = _beta_derivatives(field, observed, concentration)
        gradient = prior_precision @ (field - mean) + slope
        # Far from the mode the curvature can be negative, which would send the step uphill.
        step = np.linalg.solve(prior_precision + np.diag(np.maximum(curvature, 0)), gradient)
        longest = np.abs(step).max()
        if longest < _AT_REST:
            covariance = _inverse(prior_precision + np.diag(curvature))
            return FieldPosterior(mode=field.reshape(table.shape), covariance=covariance)
        if not np.isfinite(longest):
            break
        field = field - step * min(1, _LONGEST_STEP / longest)
    raise InputError("The model of maturity has no best fit at its parameters.\nFit it again, or set matureModel to 0.")


def inverse_logit(field: Array) -> Array:
    """1 / (1 + exp(-x)), without overflow."""
    return np.exp(-np.logaddexp(0, -field))


def _beta_derivatives(field: Array, observed: Array, concentration: float) -> tuple[Array, Array]:
    """The first two derivatives by the field of minus the log density of each observation; 0 where there is none."""
    from scipy.special import digamma, polygamma

    mature, immature = inverse_logit(field), inverse_logit(-field)
    alpha, beta = concentration * mature, concentration * immature
    by_alpha = digamma(alpha) - digamma(beta) - np.log(observed / (1 - observed))
    alpha_slope = concentration * mature * immature
    slope = by_alpha * alpha_slope
    curvature = (polygamma(1, alpha) + polygamma(1, beta)) * alpha_slope**2 + slope * (immature - mature)
    missing = np.isnan(observed)
    return np.where(missing, 0.0, slope), np.where(missing, 0.0, curvature)


def _with_years_ahead(table: Array) -> Array:
    return np.vstack([table, np.full((YEARS_AHEAD, table.shape[1]), np.nan)])


def _inverse(hessian: Array) -> Array:
    """Exactly symmetric, as a covariance is."""
    inverse = np.linalg.inv(hessian)
    return (inverse + inverse.T) / 2
