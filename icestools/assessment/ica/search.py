"""ICA's search: least squares with the early years held, and the VPA of those years, by turns."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from icestools.assessment.ica.curve import log_b_limits, rough_curve
from icestools.assessment.ica.objective import Objective, slopes
from icestools.assessment.ica.options import IndexModel
from icestools.core.arrays import Array, Mask, ratio

MOST_ROUNDS = 500
# The search is at rest when a round changes no ln f, ln selection, ln N or weight by more than this.
_AT_REST = 1e-7
# Weights are renewed only from a fit that has come this near to rest.
_NEARLY_AT_REST = 1e-3
# Least squares stop when SSQ falls by a smaller share than the square of the last round's change, within these
# limits: a fit that the next VPA will move anyway need not be exact.
_FINEST_TOLERANCE, _ROUGHEST_TOLERANCE = 1e-14, 1e-4
_MOST_TRIALS = 200
# An F or a selection of 2e-9 or 5e8.
_RUNAWAY_LOG_F = 20
# Given to the residual of a trial that overflows, so that the step is refused.
_WORST_RESIDUAL = 1e6


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """Where the search ended. The `objective` has the last weights, and the VPA of the `parameters`.

    `is_free` is false for the catchability of a series without weight, and for a b that is `at_limit`. `ran_away`
    marks the f and selections that ended the search by running to 0 or infinity.
    """

    objective: Objective
    parameters: Array
    is_free: Mask
    at_limit: bool
    ran_away: Mask
    rounds: int
    settled: bool
    feedback: float


def search(objective: Objective, parameters: Array) -> Solution:
    """Find the parameters that minimise SSQ while the early years are held at the VPA of those same parameters.

    That is not the minimum of SSQ: an early index informs its catchability, but does not pull on the last years
    through the VPA. Inverse-variance weights are renewed along the way, until they too are at rest.
    """
    is_free = np.ones(len(parameters), dtype=bool)
    for series, place in zip(objective.model.series, objective.model.catchability_places, strict=True):
        is_free[place] = series.weight > 0
    separable = objective.model.separable
    of_stock, of_f = slice(separable.parameter_count), slice(separable.places.selection.stop)

    ran_away = np.zeros_like(is_free)
    rounds, settled, at_limit, needs_curve = 0, False, False, objective.model.has_curve
    tolerance, steps = _ROUGHEST_TOLERANCE, []
    while not settled and rounds < MOST_ROUNDS:
        rounds += 1
        if needs_curve:
            # From a limit, least squares cannot find its way back to a b that has become the better one.
            curve, at_limit = rough_curve(*_pairs(objective, parameters))
            parameters, is_free[-1] = np.append(parameters[:-2], curve), not at_limit
        fitted, is_minimum = _least_squares(objective, parameters, is_free, tolerance)
        steps.append((fitted - parameters)[of_stock])
        change = np.abs(steps[-1]).max()
        ran_away[of_f] = np.abs(fitted[of_f]) > _RUNAWAY_LOG_F
        if ran_away.any():
            break
        parameters = fitted
        objective = replace(objective, model=objective.model.with_vpa(parameters))
        if objective.model.has_curve:
            lowest, highest = log_b_limits(_pairs(objective, parameters)[0])
            needs_curve = at_limit or not lowest < parameters[-1] < highest
        if objective.model.options.reweight and change < _NEARLY_AT_REST:
            before, objective = objective, objective.reweighted(parameters)
            change = max(change, np.abs(objective.weights - before.weights).max())
        settled = is_minimum and bool(change < _AT_REST)
        tolerance = float(np.clip(change**2, _FINEST_TOLERANCE, _ROUGHEST_TOLERANCE))
    return Solution(
        objective=objective,
        parameters=_with_unweighted_series(objective, parameters),
        is_free=is_free,
        at_limit=at_limit,
        ran_away=ran_away,
        rounds=rounds,
        settled=settled,
        feedback=_feedback(steps),
    )


def _feedback(steps: list[Array]) -> float:
    """The share of a round's step that comes back in the next, once they are small and before any re-weighting."""
    for before, after in pairwise(steps):
        if np.abs(after).max() < _NEARLY_AT_REST:
            return float(ratio(after @ before, before @ before, 0.0))
    return 0.0


def _pairs(objective: Objective, parameters: Array) -> tuple[Array, Array]:
    model = objective.model
    ssb, recruits = model.pairs(model.abundance_at(parameters))
    return ssb[objective.has_pair], recruits[objective.has_pair]


def _least_squares(objective: Objective, parameters: Array, is_free: Mask, tolerance: float) -> tuple[Array, bool]:
    """The parameters that Levenberg-Marquardt finds, and whether it came to an end."""
    from scipy.optimize import least_squares

    def residuals(changes: Array) -> Array:
        trials = np.repeat(parameters[:, None], changes.shape[1], axis=1)
        trials[is_free] += changes
        values = objective.weighted_residuals(trials)
        return np.where(np.isfinite(values), values, _WORST_RESIDUAL)

    def at_one(change: Array) -> Array:
        return residuals(change[:, None])[:, 0]

    def jacobian(change: Array) -> Array:
        return slopes(residuals, change)

    # It searches for the change of the parameters, so that its steps do not depend on the units of the data.
    with np.errstate(all="ignore"):
        found = least_squares(
            at_one,
            np.zeros(is_free.sum()),
            jac=jacobian,
            method="lm",
            x_scale=1.0,
            ftol=tolerance,
            xtol=_FINEST_TOLERANCE,
            max_nfev=_MOST_TRIALS,
        )
    fitted = parameters.copy()
    fitted[is_free] += found.x
    return fitted, bool(found.success)


def _with_unweighted_series(objective: Objective, parameters: Array) -> Array:
    """A series without weight is not in SSQ. Its catchability is fitted to the finished stock, for its residuals."""
    model, parameters = objective.model, parameters.copy()
    seen = model.abundance_at(parameters).seen
    for row, (series, place) in enumerate(zip(model.series, model.catchability_places, strict=True)):
        if series.weight == 0:
            years = objective.has_index[row]
            log_x, log_u = np.log(seen[row, years]), np.log(series.values[years])
            is_power = series.model is IndexModel.POWER
            parameters[place] = np.polyfit(log_x, log_u, 1) if is_power else np.mean(log_u - log_x)
    return parameters
