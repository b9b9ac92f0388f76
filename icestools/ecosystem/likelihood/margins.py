"""How near a simulation comes to the cap on what is eaten. The likelihood has a kink there, and often a wall."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.consumption import MAX_SHARE_EATEN
from icestools.ecosystem.state import State


class MarginObserver:
    """An observer of the cap less the largest share that is demanded of any of a prey's groups."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._margins = [np.zeros((len(state.sets), 0))]

    def __call__(self) -> None:
        consumption = self._state.consumption
        for prey, share in consumption.share_demanded.items():
            self._margins.append(MAX_SHARE_EATEN - (share * (consumption.biomass[prey] > 0)).max(axis=-1))

    def margins(self) -> Array:
        """By (set, each step, prey and area). One below 0 is overconsumption."""
        return np.concatenate(self._margins, axis=1)
