"""Who ate what in a step."""

from dataclasses import dataclass, field

import numpy as np

from icestools.core.arrays import Array

CAP = 0.95


@dataclass
class Meal:
    """An eater's demand is rate x suitability x the prey's biomass, so only these factors are kept.

    By prey, (set, area, prey group): `biomass`; `pressure`, all demand over biomass; `granted`, the share of each
    demand that the cap lets through. By eater, (set, area, eater group): `rate`; `unmet`, demand that found no prey
    at all; and for a stock `feeding`, the level after the cap, and `most`, the maximum consumption.
    `suitability` is by eater and prey, (set, eater group, prey group).
    """

    suitability: dict[str, dict[str, Array]] = field(default_factory=dict)
    biomass: dict[str, Array] = field(default_factory=dict)
    pressure: dict[str, Array] = field(default_factory=dict)
    granted: dict[str, Array] = field(default_factory=dict)
    rate: dict[str, Array] = field(default_factory=dict)
    unmet: dict[str, Array] = field(default_factory=dict)
    feeding: dict[str, Array] = field(default_factory=dict)
    most: dict[str, Array] = field(default_factory=dict)

    def eaten(self, prey: str) -> Array:
        """The share of each prey group that all eaters took."""
        return np.minimum(self.pressure[prey], CAP)

    def share(self, eater: str, prey: str, capped: bool = True) -> Array:
        """(set, area, eater group, prey group): the share of the prey group that the eater group took, or wanted."""
        if prey not in self.suitability[eater]:
            return np.zeros((*self.rate[eater].shape, self.biomass[prey].shape[-1]))
        wanted = self.rate[eater][..., None] * self.suitability[eater][prey][:, None]
        return wanted * self.granted[prey][:, :, None] if capped else wanted

    def taken(self, eater: str, prey: str) -> Array:
        """The same in biomass, after the cap."""
        return self.share(eater, prey) * self.biomass[prey][:, :, None]

    def suitable(self, eater: str, biomass: dict[str, Array]) -> Array:
        """(set, area, eater group): the sum over the eater's preys of suitability x `biomass`."""
        total = np.zeros((1, 1, 1))
        for prey, suitability in self.suitability[eater].items():
            total = total + biomass[prey] @ suitability.swapaxes(1, 2)
        return total

    def refused(self, eater: str) -> Array:
        """The eater's overconsumption, by its groups."""
        cut = {prey: self.refused_of(prey, 1.0) for prey in self.suitability[eater]}
        return np.asarray(self.rate[eater] * self.suitable(eater, cut) + self.unmet.get(eater, 0))

    def refused_of(self, prey: str, pressure: float | None = None) -> Array:
        """The overconsumption of each prey group: under all the pressure on it, or per unit of it."""
        return (self.pressure[prey] if pressure is None else pressure) * self.biomass[prey] * (1 - self.granted[prey])
