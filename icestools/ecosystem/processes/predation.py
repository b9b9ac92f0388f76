"""Predation and fishing: every demand from the opening state, the cap, and the removal."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.consumption import MAX_SHARE_EATEN
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Predation, Stock, Suitability
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.numerics import ratio_or_zero, split_parameters
from icestools.ecosystem.processes.fleets import FleetDemands
from icestools.ecosystem.processes.suitability import suitability_at_length
from icestools.ecosystem.state import BIOMASS, NUMBERS, Process, State


def max_consumption(m: Sequence[Array], *, lengths: Array, temperature: Array, months: float) -> Array:
    """The most that one predator eats in a step, as biomass: Cmax = h m0 exp(m1 T - m2 T^3) L^m3, at least 0.

    h is the step in `months`, T the `temperature` and L the predator's length. Source: manual, section 9.1.
    """
    return np.maximum(months * m[0] * np.exp(m[1] * temperature - m[2] * temperature**3) * lengths ** m[3], 0)


def predation(state: State) -> Process:
    """Predators and fleets take their prey, and `state.consumption` records it.

    Notes
    -----
    With B the opening biomass of a prey group (for other food, density x the area's size A) and S its suitability,
    F = S B, and Phi is the sum of F over a predator's preys. The demand for the group, as biomass in the step, is

    a stock: N Cmax psi F / Phi, with the feeding level psi = Phi / (Phi + H A)
    a fleet: k F, with k from `FleetDemands`

    where N is the number of predators and H the half-feeding value. If all demands on a group
    pass 95% of B, each is cut in proportion, and psi falls with what the predator got. The cut is overconsumption,
    and is not sought elsewhere. Every age loses the same share of a prey group; other food is never depleted.

    Source: manual, sections 4.2, 4.3, 5.1 and 5.2. The 95%, H A and the rates per month are as in Gadget.
    """
    return _Predation(state)


class _Eater(NamedTuple):
    name: str
    lengths: LengthGroups
    suitabilities: Sequence[Suitability]


def _in_a_row(groups: dict[str, LengthGroups]) -> dict[str, slice]:
    """Where each one's length groups lie, when they follow each other along one axis."""
    ends = accumulate(map(len, groups.values()))
    return {name: slice(end - len(each), end) for (name, each), end in zip(groups.items(), ends, strict=True)}


class _Diets:
    """The suitabilities of some eaters as one matrix, so that a sum over all their preys is a single product.

    The matrix is by (set, the eaters' groups in a row, the groups of all the model's preys in a row).
    """

    def __init__(self, state: State, eaters: Sequence[_Eater], prey_lengths: dict[str, LengthGroups]) -> None:
        self.state, self.eaters, self.prey_lengths = state, eaters, prey_lengths
        parameters = [each.parameters for eater in eaters for each in eater.suitabilities]
        self.matrix_at = when_changed(parameters, self._set_suitabilities)
        self.matrix_at(0)

    def _set_suitabilities(self, time: int) -> Array:
        """Record each pair's suitability in `state.consumption`, and return them all as the matrix."""
        by_eater = {
            name: {
                each.prey: suitability_at_length(each, lengths, self.prey_lengths[each.prey], self.state.sets, time)
                for each in suitabilities
            }
            for name, lengths, suitabilities in self.eaters
        }
        self.state.consumption.suitability.update(by_eater)
        rows, columns = _in_a_row({eater.name: eater.lengths for eater in self.eaters}), _in_a_row(self.prey_lengths)
        set_count = max((len(values) for by_prey in by_eater.values() for values in by_prey.values()), default=1)
        row_count = sum(len(eater.lengths) for eater in self.eaters)
        matrix = np.zeros((set_count, row_count, sum(map(len, self.prey_lengths.values()))))
        for name, by_prey in by_eater.items():
            for prey, values in by_prey.items():
                matrix[:, rows[name], columns[prey]] = values
        return matrix

    def suitable(self, prey: Array) -> Array:
        """By (set, area, eater group): the sum of suitability x `prey` (set, area, prey group)."""
        return prey @ self.matrix_at(self.state.time).swapaxes(1, 2)

    def share_demanded(self, search_rate: Array) -> Array:
        """By (set, area, prey group): the sum of suitability x `search_rate` (set, area, eater group)."""
        return search_rate @ self.matrix_at(self.state.time)


class _Predator:
    """A stock that eats."""

    def __init__(self, state: State, stock: Stock, feeding: Predation, prey_lengths: dict[str, LengthGroups]) -> None:
        self.state, self.stock = state, stock
        self.diet = _Diets(state, [_Eater(stock.name, stock.growth_groups, feeding.suitabilities)], prey_lengths)
        self.to_growth_groups = stock.lengths.aggregation_to(stock.growth_groups)
        self.m = split_parameters(feeding.max_consumption.at(state.sets), new_axes=2)
        half_feeding = np.maximum(feeding.half_feeding.at(state.sets), 0)
        self.half_feeding = half_feeding.reshape(-1, 1, 1) * state.world.sizes[:, None]
        # 1 / (Phi + H A) of the current step.
        self.per_saturation = np.zeros(1)

    def demand(self, biomass: Array) -> Array:
        """The share that it demands of each prey group. Its feeding level is recorded as if all of it were met."""
        state, consumption, name = self.state, self.state.consumption, self.stock.name
        lengths = self.stock.growth_groups.midpoints
        maximum = max_consumption(self.m, lengths=lengths, temperature=state.temperature, months=state.months)
        suitable = self.diet.suitable(biomass)
        self.per_saturation = ratio_or_zero(1, suitable + self.half_feeding)
        numbers = state.opening_by_length[name][NUMBERS] @ self.to_growth_groups
        consumption.max_consumption[name] = maximum
        consumption.feeding_level[name] = suitable * self.per_saturation
        consumption.search_rate[name] = numbers * maximum * self.per_saturation
        return self.diet.share_demanded(consumption.search_rate[name])

    def lower_feeding_level(self, available: Array) -> None:
        """After `demand`, count only the biomass that the cap leaves `available`."""
        self.state.consumption.feeding_level[self.stock.name] = self.diet.suitable(available) * self.per_saturation


class _Fleets:
    """All fleets. Each has one length group, so a row of their matrix is a fleet."""

    def __init__(self, state: State, prey_lengths: dict[str, LengthGroups]) -> None:
        self.state = state
        eaters = [_Eater(fleet.name, fleet.lengths, fleet.suitabilities) for fleet in state.model.fleets]
        self.diets = _Diets(state, eaters, prey_lengths)
        self.demands = FleetDemands(state)
        self.any_counts_fish = self.demands.counts_fish.any()

    def demand(self, prey: Array) -> Array:
        """The share that they demand of each prey group, for `prey` by (NUMBERS or BIOMASS, set, area, prey group)."""
        consumption = self.state.consumption
        suitable = self.diets.suitable(prey[BIOMASS])
        if self.any_counts_fish:
            suitable = np.where(self.demands.counts_fish, self.diets.suitable(prey[NUMBERS]), suitable)
        search_rates, without_prey = self.demands.search_rates(suitable), self.demands.without_prey(suitable)
        for row, fleet in enumerate(self.state.model.fleets):
            consumption.search_rate[fleet.name] = search_rates[..., row, None]
            consumption.demand_without_prey[fleet.name] = without_prey[..., row, None]
        return self.diets.share_demanded(search_rates)


class _Predation:
    """Its arrays have the groups of all preys in a row, and `columns` says where those of each prey lie."""

    def __init__(self, state: State) -> None:
        model = state.model
        self.state = state
        prey_lengths = {stock.name: stock.prey_lengths for stock in model.stocks if stock.prey_lengths}
        self.to_prey_groups = {
            name: state.stocks[name].lengths.aggregation_to(lengths) for name, lengths in prey_lengths.items()
        }
        prey_lengths |= {food.name: food.lengths for food in model.foods}
        self.columns = _in_a_row(prey_lengths)
        self.shape = (len(state.sets), len(state.world.sizes), sum(map(len, prey_lengths.values())))
        self.food_biomass = {
            food.name: state.to_all_areas(food.density, food.areas, axis=1) * state.world.sizes for food in model.foods
        }
        self.predators = [
            _Predator(state, each, each.predation, prey_lengths) for each in model.stocks if each.predation
        ]
        self.fleets = _Fleets(state, prey_lengths) if model.fleets else None

    def __call__(self) -> None:
        prey = self._opening_prey()
        demanded = self.fleets.demand(prey) if self.fleets else np.zeros(self.shape)
        for predator in self.predators:
            demanded += predator.demand(prey[BIOMASS])
        cap_factor = MAX_SHARE_EATEN / np.maximum(demanded, MAX_SHARE_EATEN)
        if self.predators and (cap_factor < 1).any():
            for predator in self.predators:
                predator.lower_feeding_level(prey[BIOMASS] * cap_factor)
        consumption = self.state.consumption
        for name, columns in self.columns.items():
            consumption.biomass[name] = prey[BIOMASS, ..., columns]
            consumption.share_demanded[name] = demanded[..., columns]
            consumption.cap_factor[name] = cap_factor[..., columns]
        self._remove_prey()

    def _opening_prey(self) -> Array:
        """By (NUMBERS or BIOMASS, set, area, prey group). Other food has no numbers."""
        state, prey = self.state, np.zeros((2, *self.shape))
        for name, to_prey_groups in self.to_prey_groups.items():
            prey[..., self.columns[name]] = state.opening_by_length[name] @ to_prey_groups
        for name, food in self.food_biomass.items():
            prey[BIOMASS, ..., self.columns[name]] = food[state.time, :, None]
        return prey

    def _remove_prey(self) -> None:
        for name, to_prey_groups in self.to_prey_groups.items():
            survival = 1 - self.state.consumption.share_eaten(name) @ to_prey_groups.T
            self.state.fish[name] = self.state.fish[name] * survival[:, :, None]
