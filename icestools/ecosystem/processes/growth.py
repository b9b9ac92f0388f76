"""Growth: the mean increments are spread over jumps of whole length groups."""

from collections.abc import Iterable

import numpy as np

from icestools.core.arrays import Array, Indices
from icestools.ecosystem.description.stocks import Growth, Stock
from icestools.ecosystem.numerics import ratio_or_zero
from icestools.ecosystem.processes.increments import mean_increments
from icestools.ecosystem.state import BIOMASS, NUMBERS, Jumps, Process, State


def growth(state: State) -> Process:
    """Fish jump to longer groups and gain weight.

    Notes
    -----
    The mean increments dL and dW of the growth groups are interpolated linearly to the stock's length groups.
    The stock's spreading gives the share P(j) that jumps j groups at a mean of dL / dl, where dl is the group's width.
    Such a fish, from a group of length l and opening mean weight W over all ages, gains

        dW + b W (dl / l) (j - sum of j P(j))

    where b is the power of weight on length. None passes the top group of its age's band, and a cell whose biomass
    ends at or below 0 is emptied.

    Source: manual, sections 4.1 and 4.1.7; the weight of a jump follows Gadget.
    """
    stocks = [_growth_of(state, stock, stock.growth) for stock in state.model.stocks if stock.growth]

    def grow_all() -> None:
        for grow in stocks:
            grow()

    return grow_all


def sum_after_jumps(by_jump: Iterable[Array], top_groups: Indices) -> Array:
    """Where fish end up, by (..., age, length group).

    `by_jump` gives those that jump 0, 1, ... groups, by the group that they leave. None passes its age's top group.
    """
    jumpers = iter(by_jump)
    total = next(jumpers).copy()
    group_count = total.shape[-1]
    for jump, fish in enumerate(jumpers, 1):
        total[..., jump:] += fish[..., :-jump]
        for from_end in range(1, min(jump, group_count) + 1):
            total[..., -1] += fish[..., -from_end]
    for age in np.flatnonzero(top_groups < group_count - 1):
        top = top_groups[age]
        total[..., age, top] = total[..., age, top:].sum(axis=-1)
        total[..., age, top + 1 :] = 0
    return total


def _growth_of(state: State, stock: Stock, law: Growth) -> Process:
    midpoints, widths, spreading = stock.lengths.midpoints, stock.lengths.widths, law.spreading
    increments_now = mean_increments(state, stock, law.mean)
    # By (growth group, length group).
    interpolation = np.array(
        [np.interp(midpoints, stock.growth_groups.midpoints, row) for row in np.eye(len(stock.growth_groups))]
    )
    jumps = np.arange(spreading.jumps, dtype=float)
    in_areas = state.in_areas(stock.areas)[:, None]

    def grow() -> None:
        fish, opening = state.fish[stock.name], state.opening_by_length[stock.name]
        increments = increments_now()
        shares = spreading.shares((increments.length * in_areas) @ interpolation / widths)
        gain_per_group = spreading.power * widths / midpoints * ratio_or_zero(opening[BIOMASS], opening[NUMBERS])
        gain_without_jump = increments.weight @ interpolation - gain_per_group * np.tensordot(jumps, shares, 1)

        def jumping(jump: int) -> Array:
            moving: Array = fish * shares[jump][:, :, None]
            moving[BIOMASS] += moving[NUMBERS] * (gain_without_jump + jump * gain_per_group)[:, :, None]
            return moving

        grown = sum_after_jumps(map(jumping, range(spreading.jumps)), stock.top_groups)
        # A product, so that the NaN of a parameter set that breaks the model stays one.
        grown *= grown[BIOMASS] > 0
        state.fish[stock.name] = grown
        state.jumps[stock.name] = Jumps(numbers=fish[NUMBERS], shares=shares)

    return grow
