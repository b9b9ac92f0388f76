"""Natural mortality."""

import numpy as np

from icestools.ecosystem.state import Process, State


def natural_mortality(state: State) -> Process:
    rates = {s.name: np.maximum(s.mortality.at(state.sets), 0)[:, None, :, None] for s in state.model.stocks}

    def die() -> None:
        for name, m in rates.items():
            # A new array, since the old one may be the opening state.
            state.fish[name] = state.fish[name] * np.exp(-m * state.dt)

    return die
