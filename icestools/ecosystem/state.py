"""The state of a batch of simulations, one for each parameter set."""

from collections.abc import Callable
from functools import cache

import numpy as np

from icestools.core.arrays import Array, Mask, overlap, within
from icestools.ecosystem.consumed import Meal
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.stocks import Stock
from icestools.errors import warn

Process = Callable[[], None]

# The tails of a length distribution always stick out a little; only a loss above this share is told.
_NOTABLE = 1e-6


class State:
    """Fish are arrays by (2, set, area, age, length group): numbers, then biomass, so that pooling is adding.

    Every array spans all areas of the world. `opening` holds the fish after migration and is never changed in place.
    `jumps` holds the numbers before growth and the shares of each jump; `aside` the fish between two stocks.
    """

    def __init__(self, model: Model, sets: Array) -> None:
        self.model, self.world, self.sets, self.time = model, model.world, sets, 0
        self.stocks = {stock.name: stock for stock in model.stocks}
        self.fish = {stock.name: self.no_fish(stock.ages, stock.lengths) for stock in model.stocks}
        self.opening: dict[str, Array] = {}
        self.by_length: dict[str, Array] = {}
        self.jumps: dict[str, tuple[Array, Array]] = {}
        self.aside: dict[str, Array] = {}
        self.meal = Meal()
        self.bands = {stock.name: _band(stock) for stock in model.stocks}
        self._room = {s.name: self.lives(s.areas)[:, None, None] * self.bands[s.name] for s in model.stocks}
        self.onto = cache(Lengths.onto)

    @property
    def year(self) -> int:
        return self.world.times[self.time][0]

    @property
    def step(self) -> int:
        return self.world.times[self.time][1]

    @property
    def ends_year(self) -> bool:
        return self.step == len(self.world.months)

    @property
    def months(self) -> float:
        return self.world.months[self.step - 1]

    @property
    def dt(self) -> float:
        """The step in years."""
        return self.months / 12

    @property
    def temperature(self) -> Array:
        """By (area, 1)."""
        return self.world.temperature[self.time, :, None]

    def is_sound(self) -> Mask:
        """By set, whether all fish are still numbers."""
        sums = [fish.sum(axis=(0, 2, 3, 4)) for fish in self.fish.values()]
        return np.asarray(np.isfinite(np.sum([np.zeros(len(self.sets)), *sums], axis=0)))

    def no_fish(self, ages: range, lengths: Lengths) -> Array:
        return np.zeros((2, len(self.sets), len(self.world.sizes), len(ages), len(lengths)))

    def lives(self, areas: tuple[int, ...]) -> Array:
        """1 in these areas, 0 in the others."""
        return self.everywhere(np.ones(len(areas)), areas, 0)

    def everywhere(self, values: Array, areas: tuple[int, ...], axis: int) -> Array:
        """Widen an axis by `areas` to all the world's, with zeros."""
        own = np.moveaxis(values, axis, 0)
        widened = np.zeros((len(self.world.sizes), *own.shape[1:]))
        widened[list(areas)] = own
        return np.ascontiguousarray(np.moveaxis(widened, 0, axis))

    def add(self, name: str, fish: Array, ages: range, lengths: Lengths, what: str) -> None:
        """Put fish with their own ages and lengths into a stock. `what` names them if some find no place."""
        stock = self.stocks[name]
        placed = np.zeros(1)
        if common := overlap(ages, stock.ages):
            there = within(common, stock.ages)
            arriving = fish[..., within(common, ages), :] @ self.onto(lengths, stock.lengths)
            arriving *= self._room[name][:, there]
            self.fish[name][..., there, :] += arriving
            placed = arriving[0].sum(axis=(1, 2, 3))
        if (placed < fish[0].sum(axis=(1, 2, 3)) * (1 - _NOTABLE)).any():
            warn(
                f"Some {what} are lost: they fall outside the areas, ages, lengths or length bands of {name}. "
                "Widen the stock if that is not meant."
            )


def _band(stock: Stock) -> Array:
    """(age, length group): 1 where that age can have that length."""
    midpoints = stock.lengths.midpoints
    return ((midpoints >= stock.lower[:, None]) & (midpoints <= stock.upper[:, None])).astype(float)
