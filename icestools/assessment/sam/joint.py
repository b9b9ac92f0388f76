"""The joint objective f(u, theta): minus the log density of the states u and the observations.

It is the sum of its parts. The first year's states have no density of their own, which is a flat prior.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from icestools.assessment.sam.blocks import sum_of_windows, windows_of
from icestools.assessment.sam.configuration import Configuration, FCorrelation
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.observations import Fleet
from icestools.assessment.sam.parameters import Kind, Parameters
from icestools.assessment.sam.parts import Coefficients, PartValue
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.transitions import f_part, numbers_part
from icestools.core.arrays import Array, Indices


class Model:
    """The `parameters` and `parts` of a model: the process of N, that of F, and then the fleets."""

    def __init__(self, data: SamData, configuration: Configuration) -> None:
        self.data, self.configuration = data, configuration
        fleets = [Fleet(data, configuration, number) for number in range(len(data.fleets))]
        first_keys = np.cumsum([0] + [fleet.unstructured_count for fleet in fleets]).tolist()
        self.parameters = _parameters(configuration, unstructured_count=first_keys.pop())
        self.processes = [build(configuration, data.years, self.parameters) for build in (numbers_part, f_part)]
        self.fleets = [fleet.part(self.parameters, key) for fleet, key in zip(fleets, first_keys, strict=True)]
        self.parts = self.processes + self.fleets

    def data_counts(self) -> Array:
        """For each parameter, about how many errors depend on it."""
        counts: Array = np.sum([part.data_counts(len(self.parameters)) for part in self.parts], axis=0)
        return counts


class Joint:
    """f at `theta` and the `states` by (year, state). Its `value` includes the ln s.d. of missing cells."""

    def __init__(self, model: Model, theta: Array, states: Array, known: list[Coefficients] | None = None) -> None:
        self.theta, self.states = theta, states
        self._model, self._coefficients = model, known or [part.coefficients(theta) for part in model.parts]
        population = Population(model.data, model.configuration.f_states, states)
        self.parts = [
            PartValue(part, coefficients, population, states)
            for part, coefficients in zip(model.parts, self._coefficients, strict=True)
        ]
        self.processes, self.fleets = self.parts[: len(model.processes)], self.parts[len(model.processes) :]
        self.value = sum(part.density.value for part in self.parts)

    def moved(self, step: Array) -> "Joint":
        """At the same parameters, with a step added to the states."""
        return Joint(self._model, self.theta, self.states + step, self._coefficients)

    @property
    def missing_log_sd(self) -> float:
        """The part of `value` that comes from missing cells."""
        return sum(part.density.missing_log_sd for part in self.parts)

    @cached_property
    def gradient(self) -> Array:
        """By (year, state)."""
        return self._by_state(part.gradient() for part in self.parts)

    def hessian(self) -> Array:
        """As windows that add up to it."""
        years, size = self.states.shape
        windows = np.zeros((years, 2 * size, 2 * size))
        for part in self.parts:
            windows[part.part.rows, part.window, part.window] += part.hessian()
        return windows

    def expected_by_states(self, covariance: Array) -> Array:
        """The gradient by the states of value - missing_log_sd + tr(covariance hessian) / 2, from its windows."""
        return self._by_state(
            part.expected_by_states(covariance[part.part.rows, part.window, part.window]) for part in self.parts
        )

    def expected_by_parameters(self, covariance: Array, shift: Array) -> Array:
        """The gradient by theta of the same, plus shift' gradient."""
        shifts, total = windows_of(shift), np.zeros(len(self.theta))
        for part in self.parts:
            rows, window = part.part.rows, part.window
            total += part.expected_by_parameters(covariance[rows, window, window], shifts[rows, window])
        return total

    def _by_state(self, of_parts: Iterable[Array]) -> Array:
        windows = np.zeros((len(self.states), 2 * self.states.shape[1]))
        for part, values in zip(self.parts, of_parts, strict=True):
            windows[part.part.rows, part.window] += values
        return sum_of_windows(windows)


def _parameters(configuration: Configuration, unstructured_count: int) -> Parameters:
    def keys(rows: Iterable[Indices]) -> list[int]:
        return [key for row in rows for key in row.tolist()]

    fleets, breaks = configuration.fleets, configuration.recruitment_breaks
    return Parameters(
        {
            Kind.LOG_Q: keys(fleet.q_keys for fleet in fleets),
            Kind.LOG_POWER: keys(fleet.power_keys for fleet in fleets),
            Kind.LOG_SD_F: configuration.f_sd_keys.tolist(),
            Kind.LOG_SD_N: configuration.n_sd_keys.tolist(),
            Kind.LOG_SD_OBSERVED: keys(fleet.sd_keys for fleet in fleets),
            Kind.LOG_DISTANCE: keys(fleet.distance_keys for fleet in fleets),
            Kind.UNSTRUCTURED: range(unstructured_count),
            Kind.LOG_RECRUITS: [] if breaks is None else range(len(breaks) + 1),
            Kind.F_CORRELATION: [] if configuration.f_correlation is FCorrelation.NONE else [0],
            Kind.LOG_SCALE: keys(configuration.scale_keys.values()),
            Kind.LINK: keys(fleet.link_keys for fleet in fleets),
            Kind.LOG_EXTRA_SD: configuration.extra_sd_keys.values(),
        }
    )
