"""Growth: the mean increments are spread over jumps of whole length groups."""

from collections.abc import Iterable

import numpy as np

from icestools.core.arrays import Array, Indices
from icestools.ecosystem.description.stocks import Growth, Stock
from icestools.ecosystem.processes.increments import increments
from icestools.ecosystem.state import Process, State
from icestools.ecosystem.sums import per


def top_groups(band: Array) -> Indices:
    """By age, the last length group of its band."""
    return np.asarray(band.shape[1] - 1 - band[:, ::-1].argmax(axis=1))


def landed(parcels: Iterable[Array], tops: Indices) -> Array:
    """Add up parcels by (..., age, source group) that jump 0, 1, ... groups. None passes its age's top group.

    The first parcel's array is used for the sum.
    """
    rest = iter(parcels)
    total = next(rest)
    for jump, parcel in enumerate(rest, 1):
        total[..., jump:] += parcel[..., :-jump]
        for beyond in range(1, min(jump, total.shape[-1]) + 1):
            total[..., -1] += parcel[..., -beyond]
    for age in np.flatnonzero(tops < total.shape[-1] - 1):
        total[..., age, tops[age]] = total[..., age, tops[age] :].sum(axis=-1)
        total[..., age, tops[age] + 1 :] = 0
    return total


def _grower(state: State, stock: Stock, growth: Growth) -> Process:
    name, midpoints, spreading = stock.name, stock.lengths.midpoints, growth.spreading
    width, mean_growth = np.diff(stock.lengths.edges), increments(state, stock, growth.mean)
    interpolation = np.array([np.interp(midpoints, stock.groups.midpoints, row) for row in np.eye(len(stock.groups))])
    jumps, tops = np.arange(spreading.jumps, dtype=float), top_groups(state.bands[name])
    lives = state.lives(stock.areas)[:, None]

    def grow() -> None:
        fish, (numbers, biomass) = state.fish[name], state.by_length[name]
        length, weight = mean_growth()
        shares = spreading.shares((length * lives) @ interpolation / width)
        per_jump = spreading.power * width / midpoints * per(biomass, numbers)
        staying = weight @ interpolation - per_jump * np.tensordot(jumps, shares, 1)

        def parcel(jump: int) -> Array:
            moving = fish * shares[jump][:, :, None]
            moving[1] += moving[0] * (staying + jump * per_jump)[:, :, None]
            return np.asarray(moving)

        grown = landed(map(parcel, range(spreading.jumps)), tops)
        grown *= grown[1] > 0
        state.fish[name], state.jumps[name] = grown, (fish[0], shares)

    return grow


def growth(state: State) -> Process:
    growers = [_grower(state, stock, stock.growth) for stock in state.model.stocks if stock.growth]

    def grow_all() -> None:
        for grow in growers:
            grow()

    return grow_all
