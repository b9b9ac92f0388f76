"""What the management loop writes down. Years count from the first, and are negative in the past."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.management.decision import Decision
from icestools.simulation.management.system import System
from icestools.simulation.year_tables import YearTables

# These totals are codes or flags, and take one byte each.
_CODES = ("step", "label", "below_trigger", "beyond_stock", "at_max_f", "fit_failed", "interim_capped")


class Extent(Enum):
    """How much is recorded: the totals up to the last year, those of the years ahead too, or also the values at age."""

    YEARS = auto()
    AHEAD = auto()
    AT_AGE = auto()


@dataclass(frozen=True, eq=False)
class Record:
    """One block's results over the system's recorded years, in thousands and tonnes; 0 where there is no value.

    Attributes
    ----------
    totals : by name, and (year, simulation)
        Of the true stock: ssb, tsb, catch, f, recruitment and, if there are discards, landings and discards.
        Of the rule, from the second year: quota, f_intended, step, label, below_trigger and, with the years ahead,
        ssb_estimate. Of the fishing: beyond_stock and at_max_f, as in `Fished`.
        Of an assessment in the loop, by the year in which it is made: assessment_error, fit_failed, interim_capped.
    at_age : by name, and (year, age, simulation)
        If asked for: numbers, f, catch_n, m, maturity, stock_weight and catch_weight.
    """

    totals: Mapping[str, NDArray[Any]]
    at_age: Mapping[str, Array]

    def of(self, simulations: slice) -> "Record":
        """The record of some of the simulations."""
        return Record(
            totals={name: values[..., simulations] for name, values in self.totals.items()},
            at_age={name: values[..., simulations] for name, values in self.at_age.items()},
        )


class Recorder:
    """Fills a `Record`, year by year."""

    def __init__(self, system: System, block: Block, extent: Extent) -> None:
        self.extent = extent
        self._first_row = system.recorded_years.index(system.population.years[0])
        self._totals_shape = (len(system.recorded_years), block.size)
        self._at_age_shape = (len(system.recorded_years), len(system.population.ages), block.size)
        self._totals: dict[str, NDArray[Any]] = {}
        self._at_age: dict[str, Array] = {}

    def add(self, t: int, **totals: NDArray[Any]) -> None:
        """Totals of year `t`, each by simulation."""
        for name, values in totals.items():
            if name not in self._totals:
                self._totals[name] = np.zeros(self._totals_shape, np.int8 if name in _CODES else float)
            self._totals[name][self._first_row + t] = values

    def add_decision(self, t: int, decision: Decision) -> None:
        """What the rule decided for year `t`."""
        self.add(
            t,
            quota=decision.quota,
            f_intended=decision.f,
            step=decision.step,
            label=decision.label,
            below_trigger=decision.below_trigger,
        )
        if self.extent is not Extent.YEARS:
            self.add(t, ssb_estimate=decision.stock.ssb)

    def add_at_age(self, t: int, tables: YearTables, **at_age: Array) -> None:
        """The biology of year `t` and these other values by (age, simulation), if values at age are recorded."""
        if self.extent is not Extent.AT_AGE:
            return
        biology = {name: tables[name] for name in ("m", "maturity", "stock_weight")}
        for name, values in {**at_age, **biology, "catch_weight": tables.catch_weight}.items():
            if name not in self._at_age:
                self._at_age[name] = np.zeros(self._at_age_shape)
            self._at_age[name][self._first_row + t] = values + 0.0  # Files would show a negative zero's sign.

    def record(self) -> Record:
        """All that has been written down."""
        return Record(totals=self._totals, at_age=self._at_age)
