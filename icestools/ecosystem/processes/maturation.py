"""Maturation: fish are set aside as they grow, and join the mature stocks after spawning."""

from functools import cache

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import MONTHS_A_YEAR
from icestools.ecosystem.description.stocks import Maturation, Stock
from icestools.ecosystem.numerics import logistic, ratio_or_zero, split_parameters
from icestools.ecosystem.processes.growth import sum_after_jumps
from icestools.ecosystem.state import NUMBERS, Jumps, Process, State


def maturation_probability(state: State, stock: Stock, rule: Maturation, step: int) -> Array | None:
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
    Source: manual, sections 4.7 and 9.3; type 3 and the choice of l follow Gadget.
    """
    jump_count = stock.growth.spreading.jumps if stock.growth else 1
    jump = np.arange(jump_count).reshape(-1, 1, 1, 1, 1)
    group, age = np.arange(len(stock.lengths)), np.array(stock.ages)[:, None]
    lands_on_top = group + jump >= stock.top_groups[:, None]
    length = stock.lengths.midpoints[np.where(lands_on_top, group, group + jump)]
    parameters = split_parameters(rule.parameters.at(state.sets), new_axes=3)
    if rule.kind == 2:
        if step not in rule.steps:
            return None
        return (length >= parameters[rule.steps.index(step)]).astype(float)
    if rule.kind == 1:
        alpha, beta, gamma = parameters
    else:
        beta, l50, gamma, a50 = parameters
        alpha = -beta * l50 - gamma * a50
    ogive = logistic(alpha + beta * length + gamma * age)
    change = beta * jump * stock.lengths.widths + gamma * state.world.months[step - 1] / MONTHS_A_YEAR
    return np.asarray((ogive * change).clip(0, 1) * (age >= rule.min_age))


def maturing(state: State) -> Process:
    """The fish that mature leave their stock, with the mean weight of the cell in which they land (as in Gadget)."""
    stocks = [(stock, stock.maturation) for stock in state.model.stocks if stock.maturation]

    @cache
    def probabilities_on(step: int, stock: Stock, rule: Maturation) -> Array | None:
        return maturation_probability(state, stock, rule, step)

    def set_aside() -> None:
        for stock, rule in stocks:
            probabilities = probabilities_on(state.step, stock, rule)
            if probabilities is None:
                continue
            fish = state.fish[stock.name]
            without_growth = Jumps(numbers=fish[NUMBERS], shares=np.ones((1, 1, 1, 1)))
            jumps = state.jumps.get(stock.name, without_growth)
            by_jump = (
                jumps.numbers * share[:, :, None] * probability
                for share, probability in zip(jumps.shares, probabilities, strict=True)
            )
            share_maturing = ratio_or_zero(sum_after_jumps(by_jump, stock.top_groups), fish[NUMBERS])
            state.in_transit[stock.name] = fish * np.minimum(share_maturing, 1)
            fish -= state.in_transit[stock.name]

    return set_aside


def joining_the_mature(state: State) -> Process:
    """Each mature stock gets its ratio x the fish that matured, in the same area and at the same age.

    The ratios need not sum to 1. Source: manual, section 4.7.
    """
    stocks = [(stock, stock.maturation.ratios) for stock in state.model.stocks if stock.maturation]
    for stock, ratios in stocks:
        for target, _ in ratios:
            state.require_convertible(stock.lengths, target)

    def join() -> None:
        for stock, ratios in stocks:
            fish = state.in_transit.pop(stock.name, None)
            if fish is None:
                continue
            for target, ratio in ratios:
                what = f"maturing fish of {stock.name}"
                state.add(target, fish * ratio, ages=stock.ages, lengths=stock.lengths, what=what)

    return join
