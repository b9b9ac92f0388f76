"""The order of a time step, which is Gadget's."""

from collections.abc import Callable, Sequence

from icestools.ecosystem.processes import (
    ageing,
    growth,
    maturation,
    migration,
    mortality,
    predation,
    recruits,
    spawning,
    transition,
)
from icestools.ecosystem.state import Process, State

BEFORE_OBSERVING: tuple[Callable[[State], Process], ...] = (
    migration.migration,
    predation.predation,
    mortality.natural_mortality,
    growth.growth,
    maturation.maturing,
    spawning.spawning,
    maturation.joining_the_mature,
    recruits.renewal,
)
AFTER_OBSERVING: tuple[Callable[[State], Process], ...] = (transition.leaving, ageing.ageing, transition.arriving)


def populate(state: State) -> None:
    """Put the initial fish into an empty state."""
    for stock in state.model.stocks:
        recruits.add_initial_fish(state, stock)


def simulate(state: State, observers: Sequence[Process]) -> None:
    """Take a populated state through all steps. The observers are the printers and the likelihood."""
    before = [set_up(state) for set_up in BEFORE_OBSERVING]
    after = [set_up(state) for set_up in AFTER_OBSERVING]
    for time in range(len(state.world.times)):
        state.time = time
        for process in (*before, *observers, *after):
            process()
