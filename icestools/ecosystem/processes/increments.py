"""The mean growth in length and weight of each growth group: functions 1 to 5."""

from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import GivenGrowth, GrowthFunction, Stock
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import NOTHING, columns, per

Increments = Callable[[], tuple[Array, Array]]


def increments(state: State, stock: Stock, law: GivenGrowth | GrowthFunction) -> Increments:
    """What gives the step's increments of length and weight, by (set, area, growth group)."""
    if isinstance(law, GivenGrowth):
        length, weight = (state.everywhere(table, stock.areas, 1)[:, None] for table in (law.length, law.weight))
        return lambda: (length[state.time], weight[state.time])
    return _Function(state, stock, law)


class _Function:
    def __init__(self, state: State, stock: Stock, law: GrowthFunction) -> None:
        self.state, self.name, self.law = state, stock.name, law
        self.p, self.q = columns(law.p.at(state.sets), 2), columns(law.q.at(state.sets), 2)
        self.effects = [effect.at(state.sets) for effect in law.effects or ()]
        self.lengths, self.to_groups = stock.groups.midpoints, stock.lengths.within(stock.groups)

    def __call__(self) -> tuple[Array, Array]:
        state, p, q, dt, heat = self.state, self.p, self.q, self.state.dt, self.state.temperature
        numbers, biomass = state.by_length[self.name] @ self.to_groups
        filled = np.minimum(numbers, biomass) > NOTHING
        w = np.where(filled, per(biomass, numbers), 1)
        fed, most = state.meal.feeding.get(self.name, 0.0), state.meal.most.get(self.name, 0.0)
        if self.law.reference is None:
            length = np.maximum(dt * p[0] * self.lengths ** p[1] * fed * (p[2] * heat + p[3]), 0)
            return length, dt * q[0] * w ** q[1] * (fed - q[2]) * (q[3] * heat + q[4]) * filled
        if self.law.number == 4:
            gain, u = dt * (fed * most / (q[0] * w ** q[1]) - q[2] * w ** q[3] * np.exp(q[4] * heat + q[5])), fed
        else:
            gain, u = dt * q[0] * np.exp(q[1] * heat) * ((w / q[2]) ** q[4] - (w / q[3]) ** q[5]), p[8]
        if self.effects:
            years, steps, areas = self.effects
            now = years[:, state.year - state.world.times[0][0]] * steps[:, state.step - 1]
            gain = gain * (now[:, None] * areas)[..., None]
        gain = np.maximum(gain, 0) * filled
        condition = 1 - (p[0] + u * (p[1] + p[2] * u)) * self.law.reference / w
        into_length = np.minimum(np.maximum(p[3] + p[4] * condition, 0), p[5])
        return into_length * gain / (p[6] * p[7] * self.lengths ** (p[7] - 1)), gain
