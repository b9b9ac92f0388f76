"""What a working group reads from an XSA: catchabilities, residuals, and the make-up of the survivors."""

import numpy as np

from icestools.assessment.cohorts import year_before
from icestools.assessment.xsa.fit import Fit
from icestools.core.arrays import Array, Indices, ratio


def residuals(fit: Fit) -> Array:
    """By (survey, year, true age); NaN where there is no cell."""
    tuning = fit.tuning
    table = np.full((tuning.shape[0], len(fit.data.years), tuning.shape[1]), np.nan)
    table[tuning.survey, tuning.year, tuning.age] = fit.estimates.residual
    return table


def catchabilities(fit: Fit) -> dict[str, Array]:
    """By (survey, true age); NaN where it does not apply."""
    tuning, estimates, power = fit.tuning, fit.estimates, fit.estimates.power
    is_power = tuning.is_power & (power is not None)
    constant = tuning.used & ~is_power
    found = {"points": np.where(tuning.used, tuning.points, np.nan)}
    found |= {
        "log_q": np.where(constant, estimates.log_q, np.nan),
        "log_q_se": np.where(constant, estimates.q_se, np.nan),
    }
    if power is not None:
        # The slope is 1 / g, and g's relative s.e. follows from r squared.
        slope_se = np.abs(power.slope) * np.sqrt(
            ratio(1 - np.minimum(power.r2, 1), power.r2 * np.maximum(power.weight - 2, 0))
        )
        line = {"slope": power.slope, "intercept": power.intercept, "r2": power.r2, "regression_se": power.se}
        line["t"] = ratio(1 - power.slope, slope_se)
        found |= {name: np.where(is_power, values, np.nan) for name, values in line.items()}
    return {name: values.reshape(tuning.shape) for name, values in found.items()}


def survivor_estimates(fit: Fit) -> dict[str, Array]:
    """By (source, true age in the last year). The sources are the surveys, F shrinkage, population shrinkage,
    and all together.
    """
    surveys, ages = fit.tuning.shape
    sources = [fit.tuning.survey, *(np.full(len(t.cohort), surveys + k) for k, t in enumerate(fit.terms[1:]))]
    cohort, logs, weight, f_sum = (
        np.concatenate([getattr(terms, name) for terms in fit.terms])
        for name in ("cohort", "log_survivors", "weight", "f_sum")
    )
    age = len(fit.survivors) - 1 - cohort
    # Every term counts twice: for its own source, and for all together.
    kept = np.tile(np.flatnonzero((age < ages) & (weight > 0)), 2)
    source = np.concatenate(sources)[kept]
    source[len(kept) // 2 :] = surveys + 2
    group: Indices = source * ages + age[kept]
    logs, weight, f_sum = logs[kept], weight[kept], f_sum[kept]

    def total(values: Array) -> Array:
        return np.bincount(group, values, (surveys + 3) * ages).reshape(-1, ages).astype(float)

    count, weights = total(np.ones_like(weight)), total(weight)
    mean = ratio(total(weight * logs), weights)
    internal = ratio(np.sqrt(total(weight * np.exp(-f_sum))), weights)
    external = np.sqrt(ratio(total(weight * (logs - mean.ravel()[group]) ** 2), np.maximum(count - 1, 0) * weights))
    f = year_before(np.nan_to_num(np.exp(mean)), fit.data.catch[-1, :-1], fit.data.m[-1, :-1], exact=False)[1]
    missing = np.where(count > 0, 1.0, np.nan)
    return {
        "survivors": np.exp(mean),
        "internal_se": internal,
        "external_se": external,
        "variance_ratio": ratio(external, internal),
        "estimates": count * missing,
        "scaled_weight": ratio(weights, weights[-1]) * missing,
        "implied_f": f * missing,
    }
