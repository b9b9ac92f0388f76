"""Growth, maturity and cannibalism that depend on the size of the stock, by the functions of Prost's manual.

Each function gives the values of year y by (age, simulation), at the ages of its effect. Its parameters are by age.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, within

PREDATOR_AGES = range(6, 8)
# Cannibalism by spawners follows the SSB of so many years before.
SSB_LAG = 3
_MILLION = 1e6
# The exponential of more than this would overflow.
_LARGEST_EXPONENT = 700.0


@dataclass(frozen=True, eq=False)
class Crowding:
    """What the tables of year y may depend on, in tonnes and thousands.

    By simulation: `last_tsb`, the total biomass of y - 1, and `earlier_ssb`, the SSB of y - SSB_LAG.
    By (age, simulation): the `numbers` of y, and its `tables` as far as they are set.
    """

    ages: range
    last_tsb: Array
    earlier_ssb: Array
    numbers: Array
    tables: Mapping[str, Array]

    def stock_weight(self, ages: range) -> Array:
        """This year's weight in the stock at these ages, in kg."""
        return self.tables["stock_weight"][within(ages, self.ages)]


@dataclass(frozen=True, eq=False)
class Effect:
    """One of FUNCTIONS on some `ages`, with its result kept from `low` to `high`.

    `parameters`, `low` and `high` are by age, or of length 1.
    """

    function: str
    ages: range
    parameters: Mapping[str, Array]
    low: Array
    high: Array

    @property
    def table(self) -> str:
        """The name of the table that it changes."""
        return FUNCTIONS[self.function].table

    def apply(self, crowding: Crowding) -> Array:
        """The whole table. The function's result replaces the values at its ages, or for M is added to them.

        No value goes below 0, though what is added to M may.
        """
        function = FUNCTIONS[self.function]
        parameters = [self.parameters[name][:, None] for name in function.parameters]
        values = function.formula(crowding, self.ages, *parameters)

        before, rows = crowding.tables[self.table], within(self.ages, crowding.ages)
        low, high = self.low[:, None], self.high[:, None]
        table: Array = np.full((*before.shape[:-1], crowding.numbers.shape[-1]), before)
        if self.table == "m":
            table[rows] = np.maximum(before[rows] + np.clip(values, low, high), 0)
        else:
            table[..., rows, :] = np.clip(values, np.maximum(low, 0), np.maximum(high, 0))
        return table


def _logistic(steepness: Array, x: Array, middle: Array) -> Array:
    share: Array = 1 / (1 + np.exp(np.minimum(steepness * (middle - x), _LARGEST_EXPONENT)))
    return share


def _stock_weight(crowding: Crowding, ages: range, alpha: Array, beta: Array) -> Array:
    """alpha T + beta, with T last year's total biomass in millions of tonnes."""
    return alpha * (crowding.last_tsb / _MILLION) + beta


def _catch_weight(crowding: Crowding, ages: range, alpha: Array, beta: Array) -> Array:
    """alpha W + beta, with W this year's weight in the stock."""
    return alpha * crowding.stock_weight(ages) + beta


def _maturity_by_density(crowding: Crowding, ages: range, alpha: Array, kappa: Array, gamma: Array) -> Array:
    """1 / (1 + exp(-alpha (gamma age - kappa - T))), with T last year's total biomass in millions of tonnes."""
    return _logistic(alpha, gamma * np.array(ages)[:, None] - kappa, middle=crowding.last_tsb / _MILLION)


def _maturity_by_weight(crowding: Crowding, ages: range, steepness: Array, w50: Array) -> Array:
    """1 / (1 + exp(-lambda (W - w50))), with W this year's weight in the stock."""
    return _logistic(steepness, crowding.stock_weight(ages), middle=w50)


def _predation_by_spawners(crowding: Crowding, ages: range, alpha: Array, beta: Array) -> Array:
    """M2 = alpha SSB + beta, with the SSB of three years before."""
    return alpha * crowding.earlier_ssb + beta


def _predation_by_ages_6_and_7(crowding: Crowding, ages: range, alpha: Array, beta: Array) -> Array:
    """M2 = alpha B + beta, with B this year's biomass at ages 6 and 7."""
    predators = crowding.numbers[within(PREDATOR_AGES, crowding.ages)]
    return alpha * dynamics.biomass(predators, crowding.stock_weight(PREDATOR_AGES)) + beta


@dataclass(frozen=True, eq=False)
class Function:
    """A `formula` for a `table`. It takes the crowding, the ages, and then the `parameters` in this order."""

    table: str
    parameters: tuple[str, ...]
    formula: Callable[..., Array]


# In the order in which they apply, since the later ones use the new stock weights.
FUNCTIONS = {
    "stockweight": Function("stock_weight", ("alpha", "beta"), _stock_weight),
    "catchweight": Function("landings_weight", ("alpha", "beta"), _catch_weight),
    "densitydependent": Function("maturity", ("alpha", "kappa", "gamma"), _maturity_by_density),
    "weightdependent": Function("maturity", ("lambda", "w50"), _maturity_by_weight),
    "ssblag3": Function("m", ("alpha", "beta"), _predation_by_spawners),
    "biomass6and7": Function("m", ("alpha", "beta"), _predation_by_ages_6_and_7),
}
