"""The fish and the consumption of a step, summed the way that printers and data group them (manual, section 7.1)."""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.model import Fleet, OtherFood
from icestools.ecosystem.description.stocks import Groups
from icestools.ecosystem.numerics import membership
from icestools.ecosystem.state import State

# A sliver of lengths just above a point, so that a point on an edge counts in the group above it.
_SLIVER = np.array([1e-5, 1e-4])
# Lengths that differ by less than this are one length, written or rounded in two ways.
SAME_LENGTH = 1e-6


def predator_lengths(state: State, name: str) -> LengthGroups:
    """The groups by which a stock or a fleet eats."""
    if name in state.stocks:
        return state.stocks[name].growth_groups
    return _single_group(state.model.fleets, name)


def prey_lengths(state: State, name: str) -> LengthGroups:
    """The groups by which a stock or other food is eaten."""
    if name in state.stocks:
        return state.stocks[name].prey_lengths or state.stocks[name].lengths
    return _single_group(state.model.foods, name)


def _single_group(candidates: Sequence[Fleet | OtherFood], name: str) -> LengthGroups:
    return next(candidate.lengths for candidate in candidates if candidate.name == name)


def predator_aggregation(state: State, name: str, coarse: LengthGroups) -> Array:
    """By (predator group, coarse group): 1 where the first lies in the second. A fleet counts at its midpoint."""
    lengths = predator_lengths(state, name)
    return (lengths if name in state.stocks else _at_midpoint(lengths)).aggregation_to(coarse)


def prey_aggregation(state: State, name: str, coarse: LengthGroups) -> Array:
    """By (prey group, coarse group): 1 where the first lies in the second. Other food counts at its midpoint."""
    lengths = prey_lengths(state, name)
    return (lengths if name in state.stocks else _at_midpoint(lengths)).aggregation_to(coarse)


def _at_midpoint(group: LengthGroups) -> LengthGroups:
    return LengthGroups(edges=group.midpoints + _SLIVER, source=group.source)


def length_aggregation(fine: LengthGroups, coarse: LengthGroups, *, by_midpoint: bool) -> Array:
    """By (fine group, coarse group): 1 where the first counts in the second.

    `by_midpoint`, a coarse edge may cut a fine group. That group is left out if it reaches beyond the coarse range, and
    otherwise goes, whole, to the group that holds its midpoint.
    """
    if not by_midpoint:
        return fine.aggregation_to(coarse)
    lowest, highest = coarse.edges[0] - SAME_LENGTH, coarse.edges[-1] + SAME_LENGTH
    is_inside = (fine.edges[:-1] >= lowest) & (fine.edges[1:] <= highest)
    holder = np.searchsorted(coarse.edges, fine.midpoints, side="right") - 1
    return np.asarray((holder[:, None] == np.arange(len(coarse))) & is_inside[:, None], dtype=float)


def summing(aggregation: Array) -> Callable[[Array], Array]:
    """A function that multiplies fish (..., group) by an `aggregation` (group, other group), or hands them on as they
    are if it changes nothing.
    """
    groups, other_groups = aggregation.shape
    if groups == other_groups and np.array_equal(aggregation, np.eye(groups)):
        return lambda fish: fish
    # One product of two matrices is several times faster than one for each set and area.
    return lambda fish: np.asarray(fish.reshape(-1, groups) @ aggregation).reshape(*fish.shape[:-1], other_groups)


def area_aggregation(state: State, areas: Groups) -> Array:
    """By (area group, area): 1 where the area is in the group."""
    return membership(areas, range(len(state.world.sizes)))


def pool_areas(by_area: Array, fish: Array) -> Array:
    """Fish with area groups in place of their areas, by an `area_aggregation`."""
    return np.asarray(np.einsum("gr,ksral->ksgal", by_area, fish))


def opening_prey(state: State, name: str) -> Array:
    """The opening fish by (NUMBERS or BIOMASS, set, area, age, prey group). Other food has one age, and no numbers."""
    if name in state.stocks:
        return state.opening[name] @ state.length_conversion(state.stocks[name].lengths, prey_lengths(state, name))
    biomass = state.consumption.biomass[name][:, :, None]
    return np.stack([np.zeros_like(biomass), biomass])


def eaten_prey(state: State, name: str) -> Array:
    """What all predators and fleets took of `opening_prey`."""
    is_eaten = name in state.consumption.share_demanded
    share = state.consumption.share_eaten(name)[:, :, None] if is_eaten else 0
    return opening_prey(state, name) * share


def diet(
    state: State,
    *,
    predators: Sequence[str],
    predator_groups: LengthGroups,
    preys: Sequence[str],
    prey_groups: LengthGroups,
    areas: Groups,
) -> Callable[[], Array]:
    """A function that gives the biomass eaten in the current step, by (set, area group, predator group, prey group)."""
    by_predator = {name: predator_aggregation(state, name, predator_groups).T for name in predators}
    by_prey = {name: prey_aggregation(state, name, prey_groups) for name in preys}
    by_area = area_aggregation(state, areas)

    def eaten() -> Array:
        by_pair = [
            by_predator[predator] @ state.consumption.biomass_eaten_by(predator, prey) @ by_prey[prey]
            for predator in predators
            for prey in preys
        ]
        return np.asarray(np.einsum("gr,srep->sgep", by_area, np.sum(by_pair, axis=0)))

    return eaten


def abundance(
    state: State, *, stocks: Sequence[str], areas: Groups, ages: Groups, lengths: LengthGroups
) -> Callable[[], Array]:
    """A function that gives the fish now, by (NUMBERS or BIOMASS, set, area group, age group, length group)."""
    by_area = area_aggregation(state, areas)
    by_age = {name: membership(ages, state.stocks[name].ages) for name in stocks}
    by_length = {name: state.stocks[name].lengths.aggregation_to(lengths) for name in stocks}

    def count() -> Array:
        by_stock = [by_age[name] @ state.fish[name] @ by_length[name] for name in stocks]
        return pool_areas(by_area, np.sum(by_stock, axis=0))

    return count
