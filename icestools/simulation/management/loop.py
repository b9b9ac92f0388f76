"""The management loop for one block: each year the stock is assessed, a quota decided, and that quota fished."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core import bounds, dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.quotas import Quotas, fishing_at_age
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.fishery import Fishery, is_missed, weights_per_fish
from icestools.simulation.management.density import Crowding
from icestools.simulation.management.perceived_stock import PerceivedStock, catch_weight, recruits_ahead
from icestools.simulation.management.rules import Decision, Memory, Rule
from icestools.simulation.management.system import Partner, System
from icestools.simulation.population import RECRUITMENT_STREAM
from icestools.simulation.tables import yearly_values
from icestools.simulation.year_tables import YearTables

# The F put on an age that has fewer fish than the plan would take.
_EMPTYING_F = 20.0
_MOST_PASSES = 30
_CODES = ("step", "label", "below_trigger", "beyond_stock", "at_max_f")


class Extent(Enum):
    """How much is recorded: the totals up to the last year, those of the years ahead too, or also the values at age."""

    YEARS = auto()
    AHEAD = auto()
    AT_AGE = auto()


@dataclass(frozen=True, eq=False)
class Record:
    """By (year, simulation) over the system's recorded years, 0 where there is no value.

    True: ssb, tsb, catch, landings, discards, f, recruitment. Of the rule, from the second year: quota,
    f_intended, step, label, below_trigger and, with the years ahead, ssb_estimate; beyond_stock marks a quota larger
    than the fish to take it from, and at_max_f an F that was cut to the limit, for a first year's catch too.
    `at_age`, if asked for, is by (year, age, simulation): numbers, f, catch_n, m, maturity, stock_weight, catch_weight.
    """

    totals: Mapping[str, NDArray[Any]]
    at_age: Mapping[str, Array]

    def of(self, simulations: slice) -> "Record":
        return Record(*({name: a[..., simulations] for name, a in part.items()} for part in (self.totals, self.at_age)))


def manage(system: System, rule: Rule, block: Block, extent: Extent, partner: Partner | None = None) -> Record:
    return _Loop(system, rule, block, extent).run(partner)


def _times(values: Array, factor: Array) -> Array:
    return values if factor.size == 1 and factor[0] == 1 else values * factor


class _Loop:
    """Years count from the first; `t` may be negative in the past."""

    def __init__(self, system: System, rule: Rule, block: Block, extent: Extent) -> None:
        self.system, self.population, self.rule, self.block = system, system.population, rule, block
        self.totals: dict[str, NDArray[Any]] = {}
        self.extent = extent
        self._fbar_ages = self.population.fbar_ages or self.population.ages
        self.at_age: dict[str, Array] = {}
        self._rows, self._first_row = len(system.recorded_years), system.recorded_years.index(self.population.years[0])
        self._draws, self._drawn = yearly_values(self.population.tables, block), 0
        self._tables: dict[int, YearTables] = {}
        steps = len(self.population.years) + max(self.population.lag, 1)
        self._recruiter = self.population.recruitment.start(block, steps, RECRUITMENT_STREAM)
        self._known_errors = self.population.known_errors(block, steps)
        self.recruits: dict[int, Array] = {}
        self.ssb: list[Array] = [np.full(block.size, ssb) for ssb in self.population.past_ssb]
        assessment, implementation = system.assessment, system.implementation
        self._see = {
            name: getattr(assessment, name).start(block, f"seen {name}") for name in ("numbers", "fishing", "recruits")
        }
        self._selections = np.atleast_2d(assessment.selection)[..., None]
        self._crowded = {effect.table for effect in system.density}
        self._seen_factors = assessment.common.factors(block, "assessment")
        self._taken_factors = implementation.common.factors(block, "implementation")
        self._take = implementation.at_age.start(block, "taken at age") if implementation.at_age else None
        self._memory = Memory(np.full(block.size, rule.first_quota))
        self._borrowing, self._owed = block.stream("borrowing"), np.zeros(1)

    def run(self, partner: Partner | None) -> Record:
        population, years = self.population, self.population.years
        numbers = population.starting_numbers(self.block).copy()
        self._live_the_past(numbers)
        f = self._fish(0, numbers, self._first_fishing(), None)
        for t, year in enumerate(years):
            if partner:
                self._tables[t] = self.tables(t).with_tables(partner.tables_for(year))
            following, tsb = self._live(t, numbers, f, self.tables(t))
            if year == years[-1] and self.extent is Extent.YEARS and not partner:
                break  # Nobody would see the next quota.
            if population.lag:
                self._recruit(t + population.lag, self.ssb[-1], numbers, self.tables(t))
                following[0] += self.recruits[t + 1]
            self._crowd(t + 1, following, tsb)
            fishing = self._implement(t, self._decide(t, self._assess(t, numbers, f)))
            del self._tables[t]
            self.recruits.pop(t, None)
            numbers = following
            f = self._fish(t + 1, numbers, fishing, f)
            if partner:
                partner.take_numbers(year + 1, numbers)
        if self.extent is not Extent.YEARS:
            self._record_the_rest(numbers, f)
        return Record(self.totals, self.at_age)

    def tables(self, t: int) -> YearTables:
        while self._drawn <= t:
            self._tables[self._drawn] = next(self._draws)
            self._drawn += 1
        return self._tables[t]

    def _live_the_past(self, numbers: Array) -> None:
        """Record the earlier years, and make the year classes that were spawned in them."""
        population, past = self.population, self.system.past
        spawners = {}
        if past:
            for t, drawn in zip(range(-past.years, 0), yearly_values(past.tables, self.block, "past "), strict=False):
                self._live(t, drawn["numbers"], drawn["f"], drawn)
                spawners[t] = (drawn["numbers"], drawn)
        earliest = self.ssb[0] if self.ssb else population.spawning_biomass(0, numbers, self.tables(0), None)
        for t in range(-population.lag, 0):
            ssb = self.ssb[t] if -t <= len(self.ssb) else earliest
            self._recruit(t + population.lag, ssb, *spawners.get(t, (numbers, self.tables(0))), at_start=numbers[0])
        if population.lag:
            numbers[0] = self.recruits[0]

    def _recruit(self, t: int, ssb: Array, spawners: Array, tables: YearTables, at_start: Array | None = None) -> None:
        recruits = self._recruiter(t, ssb)
        if self.system.cycle:
            mature = dynamics.biomass(spawners, tables.mature_weight)
            mean_weight = ratio(mature, dynamics.biomass(spawners, tables["maturity"]), 0.0)
            recruits = recruits * self.system.cycle.factor(t, mean_weight)
        if (known := self.population.known_recruits.get(self.population.years.start + t)) is not None:
            recruits = at_start.copy() if t == 0 and at_start is not None else known * self._known_errors[t]
        self.recruits[t] = np.full(self.block.size, recruits)

    def _crowd(self, t: int, numbers: Array, tsb: Array) -> None:
        for effect in self.system.density:
            crowding = Crowding(self.population.ages, tsb, self.ssb, numbers, self.tables(t))
            self._tables[t] = self.tables(t).with_tables({effect.table: effect.apply(crowding)})

    def _assess(self, t: int, numbers: Array, f: Array) -> PerceivedStock:
        population, assessment, common = self.population, self.system.assessment, next(self._seen_factors)
        seen, seen_f = _times(self._see["numbers"](numbers), common), self._see["fishing"](f)
        coming = np.array([self.recruits[t + ahead] for ahead in range(population.lag + 1)])
        recruits = list(_times(self._see["recruits"](coming), common))
        biology = partial(self._as_assumed, t + 1, {})
        ahead = dynamics.next_numbers(
            seen, seen_f + biology(-1)["m"], recruits_ahead(recruits, 1), population.plus_group
        )
        last_quota = self._memory.last_quota
        year, selection = population.years.start + t + 1, self._selections[min(t + 1, len(self._selections) - 1)]
        return PerceivedStock(
            year, ahead, last_quota, seen, seen_f, recruits, biology, selection, population, assessment.beyond_f
        )

    def _decide(self, t: int, outlook: PerceivedStock) -> Decision:
        decision = self.rule.decide(t, outlook, self._memory)
        self._record(t + 1, quota=decision.quota, f_intended=decision.f, step=decision.step, label=decision.label)
        self._record(t + 1, below_trigger=decision.below)
        if self.extent is not Extent.YEARS:
            self._record(t + 1, ssb_estimate=outlook.ssb)
        return decision

    def _as_assumed(self, t: int, made: dict[int, YearTables], ahead: int) -> YearTables:
        """The tables that the manager uses for `ahead` years after the quota year `t`. `made` keeps them."""
        if ahead not in made:
            tables = {
                name: values[min(t + ahead, len(values) - 1), ..., None]
                for name, values in self.system.assessment.assumed.items()
                if ahead > 0 or name not in self._crowded
            }
            if ahead > 0 and "landings_weight" in self._crowded:
                tables["landings_weight"] = self.tables(t)["landings_weight"]
            made[ahead] = self.tables(t + ahead).with_tables(tables)
        return made[ahead]

    def _first_fishing(self) -> Callable[[Array], Array]:
        first, tables = self.system.first_fishing, self.tables(0)
        if not isinstance(first, tuple):
            f = next(first.draws(self.block, "first f"))
            return lambda numbers: f
        fishery = Fishery.of(self.population, tables)

        def fishing(numbers: Array) -> Array:
            multipliers = fishery.multipliers(first, numbers, tables["m"], np.ones((1, 1)))
            f = dynamics.over_fleets(fishery.selection, multipliers)
            yields = fishery.yields(dynamics.mean_numbers(numbers, f + tables["m"]), multipliers)
            self._record(0, at_max_f=is_missed(first, fishery.shortfall(first, *yields)))
            return f

        return fishing

    def _implement(self, t: int, decision: Decision) -> Callable[[Array], Array]:
        """Draw the year's errors once, and return the true F at age for given true numbers."""
        outlook, allowed, intended = decision.outlook, decision.quota, decision.f
        if self.rule.flexibility:
            borrowed = self.rule.borrowed(t, decision, self._borrowing)
            # A closed fishery stays closed: what was banked is lost, and what is owed waits.
            balance = np.where(decision.quota > 0, decision.quota + borrowed - self._owed, -np.maximum(self._owed, 0))
            allowed, self._owed = np.maximum(balance, 0), borrowed + np.maximum(-balance, 0)
            intended = outlook.f_for(allowed, intended) if self._take else intended
        factor = next(self._taken_factors)
        if self._take is None:
            return lambda numbers: self._in_tonnes(t + 1, numbers, allowed * factor, intended)
        planned = _times(self._take(outlook.catch_numbers(intended)), factor)
        return lambda numbers: self._at_each_age(t + 1, numbers, planned, allowed, intended)

    def _fbar(self, f: Array) -> Array:
        return dynamics.mean_f(f, self.population.ages, self._fbar_ages)

    def _in_tonnes(self, t: int, numbers: Array, catch: Array, guess: Array) -> Array:
        weight = catch_weight(tables := self.tables(t))
        selection = ratio(tables["selection"][0], self._fbar(tables["selection"][0]), 0.0)
        largest = np.array([[self.population.max_f]])
        quotas = Quotas(numbers, tables["m"], selection[None], (selection * weight)[None], catch[None], largest)
        level = quotas.multipliers(guess[None], batch=BLOCK_SIZE)[0]
        f: Array = selection * level
        if (held := level >= self.population.max_f).any():
            held &= bounds.below(dynamics.biomass(dynamics.catch_numbers(numbers, f, f + tables["m"]), weight), catch)
        self._record(t, at_max_f=held, beyond_stock=catch > dynamics.biomass(numbers, weight))
        return f

    def _at_each_age(self, t: int, numbers: Array, planned: Array, quota: Array, intended: Array) -> Array:
        tables = self.tables(t)
        f = fishing_at_age(planned, numbers, tables["m"], _EMPTYING_F)
        too_much = quota >= dynamics.biomass(numbers, catch_weight(tables))
        level, limit = self._fbar(f), self.population.max_f
        emptied = (f >= _EMPTYING_F).any(axis=0)
        self._record(
            t, at_max_f=bounds.f_above(level, intended, limit), beyond_stock=emptied | (too_much & (level > 0))
        )
        if level.max() <= limit:
            return f
        held = f * np.minimum(ratio(limit, level, 1.0), 1)
        # Scaled down with the F of an emptied age, the other ages would hardly be fished.
        if (chosen := emptied & (level > limit)).any():
            held[:, chosen] = dynamics.levelled(f[:, chosen], self.population.ages, self._fbar_ages, limit)
        return held

    def _fish(self, t: int, numbers: Array, fishing: Callable[[Array], Array], guess: Array | None) -> Array:
        """The true F. Fish of age 0 come from the same year's SSB, so they and the F are found in turn."""
        if self.population.lag:
            return fishing(numbers)
        at_start, f, tables = numbers[0].copy(), guess, self.tables(t)
        for _ in range(_MOST_PASSES):
            before, numbers[0] = numbers[0].copy(), 0
            self._recruit(t, self.population.spawning_biomass(t, numbers, tables, f), numbers, tables, at_start)
            numbers[0], settled = self.recruits[t], f is not None and np.allclose(self.recruits[t], before, 1e-10, 0)
            f = fished = fishing(numbers)
            if settled or not self.population.is_fished_before_spawning:
                break
        return fished

    def _record(self, t: int, **values: NDArray[Any]) -> None:
        for name, value in values.items():
            if name not in self.totals:
                self.totals[name] = np.zeros((self._rows, self.block.size), np.int8 if name in _CODES else float)
            self.totals[name][t + self._first_row] = value

    def _live(self, t: int, numbers: Array, f: Array, tables: YearTables) -> tuple[Array, Array]:
        """Record the year. Returns next year's numbers, still without recruits, and this year's total biomass."""
        z = f + tables["m"]
        following = dynamics.next_numbers(numbers, z, 0.0, self.population.plus_group)
        caught = dynamics.catch_numbers(numbers, f, z)
        landings, *discards = (dynamics.biomass(caught, weight[0]) for weight in weights_per_fish(tables))
        ssb = self.population.spawning_biomass(max(t, 0), numbers, tables, f)
        tsb = dynamics.biomass(numbers, tables["stock_weight"])
        self._record(t, ssb=ssb, tsb=tsb, f=self._fbar(f), recruitment=numbers[0], catch=landings + sum(discards))
        if discards:
            self._record(t, landings=landings, discards=discards[0])
        self._record_at_age(t, tables, numbers=numbers, f=f, catch_n=caught)
        self.ssb.append(self.totals["ssb"][t + self._first_row])
        return following, tsb

    def _record_at_age(self, t: int, tables: YearTables, **values: Array) -> None:
        if self.extent is not Extent.AT_AGE:
            return
        values |= {name: tables[name] for name in ("m", "maturity", "stock_weight")}
        for name, value in (values | {"catch_weight": catch_weight(tables)}).items():
            shape = (self._rows, len(self.population.ages), self.block.size)
            table = self.at_age[name] if name in self.at_age else self.at_age.setdefault(name, np.zeros(shape))
            table[t + self._first_row] = value + 0.0  # An empty age's catch is a negative zero.

    def _record_the_rest(self, numbers: Array, f: Array) -> None:
        """What is already known of the years after the last."""
        last = len(self.population.years)
        for t in range(last, last + self.system.ahead):
            if t in self.recruits:
                self._record(t, recruitment=self.recruits[t])
            if self.extent is Extent.AT_AGE:
                self._record_at_age(t, self.tables(t))
        caught = dynamics.catch_numbers(numbers, f, f + self.tables(last)["m"])
        self._record_at_age(last, self.tables(last), numbers=numbers, f=f, catch_n=caught)
