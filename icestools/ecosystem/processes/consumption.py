"""Predation and fishing: every demand from the opening state, the cap, and the removal."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.consumed import CAP
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.model import Fleet
from icestools.ecosystem.description.stocks import Appetite, Stock, Suitability
from icestools.ecosystem.state import Process, State
from icestools.ecosystem.sums import NOTHING, columns, logistic, per
from icestools.errors import InputError


def _suitability(choice: Suitability, eater: Lengths, prey: Lengths, sets: Array) -> Array:
    p, big, small = columns(choice.parameters.at(sets), 2), eater.midpoints[:, None], prey.midpoints
    if choice.matrix is not None:
        values = p[0] * choice.matrix
    elif choice.function == 1:
        values = p[3] * logistic(p[0] + p[1] * small + p[2] * big)
    elif choice.function == 2:
        values = p[0]
    else:
        if big.min() <= 0 or small.min() <= 0:
            raise InputError(f"Suitability 3 needs lengths above 0.\n  {eater}\n  {prey}\nCorrect them.")
        z = np.log(big / small) - p[1]
        values = p[0] + p[2] * np.exp(-(z**2) / np.maximum(np.where(z <= 0, p[4], p[3]), NOTHING))
    return np.maximum(values, 0) * np.ones((len(eater), len(prey)))


class _Consumption:
    def __init__(self, state: State) -> None:
        self.state, self.meal, model = state, state.meal, state.model
        groups = {s.name: s.prey_lengths for s in model.stocks if s.prey_lengths}
        self.to_prey = {name: state.stocks[name].lengths.within(lengths) for name, lengths in groups.items()}
        groups |= {food.name: food.lengths for food in model.foods}
        self.food = {f.name: state.everywhere(f.density, f.areas, 1) * state.world.sizes for f in model.foods}
        self.predators = [(s, s.appetite, s.lengths.within(s.groups)) for s in model.stocks if s.appetite]
        self.amounts = {fleet.name: state.everywhere(fleet.amount, fleet.areas, 1) for fleet in model.fleets}
        eaters = [(stock.name, stock.groups, appetite.suitabilities) for stock, appetite, _ in self.predators]
        for name, own, choices in (*eaters, *((f.name, f.lengths, f.suitabilities) for f in model.fleets)):
            self.meal.suitability[name] = {c.prey: _suitability(c, own, groups[c.prey], state.sets) for c in choices}

    def __call__(self) -> None:
        state, meal = self.state, self.meal
        meal.biomass = {name: state.by_length[name][1] @ grouping for name, grouping in self.to_prey.items()}
        for name, food in self.food.items():
            meal.biomass[name] = np.tile(food[state.time, :, None], (len(state.sets), 1, 1))
        half_fed = {stock.name: self._predator(stock, appetite, to) for stock, appetite, to in self.predators}
        for fleet in state.model.fleets:
            self._fleet(fleet)
        self._cap()
        granted = {prey: biomass * meal.granted[prey] for prey, biomass in meal.biomass.items()}
        meal.feeding = {name: per(meal.suitable(name, granted), bottom) for name, bottom in half_fed.items()}
        for name, grouping in self.to_prey.items():
            state.fish[name] = state.fish[name] * (1 - meal.eaten(name) @ grouping.T)[:, :, None]

    def _predator(self, stock: Stock, appetite: Appetite, to_groups: Array) -> Array:
        """Sets its rate, and returns the denominator of its feeding level."""
        state, meal, heat = self.state, self.meal, self.state.temperature
        m = columns(appetite.max_consumption.at(state.sets), 2)
        most = state.months * m[0] * np.exp(m[1] * heat - m[2] * heat**3) * stock.groups.midpoints ** m[3]
        half = appetite.half_feeding.at(state.sets).reshape(-1, 1, 1) * state.world.sizes[:, None]
        bottom = meal.suitable(stock.name, meal.biomass) + np.maximum(half, 0)
        meal.most[stock.name] = most = np.maximum(most, 0)
        meal.rate[stock.name] = per(state.by_length[stock.name][0] @ to_groups * most, bottom)
        return bottom

    def _fleet(self, fleet: Fleet) -> None:
        state, meal = self.state, self.meal
        amount = self.amounts[fleet.name][state.time, :, None] * np.ones((len(state.sets), 1, 1))
        if fleet.multiplier is None:
            suitable = meal.suitable(fleet.name, meal.biomass)
            meal.rate[fleet.name], meal.unmet[fleet.name] = per(amount, suitable), amount * (suitable <= NOTHING)
        else:
            multiplier = np.maximum(fleet.multiplier.at(state.sets), 0).reshape(-1, 1, 1)
            meal.rate[fleet.name] = multiplier * amount * state.months

    def _cap(self) -> None:
        meal = self.meal
        meal.pressure = {prey: np.zeros_like(biomass) for prey, biomass in meal.biomass.items()}
        for eater, preys in meal.suitability.items():
            for prey, suitability in preys.items():
                meal.pressure[prey] += meal.rate[eater] @ suitability
        meal.granted = {prey: CAP / np.maximum(pressure, CAP) for prey, pressure in meal.pressure.items()}


def consumption(state: State) -> Process:
    return _Consumption(state)
