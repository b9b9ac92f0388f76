"""The recruits of a simulation, by year."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.processes.recruits import renewal
from icestools.ecosystem.state import NUMBERS, State
from icestools.errors import collecting_warnings


def yearly_recruits(model: Model, switch_values: Array) -> dict[str, Array]:
    """The number of fish that renewal adds to each stock that has it, by simulated year.

    It is summed over steps, areas, ages and lengths, and leaves out fish that find no place in the stock.
    Renewal does not depend on the fish that are there, so it is run alone, on an empty sea.
    """
    state = State(model, switch_values[None])
    first_year, last_year = model.world.times[0][0], model.world.times[-1][0]
    recruits = {stock.name: np.zeros(last_year - first_year + 1) for stock in model.stocks if stock.renewal}
    # The simulation itself gives the warnings.
    with collecting_warnings([]), np.errstate(all="ignore"):
        renew = renewal(state)
        for time, (year, _) in enumerate(model.world.times):
            state.time = time
            renew()
            for name, by_year in recruits.items():
                by_year[year - first_year] += state.fish[name][NUMBERS].sum()
                state.fish[name][:] = 0
    return recruits
