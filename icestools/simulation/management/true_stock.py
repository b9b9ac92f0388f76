"""The true stock of a managed system: its operating model. Years count from the first, and are negative in the past."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.simulation.blocks import Block
from icestools.simulation.management.density import SSB_LAG, Crowding
from icestools.simulation.management.fleet import Fishing
from icestools.simulation.management.record import Extent, Recorder
from icestools.simulation.management.system import System
from icestools.simulation.recruitment_timing import Recruiting, recruiting_years_born_by, settle_age_zero, with_age_zero
from icestools.simulation.tables import yearly_values
from icestools.simulation.year_tables import YearTables

# For recruits of age 0 and the F that takes a quota, which are found in turn. The medium-term projection has limits
# of its own. Each must stay as it is, for stored runs to repeat.
_MOST_PASSES = 29
_RECRUITS_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False)
class TrueYear:
    """Year `t` of the true stock: its `numbers` on 1 January and its `f`, each by (age, simulation)."""

    t: int
    numbers: Array
    f: Array


class TrueStock:
    """The stock as it really is, in one block of simulations. It writes what happens to it to the `recorder`.

    A year class is made when it is spawned, so that the manager can have an estimate of it before it recruits.
    """

    def __init__(self, system: System, block: Block, recorder: Recorder) -> None:
        self._system = system
        self._population = population = system.population
        self._block = block
        self._recorder = recorder
        self._draws = yearly_values(population.tables, block)
        self._survival_errors = population.survival_errors(block)
        self._years_drawn = 0
        self._with_assumed_m: dict[int, YearTables] = {}
        self._tables: dict[int, YearTables] = {}
        self._recruits: dict[int, Array] = {}
        self._start = population.starting_numbers(block)
        self._recruiting = Recruiting(
            population,
            block,
            years=len(population.years) + max(population.lag, 1),
            start=self._start,
            unfished_ssb=population.spawning_biomass(0, self._start, self.tables(0), f=None),
        )
        self._start = self._recruiting.start

    def tables(self, t: int) -> YearTables:
        """The tables of this year or a later one. They are drawn when first needed."""
        while self._years_drawn <= t:
            self._keep_tables(self._years_drawn, next(self._draws))
            self._years_drawn += 1
        return self._tables[t]

    def replace_tables(self, t: int, tables: Mapping[str, Array]) -> None:
        """Put these in place of those that were drawn for year `t`."""
        self._keep_tables(t, self._before_m_factor(t).with_tables(tables))

    def _before_m_factor(self, t: int) -> YearTables:
        self.tables(t)
        return self._with_assumed_m[t]

    def _keep_tables(self, t: int, tables: YearTables) -> None:
        """The factor on M comes last, so that it holds for a density effect on M too."""
        factor = self._system.hidden.m_factor
        self._with_assumed_m[t] = tables
        self._tables[t] = tables if factor == 1 else tables.with_tables({"m": factor * tables["m"]})

    def coming_recruits(self, t: int) -> Array:
        """The recruits of year `t` and of the later years that are born by its end, by (year, simulation)."""
        return np.array([self._recruits[year] for year in recruiting_years_born_by(t, self._population.lag)])

    def first_year(self, fishing: Fishing) -> TrueYear:
        """Go through the past, and start the first year under this fishing."""
        self._live_the_past()
        numbers = self._start.copy()
        if self._population.lag > 0:
            numbers[0] = self._recruits[0]
        return self._start_year(0, numbers, fishing, last_f=None)

    def live(self, year: TrueYear) -> Array:
        """Record the year, spawn, and return next year's numbers. Recruits of age 0 are not yet among them."""
        t, tables = year.t, self.tables(year.t)
        tsb = self._record(year, tables)
        recruits: Array | float = 0.0
        if self._population.lag > 0:
            if t == 0 and not self._system.past:
                self._spawn_unknown_past()
            self._spawn(t, year.numbers, tables)
            recruits = self._recruits[t + 1]
        next_numbers = dynamics.next_numbers(year.numbers, year.f + tables["m"], 0.0, self._population.plus_group)
        if self._population.survival_sd is not None:
            next_numbers *= next(self._survival_errors)
        next_numbers[0] += recruits  # In a stock of one age, they join the plus group.
        self._apply_density(t + 1, next_numbers, last_tsb=tsb)
        return next_numbers

    def next_year(self, last: TrueYear, numbers: Array, fishing: Fishing) -> TrueYear:
        """Leave the `last` year, and start the next with these numbers under this fishing."""
        del self._tables[last.t], self._with_assumed_m[last.t], self._recruits[last.t]
        return self._start_year(last.t + 1, numbers, fishing, last_f=last.f)

    def record_years_ahead(self, year: TrueYear) -> None:
        """Record what is already known of the years after the last, of which `year` is the first."""
        for t in range(year.t, year.t + self._system.ahead):
            if t in self._recruits:
                self._recorder.add(t, recruitment=self._recruits[t])
            if self._recorder.extent is Extent.AT_AGE:
                self._recorder.add_at_age(t, self.tables(t))
        tables = self.tables(year.t)
        caught = dynamics.catch_numbers(year.numbers, year.f, year.f + tables["m"])
        self._recorder.add_at_age(year.t, tables, numbers=year.numbers, f=year.f, catch_n=caught)

    def _live_the_past(self) -> None:
        """Record the earlier years, and make their year classes; without such years, only the first to recruit."""
        past, past_tables = self._system.past, {}
        if past:
            draws = yearly_values(past.tables, self._block, prefix="past ")
            past_tables = {t: next(draws) for t in range(-past.years, 0)}
        for t, tables in past_tables.items():
            self._record(TrueYear(t, numbers=tables["numbers"], f=tables["f"]), tables)
        lag = self._population.lag
        if past_tables:
            for t in range(-lag, 0):
                self._spawn(t, past_tables[t]["numbers"], past_tables[t])
        elif lag > 0:
            self._spawn(-lag, self._start, self.tables(0))

    def _spawn_unknown_past(self) -> None:
        """Make the other year classes of earlier years, now that the first year's SSB can stand in for unknown ones."""
        for t in range(1 - self._population.lag, 0):
            self._spawn(t, self._start, self.tables(0))

    def _start_year(self, t: int, numbers: Array, fishing: Fishing, last_f: Array | None) -> TrueYear:
        if self._population.lag == 0:
            numbers = self._with_age_zero(t, numbers, fishing, last_f)
            self._recruits[t] = numbers[0].copy()
        fished = fishing(numbers)
        self._recorder.add(t, at_max_f=fished.at_max_f, beyond_stock=fished.beyond_stock)
        return TrueYear(t, numbers=numbers, f=fished.f)

    def _with_age_zero(self, t: int, numbers: Array, fishing: Fishing, last_f: Array | None) -> Array:
        tables = self.tables(t)

        def recruits_of(spawners: Array, f: Array | None) -> Array:
            ssb = self._population.spawning_biomass(t, spawners, tables, f)
            return self._recruiting.from_ssb(t, ssb, self._cycle_factor(t, spawners, tables))

        if not self._population.is_fished_before_spawning:
            return with_age_zero(numbers, partial(recruits_of, f=None))
        settled, _ = settle_age_zero(
            numbers,
            recruits_of,
            fishing=lambda trial: fishing(trial).f,
            guess=last_f,
            most_passes=_MOST_PASSES,
            tolerance=_RECRUITS_TOLERANCE,
        )
        return settled

    def _spawn(self, t: int, spawners: Array, tables: YearTables) -> None:
        """Make the year class of year `t`, at a lag of 1 or more."""
        recruiting_year = t + self._population.lag
        factor = self._cycle_factor(recruiting_year, spawners, tables)
        recruits = self._recruiting.in_year(recruiting_year, factor)
        self._recruits[recruiting_year] = np.full(self._block.size, recruits)

    def _cycle_factor(self, recruiting_year: int, spawners: Array, tables: YearTables) -> Array | float:
        if self._system.cycle is None:
            return 1.0
        mature_biomass = dynamics.mature_biomass(spawners, tables["ssb_weight"], tables["maturity"])
        mature_numbers = dynamics.biomass(spawners, tables["maturity"])
        return self._system.cycle.factor(recruiting_year, mean_weight=ratio(mature_biomass, mature_numbers, 0.0))

    def _apply_density(self, t: int, numbers: Array, last_tsb: Array) -> None:
        for effect in self._system.density:
            crowding = Crowding(
                ages=self._population.ages,
                last_tsb=last_tsb,
                earlier_ssb=self._recruiting.history.in_year(t - SSB_LAG),
                numbers=numbers,
                tables=self._before_m_factor(t),
            )
            self.replace_tables(t, {effect.table: effect.apply(crowding)})

    def _record(self, year: TrueYear, tables: YearTables) -> Array:
        """Record the year's totals, note its SSB for later recruits, and return its total biomass."""
        t, numbers, f = year.t, year.numbers, year.f
        ssb = self._population.spawning_biomass(max(t, 0), numbers, tables, f)
        self._recruiting.history.add(t, np.broadcast_to(ssb, self._block.size))
        tsb = dynamics.biomass(numbers, tables["stock_weight"])
        self._recorder.add(t, ssb=ssb, tsb=tsb, f=self._population.fbar(f), recruitment=numbers[0])

        caught = dynamics.catch_numbers(numbers, f, f + tables["m"])
        catch = landings = dynamics.biomass(caught, tables.landed_per_fish[0])
        if tables.discarded_per_fish is not None:
            discards = dynamics.biomass(caught, tables.discarded_per_fish[0])
            catch = landings + discards
            self._recorder.add(t, landings=landings, discards=discards)
        self._recorder.add(t, catch=catch)
        if self._system.hidden.unreported_catch:
            self._recorder.add(t, reported_catch=self._system.hidden.reported(catch))
        self._recorder.add_at_age(t, tables, numbers=numbers, f=f, catch_n=caught)
        return tsb
