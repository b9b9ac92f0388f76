"""Growth, maturity and cannibalism that depend on the size of the stock."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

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
        value = spec.formula(crowding, places, *(self.parameters[name][:, None] for name in spec.parameters))
        value = np.minimum(np.maximum(value, self.low[:, None]), self.high[:, None])
        old = crowding.tables[spec.table]
        table = np.empty((*old.shape[:-1], crowding.numbers.shape[-1]))
        for others in (slice(places.start), slice(places.stop, None)):
            table[..., others, :] = old[..., others, :]
        np.maximum(value + old[places] if spec.table == "m" else value, 0, out=table[..., places, :])
        return table


def _logistic(x: Array) -> Array:
    share: Array = 1 / (1 + np.exp(np.minimum(-x, 700)))
    return share


def _stock_weight(c: Crowding, places: slice, alpha: Array, beta: Array) -> Array:
    return alpha * (c.tsb / _MILLION) + beta


def _catch_weight(c: Crowding, places: slice, alpha: Array, beta: Array) -> Array:
    return alpha * c.tables["stock_weight"][places] + beta


def _maturity_by_density(c: Crowding, places: slice, alpha: Array, kappa: Array, gamma: Array) -> Array:
    return _logistic(alpha * (gamma * np.array(c.ages)[places, None] - kappa - c.tsb / _MILLION))


def _maturity_by_weight(c: Crowding, places: slice, steepness: Array, w50: Array) -> Array:
    return _logistic(steepness * (c.tables["stock_weight"][places] - w50))


def _eaten_by_spawners(c: Crowding, places: slice, alpha: Array, beta: Array) -> Array:
    return alpha * c.ssb[-min(3, len(c.ssb))] + beta


def _eaten_by_6_and_7(c: Crowding, places: slice, alpha: Array, beta: Array) -> Array:
    predators = within(PREDATOR_AGES, c.ages)
    return alpha * dynamics.biomass(c.numbers[predators], c.tables["stock_weight"][predators]) + beta


@dataclass(frozen=True, eq=False)
class Function:
    table: str
    parameters: tuple[str, ...]
    formula: Callable[..., Array]


# In the order in which they apply, since the later ones use the new stock weights.
FUNCTIONS = {
    "stockweight": Function("stock_weight", ("alpha", "beta"), _stock_weight),
    "catchweight": Function("landings_weight", ("alpha", "beta"), _catch_weight),
    "densitydependent": Function("maturity", ("alpha", "kappa", "gamma"), _maturity_by_density),
    "weightdependent": Function("maturity", ("lambda", "w50"), _maturity_by_weight),
    "ssblag3": Function("m", ("alpha", "beta"), _eaten_by_spawners),
    "biomass6and7": Function("m", ("alpha", "beta"), _eaten_by_6_and_7),
}
