"""The stock at given states: the logs of its survivors, catch and biomass at age, with their derivatives.

These are the equations of core/dynamics.py on the log scale. `ages` count from 0 at the model's youngest.
"""

from copy import copy

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.predictions import Prediction
from icestools.core.arrays import Array, Indices
from icestools.core.dynamics import mean_survival


class Population:
    """The stock at `states` by (year, state)."""

    def __init__(self, data: SamData, f_states: Indices, states: Array) -> None:
        self.ages = np.arange(len(data.ages))
        self.fished_ages = np.flatnonzero(f_states != NO_KEY)
        self.f_columns = np.arange(len(self.ages), states.shape[1])
        self._data, self._rows, self._states = data, slice(None), states
        fished = (f_states != NO_KEY)[:, None]
        self._unit = np.eye(states.shape[1])
        # By (age, state): 1 at the age's ln F state.
        self._f_unit = self._unit[len(self.ages) + f_states] * fished
        self._log_f = self._states @ self._f_unit.T
        self._f = np.exp(self._log_f) * fished.T
        self._m = data.m

    def during(self, rows: slice) -> "Population":
        """In some of the model's years."""
        part = copy(self)
        part._rows, part._states = rows, self._states[rows]
        part._log_f, part._f, part._m = self._log_f[rows], self._f[rows], self._m[rows]
        return part

    def states(self, columns: Indices) -> Prediction:
        """Some of the states themselves."""
        return self._straight(self._states[:, columns], self._unit[columns])

    def nothing(self) -> Prediction:
        """One column of 0."""
        return self._straight(np.zeros((len(self._states), 1)), np.zeros((1, len(self._unit))))

    def log_f(self, ages: Indices) -> Prediction:
        """ln F, at ages that are fished."""
        return self._straight(self._log_f[:, ages], self._f_unit[ages])

    def alive(self, ages: Indices, time: float) -> Prediction:
        """ln(N exp(-time Z)): the numbers when that share of the year has passed."""
        return self._after(ages, f_share=time, m_share=time)

    def catch(self, ages: Indices) -> Prediction:
        """ln(N F (1 - exp(-Z)) / Z), at ages that are fished."""
        f = self._f[:, ages]
        z = f + self._m[:, ages]
        # The derivatives of ln((1 - exp(-Z)) / Z) by Z, each times that power of F.
        odds, share = f / np.expm1(z), f / z
        once = odds - share
        twice = share**2 - odds * (f + odds)
        thrice = odds * (f + odds) * (f + 2 * odds) - 2 * share * share**2
        value = self._log_f[:, ages] + np.log(mean_survival(z))
        return self._terms(ages, value, first=1 + once, second=once + twice, third=once + 3 * twice + thrice)

    def catch_biomass(self) -> Prediction:
        """The log of the catch in tonnes, at each fished age."""
        return self.catch(self.fished_ages).plus(self._log(self._data.catch_weight)[:, self.fished_ages])

    def biomass(self, time: float) -> Prediction:
        """ln(N exp(-time Z) stock weight), at each age."""
        return self.alive(self.ages, time).plus(self._log(self._data.stock_weight))

    def spawning_biomass(self) -> Prediction:
        """ln(N exp(-pf F - pm M) maturity stock weight), at each age."""
        data = self._data
        spawners = self._after(self.ages, f_share=data.pf[self._rows], m_share=data.pm[self._rows])
        return spawners.plus(self._log(data.maturity * data.stock_weight))

    def biomass_times_f(self) -> Prediction:
        """ln(F N exp(-Z / 2) catch weight), at each fished age."""
        ages = self.fished_ages
        half = self._f[:, ages] / 2
        value = self._log_f[:, ages] - half + (self._log(self._data.catch_weight) - self._m / 2)[:, ages]
        return self._terms(ages, value, first=1 - half, second=-half, third=-half)

    def _after(self, ages: Indices, *, f_share: Array | float, m_share: Array | float) -> Prediction:
        fishing = -f_share * self._f[:, ages]
        return self._terms(ages, fishing - m_share * self._m[:, ages], first=fishing, second=fishing, third=fishing)

    def _terms(self, ages: Indices, value: Array, *, first: Array, second: Array, third: Array) -> Prediction:
        """ln N plus a function of ln F, from that function's value and derivatives by (year, age)."""
        f_unit = self._f_unit[ages]
        return Prediction(
            value=self._states[:, ages] + value,
            jacobian=self._unit[ages] + first[..., None] * f_unit,
            second=second[..., None] * f_unit,
            third=third[..., None] * f_unit,
        )

    def _straight(self, value: Array, slopes: Array) -> Prediction:
        none = np.zeros((len(value), *slopes.shape))
        return Prediction(value=value, jacobian=none + slopes, second=none, third=none)

    def _log(self, table: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(table[self._rows])
