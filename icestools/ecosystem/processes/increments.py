"""The mean growth in length and weight of each growth group: functions 1 to 5 (manual, sections 4.1 and 9.4).

In the equations L is the group's length, W its opening mean weight over all ages, T the temperature, dt the step in
years, and psi the feeding level (0 for a stock that does not eat). p are the parameters of length, q those of weight.
The arrays broadcast to (set, area, growth group), and an increment is that of one fish in one step.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import GivenGrowth, GrowthEffects, GrowthFunction, Stock
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.numerics import NEGLIGIBLE, split_parameters
from icestools.ecosystem.state import BIOMASS, NUMBERS, State

_NO_FEEDING = np.zeros(())


class Increments(NamedTuple):
    """The mean growth of a fish in a step, by (set, area, growth group)."""

    length: Array
    weight: Array


def von_bertalanffy_gain(length: Array, *, l_infinity: Array, k: Array, dt: float) -> Array:
    """dL = (L infinity - L) (1 - exp(-k dt)), with k a year. It is negative above L infinity.

    Source: Gadget's user guide, `lengthvbsimple`.
    """
    return np.asarray((l_infinity - length) * -np.expm1(-k * dt))


def length_gain_1(p: Sequence[Array], *, length: Array, feeding_level: Array, temperature: Array, dt: float) -> Array:
    """Function 1: dL = dt p0 L^p1 psi (p2 T + p3), at least 0."""
    return np.maximum(dt * p[0] * length ** p[1] * feeding_level * (p[2] * temperature + p[3]), 0)


def weight_gain_1(q: Sequence[Array], *, weight: Array, feeding_level: Array, temperature: Array, dt: float) -> Array:
    """Function 1: dW = dt q0 W^q1 (psi - q2) (q3 T + q4). It may be negative."""
    return dt * q[0] * weight ** q[1] * (feeding_level - q[2]) * (q[3] * temperature + q[4])


def weight_gain_3(q: Sequence[Array], *, weight: Array, temperature: Array, dt: float) -> Array:
    """Functions 3 and 5: dW = dt q0 exp(q1 T) ((W / q2)^q4 - (W / q3)^q5)."""
    return dt * q[0] * np.exp(q[1] * temperature) * ((weight / q[2]) ** q[4] - (weight / q[3]) ** q[5])


def weight_gain_4(q: Sequence[Array], *, weight: Array, intake: Array, temperature: Array, dt: float) -> Array:
    """Function 4: dW = dt (C / (q0 W^q1) - q2 W^q3 exp(q4 T + q5)), where C is one fish's `intake` in the step.

    As in Gadget, C is multiplied by dt although it is already per step, so q0 depends on the length of the step.
    """
    return dt * (intake / (q[0] * weight ** q[1]) - q[2] * weight ** q[3] * np.exp(q[4] * temperature + q[5]))


def length_gain_from_weight(
    p: Sequence[Array], *, weight_gain: Array, length: Array, weight: Array, reference_weight: Array, u: Array
) -> Array:
    """Functions 3 to 5: fish in better condition put more of their growth into length.

    dL = f dW / (p6 p7 L^(p7 - 1)), with f = p3 + p4 r within 0 and p5, and r = 1 - (p0 + u (p1 + p2 u)) Wref / W.
    u is psi in function 4, and p8 in the others. Source: manual, equations 9.1 to 9.3.
    """
    condition = 1 - (p[0] + u * (p[1] + p[2] * u)) * reference_weight / weight
    share_into_length = np.minimum(np.maximum(p[3] + p[4] * condition, 0), p[5])
    return np.asarray(share_into_length * weight_gain / (p[6] * p[7] * length ** (p[7] - 1)))


def mean_increments(state: State, stock: Stock, law: GivenGrowth | GrowthFunction) -> Callable[[], Increments]:
    """A function that gives the increments of the current step.

    Function 2 reads them from tables. In the others an empty group gains no weight. In functions 3 to 5 no group
    loses weight, and function 5 is function 3 times the effects of year, step and area.
    """
    if isinstance(law, GrowthFunction):
        return _FunctionIncrements(state, stock, law)
    length = state.to_all_areas(law.length, stock.areas, axis=1)[:, None]
    weight = state.to_all_areas(law.weight, stock.areas, axis=1)[:, None]
    return lambda: Increments(length=length[state.time], weight=weight[state.time])


class _FunctionIncrements:
    def __init__(self, state: State, stock: Stock, law: GrowthFunction) -> None:
        self.state = state
        self.stock = stock
        self.law = law
        self.parameters_at = when_changed([law.p, law.q], self._parameters)
        is_same_grid = np.array_equal(stock.lengths.edges, stock.growth_groups.edges)
        self.to_growth_groups = None if is_same_grid else stock.lengths.aggregation_to(stock.growth_groups)

    def __call__(self) -> Increments:
        state, law, name = self.state, self.law, self.stock.name
        p, q = self.parameters_at(state.time)
        dt, temperature, length = state.dt, state.temperature, self.stock.growth_groups.midpoints
        fish = state.opening_by_length[name]
        if self.to_growth_groups is not None:
            fish = fish @ self.to_growth_groups
        numbers, biomass = fish[NUMBERS], fish[BIOMASS]
        has_fish = np.minimum(numbers, biomass) > NEGLIGIBLE
        weight = np.divide(biomass, numbers, out=np.ones(numbers.shape), where=has_fish)
        feeding_level = state.consumption.feeding_level.get(name, _NO_FEEDING)
        # `has_fish` is a factor, so that a parameter that breaks the equation gives NaN even in an empty group.
        if law.reference_weights is None:
            length_gain = length_gain_1(p, length=length, feeding_level=feeding_level, temperature=temperature, dt=dt)
            gain = weight_gain_1(q, weight=weight, feeding_level=feeding_level, temperature=temperature, dt=dt)
            return Increments(length=length_gain, weight=gain * has_fish)
        if law.number == 4:
            intake = feeding_level * state.consumption.max_consumption.get(name, 0.0)
            gain = weight_gain_4(q, weight=weight, intake=intake, temperature=temperature, dt=dt)
        else:
            gain = weight_gain_3(q, weight=weight, temperature=temperature, dt=dt)
        if law.effects:
            gain = gain * self._effect(law.effects)
        gain = np.maximum(gain, 0) * has_fish
        length_gain = length_gain_from_weight(
            p,
            weight_gain=gain,
            length=length,
            weight=weight,
            reference_weight=law.reference_weights,
            u=feeding_level if law.number == 4 else p[8],
        )
        return Increments(length=length_gain, weight=gain)

    def _parameters(self, time: int) -> list[list[Array]]:
        values = [each.at(self.state.sets, time) for each in (self.law.p, self.law.q)]
        # Those that all sets share are plain numbers, with which NumPy works several times faster on small arrays.
        return [list(each[0]) if len(each) == 1 else split_parameters(each, new_axes=2) for each in values]

    def _effect(self, effects: GrowthEffects) -> Array:
        """By (set, area, 1)."""
        state = self.state
        first_year, _ = state.world.times[0]
        of_year = effects.year.at(state.sets)[:, state.year - first_year]
        of_step = effects.step.at(state.sets)[:, state.step - 1]
        return ((of_year * of_step)[:, None] * effects.area.at(state.sets))[..., None]
