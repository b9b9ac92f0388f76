"""Spawning costs lives and weight. It makes no recruits."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Spawning
from icestools.ecosystem.state import Process, State


def spawning(state: State) -> Process:
    """On its own step and in the listed areas, the share r of each age spawns.

    Spawners survive with s = exp(-mortality x pattern), at most 1, and lose the share w = weight loss x pattern of
    their weight, within 0 and 1. Numbers are multiplied by 1 - r + r s, and biomass by 1 - r + r s (1 - w).
    Source: manual, section 4.10, and Gadget.
    """
    stocks = [
        (stock.name, stock.spawning.steps, _losses(state, stock.spawning))
        for stock in state.model.stocks
        if stock.spawning
    ]

    def spawn() -> None:
        for name, steps, losses in stocks:
            spawns_now = steps == state.step
            if spawns_now.any():
                state.fish[name] *= 1 - losses * spawns_now[:, None]

    return spawn


def _losses(state: State, rule: Spawning) -> Array:
    """The share that is lost on an age's step, by (NUMBERS or BIOMASS, set, area, age, 1)."""
    survival = np.exp(-np.maximum(rule.mortality.at(state.sets).reshape(-1, 1) * rule.mortality_pattern, 0))
    weight_loss = (rule.weight_loss.at(state.sets).reshape(-1, 1) * rule.weight_loss_pattern).clip(0, 1)
    kept = np.stack(np.broadcast_arrays(survival, survival * (1 - weight_loss)))
    return np.asarray((rule.ratios * (1 - kept))[:, :, None, :, None] * state.in_areas(rule.areas)[:, None, None])
