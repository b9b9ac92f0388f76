"""Predation and fishing: every demand from the opening state, the cap, and the removal."""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.consumption import MAX_SHARE_EATEN
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.model import Fleet, FleetAmount
from icestools.ecosystem.description.stocks import Predation, Stock, Suitability
from icestools.ecosystem.description.switches import Parameter, when_changed
from icestools.ecosystem.numerics import NEGLIGIBLE, ratio_or_zero, split_parameters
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

    a stock:        N Cmax psi F / Phi, with the feeding level psi = Phi / (Phi + H A)
    a total fleet:  E F / Phi, with E = multiplier x amount, at least 0
    a number fleet: E F / (the sum of S x the number of fish, over its preys)
    a linear fleet: E h F, or E h F / 12 if its effort is by the year

    where N is the number of predators, H the half-feeding value and h the step in months. If all demands on a group
    pass 95% of B, each is cut in proportion, and psi falls with what the predator got. The cut is overconsumption,
    and is not sought elsewhere. Every age loses the same share of a prey group; other food is never depleted.

    Source: manual, sections 4.2, 4.3, 5.1 and 5.2. The 95%, H A and the rates per month are as in Gadget,
    whose user guide has the number fleet under "Fleet Files".
    """
    return _Predation(state)


def _fleet_amounts(state: State, fleet: Fleet) -> Array:
    """Multiplier x amount, by (time, set, area of the world, 1)."""
    amounts = fleet.amount.at(state.sets) if isinstance(fleet.amount, Parameter) else fleet.amount[None]
    if fleet.multiplier is not None:
        amounts = amounts * fleet.multiplier.at(state.sets).reshape(-1, 1, 1)
    by_time = state.to_all_areas(np.maximum(amounts, 0), fleet.areas, axis=2).swapaxes(0, 1)[..., None]
    return np.broadcast_to(by_time, (len(by_time), len(state.sets), *by_time.shape[2:]))


class _Predation:
    def __init__(self, state: State) -> None:
        model = state.model
        self.state = state
        self.consumption = state.consumption
        self.prey_lengths = {stock.name: stock.prey_lengths for stock in model.stocks if stock.prey_lengths}
        self.to_prey_groups = {
            name: state.stocks[name].lengths.aggregation_to(lengths) for name, lengths in self.prey_lengths.items()
        }
        self.prey_lengths |= {food.name: food.lengths for food in model.foods}
        self.food_biomass = {
            food.name: state.to_all_areas(food.density, food.areas, axis=1) * state.world.sizes for food in model.foods
        }
        self.amounts = {fleet.name: _fleet_amounts(state, fleet) for fleet in model.fleets}
        self.predators = [(stock, stock.predation) for stock in model.stocks if stock.predation]
        self.to_growth_groups = {
            stock.name: stock.lengths.aggregation_to(stock.growth_groups) for stock, _ in self.predators
        }
        eaters = [(stock.name, stock.growth_groups, feeding.suitabilities) for stock, feeding in self.predators]
        eaters += [(fleet.name, fleet.lengths, fleet.suitabilities) for fleet in model.fleets]
        self.suitabilities = {name: self._suitabilities_by_time(lengths, each) for name, lengths, each in eaters}
        self._set_suitabilities()

    def _suitabilities_by_time(
        self, lengths: LengthGroups, suitabilities: Sequence[Suitability]
    ) -> Callable[[int], dict[str, Array]]:
        def by_prey(time: int) -> dict[str, Array]:
            return {
                each.prey: suitability_at_length(each, lengths, self.prey_lengths[each.prey], self.state.sets, time)
                for each in suitabilities
            }

        return when_changed([each.parameters for each in suitabilities], by_prey)

    def _set_suitabilities(self) -> None:
        self.consumption.suitability = {name: at(self.state.time) for name, at in self.suitabilities.items()}

    def __call__(self) -> None:
        self._set_suitabilities()
        self._set_prey_biomass()
        saturations = {stock.name: self._set_stock_demand(stock, feeding) for stock, feeding in self.predators}
        for fleet in self.state.model.fleets:
            self._set_fleet_demand(fleet)
        self._cap_demands()
        self._set_feeding_levels(saturations)
        self._remove_prey()

    def _set_prey_biomass(self) -> None:
        state, biomass = self.state, self.consumption.biomass
        for name, to_prey_groups in self.to_prey_groups.items():
            biomass[name] = state.opening_by_length[name][BIOMASS] @ to_prey_groups
        for name, food in self.food_biomass.items():
            biomass[name] = np.tile(food[state.time, :, None], (len(state.sets), 1, 1))

    def _set_stock_demand(self, stock: Stock, feeding: Predation) -> Array:
        """Returns Phi + H A, the denominator of the feeding level."""
        state, consumption = self.state, self.consumption
        maximum = max_consumption(
            split_parameters(feeding.max_consumption.at(state.sets), new_axes=2),
            lengths=stock.growth_groups.midpoints,
            temperature=state.temperature,
            months=state.months,
        )
        half_feeding = feeding.half_feeding.at(state.sets).reshape(-1, 1, 1) * state.world.sizes[:, None]
        saturation = consumption.suitable_biomass(stock.name, consumption.biomass) + np.maximum(half_feeding, 0)
        numbers = state.opening_by_length[stock.name][NUMBERS] @ self.to_growth_groups[stock.name]
        consumption.max_consumption[stock.name] = maximum
        consumption.search_rate[stock.name] = ratio_or_zero(numbers * maximum, saturation)
        return saturation

    def _set_fleet_demand(self, fleet: Fleet) -> None:
        state, consumption = self.state, self.consumption
        amount, measure = self.amounts[fleet.name][state.time], fleet.amount_is
        if measure is FleetAmount.EFFORT_A_MONTH:
            consumption.search_rate[fleet.name] = amount * state.months
        elif measure is FleetAmount.EFFORT_A_YEAR:
            consumption.search_rate[fleet.name] = amount * state.dt
        else:
            prey = self._prey_numbers(fleet) if measure is FleetAmount.NUMBER else consumption.biomass
            suitable = consumption.suitable_biomass(fleet.name, prey)
            consumption.search_rate[fleet.name] = ratio_or_zero(amount, suitable)
            consumption.demand_without_prey[fleet.name] = np.where(suitable <= NEGLIGIBLE, amount, 0)

    def _prey_numbers(self, fleet: Fleet) -> dict[str, Array]:
        """By (set, area, prey group). Other food has no numbers, so a number fleet cannot have it as prey."""
        opening = self.state.opening_by_length
        return {each.prey: opening[each.prey][NUMBERS] @ self.to_prey_groups[each.prey] for each in fleet.suitabilities}

    def _cap_demands(self) -> None:
        consumption = self.consumption
        demanded = {prey: np.zeros_like(biomass) for prey, biomass in consumption.biomass.items()}
        for predator, prey in consumption.pairs:
            demanded[prey] += consumption.search_rate[predator] @ consumption.suitability[predator][prey]
        consumption.share_demanded = demanded
        consumption.cap_factor = {
            prey: MAX_SHARE_EATEN / np.maximum(share, MAX_SHARE_EATEN) for prey, share in demanded.items()
        }

    def _set_feeding_levels(self, saturations: dict[str, Array]) -> None:
        consumption = self.consumption
        available = {prey: biomass * consumption.cap_factor[prey] for prey, biomass in consumption.biomass.items()}
        for name, saturation in saturations.items():
            consumption.feeding_level[name] = ratio_or_zero(consumption.suitable_biomass(name, available), saturation)

    def _remove_prey(self) -> None:
        for name, to_prey_groups in self.to_prey_groups.items():
            survival = 1 - self.consumption.share_eaten(name) @ to_prey_groups.T
            self.state.fish[name] = self.state.fish[name] * survival[:, :, None]
