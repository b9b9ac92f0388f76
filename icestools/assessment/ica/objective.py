"""ICA's weighted sum of squares: its terms, their weights and their derivatives."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from icestools.assessment.ica.model import Model, Terms
from icestools.assessment.ica.start import TooFewDataError
from icestools.core.arrays import Array, Mask, ratio

# Of a central difference in a logarithm: rounding and curvature then both err by about 1e-10.
_STEP = 1e-5
_CURVE_PARAMETERS = 2


def slopes(function: Callable[[Array], Array], parameters: Array) -> Array:
    """The derivatives, by (..., parameter), of a function that takes parameters by (parameter, trial)."""
    steps = _STEP * np.eye(len(parameters))
    above, below = np.split(function(parameters[:, None] + np.hstack([steps, -steps])), 2, axis=-1)
    derivatives: Array = (above - below) / (2 * _STEP)
    return derivatives


@dataclass(frozen=True, eq=False, kw_only=True)
class Objective:
    """SSQ = sum w ln(C / fitted C)^2 + sum lambda ln(U / fitted U)^2 + lambda_R sum ln(R / fitted R)^2.

    Attributes
    ----------
    has_catch, has_index, has_pair
        Which of the `Terms` count: those where the observed and the fitted value are both above 0.
    catch_weights, index_weights, curve_weight
        w by (separable year, true age), lambda by series, and lambda_R.
    """

    model: Model
    has_catch: Mask
    has_index: Mask
    has_pair: Mask
    catch_weights: Array
    index_weights: Array
    curve_weight: float

    @cached_property
    def weights(self) -> Array:
        """Of each term, in the order of the residuals."""
        of_indices = np.repeat(self.index_weights, self.has_index.sum(axis=1))
        return np.concatenate(
            [self.catch_weights[self.has_catch], of_indices, np.full(self.has_pair.sum(), self.curve_weight)]
        )

    def residuals(self, parameters: Array) -> Array:
        """ln(observed / fitted) by (term, trial), without weights."""
        observed, fitted = self.model.compared(parameters)
        parts = zip(self._counted(observed), self._counted(fitted), strict=True)
        residuals: Array = np.log(np.concatenate([top / bottom for top, bottom in parts]))
        return residuals

    def weighted_residuals(self, parameters: Array) -> Array:
        """By (term, trial): the squares of these add up to SSQ."""
        weighted: Array = np.sqrt(self.weights)[:, None] * self.residuals(parameters)
        return weighted

    def reweighted(self, parameters: Array) -> "Objective":
        """With each lambda set to min(max_weight, v_C / v).

        v is the variance of a series or of the curve, and v_C that of the catches: the sum of their squared
        residuals, without weights, over the number of points less that of their parameters.
        """
        counts = np.array([self.has_catch.sum(), *self.has_index.sum(axis=1), self.has_pair.sum()])
        own = [_catch_parameters(self.model), *(len(each.parameters) for each in self.model.series), _CURVE_PARAMETERS]
        squares = np.split(self.residuals(parameters[:, None]) ** 2, np.cumsum(counts)[:-1])
        variances = np.array([part.sum() for part in squares]) / (counts - own)
        weights = np.minimum(ratio(variances[0], variances[1:], np.inf), self.model.options.max_weight)
        curve_weight = float(weights[-1]) if self.model.has_curve else 0.0
        return replace(self, index_weights=weights[:-1], curve_weight=curve_weight)

    def _counted(self, terms: Terms) -> Terms:
        return Terms(terms.catch[self.has_catch], terms.indices[self.has_index], terms.recruits[self.has_pair])


def objective_of(model: Model, parameters: Array) -> Objective:
    """The objective with its given weights. Which cohorts have no fish is the same for any `parameters`."""
    options = model.options
    abundance = model.abundance_at(parameters)
    ssb, recruits = model.pairs(abundance)
    objective = Objective(
        model=model,
        has_catch=model.separable_catch > 0,
        has_index=np.array([each.values > 0 for each in model.series]) & (abundance.seen > 0),
        has_pair=(ssb > 0) & (recruits > 0),
        catch_weights=options.catch_weights(model.separable.years, model.catches.true_ages),
        index_weights=np.array([each.weight for each in model.series], dtype=float),
        curve_weight=1.0 if options.reweight and model.has_curve else options.sr_weight,
    )
    _require_enough_data(objective)
    return objective


def _catch_parameters(model: Model) -> int:
    return int(model.separable.places.oldest_age_n.stop)


def _require_enough_data(objective: Objective) -> None:
    model = objective.model
    if not objective.catch_weights[objective.has_catch].any():
        raise TooFewDataError(
            "age_weights, year_weights and cell_weights: expected a weight above 0 for some catch, found none.\n"
            "The weight of an age holds for the older ages too, so give the next age its own."
        )
    for series, count in zip(model.series, objective.has_index.sum(axis=1), strict=True):
        if count <= len(series.parameters):
            way_out = "Leave it out with fleet_ages or fleets" if series.ages else "Take it out of ssb_indices"
            raise TooFewDataError(
                f"{series.label}: expected at least {len(series.parameters) + 1} values above 0 for the "
                f"{series.model} model, in years in which the assessment has such fish; found {count}.\n{way_out}."
            )
    if model.has_curve and objective.has_pair.sum() <= _CURVE_PARAMETERS:
        raise TooFewDataError(
            f"sr_weight: expected more than {_CURVE_PARAMETERS} pairs of SSB and recruits for the curve, found "
            f"{objective.has_pair.sum()}.\nCheck sr_lag, maturity and the stock weights, or set sr_weight to 0."
        )
    if model.options.reweight and objective.has_catch.sum() <= _catch_parameters(model):
        raise TooFewDataError(
            f"reweight: expected more catches in the separable years than their {_catch_parameters(model)} "
            f"parameters, found {objective.has_catch.sum()}.\nRaise sep_years, or give the weights yourself."
        )
    if len(objective.weights) <= len(model.parameter_names):
        raise TooFewDataError(
            f"Expected more observations than the {len(model.parameter_names)} parameters, found "
            f"{len(objective.weights)}.\nRaise sep_years, or add an index."
        )
