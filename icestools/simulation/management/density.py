"""Growth, maturity and cannibalism that depend on the size of the stock."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, within

_MILLION = 1e6
PREDATOR_AGES = range(6, 8)


@dataclass(frozen=True, eq=False)
class Crowding:
    """What next year's tables may depend on: this year's `tsb`, the SSBs up to this year, and next year's
    `numbers` and `tables` so far.
    """

    ages: range
    tsb: Array
    ssb: Sequence[Array]
    numbers: Array
    tables: Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class Effect:
    """One of FUNCTIONS on some `ages`. `parameters`, `low` and `high` are by age, or of length 1."""

    function: str
    ages: range
    parameters: Mapping[str, Array]
    low: Array
    high: Array

    @property
    def table(self) -> str:
        return FUNCTIONS[self.function].table

    def apply(self, crowding: Crowding) -> Array:
        """The whole table for next year."""
        spec, places = FUNCTIONS[self.function], within(self.ages, crowding.ages)
        old = crowding.tables[spec.table]
        table = np.empty((*old.shape[:-1], crowding.numbers.shape[-1]))
        for others in (slice(places.start), slice(places.stop, None)):
            table[..., others, :] = old[..., others, :]
        changed = table[..., places, :]
        spec.formula(changed, crowding, places, *self._columns)
        changed.clip(*self._bounds, out=changed)
        if spec.table == "m":
            changed += old[places]
            np.maximum(changed, 0.0, out=changed)
        return table

    @cached_property
    def _columns(self) -> list[Array]:
        names = FUNCTIONS[self.function].parameters
        return [np.full(len(self.ages), self.parameters[name], float)[:, None] for name in names]

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        """No table goes below 0, but what is added to M may."""
        floor = -np.inf if self.table == "m" else 0.0
        return np.maximum(self.low, floor)[:, None], np.maximum(self.high, floor)[:, None]


def _line(out: Array, slope: Array, x: Array, intercept: Array) -> None:
    np.multiply(slope, x, out=out)
    out += intercept


def _logistic(out: Array, steepness: Array, x: Array, middle: Array) -> None:
    np.subtract(middle, x, out=out)
    out *= steepness
    np.exp(out.clip(-np.inf, 700.0, out), out=out)
    out += 1
    np.divide(1, out, out=out)


def _stock_weight(out: Array, c: Crowding, places: slice, alpha: Array, beta: Array) -> None:
    _line(out, alpha, c.tsb / _MILLION, beta)


def _catch_weight(out: Array, c: Crowding, places: slice, alpha: Array, beta: Array) -> None:
    _line(out, alpha, c.tables["stock_weight"][places], beta)


def _maturity_by_density(out: Array, c: Crowding, places: slice, alpha: Array, kappa: Array, gamma: Array) -> None:
    _logistic(out, alpha, gamma * np.arange(c.ages.start, c.ages.stop)[places, None] - kappa, c.tsb / _MILLION)


def _maturity_by_weight(out: Array, c: Crowding, places: slice, steepness: Array, w50: Array) -> None:
    _logistic(out, steepness, c.tables["stock_weight"][places], w50)


def _eaten_by_spawners(out: Array, c: Crowding, places: slice, alpha: Array, beta: Array) -> None:
    _line(out, alpha, c.ssb[-min(3, len(c.ssb))], beta)


def _eaten_by_6_and_7(out: Array, c: Crowding, places: slice, alpha: Array, beta: Array) -> None:
    predators = within(PREDATOR_AGES, c.ages)
    _line(out, alpha, dynamics.biomass(c.numbers[predators], c.tables["stock_weight"][predators]), beta)


@dataclass(frozen=True, eq=False)
class Function:
    """`formula` fills its first argument, the rows of `table` at the effect's ages, which saves an array."""

    table: str
    parameters: tuple[str, ...]
    formula: Callable[..., None]


# In the order in which they apply, since the later ones use the new stock weights.
FUNCTIONS = {
    "stockweight": Function("stock_weight", ("alpha", "beta"), _stock_weight),
    "catchweight": Function("landings_weight", ("alpha", "beta"), _catch_weight),
    "densitydependent": Function("maturity", ("alpha", "kappa", "gamma"), _maturity_by_density),
    "weightdependent": Function("maturity", ("lambda", "w50"), _maturity_by_weight),
    "ssblag3": Function("m", ("alpha", "beta"), _eaten_by_spawners),
    "biomass6and7": Function("m", ("alpha", "beta"), _eaten_by_6_and_7),
}
