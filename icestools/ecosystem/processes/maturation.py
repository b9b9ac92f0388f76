"""Maturation: fish are set aside as they grow, and join the mature stocks after spawning."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import MONTHS_A_YEAR
from icestools.ecosystem.description.stocks import Maturation, Stock
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.numerics import logistic, ratio_or_zero, split_parameters
from icestools.ecosystem.processes.growth import jump_count
from icestools.ecosystem.processes.jumps import stop_at_top, sum_by_landing_group
from icestools.ecosystem.processes.receivers import Delivery, lowest_length
from icestools.ecosystem.state import NUMBERS, Process, State

# In length units: a length that equals the receivers' lowest, but for rounding, is not above it.
_TOLERANCE = 1e-9


def maturation_probability(state: State, stock: Stock, rule: Maturation, step: int, time: int = 0) -> Array | None:
    """The probability that a fish of age a matures on this step of the year, as it jumps j groups of width dl.

    Returns
    -------
    (jump, set, 1, age, the length group that it leaves), or None on a step in which nothing matures

    Notes
    -----
    Type 1: O (beta j dl + gamma dt) within 0 and 1, with the ogive O = 1 / (1 + exp(-alpha - beta l - gamma a)).
            That is (dO/dt) / (1 - O) over a step of dt years. It is 0 below the minimum age.
    Type 2: 1 on a listed step if l is at least that step's length, else 0.
    Type 3: as type 1, with alpha = -beta l50 - gamma a50.

    l is the length at which the fish lands or, if that is the top group of its age, the length that it had.
    A rule that holds `within_receivers` also needs a at or above the mature stocks' lowest age, and l + j dl above
    their lowest length. That counts the jump twice, as Gadget does, so a few fish can mature too short to be received.
    Source: manual, sections 4.7 and 9.3; type 3 and the choice of l follow Gadget.
    """
    jump = np.arange(jump_count(stock)).reshape(-1, 1, 1, 1, 1)
    group, age = np.arange(len(stock.lengths)), np.array(stock.ages)[:, None]
    lands_on_top = group + jump >= stock.top_groups[:, None]
    length = stock.lengths.midpoints[np.where(lands_on_top, group, group + jump)]
    parameters = split_parameters(rule.parameters.at(state.sets, time), new_axes=3)
    length_gain = jump * stock.lengths.widths
    can_mature = age >= _youngest_age(state, rule)
    if rule.within_receivers:
        can_mature = can_mature & (length + length_gain > lowest_length(state, rule.targets) + _TOLERANCE)
    if rule.kind == 2:
        if step not in rule.steps:
            return None
        return ((length >= parameters[rule.steps.index(step)]) & can_mature).astype(float)
    if rule.kind == 1:
        alpha, beta, gamma = parameters
    else:
        beta, l50, gamma, a50 = parameters
        alpha = -beta * l50 - gamma * a50
    ogive = logistic(alpha + beta * length + gamma * age)
    change = beta * length_gain + gamma * state.world.months[step - 1] / MONTHS_A_YEAR
    return np.asarray((ogive * change).clip(0, 1) * can_mature)


def _youngest_age(state: State, rule: Maturation) -> int:
    """Type 2 has no minimum age of its own."""
    own = 0 if rule.kind == 2 else rule.min_age
    return max(own, min(state.stocks[name].ages[0] for name in rule.targets)) if rule.within_receivers else own


def maturing(state: State) -> Process:
    """The fish that mature leave their stock, with the mean weight of the cell in which they land (as in Gadget)."""
    stocks = [_maturing_of(state, stock, stock.maturation) for stock in state.model.stocks if stock.maturation]

    def set_aside_all() -> None:
        for set_aside in stocks:
            set_aside()

    return set_aside_all


def _maturing_of(state: State, stock: Stock, rule: Maturation) -> Process:
    ages = _ages_that_mature(state, stock, rule)
    rows = slice(len(stock.ages) - len(ages), None)
    top_groups = stock.top_groups[rows]
    months = state.world.months

    def probabilities_by_step(time: int) -> Callable[[int], Array | None]:
        return cache(partial(maturation_probability, state, stock, rule, time=time))

    probabilities_at = when_changed([rule.parameters], probabilities_by_step)

    def landed(parcels: Array) -> Array:
        numbers = sum_by_landing_group(parcels)
        stop_at_top(numbers, top_groups)
        return numbers

    def set_aside() -> None:
        # But for type 2, steps of the same length have the same probabilities.
        step = state.step if rule.kind == 2 else months.index(state.months) + 1
        probabilities = probabilities_at(state.time)(step)
        if probabilities is None or not ages:
            return
        fish = state.fish[stock.name][..., rows, :]
        jumps = state.jumps.get(stock.name)
        parcels = jumps.numbers[..., rows, :] * jumps.shares[..., None, :] if jumps else fish[NUMBERS][None]
        probabilities = probabilities[..., rows, :]
        # A cell whose fish all mature must end exactly empty, since growth tells empty groups from others. So its
        # number is then summed in the same way as the number that matures, and has the same rounding.
        numbers = landed(parcels) if (probabilities == 1).any() else fish[NUMBERS]
        mature = fish * np.minimum(ratio_or_zero(landed(parcels * probabilities), numbers), 1)
        if stock.growth and stock.growth.negligible:
            mature = _none_or_all_if_negligible(mature, fish, stock.growth.negligible)
        state.in_transit[stock.name] = mature
        fish -= state.in_transit[stock.name]

    return set_aside


def _none_or_all_if_negligible(mature: Array, fish: Array, negligible: float) -> Array:
    """None of a cell's `fish` mature if a negligible number or biomass would, and all if so few would stay."""
    matures = (mature > negligible).all(axis=0)
    return np.asarray(np.where(fish[NUMBERS] - mature[NUMBERS] < negligible, fish, mature) * matures)


def _ages_that_mature(state: State, stock: Stock, rule: Maturation) -> range:
    return stock.ages[max(_youngest_age(state, rule) - stock.ages[0], 0) :]


def joining_the_mature(state: State) -> Process:
    """Each mature stock gets its ratio x the fish that matured, in the same area and at the same age.

    Plain ratios need not sum to 1; those of `Receivers` are divided by their sum. Source: manual, section 4.7.
    """
    deliveries = [
        partial(
            Delivery(state, stock, stock.maturation.ratios, what=f"maturing fish of {stock.name}"),
            _ages_that_mature(state, stock, stock.maturation),
        )
        for stock in state.model.stocks
        if stock.maturation
    ]

    def join() -> None:
        for deliver in deliveries:
            deliver()

    return join
