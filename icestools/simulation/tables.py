"""Tables at age that may vary between simulations and years: weights, M, maturity, selection.

A table gives one array a year, by (age, simulation) or (fleet, age, simulation). The last axis has
length 1 while nothing varies, and an unchanged table gives the same array again.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count, repeat
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array, Mask, ratio
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import OUT_OF_REACH, BoundedNormal, correlated_normal
from icestools.simulation.year_tables import YearTables


class Table(Protocol):
    def draws(self, block: Block, name: str) -> Iterator[Array]:
        """One array a year, without end. `name` picks the random stream."""


@dataclass(frozen=True, eq=False)
class Fixed:
    """`values` by (year, ..., age); the last year holds from then on."""

    values: Array

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        yield from self.values[:-1, ..., None]
        yield from repeat(self.values[-1, ..., None])


@dataclass(frozen=True, eq=False)
class Lognormal:
    """Independent errors that keep the `mean`, which is by (year, ..., age); `cv` is by (..., age).

    A value above `limit` is drawn again. Unless `yearly`, a simulation keeps its draw for all years.
    """

    mean: Array
    cv: Array
    limit: float = np.inf
    yearly: bool = True

    def _highest_z(self, mean: Array) -> Array:
        sd = np.sqrt(np.log1p(self.cv**2))
        with np.errstate(divide="ignore"):
            room = np.log(self.limit) - np.log(mean) + sd**2 / 2
        return np.where(sd > 0, room / np.where(sd > 0, sd, 1), np.where(mean <= self.limit, np.inf, -np.inf))

    @cached_property
    def _errors(self) -> list[BoundedNormal]:
        return [BoundedNormal(-np.inf, highest[..., None]) for highest in self._highest_z(self.mean)]

    def out_of_reach(self) -> Mask:
        """By (year, ..., age): the means so far above the limit that no draw would do."""
        return self._highest_z(self.mean) < -OUT_OF_REACH

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        if not self.cv.any():
            yield from Fixed(self.mean).draws(block, name)
        rng, sd = block.stream(name), np.sqrt(np.log1p(self.cv**2))[..., None]
        errors, medians = self._errors, self.mean[..., None] * np.exp(-(sd**2) / 2)
        for t in count():
            row = min(t, len(self.mean) - 1)
            values = errors[row].lognormal(rng, self.mean.shape[1:], sd)
            values *= medians[row]
            yield from [values] if self.yearly else repeat(values)


@dataclass(frozen=True, eq=False)
class Listed:
    """Ready-made draws by (row, ..., age), taken in turn and again from the top when they run out.

    Each row serves `repeats` simulations. With `years`, each simulation takes that many rows, one a year.
    """

    rows: Array
    years: int = 0
    repeats: int = 1

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        first = block.numbers // self.repeats * max(self.years, 1)
        for t in count():
            values = np.ascontiguousarray(np.moveaxis(self.rows[(first + t) % len(self.rows)], 0, -1))
            yield from [values] if self.years else repeat(values)


@dataclass(frozen=True, eq=False)
class Resampled:
    """Each year takes one row of `pool`, which is by (past year, ..., age).

    Tables with the same `stream` and pool length take the same past year.
    """

    pool: Array
    stream: str

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        rng, by_age = block.stream(self.stream), np.ascontiguousarray(np.moveaxis(self.pool, 0, -1))
        while True:
            yield by_age.take(rng.picks(len(self.pool)), axis=-1)


@dataclass(frozen=True, eq=False)
class Consecutive:
    """After any `first` year, consecutive rows of `pool` (past year, ..., age) from one of `starts` random
    places, and from the top again if they run out. Tables with the same `stream` start at the same place.
    """

    first: Table | None
    pool: Array
    starts: int
    stream: str

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        if self.first:
            yield next(self.first.draws(block, name))
        start = block.stream(self.stream).picks(self.starts)
        by_age = np.ascontiguousarray(np.moveaxis(self.pool, 0, -1))
        for t in count(bool(self.first)):
            yield by_age.take(start + t, axis=-1, mode="wrap")


@dataclass(frozen=True, eq=False)
class LogCovariance:
    """Lognormal errors about a `median` by age, with this covariance of the logarithms; drawn once."""

    median: Array
    covariance: Array

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        return repeat(self.median[:, None] * np.exp(correlated_normal(block.stream(name), self.covariance)))


@dataclass(frozen=True, eq=False)
class Product:
    """Two tables multiplied, and cut off at `limit`."""

    first: Table
    second: Table
    limit: float = np.inf

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        pairs = zip(self.first.draws(block, name), self.second.draws(block, f"{name} factor"), strict=True)
        return (np.minimum(first * second, self.limit) for first, second in pairs)


@dataclass(frozen=True, eq=False)
class Peaking:
    """A selection divided by its largest value over the ages."""

    table: Table

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        last = None
        for values in self.table.draws(block, name):
            if values is not last:
                last, peaking = values, values * ratio(1, values.max(axis=-2, keepdims=True), 0.0)
            yield peaking


@dataclass(frozen=True, eq=False)
class KeepingLevel:
    """A varied selection by fleet, scaled back to the mean that `usual` has over the age `places`."""

    table: Table
    usual: Fixed
    places: slice

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        for varied, usual in zip(self.table.draws(block, name), self.usual.draws(block, name), strict=True):
            wanted, found = (table[:, self.places].sum(axis=1, keepdims=True) for table in (usual, varied))
            yield varied * ratio(wanted, found, 1.0)


def yearly_values(tables: Mapping[str, Table | str], block: Block, prefix: str = "") -> Iterator[YearTables]:
    """Each year's arrays by name. A table given as another's name shares its values, errors included."""
    streams = {name: table.draws(block, prefix + name) for name, table in tables.items() if not isinstance(table, str)}
    origins = {}
    for name in tables:
        origins[name] = name
        while isinstance(origin := tables[origins[name]], str):
            origins[name] = origin
    while True:
        drawn = {name: next(stream) for name, stream in streams.items()}
        yield YearTables({name: drawn[origin] for name, origin in origins.items()})
