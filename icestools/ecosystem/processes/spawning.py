"""Spawning costs lives and weight. It makes no recruits."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Spawning
from icestools.ecosystem.state import Process, State


def _losses(state: State, rule: Spawning) -> Array:
    """The share of numbers and of biomass that each age loses on its step."""
    survival = np.exp(-np.maximum(rule.mortality.at(state.sets).reshape(-1, 1) * rule.mortality_pattern, 0))
    thinning = (rule.weight_loss.at(state.sets).reshape(-1, 1) * rule.weight_loss_pattern).clip(0, 1)
    kept = np.stack(np.broadcast_arrays(survival, survival * (1 - thinning)))
    return np.asarray((rule.ratios * (1 - kept))[:, :, None, :, None] * state.lives(rule.areas)[:, None, None])


def spawning(state: State) -> Process:
    stocks = [(s.name, s.spawning.steps, _losses(state, s.spawning)) for s in state.model.stocks if s.spawning]

    def spawn() -> None:
        for name, steps, losses in stocks:
            if state.step in steps:
                state.fish[name] *= 1 - losses * (steps == state.step)[:, None]

    return spawn
