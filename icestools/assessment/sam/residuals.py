"""One-step-ahead residuals (Thygesen and others 2017, Environmental and Ecological Statistics 24: 317-339)."""

from collections.abc import Iterator, Sequence

import numpy as np

from icestools.assessment.sam.linear import linearised
from icestools.assessment.sam.result import LinearYear, SamFit
from icestools.core.arrays import Array

# As in SAM, the first year's states have a normal prior with a mean of 0 and this s.d.
_FIRST_STATES_SD = 10.0


def one_step_residuals(fit: SamFit) -> tuple[Array, ...]:
    """For each fleet, like its `values`: how far each log observation lies from its prediction, in s.d.

    Observations are ordered by year, fleet and age, and each is predicted from all before it, at the fitted
    parameters. If the model is right, the residuals are independent and N(0, 1). Those of the first two years tell
    nothing, since little is known of the states by then. A missing observation has NaN.
    """
    years = linearised(fit)
    fleets = fit.data.fleets
    tables = tuple(np.full(fleet.values.shape, np.nan) for fleet in fleets)
    for year, linear, residuals in zip(fit.data.years, years, filtered_residuals(years, fit.states), strict=True):
        for (fleet, column), residual in zip(linear.cells, residuals, strict=True):
            tables[fleet][year - fleets[fleet].years.start, column] = residual
    return tables


def filtered_residuals(years: Sequence[LinearYear], states: Array) -> Iterator[Array]:
    """Each year's residuals, by a Kalman filter on the model as linearised at `states`.

    With v a year's innovations and L the lower Cholesky factor of their covariance, the residuals are L^-1 v. Being
    triangular, L conditions each observation on those before it in the year.
    """
    from scipy.linalg import solve_triangular

    # The filter follows the distance of the states from their fitted values.
    offset, covariance = -states[0], _FIRST_STATES_SD**2 * np.eye(states.shape[1])
    for year, fitted in zip(years, states, strict=True):
        if (step := year.transition) is not None:
            offset = step.mean + step.jacobian @ offset - fitted
            covariance = step.jacobian @ covariance @ step.jacobian.T + step.covariance
        if not year.cells:
            yield np.empty(0)
            continue
        seen = year.observation
        with_states = seen.jacobian @ covariance
        factor = np.linalg.cholesky(with_states @ seen.jacobian.T + seen.covariance)
        residuals = solve_triangular(factor, year.observed - seen.mean - seen.jacobian @ offset, lower=True)
        gain = solve_triangular(factor, with_states, lower=True).T
        offset, covariance = offset + gain @ residuals, covariance - gain @ gain.T
        yield residuals
