"""A harvest rule: a base that proposes a quota, then named stages that may each overrule it."""

from dataclasses import dataclass

import numpy as np

from icestools.core import bounds
from icestools.core.arrays import Array
from icestools.simulation.management.base_rules import BaseRule
from icestools.simulation.management.decision import Decision, Memory, Step
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.management.stages import Stage
from icestools.simulation.streams import Stream

MOST_RULES = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    """A whole management plan.

    Parameters
    ----------
    base : BaseRule
        Proposes the quota.
    stages : tuple of Stage
        Applied in order, so a later one overrules an earlier.
    first_quota : float
        The quota of the interim year in tonnes, for the change limits; NaN if there is none.
    given_quota : float, optional
        The first advice in tonnes, if it is already known. No stage changes it.
    interval : int
        Advice is given every so many years, and holds in between.
    flexibility : float
        The share of a quota that is banked or borrowed, to be settled the next year.
    scheme : str
        "bank", "borrow", "alternate" (bank first) or "random". Below the trigger there is neither.
    trigger : float
        An SSB in tonnes, for a base that has no trigger of its own.
    """

    base: BaseRule
    stages: tuple[Stage, ...] = ()
    first_quota: float = np.nan
    given_quota: float | None = None
    interval: int = 1
    flexibility: float = 0.0
    scheme: str = "alternate"
    trigger: float = 0.0

    @property
    def swings(self) -> bool:
        """Whether the catch goes now above the quota and now below, so that its median says little."""
        return self.flexibility > 0 and self.scheme in ("alternate", "random")

    def gives_advice(self, turn: int) -> bool:
        """Whether a new quota is set in the rule's year number `turn`, counted from 0."""
        return turn % self.interval == 0

    def decide(self, turn: int, stock: PerceivedStock, memory: Memory) -> Decision:
        """The quota of the rule's year number `turn`, counted from 0. It brings `memory` up to date."""
        if stock.estimated_recruits is None:
            memory.recruits.append(stock.current_numbers[0].copy())  # A view would keep every age.
        else:
            memory.recruits = list(stock.estimated_recruits)
        if not self.gives_advice(turn):
            return _last_advice(stock, memory)
        decision = self.base.propose(stock)
        if self.trigger:
            decision.set_below_trigger(bounds.below(stock.ssb, self.trigger))
            decision.is_low = decision.is_low | decision.below_trigger
        for stage in self.stages:
            stage.apply(decision, memory)
        if turn == 0 and self.given_quota is not None:
            decision.hold(np.ones_like(decision.is_low), self.given_quota)
        elif stock.keeps_quota is not None:
            decision.hold(stock.keeps_quota, memory.last_quota)
        memory.last_quota = decision.quota
        memory.last_ssb = stock.ssb
        memory.was_low = decision.is_low
        memory.was_below_trigger = decision.below_trigger
        return decision

    def borrowed(self, turn: int, decision: Decision, rng: Stream) -> Array:
        """Tonnes taken in advance of next year's quota, by simulation; negative if banked."""
        sign: Array | float
        if self.scheme == "bank":
            sign = -1.0
        elif self.scheme == "borrow":
            sign = 1.0
        elif self.scheme == "alternate":
            sign = 1.0 if turn % 2 else -1.0
        else:
            sign = np.where(rng.picks(2) == 1, 1.0, -1.0)
        return np.where(decision.is_low, 0.0, sign * self.flexibility * decision.quota)


@dataclass(frozen=True, eq=False, kw_only=True)
class Candidate:
    """A rule among those that are compared, with its place in the grid. `name` is empty if it is the only one."""

    rule: Rule
    name: str = ""
    target_f: float | None = None
    trigger: float | None = None


def _last_advice(stock: PerceivedStock, memory: Memory) -> Decision:
    assert memory.was_below_trigger is not None
    decision = Decision(stock, memory.last_quota, is_low=memory.was_low)
    decision.set_below_trigger(memory.was_below_trigger)
    decision.step[:] = Step.HELD
    return decision
