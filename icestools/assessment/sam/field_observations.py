"""How weights and maturity are observed about their fields: minus the log density of each cell, with derivatives.

All arrays are by (year, age). A cell without an observation is NaN, and adds nothing.
"""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array

# Observed maturity is moved this share of the way to 0.5, since the beta distribution has no density at 0 and 1.
_SQUASH = 1e-6
LARGEST_CONCENTRATION = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class Misfit:
    """Minus the log density of each observation.

    Attributes
    ----------
    by_field
        By (order, year, age): its value and its first three derivatives by the field.
    by_spread
        Likewise, the derivatives of the first three of those by the parameter that sets the observations' spread.
    """

    by_field: Array
    by_spread: Array


def inverse_logit(field: Array) -> Array:
    """1 / (1 + exp(-x)), without overflow."""
    return np.exp(-np.logaddexp(0, -field))


def beta_concentration(parameter: float) -> float:
    """The k of `maturity_misfit`, from SAM's logSdMO: 1000 / (1 + exp(-logSdMO))."""
    return LARGEST_CONCENTRATION * float(inverse_logit(np.array(parameter)))


def weight_misfit(field: Array, weights: Array, log_sd: Array) -> Misfit:
    """ln weight is normal about the field, with `log_sd` by age. A weight (kg) of 0 is missing."""
    observed = weights > 0
    error = field - np.log(np.where(observed, weights, 1.0))
    curvature = np.broadcast_to(np.exp(-2 * log_sd), field.shape)
    slope = curvature * error
    value = slope * error / 2 + log_sd + np.log(2 * np.pi) / 2
    return Misfit(
        by_field=np.where(observed, [value, slope, curvature, np.zeros_like(field)], 0.0),
        by_spread=np.where(observed, [1 - slope * error, -2 * slope, -2 * curvature], 0.0),
    )


def maturity_misfit(field: Array, maturity: Array, concentration: float) -> Misfit:
    """Maturity is Beta(m k, (1 - m) k), with m the inverse logit of the field and k the `concentration`.

    The parameter of the spread is that of `beta_concentration`.
    """
    from scipy.special import betaln, digamma, zeta

    share = 0.5 + (1 - _SQUASH) * (maturity - 0.5)
    log_mature, log_immature = np.log(share), np.log1p(-share)
    mature, immature = inverse_logit(field), inverse_logit(-field)
    alpha, beta = concentration * mature, concentration * immature
    value = betaln(alpha, beta) - (alpha - 1) * log_mature - (beta - 1) * log_immature

    # Each of these is a pair: for alpha, and for beta.
    both = np.array([alpha, beta])
    score, trigamma, tetragamma = digamma(both) - [log_mature, log_immature], zeta(2, both), -2 * zeta(3, both)
    # The derivatives of the value by alpha at a fixed k, and those of alpha by the field.
    first, second, third = score[0] - score[1], trigamma[0] + trigamma[1], tetragamma[0] - tetragamma[1]
    alpha_1 = alpha * immature
    alpha_2, alpha_3 = alpha_1 * (immature - mature), alpha_1 * (1 - 6 * mature * immature)
    slope = first * alpha_1
    curvature = second * alpha_1**2 + first * alpha_2
    curvature_slope = third * alpha_1**3 + 3 * second * alpha_1 * alpha_2 + first * alpha_3

    first_by_log_k = alpha * trigamma[0] - beta * trigamma[1]
    second_by_log_k = alpha * tetragamma[0] + beta * tetragamma[1]
    by_log_k = [
        alpha * score[0] + beta * score[1] - concentration * digamma(concentration),
        first_by_log_k * alpha_1 + slope,
        (second_by_log_k + 2 * second) * alpha_1**2 + (first_by_log_k + first) * alpha_2,
    ]
    missing = np.isnan(maturity)
    return Misfit(
        by_field=np.where(missing, 0.0, [value, slope, curvature, curvature_slope]),
        by_spread=np.where(missing, 0.0, by_log_k) * (1 - concentration / LARGEST_CONCENTRATION),
    )
