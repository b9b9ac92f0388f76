"""The course of a simulation in brief: biomass by step, and who ate what by year."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.state import State
from icestools.errors import InputError, warn

# Of what a fleet should take in a step; a smaller shortfall is not told.
_NOTABLE = 0.01


class Course:
    """An observer of the first parameter set. `eaten` is by year, then by the (eater, prey) of `pairs`."""

    def __init__(self, state: State) -> None:
        self.state, self.biomass, self.eaten = state, list[list[float]](), dict[int, Array]()
        self._short: set[str] = set()

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return [(eater, prey) for eater, preys in self.state.meal.suitability.items() for prey in preys]

    def __call__(self) -> None:
        state, meal = self.state, self.state.meal
        self.biomass.append([float(fish[1, 0].sum()) for fish in state.fish.values()])
        taken = {pair: meal.taken(*pair)[0].sum() for pair in self.pairs}
        self.eaten[state.year] = self.eaten.get(state.year, 0) + np.array(list(taken.values()))
        when = f"step {state.step} of {state.year}"
        for name, biomass in zip(state.fish, self.biomass[-1], strict=True):
            if not np.isfinite(biomass):
                raise InputError(
                    f"Expected a finite biomass of {name}, found an overflow or a division by 0 in {when}.\n"
                    "Look for a growth or consumption parameter that is 0 or in the wrong units."
                )
        for fleet in state.model.fleets:
            caught = sum(taken[fleet.name, prey] for prey in meal.suitability[fleet.name])
            if fleet.name not in self._short and meal.refused(fleet.name)[0].sum() > _NOTABLE * caught:
                self._short.add(fleet.name)
                warn(f"{fleet.name} cannot take its whole catch, first in {when}: there are too few suitable fish.")
