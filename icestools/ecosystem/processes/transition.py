"""Transition: a stock's oldest age leaves before ageing, and joins other stocks after it."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Receivers, Stock, Transition
from icestools.ecosystem.processes.receivers import Delivery, lowest_length
from icestools.ecosystem.state import Process, State


def leaving(state: State) -> Process:
    """On the transition step the oldest age leaves, in the areas where all receiving stocks live.

    If the rule says so, the groups below the receivers' lowest length stay behind.
    Source: manual, section 4.8, and Gadget.
    """
    stocks = [
        (stock.name, stock.transition.step, _cells_that_leave(state, stock, stock.transition))
        for stock in state.model.stocks
        if stock.transition
    ]

    def leave() -> None:
        for name, step, leaves in stocks:
            if step == state.step:
                state.in_transit[name] = state.fish[name][..., -1:, :] * leaves
                state.fish[name][..., -1:, :] -= state.in_transit[name]

    return leave


def _cells_that_leave(state: State, stock: Stock, rule: Transition) -> Array:
    """By (area, 1, length group): 1 where the fish leave."""
    in_areas = np.prod([state.in_areas(state.stocks[name].areas) for name in rule.targets], axis=0)
    shortest = lowest_length(state, rule.targets) if rule.short_fish_stay else -np.inf
    return np.asarray(in_areas[:, None, None] * (stock.lengths.midpoints > shortest))


def arriving(state: State) -> Process:
    """The fish that left join the receivers: a year older after the year's last step, else at the same age.

    Fish that are then older than a receiver's oldest age are lost; they do not join its plus group.
    """
    deliveries = []
    for stock in state.model.stocks:
        if stock.transition:
            target = stock.transition.target
            ratios = target if isinstance(target, Receivers) else ((target, 1.0),)
            deliveries.append((stock, Delivery(state, stock, ratios, what=f"fish that move from {stock.name}")))

    def arrive() -> None:
        for stock, deliver in deliveries:
            age = stock.ages[-1] + 1 if state.ends_year else stock.ages[-1]
            deliver(range(age, age + 1))

    return arrive
