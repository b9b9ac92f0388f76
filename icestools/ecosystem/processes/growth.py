"""Growth: the mean increments are spread over jumps of whole length groups."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import (
    BetaBinomial,
    GivenGrowth,
    Growth,
    GrowthFunction,
    LengthVonBertalanffy,
    Stock,
)
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.numerics import ratio_or_zero, split_parameters
from icestools.ecosystem.processes.increments import mean_increments, von_bertalanffy_gain
from icestools.ecosystem.processes.jumps import JumpMatrix, stop_at_top
from icestools.ecosystem.spreading import beta_binomial
from icestools.ecosystem.state import BIOMASS, NUMBERS, Jumps, Process, State


class _Parcels(NamedTuple):
    """The `shares` of a group's fish that make each jump, and the `gains` in weight of one that does.

    Both broadcast to (jump, set, area, length group).
    """

    shares: Array
    gains: Array


def growth(state: State) -> Process:
    """Fish jump to longer groups and gain weight.

    Notes
    -----
    The mean increments dL and dW of the growth groups are interpolated linearly to the stock's length groups.
    The stock's spreading gives the share P(j) that jumps j groups at a mean of dL / dl, where dl is the group's width.
    Such a fish, from a group of length l and opening mean weight W over all ages, gains

        dW + b W (dl / l) (j - sum of j P(j))

    where b is the power of weight on length. Under von Bertalanffy growth in length there is no dW, and a fish that
    lands at the length l' gains a (l'^b - l^b). None passes the top group of its age's band, and a cell whose biomass
    ends at or below 0 is emptied, as is one with no more than the law's `negligible` number or biomass.

    Source: manual, sections 4.1 and 4.1.7; the weight of a jump follows Gadget.
    """
    stocks = [_StockGrowth(state, stock, stock.growth) for stock in state.model.stocks if stock.growth]

    def grow_all() -> None:
        for grow in stocks:
            grow()

    return grow_all


def jump_count(stock: Stock) -> int:
    """The number of possible jumps. A beta-binomial reaches no further than the stock has growth groups."""
    if stock.growth is None:
        return 1
    if isinstance(stock.growth.spreading, BetaBinomial):
        return min(stock.growth.spreading.longest_jump, len(stock.growth_groups)) + 1
    return stock.growth.spreading.jumps


def _interpolation(growth_groups: LengthGroups, lengths: LengthGroups) -> Array | None:
    """By (growth group, length group): linear between midpoints and constant beyond. None if the groups are equal."""
    if np.array_equal(growth_groups.edges, lengths.edges):
        return None
    return np.array([np.interp(lengths.midpoints, growth_groups.midpoints, row) for row in np.eye(len(growth_groups))])


class _StockGrowth:
    def __init__(self, state: State, stock: Stock, law: Growth) -> None:
        self.state = state
        self.stock = stock
        self.spreading = law.spreading
        self.negligible = law.negligible
        self.jumps = np.arange(jump_count(stock)).reshape(-1, 1, 1, 1)
        self.interpolation = _interpolation(stock.growth_groups, stock.lengths)
        # By (area, length group); 0 outside the stock's areas, so that growth there brings no warning.
        self.jump_per_length = state.in_areas(stock.areas)[:, None] / stock.lengths.widths
        self.beta_parameters = [law.spreading.beta] if isinstance(law.spreading, BetaBinomial) else []
        self.beta_at = when_changed(self.beta_parameters, self._beta)
        if isinstance(law.mean, LengthVonBertalanffy):
            self.parcels_now = self._parcels_on_curve(law.mean)
        else:
            self.parcels_now = self._parcels_around_mean(law.mean)
        self.parcels: _Parcels | None = None

    def __call__(self) -> None:
        state, stock = self.state, self.stock
        parcels = self.parcels_now()
        if parcels is not self.parcels:
            self._fill_matrices(parcels)
        fish = state.fish[stock.name]
        grown = self.share_matrix.move(fish)
        grown[BIOMASS] += self.gain_matrix.move(fish[NUMBERS])
        stop_at_top(grown, stock.top_groups)
        # The NaN of a parameter set that breaks the model stays one.
        is_empty = grown[BIOMASS] <= self.negligible
        if self.negligible:
            is_empty |= grown[NUMBERS] <= self.negligible
        np.copyto(grown, 0, where=is_empty)
        state.fish[stock.name] = grown
        state.jumps[stock.name] = Jumps(numbers=fish[NUMBERS], shares=parcels.shares)

    def _fill_matrices(self, parcels: _Parcels) -> None:
        gains_per_fish = parcels.shares * parcels.gains
        if self.parcels is None:
            self.share_matrix = JumpMatrix(parcels.shares.shape)
            self.gain_matrix = JumpMatrix(gains_per_fish.shape)
        self.share_matrix.fill(parcels.shares)
        self.gain_matrix.fill(gains_per_fish)
        self.parcels = parcels

    def _by_length(self, by_growth_group: Array) -> Array:
        return by_growth_group if self.interpolation is None else by_growth_group @ self.interpolation

    def _beta(self, time: int) -> Array:
        (beta,) = self.beta_parameters
        return beta.at(self.state.sets, time).reshape(-1, 1, 1)

    def _shares(self, mean_jump: Array, time: int) -> Array:
        if isinstance(self.spreading, BetaBinomial):
            return beta_binomial(mean_jump, beta=self.beta_at(time), longest_jump=len(self.jumps) - 1)
        return self.spreading.shares(mean_jump)

    def _parcels_on_curve(self, law: LengthVonBertalanffy) -> Callable[[], _Parcels]:
        """These do not depend on the fish, so they are kept until a parameter or the length of the step changes."""
        state, midpoints = self.state, self.stock.lengths.midpoints
        if (self.stock.top_groups < len(midpoints) - 1).any():
            raise ValueError(f"Expected no upper length bands with von Bertalanffy growth, found in {self.stock.name}.")
        landing_lengths = midpoints[np.minimum(np.arange(len(midpoints)) + self.jumps, len(midpoints) - 1)]

        @lru_cache(maxsize=1)
        def parcels(time: int, dt: float) -> _Parcels:
            l_infinity, k, a, b = split_parameters(law.parameters.at(state.sets, time), new_axes=2)
            length_gain = von_bertalanffy_gain(self.stock.growth_groups.midpoints, l_infinity=l_infinity, k=k, dt=dt)
            shares = self._shares(self._by_length(length_gain) * self.jump_per_length, time)
            return _Parcels(shares=shares, gains=a * (landing_lengths**b - midpoints**b))

        last_change = when_changed([law.parameters, *self.beta_parameters], lambda time: time)
        return lambda: parcels(last_change(state.time), state.dt)

    def _parcels_around_mean(self, law: GivenGrowth | GrowthFunction) -> Callable[[], _Parcels]:
        state, stock = self.state, self.stock
        increments_now = mean_increments(state, stock, law)
        relative_widths = stock.lengths.widths / stock.lengths.midpoints
        varying = [law.p] if isinstance(law, GrowthFunction) else []
        relative_gain_at = when_changed(varying, lambda time: self._weight_power(law, time) * relative_widths)
        jumps = self.jumps.astype(float)

        def parcels() -> _Parcels:
            increments, opening = increments_now(), state.opening_by_length[stock.name]
            shares = self._shares(self._by_length(increments.length) * self.jump_per_length, state.time)
            gain_per_group = relative_gain_at(state.time) * ratio_or_zero(opening[BIOMASS], opening[NUMBERS])
            mean_jump = (jumps.ravel() @ shares.reshape(len(jumps), -1)).reshape(shares.shape[1:])
            gain_without_jump = self._by_length(increments.weight) - gain_per_group * mean_jump
            return _Parcels(shares=shares, gains=gain_without_jump + jumps * gain_per_group)

        return parcels

    def _weight_power(self, law: GivenGrowth | GrowthFunction, time: int) -> Array | float:
        """A beta-binomial has no power of its own: it is p7 of functions 3 to 5, and 0 for the others, as in Gadget."""
        if not isinstance(self.spreading, BetaBinomial):
            return self.spreading.power
        if isinstance(law, GivenGrowth) or law.reference_weights is None:
            return 0.0
        return split_parameters(law.p.at(self.state.sets, time), new_axes=2)[7]
