"""Operating models: other truths under which the same rules are tried."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Rescaled


@dataclass(frozen=True, kw_only=True)
class HiddenEffects:
    """What is true of an operating model, and unknown to the assessment and the manager.

    Attributes
    ----------
    unreported_catch
        The true catch is the reported one times 1 + this. The quota limits the reported catch.
    catchability_drift
        The relative rise of every survey's catchability from one simulated year to the next.
    m_factor
        The true M over the M that is assumed.
    """

    unreported_catch: float = 0.0
    catchability_drift: float = 0.0
    m_factor: float = 1.0

    def reported(self, catch: Array) -> Array:
        """The part of a true catch that is reported."""
        return catch / (1 + self.unreported_catch)

    def caught(self, reported: Array | float) -> Array:
        """The true catch behind a reported one."""
        return np.multiply(reported, 1 + self.unreported_catch)


def with_recruit_factor(population: Population, factor: float) -> Population:
    """The same population, whose recruitment model gives so many times its recruits. Known recruits stay."""
    return replace(population, recruitment=Rescaled(population.recruitment, ssb_unit=1.0, recruit_unit=factor))
