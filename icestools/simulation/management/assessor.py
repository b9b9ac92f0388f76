"""The simulated assessment: what is seen of the true stock, and the estimate for the quota year made from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.simulation.blocks import Block
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.management.system import System
from icestools.simulation.management.true_stock import TrueStock, TrueYear
from icestools.simulation.recruitment_timing import expected_recruits
from icestools.simulation.year_tables import YearTables, row_of_year


@dataclass(frozen=True, eq=False)
class Observation:
    """Year `t` as it is seen: `numbers` on 1 January and `f`, by (age, simulation), and the `recruits` of this
    year and those on their way, by (year, simulation).
    """

    t: int
    numbers: Array
    f: Array
    recruits: Array


class Assessor:
    """A system's `Assessment` at work on one block of simulations. Years count from 0, and come in order."""

    def __init__(self, system: System, block: Block) -> None:
        self._system = system
        assessment = system.assessment
        self._see_numbers = assessment.numbers.start(block, "seen numbers")
        self._see_f = assessment.fishing.start(block, "seen fishing")
        self._see_recruits = assessment.recruits.start(block, "seen recruits")
        self._common_factors = assessment.common.factors(block, "assessment")
        fishing = system.population.assessed_fishing
        self._selection_factors = fishing.factors(block) if fishing and not fishing.level_only else None

    def observe(self, year: TrueYear, coming_recruits: Array) -> Observation:
        """Put this year's errors on the truth."""
        common = next(self._common_factors)
        seen = Observation(
            t=year.t,
            numbers=self._see_numbers(year.numbers) * common,
            f=self._see_f(year.f),
            recruits=self._see_recruits(coming_recruits) * common,
        )
        if year.t == 0:
            # The first quota rests on today's inputs, which only assume the year classes that nobody has estimated.
            for t, assumed in self._system.population.first_assumed.items():
                if t <= 0:
                    seen.numbers[-t] = assumed
                if t >= 0:
                    seen.recruits[t] = assumed
        return seen

    def estimate(
        self, observation: Observation, true_tables: Callable[[int], YearTables], last_quota: Array
    ) -> PerceivedStock:
        """Carry what was seen forward to 1 January of the next year, for which the quota is set."""
        population, assessment = self._system.population, self._system.assessment
        quota_year = observation.t + 1
        biology = _AssumedBiology(self._system, quota_year, true_tables)
        recruits = list(observation.recruits)
        z = observation.f + biology(-1)["m"]
        return PerceivedStock(
            year=population.years.start + quota_year,
            numbers=dynamics.next_numbers(
                observation.numbers, z, expected_recruits(recruits, 1), population.plus_group
            ),
            last_quota=last_quota,
            current_numbers=observation.numbers,
            current_f=observation.f,
            recruits=recruits,
            biology=biology,
            selection=self._selection(quota_year),
            population=population,
            beyond_f=assessment.beyond_f,
        )

    def _selection(self, t: int) -> Array:
        """F at an Fbar of 1. A replicate's pattern lasts for all years, so the yearly assessments would find it."""
        usual = row_of_year(np.atleast_2d(self._system.assessment.selection), t)
        if self._selection_factors is None:
            return usual
        selection = usual * self._selection_factors
        return ratio(selection, self._system.population.fbar(selection), 0.0)


class Shortcut:
    """The stages observe, assess and forecast without a fit: the truth with errors stands in for the estimates."""

    def __init__(self, system: System, block: Block, stock: TrueStock) -> None:
        self._assessor = Assessor(system, block)
        self._stock = stock

    def observe(self, year: TrueYear) -> None:
        """Put this year's errors on the truth."""
        self._seen = self._assessor.observe(year, self._stock.coming_recruits(year.t))

    def assess(self, *, is_advice_year: bool) -> None:
        """What was seen is the estimate."""

    def forecast(self, *, allowed: Array, last_quota: Array) -> PerceivedStock:
        """The stock in the quota year. This year's F was seen, so the catch that is `allowed` is not needed."""
        return self._assessor.estimate(self._seen, true_tables=self._stock.tables, last_quota=last_quota)


class _AssumedBiology:
    """The tables that the manager uses for a year, by its distance from the quota year.

    They are the true ones, except for those that the assessment assumes. A table that depends on the density is
    known up to the quota year, and catch weights of that kind are then held at that year's.
    """

    def __init__(self, system: System, quota_year: int, true_tables: Callable[[int], YearTables]) -> None:
        self._assumed = system.assessment.assumed
        self._density_dependent = {effect.table for effect in system.density}
        self._m_factor = system.hidden.m_factor
        self._quota_year = quota_year
        self._true_tables = true_tables
        self._made: dict[int, YearTables] = {}

    def __call__(self, ahead: int) -> YearTables:
        if ahead not in self._made:
            t = self._quota_year + ahead
            replaced = {
                name: row_of_year(rows, t)
                for name, rows in self._assumed.items()
                if ahead > 0 or name not in self._density_dependent
            }
            if ahead > 0 and "landings_weight" in self._density_dependent:
                replaced["landings_weight"] = self._true_tables(self._quota_year)["landings_weight"]
            if self._m_factor != 1 and "m" not in replaced:
                replaced["m"] = self._true_tables(t)["m"] / self._m_factor
            self._made[ahead] = self._true_tables(t).with_tables(replaced)
        return self._made[ahead]
