"""Who ate what in a step. As in the manual, a fleet counts as a predator."""

from dataclasses import dataclass, field

import numpy as np

from icestools.core.arrays import Array

# The largest share of a prey group that can be eaten in one step.
MAX_SHARE_EATEN = 0.95


@dataclass
class Consumption:
    """A predator group's demand is search rate x suitability x prey biomass, so only these factors are kept.

    Attributes
    ----------
    suitability : by predator and prey, (set, predator group, prey group)
    biomass : by prey, (set, area, prey group)
        At the opening of the step.
    share_demanded : by prey, as `biomass`
        The demand of all predators, over the biomass.
    cap_factor : by prey, as `biomass`
        The share of each demand that is met.
    search_rate : by predator, (set, area, predator group)
        The share of the suitable prey that is demanded.
    demand_without_prey : by fleet, as `search_rate`
        The whole amount of a total or number fleet, in its own unit, where it finds no suitable prey.
    feeding_level, max_consumption : by stock that eats, as `search_rate`
        The level after the cap, from 0 to 1; and the most that one fish eats in the step.
    """

    suitability: dict[str, dict[str, Array]] = field(default_factory=dict)
    biomass: dict[str, Array] = field(default_factory=dict)
    share_demanded: dict[str, Array] = field(default_factory=dict)
    cap_factor: dict[str, Array] = field(default_factory=dict)
    search_rate: dict[str, Array] = field(default_factory=dict)
    demand_without_prey: dict[str, Array] = field(default_factory=dict)
    feeding_level: dict[str, Array] = field(default_factory=dict)
    max_consumption: dict[str, Array] = field(default_factory=dict)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """Every (predator, prey)."""
        return [(predator, prey) for predator, preys in self.suitability.items() for prey in preys]

    def share_eaten(self, prey: str) -> Array:
        """By (set, area, prey group): the share that all predators took."""
        return np.minimum(self.share_demanded[prey], MAX_SHARE_EATEN)

    def share_eaten_by(self, predator: str, prey: str, capped: bool = True) -> Array:
        """By (set, area, predator group, prey group): the share of the prey taken or, unless `capped`, demanded."""
        if prey not in self.suitability[predator]:
            return np.zeros((*self.search_rate[predator].shape, self.biomass[prey].shape[-1]))
        demanded = self.search_rate[predator][..., None] * self.suitability[predator][prey][:, None]
        return demanded * self.cap_factor[prey][:, :, None] if capped else demanded

    def biomass_eaten_by(self, predator: str, prey: str) -> Array:
        """By (set, area, predator group, prey group): the biomass taken, after the cap."""
        return self.share_eaten_by(predator, prey) * self.biomass[prey][:, :, None]

    def suitable_biomass(self, predator: str, biomass: dict[str, Array]) -> Array:
        """By (set, area, predator group): the sum over the predator's preys of suitability x `biomass`."""
        total = np.zeros((1, 1, 1))
        for prey, suitability in self.suitability[predator].items():
            total = total + biomass[prey] @ suitability.swapaxes(1, 2)
        return total

    def falls_short(self) -> bool:
        """Whether any demand was not met in full, which is quicker to see than by how much."""
        is_capped = any(factor.min() < 1 for factor in self.cap_factor.values())
        return is_capped or any(demand.any() for demand in self.demand_without_prey.values())

    def predator_overconsumption(self, predator: str) -> Array:
        """By (set, area, predator group): the biomass that the predator demanded and did not get."""
        withheld = {prey: self.biomass[prey] * (1 - self.cap_factor[prey]) for prey in self.suitability[predator]}
        cut_by_cap = self.search_rate[predator] * self.suitable_biomass(predator, withheld)
        return np.asarray(cut_by_cap + self.demand_without_prey.get(predator, 0))

    def prey_overconsumption(self, prey: str) -> Array:
        """By (set, area, prey group): the biomass that all predators demanded and did not get."""
        return self.share_demanded[prey] * self.biomass[prey] * (1 - self.cap_factor[prey])
