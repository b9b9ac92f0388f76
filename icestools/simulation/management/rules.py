"""Harvest rules: a base that proposes a quota, then named stages that may each overrule it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import reduce
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icestools.core import bounds
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.rules import hockey_stick
from icestools.core.solve import solve_rising, with_slope
from icestools.errors import InputError
from icestools.simulation.blocks import BLOCK_SIZE
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.streams import Stream


class Step(IntEnum):
    """Which part of a rule set the quota."""

    TARGET = 0
    INCREASE_LIMIT = 1
    DECREASE_LIMIT = 2
    BELOW_TRIGGER = 3
    POOR_RECRUITMENT = 4
    MAX_TAC = 5
    MIN_F = 6
    CAP_F = 7
    HELD = 8


class Decision:
    """The quota in the making, by simulation. `step` is the part that set it last.

    `below` marks an SSB below the trigger; `low` adds a closure for escapement, and lifts `MinF` and banking.
    `label` is Prost's coarser record: a change limit that acted, or else `below`, whatever came after them.
    `lowest_ssb` is that of the rule's own forecast, if it made one.
    """

    def __init__(self, outlook: PerceivedStock, quota: Array, f: Array | None = None, low: Mask | None = None) -> None:
        self.outlook, self.quota, self._f, self._catch_at_f = outlook, quota, f, quota
        self.low = np.zeros(quota.shape, dtype=bool) if low is None else low
        self.step: NDArray[np.int8] = self.low.view(np.int8) * Step.BELOW_TRIGGER.value
        self.set_below(self.low)
        self.lowest_ssb: Array | None = None

    def set_below(self, below: Mask) -> None:
        self.below = below
        self.label: NDArray[np.int8] = below.view(np.int8) * Step.BELOW_TRIGGER.value

    @property
    def f(self) -> Array:
        """The Fbar that the manager expects from the quota."""
        if self._f is None or self._catch_at_f is not self.quota:
            guess = None if self._f is None else self._f * ratio(self.quota, self._catch_at_f, 1.0)
            self._f, self._catch_at_f = self.outlook.f_for(self.quota, guess), self.quota
        return self._f

    def set_quota(self, where: Mask, quota: Array | float, step: Step) -> None:
        if where.any():
            self.quota = np.where(where, quota, self.quota)
            self._note(where, step)

    def set_f(self, where: Mask, f: Array | float, step: Step) -> None:
        if where.any():
            self._f = np.where(where, f, self.f)
            self.quota = self._catch_at_f = np.where(where, self.outlook.catch(self._f), self.quota)
            self._note(where, step)

    def _note(self, where: Mask, step: Step) -> None:
        np.putmask(self.step, where, step.value)
        if step <= Step.BELOW_TRIGGER:
            np.putmask(self.label, where, step.value)


@dataclass(eq=False)
class Memory:
    """What the manager remembers: the last quota, whether the stock was low then, and earlier estimates.

    It holds nothing by age, so that last year's arrays are free for this year's and stay in the processor's cache.
    """

    last_quota: Array
    was_low: Mask | None = None
    was_below: Mask | None = None
    last_ssb: Array | None = None
    recruits: list[Array] = field(default_factory=list)


class Base(Protocol):
    def propose(self, outlook: PerceivedStock) -> Decision: ...


class Stage(Protocol):
    def apply(self, decision: Decision, memory: Memory) -> None: ...


@dataclass(frozen=True, eq=False)
class FRule:
    """`target_f` from the `trigger` up. Below it a straight line to `floor_f` at `closure_ssb`; with
    `closure_ssb` at the trigger that is a step. With `years` above 0, the quota is the mean catch of
    so many years at that F.
    """

    target_f: float
    trigger: float = 0.0
    closure_ssb: float = 0.0
    floor_f: float = 0.0
    years: int = 0

    def level(self, ssb: Array) -> Array:
        return hockey_stick(ssb, self.target_f, self.trigger, self.closure_ssb, self.floor_f)

    def propose(self, outlook: PerceivedStock) -> Decision:
        f, low = self.level(outlook.ssb), outlook.ssb < self.trigger
        if not self.years:
            return Decision(outlook, outlook.catch(f), f, low)
        catches, ssbs = outlook.forecast(f, self.years)
        decision = Decision(outlook, catches[0], f, low)
        decision.quota = reduce(np.add, catches) / self.years
        decision.lowest_ssb = reduce(np.minimum, ssbs)
        return decision


@dataclass(frozen=True, eq=False)
class CatchRule:
    """A quota by year. The last one holds for later years."""

    quotas: Mapping[int, float]

    def propose(self, outlook: PerceivedStock) -> Decision:
        latest = max(year for year in self.quotas if year <= outlook.year)
        return Decision(outlook, np.full_like(outlook.ssb, self.quotas[latest]))


@dataclass(frozen=True, eq=False)
class Escapement:
    """Take what leaves `ssb` in the year after the quota year, at an Fbar of at most `cap_f`."""

    ssb: float
    cap_f: float

    def propose(self, outlook: PerceivedStock) -> Decision:
        residual = with_slope(lambda f: self.ssb - outlook.ssb_next(f))
        f = solve_rising(residual, np.zeros_like(outlook.ssb), self.cap_f, 1e-7, BLOCK_SIZE)
        decision = Decision(outlook, outlook.catch(f), f, f == 0)
        decision.set_below(np.zeros_like(decision.low))
        decision.step[f >= self.cap_f] = Step.CAP_F
        return decision


@dataclass(frozen=True, eq=False)
class OwnRule:
    """A user's function from an `PerceivedStock` to the quota in tonnes."""

    function: Callable[[PerceivedStock], ArrayLike]
    trigger: float = 0.0

    def propose(self, outlook: PerceivedStock) -> Decision:
        with np.errstate(over="ignore"):  # As in a steep logistic curve. The result is checked.
            quota = np.asarray(self.function(outlook.copy()), dtype=float)
        is_quota = np.isfinite(quota) & (quota >= 0)
        if quota.shape not in ((), outlook.ssb.shape) or not is_quota.all():
            raise InputError(
                f"The rule for {outlook.year}: expected a quota of 0 or more, one number or one for each simulation; "
                f"found shape {quota.shape} with {np.sum(~is_quota)} values that are not.\nCorrect the function."
            )
        return Decision(outlook, quota + np.zeros_like(outlook.ssb), low=bounds.below(outlook.ssb, self.trigger))


@dataclass(frozen=True, eq=False)
class ChangeLimit:
    """Keep the quota within shares and within tonnes of the last one; the tighter limit counts.

    `when`: "always"; "above", if SSB is not below the `trigger`; "stays_above", if last year's estimate was not
    either (nor on it, if `strictly`); "forecast_above", if neither this year's nor any forecast SSB is.
    With `free_after_closure`, a quota of 0 binds nothing.
    """

    trigger: float
    when: str
    increase: float = np.inf
    decrease: float = 1.0
    increase_tonnes: float = np.inf
    decrease_tonnes: float = np.inf
    strictly: bool = False
    free_after_closure: bool = False

    def apply(self, decision: Decision, memory: Memory) -> None:
        last, active = decision.outlook.last_quota, self._is_active(decision, memory)
        rise = (
            self.increase_tonnes if self.increase == np.inf else np.minimum(last * self.increase, self.increase_tonnes)
        )
        highest, lowest = last + rise, last - np.minimum(last * self.decrease, self.decrease_tonnes)
        decision.set_quota(active & bounds.above(decision.quota, highest), highest, Step.INCREASE_LIMIT)
        decision.set_quota(active & bounds.below(decision.quota, lowest), lowest, Step.DECREASE_LIMIT)

    def _reaches(self, ssb: Array) -> Mask:
        return ~bounds.below(ssb, self.trigger)

    def _is_active(self, decision: Decision, memory: Memory) -> Mask:
        outlook = decision.outlook
        active: Mask = outlook.last_quota > 0 if self.free_after_closure else outlook.last_quota >= 0
        if self.when != "always":
            active = active & self._reaches(outlook.ssb)
        if self.when == "stays_above" and memory.last_ssb is not None:
            active &= memory.last_ssb > self.trigger if self.strictly else self._reaches(memory.last_ssb)
        if self.when == "forecast_above":
            active &= self._reaches(outlook.ssb_of(-1, outlook.current_numbers, outlook.current_f))
            if decision.lowest_ssb is not None:
                active &= self._reaches(decision.lowest_ssb)
        return active


@dataclass(frozen=True, eq=False)
class PoorRecruitment:
    """Multiply F by `factor` when the mean estimated recruitment of the last `years` is below `threshold`.

    `earlier` holds the recruits before the first year, oldest first.
    """

    threshold: float
    years: int
    factor: float
    earlier: tuple[float, ...] = ()

    def apply(self, decision: Decision, memory: Memory) -> None:
        recent = [*map(np.asarray, self.earlier), *memory.recruits][-self.years :]
        poor = np.mean(np.broadcast_arrays(decision.quota, *recent)[1:], axis=0) < self.threshold
        if poor.any():
            decision.set_f(poor, decision.f * self.factor, Step.POOR_RECRUITMENT)


@dataclass(frozen=True, eq=False)
class MaxTac:
    quota: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_quota(bounds.above(decision.quota, self.quota), self.quota, Step.MAX_TAC)


@dataclass(frozen=True, eq=False)
class MinF:
    """It does not hold below the trigger."""

    f: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_f(~decision.low & bounds.below(decision.f, self.f), self.f, Step.MIN_F)


@dataclass(frozen=True, eq=False)
class CapF:
    f: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_f(bounds.above(decision.quota, decision.outlook.catch(self.f)), self.f, Step.CAP_F)


@dataclass(frozen=True, eq=False)
class Rule:
    """`first_quota` is that of the first year, for the change limits. Advice is given every `interval`
    years, and holds in between.

    `flexibility` is the share of a quota that is banked or borrowed, to be settled the next year.
    `scheme` is "bank", "borrow", "alternate" (bank first) or "random". Below the trigger there is neither.
    `trigger` serves a base that has none of its own.
    """

    base: Base
    stages: tuple[Stage, ...] = ()
    first_quota: float = np.nan
    interval: int = 1
    flexibility: float = 0.0
    scheme: str = "alternate"
    trigger: float = 0.0

    def decide(self, turn: int, outlook: PerceivedStock, memory: Memory) -> Decision:
        memory.recruits.append(outlook.current_numbers[0].copy())  # A view would keep every age.
        if turn % self.interval:
            assert memory.was_below is not None
            decision = Decision(outlook, memory.last_quota, low=memory.was_low)
            decision.set_below(memory.was_below)
            decision.step[:] = Step.HELD
            return decision
        decision = self.base.propose(outlook)
        if self.trigger:
            decision.set_below(bounds.below(outlook.ssb, self.trigger))
            decision.low = decision.low | decision.below
        for stage in self.stages:
            stage.apply(decision, memory)
        memory.last_quota, memory.last_ssb = decision.quota, outlook.ssb
        memory.was_low, memory.was_below = decision.low, decision.below
        return decision

    def borrowed(self, turn: int, decision: Decision, rng: Stream) -> Array:
        """Tonnes taken in advance of next year's quota; negative if banked."""
        signs = {"bank": -1, "borrow": 1, "alternate": 1 if turn % 2 else -1}
        sign = signs.get(self.scheme) or 2.0 * rng.picks(2) - 1
        tonnes: Array = sign * self.flexibility * decision.quota * ~decision.low
        return tonnes
