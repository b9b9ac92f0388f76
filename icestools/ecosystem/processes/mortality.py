"""Natural mortality."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.switches import when_changed
from icestools.ecosystem.state import Process, State


def natural_mortality(state: State) -> Process:
    """Numbers and biomass fall by exp(-M dt), with M by age and per year, and dt the step in years.

    M is the mortality that the model's predators do not cause. It may vary with time. A negative M counts as 0.
    Source: manual, chapter 4.
    """

    def rates_at(time: int) -> dict[str, Array]:
        return {
            name: np.maximum(stock.natural_mortality.at(state.sets, time), 0)[:, None, :, None]
            for name, stock in state.stocks.items()
        }

    rates = when_changed([stock.natural_mortality for stock in state.model.stocks], rates_at)

    def die() -> None:
        for name, m in rates(state.time).items():
            survival = np.exp(-m * state.dt)
            # The opening state must stay as it is; the array that predation has just made need not be copied again.
            if np.may_share_memory(state.fish[name], state.opening[name]):
                state.fish[name] = state.fish[name] * survival
            else:
                state.fish[name] *= survival

    return die
