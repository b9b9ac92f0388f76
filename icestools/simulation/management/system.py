"""The description of a managed stock: the true population, what is seen of it, and how quotas are fished."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array
from icestools.core.targets import Target
from icestools.simulation.errors import CommonError, Error, NoError
from icestools.simulation.management.assessed.method import Method
from icestools.simulation.management.assessed.options import Refitting
from icestools.simulation.management.density import Effect
from icestools.simulation.management.operating_models import HiddenEffects
from icestools.simulation.population import Population
from icestools.simulation.tables import Table


@dataclass(frozen=True, eq=False)
class Assessment:
    """How the manager sees the stock.

    Parameters
    ----------
    selection : by age, or by (year, age)
        What the manager forecasts with. Its mean over the Fbar ages is 1.
    beyond_f
        The Fbar that is put on a quota that exceeds the estimated stock.
    numbers, fishing, recruits
        The errors on this year's numbers at age, on its F at age, and on the year classes on their way.
    common
        A further error, on numbers and recruits alike.
    assumed : by name, and (year, ..., age)
        The tables that the manager forecasts with in place of the true ones.
    """

    selection: Array
    beyond_f: float
    numbers: Error = field(default_factory=NoError)
    fishing: Error = field(default_factory=NoError)
    recruits: Error = field(default_factory=NoError)
    common: CommonError = field(default_factory=CommonError)
    assumed: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Implementation:
    """How a quota is fished. The catch is the quota times the `common` error, taken with the true selection.

    With an error `at_age`, what is taken is instead the planned numbers at each age, with that error too.
    """

    common: CommonError = field(default_factory=CommonError)
    at_age: Error | None = None


@dataclass(frozen=True, eq=False)
class Cycle:
    """Recruits times exp(`level` + `slope` x the spawners' mean weight on 1 January); both by recruitment step."""

    level: Array
    slope: Array

    def factor(self, step: int, mean_weight: Array) -> Array:
        """By simulation, for the spawners' `mean_weight` in kg."""
        factor: Array = np.exp(self.level[step] + self.slope[step] * mean_weight)
        return factor


@dataclass(frozen=True, eq=False)
class Past:
    """The `years` before the first, as tables that start with the earliest: those of a population, with
    "numbers" and "f". They are not linked by survival.
    """

    years: int
    tables: Mapping[str, Table | str]


@dataclass(frozen=True, eq=False)
class System:
    """A managed stock: all that a harvest rule is tested on.

    Parameters
    ----------
    population
        The true stock, with one fleet. Its recruitment step is the year of recruiting, counted from the first.
    first_fishing
        The first year's F at age, or its targets.
    assessment, implementation
        How the stock is seen, and how a quota is fished.
    ahead
        The record runs so many years past the last: at least 1, and at least the lag.
    past
        Earlier years to record, whose SSB gives the first recruits.
    density
        The effects of the stock's size on its tables, in the order in which they apply.
    cycle
        A factor on the modelled recruits.
    hidden
        What the manager does not know of the stock, its fishery and its surveys.
    refitting
        An assessment that is fitted to simulated data. It takes the place of the errors of `assessment`.
    """

    population: Population
    first_fishing: Table | tuple[Target, ...]
    assessment: Assessment
    implementation: Implementation
    ahead: int
    past: Past | None = None
    density: tuple[Effect, ...] = ()
    cycle: Cycle | None = None
    hidden: HiddenEffects = field(default_factory=HiddenEffects)
    refitting: Refitting | None = None

    @property
    def method(self) -> Method | None:
        """The assessment in the loop; None for the shortcut."""
        return self.refitting.method if self.refitting else None

    @property
    def recorded_years(self) -> range:
        """The past, the simulated years and those ahead."""
        years = self.population.years
        return range(years.start - (self.past.years if self.past else 0), years.stop + self.ahead)


class Partner(Protocol):
    """Another program that runs in step with a single simulation."""

    def tables_for(self, year: int) -> Mapping[str, Array]:
        """Tables that replace this year's, shaped like them."""

    def take_numbers(self, year: int, numbers: Array) -> None:
        """Be told the true numbers on 1 January, by (age, simulation)."""
