"""Migration between areas. Its result is the step's opening state."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Migration, Stock
from icestools.ecosystem.state import Process, State
from icestools.errors import warn

_TOLERANCE = 2e-6


def migration(state: State) -> Process:
    """N(i) = the sum over areas j of p(i, j) N(j), and likewise biomass; p(i, j) is the share that goes from j to i.

    A step without a matrix has no migration. If switch values leave a column that is no set of shares, it is clipped
    to 0-1 and rescaled, with a warning. Source: manual, section 4.6.
    """
    migrating = [
        (stock, stock.migration, _valid_matrices(state, stock, stock.migration))
        for stock in state.model.stocks
        if stock.migration
    ]

    def migrate() -> None:
        for stock, plan, matrices in migrating:
            if state.time not in plan.schedule:
                continue
            fish = state.fish[stock.name]
            for ages, matrix in zip(plan.ages, plan.schedule[state.time], strict=True):
                if len(ages) == len(stock.ages):
                    state.fish[stock.name] = _moved(fish, matrices[:, matrix])
                else:
                    rows = [stock.ages.index(age) for age in ages]
                    fish[:, :, :, rows] = _moved(fish[:, :, :, rows], matrices[:, matrix])
        state.opening = dict(state.fish)
        # A product with ones sums over the ages faster than `sum` does along an inner axis.
        state.opening_by_length = {name: np.ones(fish.shape[3]) @ fish for name, fish in state.fish.items()}

    return migrate


def migration_matrices(plan: Migration, sets: Array) -> Array:
    """By (set, matrix, to, from): the given shares, plus coefficient x variable for each term."""
    shares = np.repeat(plan.matrices[None], len(sets), axis=0)
    for term in plan.terms:
        matrix, to_area, from_area = term.entry
        shares[:, matrix, to_area, from_area] += term.coefficient.at(sets) * term.variable.at(sets)
    return shares


def _valid_matrices(state: State, stock: Stock, plan: Migration) -> Array:
    """By (set, matrix, to, from), over the world's areas."""
    given = migration_matrices(plan, state.sets)
    shares = given.clip(0, 1)
    totals = shares.sum(axis=2, keepdims=True)
    is_invalid = np.abs(totals - 1) + np.abs(shares - given).sum(axis=2, keepdims=True) > _TOLERANCE
    if is_invalid.any():
        warn(f"{plan.source}: with some switch values a column is no set of shares; it is clipped and rescaled.")
        # Fish that have nowhere to go stay.
        shares = np.where(totals == 0, np.eye(len(stock.areas)), shares)
        shares = np.where(is_invalid, shares / shares.sum(axis=2, keepdims=True), shares)
    return state.to_all_areas(state.to_all_areas(shares, stock.areas, axis=2), stock.areas, axis=3)


def _moved(fish: Array, shares: Array) -> Array:
    by_area = fish.reshape(*fish.shape[:3], -1)
    return np.asarray(shares @ by_area).reshape(fish.shape)
