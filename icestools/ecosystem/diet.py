"""A step's meal, summed the way that printers and data group it."""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import Groups
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import members


def own_lengths(state: State, name: str, as_prey: bool) -> Lengths:
    """The groups in which a stock, fleet or other food eats or is eaten."""
    if stock := state.stocks.get(name):
        return stock.prey_lengths or stock.lengths if as_prey else stock.groups
    return {**{f.name: f.lengths for f in state.model.foods}, **{f.name: f.lengths for f in state.model.fleets}}[name]


def grouping(state: State, name: str, as_prey: bool, coarse: Lengths) -> Array:
    """(own group, coarse group). A fleet or other food counts where its midpoint lies."""
    own = own_lengths(state, name, as_prey)
    if name in state.stocks:
        return own.within(coarse)
    point = Lengths(own.midpoints + np.array([1e-5, 1e-4]), own.source)
    return point.within(coarse)


def area_sums(state: State, areas: Groups) -> Array:
    """(area group, area)."""
    return members(areas, range(len(state.world.sizes)))


def prey_cells(state: State, name: str) -> Array:
    """The opening fish by prey group. Other food has one age, and no numbers."""
    if name in state.stocks:
        return state.opening[name] @ state.onto(state.stocks[name].lengths, own_lengths(state, name, True))
    biomass = state.meal.biomass[name][:, :, None]
    return np.stack([np.zeros_like(biomass), biomass])


def eaten_cells(state: State, name: str) -> Array:
    """What all predators and fleets took of `prey_cells`."""
    share = state.meal.eaten(name)[:, :, None] if name in state.meal.pressure else 0
    return prey_cells(state, name) * share


def diet(
    state: State,
    eaters: Sequence[str],
    eater_groups: Lengths,
    preys: Sequence[str],
    prey_groups: Lengths,
    areas: Groups,
) -> Callable[[], Array]:
    """What gives the biomass eaten in the step, by (set, area group, eater group, prey group)."""
    rows = {name: grouping(state, name, False, eater_groups).T for name in eaters}
    columns = {name: grouping(state, name, True, prey_groups) for name in preys}
    by_area = area_sums(state, areas)

    def eaten() -> Array:
        parts = [rows[eater] @ state.meal.taken(eater, prey) @ columns[prey] for eater in rows for prey in columns]
        return np.asarray(np.einsum("gr,srep->sgep", by_area, np.sum(parts, axis=0)))

    return eaten


def census(state: State, stocks: Sequence[str], areas: Groups, ages: Groups, lengths: Lengths) -> Callable[[], Array]:
    """What gives the fish now, by (2, set, area group, age group, length group)."""
    by_area = area_sums(state, areas)
    sums = {n: (members(ages, state.stocks[n].ages), state.stocks[n].lengths.within(lengths)) for n in stocks}

    def count() -> Array:
        parts = [by_age @ state.fish[name] @ by_length for name, (by_age, by_length) in sums.items()]
        return np.asarray(np.einsum("gr,ksral->ksgal", by_area, np.sum(parts, axis=0)))

    return count
