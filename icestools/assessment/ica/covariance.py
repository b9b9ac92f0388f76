"""The covariance of ICA's parameters, and the intervals of the yearly totals that follow from it."""

import numpy as np

from icestools.assessment.ica.model import Model
from icestools.assessment.ica.objective import slopes
from icestools.assessment.ica.search import Solution
from icestools.core import dynamics
from icestools.core.arrays import Array, Mask, within
from icestools.core.uncertainty import STANDARD_ERRORS_TO_LIMIT, Interval

# The data do not fix a direction in which the residuals change by less than this share of the steepest one.
_FLAT = 1e-7
# A parameter takes part in such a direction if it has more than this share of it.
_PART_OF_DIRECTION = 1e-4
# An interval of a factor of e^100 says nothing, and a wider one would overflow.
_LARGEST_LOG_SE = 50


def covariance_of(solution: Solution, sum_of_squares: float) -> tuple[Array | None, Mask]:
    """The covariance of the parameters, and which are undetermined. If any is, there is no covariance.

    Notes
    -----
    V = SSQ / (observations - parameters) x inverse(J'J), where J holds the derivatives of the weighted residuals
    with the early years held. A parameter that was not free has zeros. The weights, M, terminal_s and the early
    years are taken as known, so V is a lower bound.
    """
    objective, is_free = solution.objective, solution.is_free
    jacobian = slopes(objective.weighted_residuals, solution.parameters)
    _, steepness, directions = np.linalg.svd(jacobian[:, is_free], full_matrices=False)
    is_flat = steepness <= _FLAT * steepness[0]
    is_undetermined = np.zeros_like(is_free)
    is_undetermined[is_free] = (directions[is_flat] ** 2).sum(axis=0) > _PART_OF_DIRECTION
    if is_flat.any():
        return None, is_undetermined
    observations, count = jacobian.shape
    root = directions / steepness[:, None]
    covariance = np.zeros((count, count))
    covariance[np.ix_(is_free, is_free)] = sum_of_squares / (observations - count) * root.T @ root
    return covariance, is_undetermined


def intervals_of(model: Model, parameters: Array, covariance: Array, fbar_ages: range) -> dict[str, Interval]:
    """About 95% intervals of recruitment, SSB, total biomass and Fbar in the separable years.

    The s.e. of a logarithm is sqrt(g'Vg), with g its gradient. The early years get none: V takes them as known,
    and the VPA takes their catches as exact, so any interval would be far too narrow.
    """
    years = model.separable.years
    biology = model.biology.in_years(within(years, model.catches.years))

    def log_totals(trials: Array) -> Array:
        population = model.separable.population(trials)
        n, f = population.n[:-1].swapaxes(0, 1), population.f.swapaxes(0, 1)
        fbar = dynamics.mean_f(f, model.catches.ages, fbar_ages)
        totals = np.array([n[0], biology.ssb(n, f), dynamics.biomass(n, biology.weight), fbar])
        return np.log(np.where(totals > 0, totals, np.nan))

    gradients = slopes(log_totals, parameters)
    log_ses = np.sqrt(np.sum((gradients @ covariance) * gradients, axis=-1))
    factors = np.exp(STANDARD_ERRORS_TO_LIMIT * np.minimum(log_ses, _LARGEST_LOG_SE))
    totals = np.exp(log_totals(parameters[:, None])[..., 0])
    return {
        key: Interval(years=years, low=total / factor, high=total * factor, log_se=log_se)
        for key, total, factor, log_se in zip(("recruitment", "ssb", "tsb", "f"), totals, factors, log_ses, strict=True)
    }
