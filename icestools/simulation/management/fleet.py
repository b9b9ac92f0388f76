"""How a quota is fished: banking and borrowing, implementation error, and the true F that results."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from icestools.core import bounds, dynamics
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.quotas import Quotas, fishing_at_age
from icestools.core.targets import Target
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.fishery import Fishery, is_missed
from icestools.simulation.management.decision import Decision
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import System
from icestools.simulation.population import Population
from icestools.simulation.year_tables import YearTables

# The F put on an age that has fewer fish than the plan would take.
_EMPTYING_F = 20.0


@dataclass(frozen=True, eq=False)
class Fished:
    """A year's true `f` by (age, simulation), and two flags by simulation.

    `at_max_f` marks an F that was cut to the limit, and `beyond_stock` a quota larger than the fish to take it from.
    """

    f: Array
    at_max_f: Mask
    beyond_stock: Mask


# One year's fishing, as a function of the true numbers on 1 January. Its errors are already drawn, so it can be
# tried on several stocks, as recruits of age 0 need.
Fishing = Callable[[Array], Fished]


class Fleet:
    """A system's `Implementation` at work on one block of simulations. Years count from 0, and come in order."""

    def __init__(self, system: System, rule: Rule, block: Block) -> None:
        self._system = system
        self._rule = rule
        self._block = block
        implementation = system.implementation
        self._common_factors = implementation.common.factors(block, "implementation")
        self._error_at_age = implementation.at_age.start(block, "taken at age") if implementation.at_age else None
        self._borrowing_stream = block.stream("borrowing")
        self._owed = np.zeros(1)
        # The tonnes of the latest quota after banking, which the manager knows.
        self.allowed = np.full(block.size, np.nan)

    def first_fishing(self, true_tables: YearTables) -> Fishing:
        """The fishing of the first year, which no rule sets."""
        given = self._system.first_fishing
        if isinstance(given, tuple):
            targets = tuple(map(self._with_unreported_catch, given))
            return partial(_fish_to_targets, targets=targets, population=self._system.population, tables=true_tables)
        never = np.zeros(1, dtype=bool)
        fished = Fished(f=next(given.draws(self._block, "first f")), at_max_f=never, beyond_stock=never)
        return lambda numbers: fished

    def implement(self, t: int, decision: Decision, true_tables: YearTables) -> Fishing:
        """The fishing that follows from the decision made in year `t`. The tables are those of the year after."""
        population = self._system.population
        allowed = self._after_banking(t, decision) if self._rule.flexibility else decision.quota
        self.allowed = allowed
        common = self._system.hidden.caught(next(self._common_factors))
        if self._error_at_age is None:
            return partial(
                fish_tonnes, catch=allowed * common, guess=decision.f, population=population, tables=true_tables
            )
        intended_f = decision.stock.f_for(allowed, decision.f) if self._rule.flexibility else decision.f
        return partial(
            fish_numbers_at_age,
            catch=self._error_at_age(decision.stock.catch_numbers(intended_f)) * common,
            quota=allowed,
            intended_f=intended_f,
            population=population,
            tables=true_tables,
        )

    def _with_unreported_catch(self, target: Target) -> Target:
        """A target in tonnes is a reported catch, while an F is the true one."""
        if not target.is_quota:
            return target
        return replace(target, value=float(self._system.hidden.caught(target.value)))

    def _after_banking(self, t: int, decision: Decision) -> Array:
        """The tonnes allowed: the quota, plus what is borrowed, less what is owed from last year."""
        borrowed = self._rule.borrowed(t, decision, self._borrowing_stream)
        # A closed fishery stays closed: what was banked is lost, and what is owed waits.
        balance = np.where(decision.quota > 0, decision.quota + borrowed - self._owed, -np.maximum(self._owed, 0))
        self._owed = borrowed + np.maximum(-balance, 0)
        return np.maximum(balance, 0)


def _fish_to_targets(
    numbers: Array, *, targets: tuple[Target, ...], population: Population, tables: YearTables
) -> Fished:
    fishery, m = Fishery.of(population, tables), tables["m"]
    multipliers = fishery.multipliers(targets, numbers, m=m, last=np.ones((1, 1)))
    f = fishery.fishing(multipliers)
    yields = fishery.yields(dynamics.mean_numbers(numbers, f + m), multipliers)
    at_max_f = is_missed(targets, yields.shortfall(targets))
    return Fished(f=f, at_max_f=at_max_f, beyond_stock=np.zeros_like(at_max_f))


def fish_tonnes(numbers: Array, *, catch: Array, guess: Array, population: Population, tables: YearTables) -> Fished:
    """Take a `catch` in tonnes, by simulation, with the true selection, at an Fbar of at most `max_f`.

    `numbers` are by (age, simulation), and `guess` is an Fbar near the answer.
    """
    weight, m = tables.catch_weight, tables["m"]
    selection = ratio(tables["selection"][0], population.fbar(tables["selection"][0]), 0.0)
    quotas = Quotas(
        numbers=numbers,
        other_mortality=m,
        selection=selection[None],
        weighted_selection=(selection * weight)[None],
        quota=catch[None],
        largest=np.array([[population.max_f]]),
    )
    fbar = quotas.multipliers(guess[None], batch=BLOCK_SIZE)[0]
    f = selection * fbar
    at_max_f = fbar >= population.max_f
    if at_max_f.any():
        taken = dynamics.biomass(dynamics.catch_numbers(numbers, f, f + m), weight)
        at_max_f &= bounds.below(taken, catch)
    return Fished(f=f, at_max_f=at_max_f, beyond_stock=catch > dynamics.biomass(numbers, weight))


def fish_numbers_at_age(
    numbers: Array, *, catch: Array, quota: Array, intended_f: Array, population: Population, tables: YearTables
) -> Fished:
    """Take a `catch` in numbers by (age, simulation), as in Prost. F is scaled down to an Fbar of `max_f`.

    The `quota` in tonnes and the Fbar intended with it, each by simulation, serve only the flags.
    """
    f = fishing_at_age(catch, numbers, tables["m"], largest=_EMPTYING_F)
    fbar, max_f = population.fbar(f), population.max_f
    has_emptied_age = f.max(axis=0) >= _EMPTYING_F
    exceeds_biomass = quota >= dynamics.biomass(numbers, tables.catch_weight)
    return Fished(
        f=_held_to_max_f(f, has_emptied_age, population) if (fbar > max_f).any() else f,
        at_max_f=bounds.f_above(fbar, intended_f, max_f),
        beyond_stock=has_emptied_age | (exceeds_biomass & (fbar > 0)),
    )


def _held_to_max_f(f: Array, has_emptied_age: Mask, population: Population) -> Array:
    fbar, max_f = population.fbar(f), population.max_f
    held = f * np.minimum(ratio(max_f, fbar, 1.0), 1)
    # Scaled down with the F of an emptied age, the other ages would hardly be fished. So there F is cut from the top.
    cut = has_emptied_age & (fbar > max_f)
    held[:, cut] = dynamics.levelled(f[:, cut], population.ages, population.fbar_ages or population.ages, fbar=max_f)
    return held
