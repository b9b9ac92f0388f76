"""One part of the joint objective: a process or a fleet, as normal errors about predictions.

A part's window in a year is that year's states. For a process, the next year's follow.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.correlations import Correlation
from icestools.assessment.sam.density import Density, ExpectedDensity, Precision, Presence
from icestools.assessment.sam.parameters import sum_by_place, values_at
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.predictions import Prediction, times, weighted_sum
from icestools.assessment.sam.spread import LogSd, Spread
from icestools.core.arrays import Array, Indices


class Coefficients(NamedTuple):
    """What theta sets in a part, whatever the states. `log_sd` is None under the variance link."""

    theta: Array
    offset: Array
    power: Array
    log_sd: LogSd | None
    precision: Precision


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    """The prediction is h = sign offset + power x, where x comes from `predict`. Tables are by (year, column).

    Attributes
    ----------
    rows
        The model's years from whose states it predicts.
    columns
        What it predicts: next year's states for a process, and columns of the values for a fleet.
    observed
        A fleet's log values, NaN where missing. None for a process.
    offset, log_power
        The places of those parameters.
    """

    rows: slice
    columns: Indices
    predict: Callable[[Population], Prediction]
    observed: Array | None
    offset: Indices
    offset_sign: int = 1
    log_power: Indices
    spread: Spread
    correlation: Correlation

    @cached_property
    def presence(self) -> Presence:
        """The cells that are not missing."""
        return Presence(np.full(self.offset.shape, True) if self.observed is None else ~np.isnan(self.observed))

    def correlation_matrix(self, theta: Array) -> Array:
        """R, by (column, column)."""
        return self.correlation.matrix(values_at(theta, self.correlation.places))

    def coefficients(self, theta: Array) -> Coefficients:
        """Raises LinAlgError if the correlation is impossible."""
        return Coefficients(
            theta=theta,
            offset=self.offset_sign * values_at(theta, self.offset),
            power=np.exp(values_at(theta, self.log_power)),
            log_sd=None if self.spread.has_link else self.spread.log_sd(theta, np.zeros(self.offset.shape)),
            precision=self.presence.precision(self.correlation_matrix(theta)),
        )

    def data_counts(self, count: int) -> Array:
        """For each of the `count` parameters, about how many of this part's errors depend on it."""
        present, spread = self.presence.cells.astype(float), self.spread
        informed = np.where(self.correlation.informed(self.presence.together), float(len(present)), 0.0)
        counts = sum_by_place(informed, self.correlation.places, count)
        for places in (self.offset, self.log_power, spread.log_sigma, spread.log_extra, spread.link):
            counts += sum_by_place(present, places, count)
        return counts


class PartValue:
    """A part at given parameters and states, with its derivatives by the states of each year's window."""

    def __init__(self, part: Part, coefficients: Coefficients, population: Population, states: Array) -> None:
        self.part, self._theta, self._power = part, coefficients.theta, coefficients.power
        self._x = part.predict(population.during(part.rows))
        self._own = slice(states.shape[1])
        self.predicted: Array = coefficients.offset + self._power * self._x.value
        self.jacobian: Array = self._power[..., None] * self._x.jacobian
        if part.observed is None:
            errors = self.predicted - states[1:, part.columns]
            by_next_year = np.zeros(self.jacobian.shape)
            by_next_year[:, np.arange(len(part.columns)), part.columns] = -1
            self._window_jacobian = np.concatenate([self.jacobian, by_next_year], axis=2)
        else:
            errors = np.where(part.presence.cells, self.predicted - part.observed, 0.0)
            self._window_jacobian = self.jacobian
        log_sd = coefficients.log_sd or part.spread.log_sd(self._theta, self.predicted)
        self.density = Density(errors, log_sd, coefficients.precision, part.presence.cells)

    @property
    def window(self) -> slice:
        """Its states among those of a year and the next."""
        return slice(self._window_jacobian.shape[2])

    @property
    def sd(self) -> Array:
        """Of the errors, by (year, column)."""
        return np.exp(self.density.log_sd.value)

    @property
    def correlation(self) -> Array:
        """Of the errors, by (column, column)."""
        return self.part.correlation_matrix(self._theta)

    def covariance(self) -> Array:
        """Of the errors, by (year, column, column)."""
        sd = self.sd
        covariance: Array = sd[:, :, None] * self.correlation * sd[:, None, :]
        return covariance

    def gradient(self) -> Array:
        """By (year, state of the window)."""
        return weighted_sum(self.density.slope, self._window_jacobian)

    def hessian(self) -> Array:
        """By (year, state, state) of the window. It is exact: the predictions' own curvature is in it."""
        hessian: Array = self._window_jacobian.mT @ self.density.curvature @ self._window_jacobian
        self._x.add_curvature(self._power * self.density.slope, to=hessian[:, self._own, self._own])
        return hessian

    def expected_by_states(self, covariance: Array) -> Array:
        """The gradient by the states of value + tr(covariance hessian) / 2, without the ln s of missing cells."""
        own_covariance = covariance[:, self._own, self._own]
        with_states = self._window_jacobian @ covariance
        expected = ExpectedDensity(self.density, self._bias(covariance), with_states @ self._window_jacobian.mT)
        gradient = weighted_sum(expected.by_prediction, self._window_jacobian)
        directions = self._power[..., None] * (self.density.curvature @ with_states[:, :, self._own])
        gradient[:, self._own] += self._x.curvature_along(directions)
        gradient[:, self._own] += self._x.trace_slope(own_covariance, self._power * self.density.slope / 2)
        return gradient

    def expected_by_parameters(self, covariance: Array, state_shift: Array) -> Array:
        """The gradient by theta of the same, plus state_shift' gradient."""
        part, theta, density = self.part, self._theta, self.density
        shift = self._bias(covariance) + times(self._window_jacobian, state_shift)
        predicted_covariance = self._window_jacobian @ covariance @ self._window_jacobian.mT
        expected = ExpectedDensity(density, shift, predicted_covariance)
        # A power multiplies the prediction, and with it the shift and the covariance.
        by_log_power = expected.by_prediction * self._power * self._x.value
        by_log_power += density.slope * shift + (predicted_covariance * density.curvature).sum(axis=2)

        gradient = part.spread.gradient(theta, self.predicted, expected.by_log_sd)
        gradient += sum_by_place(part.offset_sign * expected.by_prediction, part.offset, len(theta))
        gradient += sum_by_place(by_log_power, part.log_power, len(theta))
        if len(places := part.correlation.places):
            slopes = part.correlation.slopes(values_at(theta, places), expected.by_correlation())
            gradient += sum_by_place(slopes, places, len(theta))
        return gradient

    def _bias(self, covariance: Array) -> Array:
        """How far the predictions' curvature moves their mean, when the states have this covariance."""
        return self._power * self._x.trace(covariance[:, self._own, self._own]) / 2
