"""The state of a batch of simulations, one for each parameter set."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, Mask, overlap, within
from icestools.ecosystem.consumption import Consumption
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.model import MONTHS_A_YEAR, Model
from icestools.errors import warn

# What a process or an observer does at every step.
Process = Callable[[], None]

# The first axis of an array of fish.
NUMBERS, BIOMASS = 0, 1

# The tails of a length distribution always stick out a little; only a loss above this share of the fish that arrive
# and of the stock that they join gets a warning.
_NOTABLE_LOSS = 1e-6


class Jumps(NamedTuple):
    """A stock's `numbers` before growth, and the `shares` of each jump by (jump, set, area, length group)."""

    numbers: Array
    shares: Array


class _Route(NamedTuple):
    """How fish of certain ages and length groups enter a stock.

    `conversion` is None between equal length groups. `habitable` is by (area, age, length group) of the stock and
    `lost`, the share that finds no place, by the flattened cells of the arriving fish; None if of no effect.
    """

    from_ages: slice
    to_ages: slice
    conversion: Array | None
    habitable: Array | None
    lost: Array | None


class State:
    """The fish, and what the processes of a step hand on to each other.

    Fish are arrays by (NUMBERS or BIOMASS, set, area, age, length group), so that pooling them is adding.
    Every array spans all areas of the world. The dictionaries are by stock.

    Attributes
    ----------
    sets : (set, switch)
    time : the index in `world.times` of the current step
    fish : as they are now
    opening : the fish after migration, from which consumption and growth are worked out; never changed in place
    opening_by_length : the same, summed over ages
    jumps : this step's growth, which maturation needs
    in_transit : fish that have left the stock and not yet joined another
    consumption : who ate what in this step
    """

    def __init__(self, model: Model, sets: Array) -> None:
        self.model = model
        self.world = model.world
        self.sets = sets
        self.time = 0
        self.stocks = {stock.name: stock for stock in model.stocks}
        self.fish = {stock.name: self.no_fish(stock.ages, stock.lengths) for stock in model.stocks}
        self.opening: dict[str, Array] = {}
        self.opening_by_length: dict[str, Array] = {}
        self.jumps: dict[str, Jumps] = {}
        self.in_transit: dict[str, Array] = {}
        self.consumption = Consumption()
        self.length_conversion = cache(LengthGroups.conversion_to)
        self._routes: dict[tuple[str, range, LengthGroups], _Route] = {}

    @property
    def year(self) -> int:
        """The current year."""
        return self.world.times[self.time][0]

    @property
    def step(self) -> int:
        """The step of the year, from 1."""
        return self.world.times[self.time][1]

    @property
    def ends_year(self) -> bool:
        """Whether this is the year's last step."""
        return self.step == len(self.world.months)

    @property
    def months(self) -> float:
        """The length of the step in months."""
        return self.world.months[self.step - 1]

    @property
    def dt(self) -> float:
        """The length of the step in years."""
        return self.months / MONTHS_A_YEAR

    @property
    def temperature(self) -> Array:
        """By (area, 1)."""
        return self.world.temperature[self.time, :, None]

    def is_finite(self) -> Mask:
        """By set, whether no number or biomass has overflowed or become NaN."""
        total = np.zeros(len(self.sets))
        for fish in self.fish.values():
            total += fish.sum(axis=(0, 2, 3, 4))
        return np.isfinite(total)

    def no_fish(self, ages: range, lengths: LengthGroups) -> Array:
        """An array of fish, all 0."""
        return np.zeros((2, len(self.sets), len(self.world.sizes), len(ages), len(lengths)))

    def in_areas(self, areas: tuple[int, ...]) -> Array:
        """By area of the world: 1 in these areas, 0 in the others."""
        return self.to_all_areas(np.ones(len(areas)), areas, axis=0)

    def to_all_areas(self, values: Array, areas: tuple[int, ...], axis: int) -> Array:
        """Widen an axis by `areas` to all the world's, with zeros."""
        by_area = np.moveaxis(values, axis, 0)
        widened = np.zeros((len(self.world.sizes), *by_area.shape[1:]))
        widened[list(areas)] = by_area
        return np.ascontiguousarray(np.moveaxis(widened, 0, axis))

    def require_convertible(self, lengths: LengthGroups, name: str) -> None:
        """Refuse, before the first step, length groups whose fish could not be added to this stock."""
        self.length_conversion(lengths, self.stocks[name].lengths)

    def add(self, name: str, fish: Array, *, ages: range, lengths: LengthGroups, what: str) -> None:
        """Put fish with their own ages and lengths into a stock. `what` names them if some find no place."""
        key = name, ages, lengths
        if key not in self._routes:
            self._routes[key] = self._route(*key)
        route = self._routes[key]
        arriving = fish[..., route.from_ages, :]
        if route.conversion is not None:
            arriving = arriving @ route.conversion
        if route.habitable is not None:
            arriving = arriving * route.habitable
        self.fish[name][..., route.to_ages, :] += arriving
        if route.lost is not None and self._is_notable_loss(name, fish[NUMBERS], route.lost):
            warn(
                f"Some {what} are lost: they fall outside the areas, ages, lengths or length bands of {name}. "
                "Widen the stock if that is not meant."
            )

    def _is_notable_loss(self, name: str, numbers: Array, lost_shares: Array) -> bool:
        by_set = numbers.reshape(len(numbers), -1)
        lost = by_set @ lost_shares
        is_notable = lost > _NOTABLE_LOSS * by_set.sum(axis=1)
        if not is_notable.any():
            return False
        return bool((is_notable & (lost > _NOTABLE_LOSS * self.fish[name][NUMBERS].sum(axis=(1, 2, 3)))).any())

    def _route(self, name: str, ages: range, lengths: LengthGroups) -> _Route:
        stock = self.stocks[name]
        from_ages = to_ages = slice(0)
        if common_ages := overlap(ages, stock.ages):
            from_ages, to_ages = within(common_ages, ages), within(common_ages, stock.ages)
        conversion = self.length_conversion(lengths, stock.lengths)
        habitable = self.in_areas(stock.areas)[:, None, None] * stock.band[to_ages]
        lost = np.ones((len(self.world.sizes), len(ages), len(lengths)))
        lost[:, from_ages] -= habitable @ conversion.T
        return _Route(
            from_ages=from_ages,
            to_ages=to_ages,
            conversion=None if np.array_equal(lengths.edges, stock.lengths.edges) else conversion,
            habitable=None if habitable.all() else habitable,
            lost=lost.ravel() if lost.any() else None,
        )
