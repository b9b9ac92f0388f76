"""Maturation: fish are set aside as they grow, and join the mature stocks after spawning."""

from functools import cache

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Maturation, Stock
from icestools.ecosystem.processes.growth import landed, top_groups
from icestools.ecosystem.state import Process, State
from icestools.ecosystem.sums import columns, logistic, per


def _probability(state: State, stock: Stock, rule: Maturation, step: int) -> Array | None:
    """(jump, set, 1, age, source group); None on a step in which nothing matures."""
    jump = np.arange(stock.growth.spreading.jumps if stock.growth else 1).reshape(-1, 1, 1, 1, 1)
    source, age = np.arange(len(stock.lengths)), np.array(stock.ages)[:, None]
    # Parcels that land in the top group count with the length they had, as in Gadget.
    on_top = source + jump >= top_groups(state.bands[stock.name])[:, None]
    length = stock.lengths.midpoints[np.where(on_top, source, source + jump)]
    c = columns(rule.parameters.at(state.sets), 3)
    if rule.kind == 2:
        return (length >= c[rule.steps.index(step)]).astype(float) if step in rule.steps else None
    if rule.kind == 1:
        alpha, beta, gamma = c
    else:
        beta, gamma = c[0], c[2]
        alpha = -beta * c[1] - gamma * c[3]
    change = beta * jump * np.diff(stock.lengths.edges) + gamma * state.world.months[step - 1] / 12
    return np.asarray((logistic(alpha + beta * length + gamma * age) * change).clip(0, 1) * (age >= rule.min_age))


def maturing(state: State) -> Process:
    stocks = [(s, s.maturation, top_groups(state.bands[s.name])) for s in state.model.stocks if s.maturation]
    probability = cache(lambda stock, rule, step: _probability(state, stock, rule, step))

    def set_aside() -> None:
        for stock, rule, tops in stocks:
            if (chances := probability(stock, rule, state.step)) is None:
                continue
            fish = state.fish[stock.name]
            before, shares = state.jumps.get(stock.name, (fish[0], np.ones((1, 1, 1, 1))))
            parcels = (before * share[:, :, None] * chance for share, chance in zip(shares, chances, strict=True))
            # They leave with the mean weight of the cell in which they land.
            state.aside[stock.name] = fish * np.minimum(per(landed(parcels, tops), fish[0]), 1)
            fish -= state.aside[stock.name]

    return set_aside


def joining_the_mature(state: State) -> Process:
    stocks = [(stock, stock.maturation.ratios) for stock in state.model.stocks if stock.maturation]
    for stock, ratios in stocks:
        for target, _ in ratios:
            state.onto(stock.lengths, state.stocks[target].lengths)

    def join() -> None:
        for stock, ratios in stocks:
            if (fish := state.aside.pop(stock.name, None)) is not None:
                for target, ratio in ratios:
                    state.add(target, fish * ratio, stock.ages, stock.lengths, f"maturing fish of {stock.name}")

    return join
