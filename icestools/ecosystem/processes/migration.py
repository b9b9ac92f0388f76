"""Migration between areas. Its result is the step's opening state."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Migration, Stock
from icestools.ecosystem.state import Process, State
from icestools.errors import warn

_TOLERANCE = 1e-6


def _matrices(state: State, stock: Stock, plan: Migration) -> Array:
    """(set, matrix, to, from), over the world's areas."""
    shares = np.repeat(plan.matrices[None], len(state.sets), axis=0)
    for term in plan.terms:
        shares[:, *term.place] += term.coefficient.at(state.sets) * term.variable.at(state.sets)
    clipped = shares.clip(0, 1)
    broken = (np.abs(clipped.sum(axis=2) - 1) + np.abs(clipped - shares).sum(axis=2) > 2 * _TOLERANCE)[:, :, None]
    if broken.any():
        warn(f"{plan.source}: with some switch values a column is no set of shares; it is clipped and rescaled.")
        clipped += np.eye(len(stock.areas)) * (clipped.sum(axis=2, keepdims=True) == 0)
        clipped = np.where(broken, clipped / clipped.sum(axis=2, keepdims=True), clipped)
    return state.everywhere(state.everywhere(clipped, stock.areas, 2), stock.areas, 3)


def _moved(fish: Array, shares: Array) -> Array:
    return np.asarray(shares @ fish.reshape(*fish.shape[:3], -1)).reshape(fish.shape)


def migration(state: State) -> Process:
    plans = [(s, s.migration, _matrices(state, s, s.migration)) for s in state.model.stocks if s.migration]

    def migrate() -> None:
        for stock, plan, matrices in plans:
            fish = state.fish[stock.name]
            for ages, matrix in zip(plan.ages, plan.schedule.get(state.time, ()), strict=False):
                if len(ages) == len(stock.ages):
                    state.fish[stock.name] = _moved(fish, matrices[:, matrix])
                else:
                    places = [stock.ages.index(age) for age in ages]
                    fish[:, :, :, places] = _moved(fish[:, :, :, places], matrices[:, matrix])
        state.opening = dict(state.fish)
        state.by_length = {name: np.ones(fish.shape[3]) @ fish for name, fish in state.fish.items()}

    return migrate
