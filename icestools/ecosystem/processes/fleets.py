"""What the fleets ask for in a step, all fleets at once."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Fleet, FleetAmount
from icestools.ecosystem.description.switches import Parameter
from icestools.ecosystem.numerics import NEGLIGIBLE
from icestools.ecosystem.state import State
from icestools.errors import warn


class FleetDemands:
    """The search rate k of each fleet, which asks for the share k S of a prey group of suitability S.

    With E = multiplier x amount, at least 0, and the opening biomass B and number N of all its prey groups:

    a total fleet:  k = E / sum of S B
    a number fleet: k = E / sum of S N
    a linear fleet: k = E x the length of the step, in months or in years as its effort is

    k is 0 where the sum is not above the fleet's `least_prey`.
    Source: manual, sections 5.1 and 5.2; Gadget's user guide, "Fleet Files".
    """

    def __init__(self, state: State) -> None:
        self.state = state
        fleets = state.model.fleets
        self.counts_fish = np.array([fleet.amount_is is FleetAmount.NUMBER for fleet in fleets])
        self.has_catch = self.counts_fish | [fleet.amount_is is FleetAmount.BIOMASS for fleet in fleets]
        self.is_monthly = np.array([fleet.amount_is is FleetAmount.EFFORT_A_MONTH for fleet in fleets])
        self.least_prey = np.array([max(fleet.least_prey, NEGLIGIBLE) for fleet in fleets])
        # By (set, time, area, fleet); the first axis has length 1 if no switch is used.
        self.amounts = np.stack(np.broadcast_arrays(*(_amounts(state, fleet) for fleet in fleets)), axis=-1)

    def search_rates(self, suitable: Array) -> Array:
        """k by (set, area, fleet), from the sums of S B, or S N for a number fleet, in that shape."""
        amounts = self.amounts[:, self.state.time]
        duration = np.where(self.is_monthly, self.state.months, self.state.dt)
        rates_for_catch = amounts / np.where(suitable > self.least_prey, suitable, np.inf)
        return np.asarray(np.where(self.has_catch, rates_for_catch, amounts * duration))

    def without_prey(self, suitable: Array) -> Array:
        """By (set, area, fleet): the whole amount of a total or number fleet that finds no suitable prey."""
        return np.where(self.has_catch & (suitable <= self.least_prey), self.amounts[:, self.state.time], 0)


def _amounts(state: State, fleet: Fleet) -> Array:
    """E by (set, time, area of the world)."""
    amounts = fleet.amount.at(state.sets) if isinstance(fleet.amount, Parameter) else fleet.amount[None]
    if fleet.multiplier is not None:
        amounts = amounts * fleet.multiplier.at(state.sets).reshape(-1, 1, 1)
    if (amounts < 0).any():
        warn(f"{fleet.name} takes nothing where its amount x multiplicative is negative. Correct that value.")
    return state.to_all_areas(np.maximum(amounts, 0), fleet.areas, axis=2)
