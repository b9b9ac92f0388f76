"""Natural mortality."""

import numpy as np

from icestools.ecosystem.state import Process, State


def natural_mortality(state: State) -> Process:
    """Numbers and biomass fall by exp(-M dt), with M by age and per year, and dt the step in years.

    M is the mortality that the model's predators do not cause. A negative M counts as 0.
    Source: manual, chapter 4.
    """
    rates = {
        stock.name: np.maximum(stock.natural_mortality.at(state.sets), 0)[:, None, :, None]
        for stock in state.model.stocks
    }

    def die() -> None:
        for name, m in rates.items():
            # A new array, since the old one may be the opening state.
            state.fish[name] = state.fish[name] * np.exp(-m * state.dt)

    return die
