"""Tables at age that may vary between simulations and years: numbers, weights, M, maturity, selection.

A table gives one array a year, by (age, simulation) or (fleet, age, simulation). The last axis has
length 1 while nothing varies, and an unchanged table gives the same array again.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, repeat
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array, Mask, ratio
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import OUT_OF_REACH, BoundedNormal, correlated_normal, log_sd
from icestools.simulation.year_tables import YearTables


class Table(Protocol):
    """A model of values at age."""

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        """One array a year, without end. `name` picks the random stream."""


@dataclass(frozen=True, eq=False)
class Fixed:
    """`values` by (year, ..., age), without error. The last year holds from then on."""

    values: Array

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        return chain(self.values[:-1, ..., None], repeat(self.values[-1, ..., None]))


@dataclass(frozen=True, eq=False)
class Lognormal:
    """Lognormal errors that keep the mean, independent by age and fleet: AGEPRO's process error.

    Parameters
    ----------
    mean : by (year, ..., age)
        The last year holds from then on.
    cv : by (..., age)
        The coefficient of variation.
    limit
        A value above it is drawn again, so the mean falls near the limit.
    yearly
        Whether each year is drawn anew. If not, a simulation keeps its first draw for all years.

    Notes
    -----
    x = mean exp(sd z - sd^2 / 2), with sd^2 = ln(1 + cv^2) and z standard normal.
    """

    mean: Array
    cv: Array
    limit: float = np.inf
    yearly: bool = True

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        if not self.cv.any():
            return Fixed(self.mean).draws(block, name)
        each_year = self._each_year(block, name)
        return each_year if self.yearly else repeat(next(each_year))

    def out_of_reach(self) -> Mask:
        """By (year, ..., age): the means so far above the limit that no draw would do."""
        return self._highest_z < -OUT_OF_REACH

    def _each_year(self, block: Block, name: str) -> Iterator[Array]:
        stream, sd = block.stream(name), self._sd[..., None]
        medians = self.mean[..., None] * np.exp(-(sd**2) / 2)
        for t in count():
            row = min(t, len(self.mean) - 1)
            yield self._normals[row].lognormal(stream, self.mean.shape[1:], sd) * medians[row]

    @cached_property
    def _sd(self) -> Array:
        return log_sd(self.cv)

    @cached_property
    def _highest_z(self) -> Array:
        """By (year, ..., age): the z that gives the limit."""
        with np.errstate(divide="ignore"):
            room = np.log(self.limit) - np.log(self.mean) + self._sd**2 / 2
        without_error = np.where(self.mean <= self.limit, np.inf, -np.inf)
        return np.where(self._sd > 0, ratio(room, self._sd), without_error)

    @cached_property
    def _normals(self) -> list[BoundedNormal]:
        return [BoundedNormal(-np.inf, highest[..., None]) for highest in self._highest_z]


@dataclass(frozen=True, eq=False)
class Listed:
    """Ready-made draws, such as a bootstrap's. They are taken in turn, and again from the top when they run out.

    Parameters
    ----------
    rows : by (row, ..., age)
    years
        So many rows belong together, one for each year. With 0, a simulation keeps its one row for all years.
    repeats
        So many neighbouring simulations share their rows.
    """

    rows: Array
    years: int = 0
    repeats: int = 1

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        first_rows = block.numbers // self.repeats * max(self.years, 1)
        each_year = (_rows_last(self.rows[(first_rows + t) % len(self.rows)]) for t in count())
        return each_year if self.years else repeat(next(each_year))


@dataclass(frozen=True, eq=False)
class Resampled:
    """Each year of each simulation takes all ages from one random row of `pool`, which is by (past year, ..., age).

    Tables with the same `stream` and pool length take the same past year.
    """

    pool: Array
    stream: str

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        stream, pool = block.stream(self.stream), _rows_last(self.pool)
        while True:
            yield pool.take(stream.picks(len(self.pool)), axis=-1)


@dataclass(frozen=True, eq=False)
class Consecutive:
    """Past years in their order from a random start, which keeps their autocorrelation: Prost's historic resampling.

    Parameters
    ----------
    first
        If given, the first year comes from this table instead.
    pool : by (past year, ..., age)
        Year t takes row start + t, and goes on from the top if the rows run out.
    starts
        The start is one of so many first rows, each as likely.
    stream
        Tables with the same stream have the same start.
    """

    first: Table | None
    pool: Array
    starts: int
    stream: str

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        start, pool = block.stream(self.stream).picks(self.starts), _rows_last(self.pool)
        for t in count():
            if t == 0 and self.first:
                yield next(self.first.draws(block, name))
            else:
                yield pool.take(start + t, axis=-1, mode="wrap")


@dataclass(frozen=True, eq=False)
class LogCovariance:
    """Lognormal errors that are correlated between the ages, drawn once for all years.

    x = median exp(e), with `median` by age, and e normal with mean 0 and the `covariance`, by (age, age).
    """

    median: Array
    covariance: Array

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        return repeat(self.median[:, None] * np.exp(correlated_normal(block.stream(name), self.covariance)))


@dataclass(frozen=True, eq=False)
class Product:
    """min(first x second, limit): a table times a table of errors, cut off as maturity is at 1."""

    first: Table
    second: Table
    limit: float = np.inf

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        pairs = zip(self.first.draws(block, name), self.second.draws(block, f"{name} factor"), strict=True)
        return (np.minimum(first * second, self.limit) for first, second in pairs)


@dataclass(frozen=True, eq=False)
class Peaking:
    """A selection divided by its largest value over the ages, for each fleet, year and simulation, as in AGEPRO."""

    table: Table

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        last = None
        for values in self.table.draws(block, name):
            if values is not last:
                last = values
                peaking = values * ratio(1, values.max(axis=-2, keepdims=True), 0.0)
            yield peaking


@dataclass(frozen=True, eq=False)
class KeepingLevel:
    """A varied selection by fleet, scaled back to the mean that `usual` has over the age `places`.

    The errors of `table` then change each fleet's pattern, and not its Fbar.
    """

    table: Table
    usual: Fixed
    places: slice

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        for varied, usual in zip(self.table.draws(block, name), self.usual.draws(block, name), strict=True):
            usual_level = usual[:, self.places].sum(axis=1, keepdims=True)
            varied_level = varied[:, self.places].sum(axis=1, keepdims=True)
            yield varied * ratio(usual_level, varied_level, 1.0)


def _rows_last(rows: Array) -> Array:
    """From (row, ..., age) to (..., age, row), laid out in that order as the simulations need."""
    return np.ascontiguousarray(np.moveaxis(rows, 0, -1))


def yearly_values(tables: Mapping[str, Table | str], block: Block, prefix: str = "") -> Iterator[YearTables]:
    """Each year's arrays by name, without end. The `prefix` and a table's name pick its random stream.

    A table given as another's name shares its values, errors included.
    """
    draws = {name: table.draws(block, prefix + name) for name, table in tables.items() if not isinstance(table, str)}
    origins = {name: _origin(name, tables) for name in tables}
    while True:
        values = {name: next(arrays) for name, arrays in draws.items()}
        yield YearTables({name: values[origin] for name, origin in origins.items()})


def _origin(name: str, tables: Mapping[str, Table | str]) -> str:
    """The name of the table that this one takes its values from, which may be itself."""
    table = tables[name]
    return _origin(table, tables) if isinstance(table, str) else name
