"""The later parts of a harvest rule, each of which may overrule the quota so far. Biomass is in tonnes."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from icestools.core import bounds
from icestools.core.arrays import Array, Mask
from icestools.simulation.management.decision import Decision, Memory, Step


class Stage(Protocol):
    """One clause of a management plan."""

    def apply(self, decision: Decision, memory: Memory) -> None:
        """Change the decision in the simulations to which the clause applies."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ChangeLimit:
    """Keep the quota near the last one. Without a last quota (NaN) there is no limit.

    Parameters
    ----------
    trigger : float
        The SSB that `when` refers to.
    when : str
        "always"; "above", if the estimated SSB is not below the trigger; "stays_above", if last year's estimate
        was not either; "forecast_above", if neither the current year's nor any forecast SSB is.
    increase, decrease : float
        The largest changes, as shares of the last quota.
    increase_tonnes, decrease_tonnes : float
        The same in tonnes. The tighter of the two limits counts.
    strictly : bool
        For "stays_above", last year's estimate may not lie on the trigger either, as in Prost's `constantF`.
    free_after_closure : bool
        A last quota of 0 binds nothing.

    Notes
    -----
    With Q the last quota, the new one lies from Q - min(decrease Q, decrease_tonnes) to
    Q + min(increase Q, increase_tonnes).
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
        last = decision.stock.last_quota
        if self.increase == np.inf:  # Zero times infinity is not a number.
            highest = last + self.increase_tonnes
        else:
            highest = last + np.minimum(last * self.increase, self.increase_tonnes)
        lowest = last - np.minimum(last * self.decrease, self.decrease_tonnes)
        applies = self._applies(decision, memory)
        decision.set_quota(applies & bounds.above(decision.quota, highest), highest, Step.INCREASE_LIMIT)
        decision.set_quota(applies & bounds.below(decision.quota, lowest), lowest, Step.DECREASE_LIMIT)

    def _reaches_trigger(self, ssb: Array) -> Mask:
        return ~bounds.below(ssb, self.trigger)

    def _applies(self, decision: Decision, memory: Memory) -> Mask:
        stock = decision.stock
        applies: Mask = stock.last_quota > 0 if self.free_after_closure else stock.last_quota >= 0
        if self.when != "always":
            applies &= self._reaches_trigger(stock.ssb)
        if self.when == "stays_above" and memory.last_ssb is not None:
            applies &= memory.last_ssb > self.trigger if self.strictly else self._reaches_trigger(memory.last_ssb)
        if self.when == "forecast_above":
            applies &= self._reaches_trigger(stock.ssb_of(-1, stock.current_numbers, stock.current_f))
            if decision.lowest_ssb is not None:
                applies &= self._reaches_trigger(decision.lowest_ssb)
        return applies


@dataclass(frozen=True, eq=False, kw_only=True)
class PoorRecruitment:
    """Multiply F by `factor` when the mean estimated recruitment of the last `years` is below `threshold`.

    Recruits are in thousands. `earlier` holds those before the first year, oldest first.
    """

    threshold: float
    years: int
    factor: float
    earlier: tuple[float, ...] = ()

    def apply(self, decision: Decision, memory: Memory) -> None:
        known: list[Array | float] = [*self.earlier, *memory.recruits]
        by_year = [np.broadcast_to(recruits, decision.quota.shape) for recruits in known[-self.years :]]
        is_poor = np.mean(by_year, axis=0) < self.threshold
        if is_poor.any():
            decision.set_f(is_poor, decision.f * self.factor, Step.POOR_RECRUITMENT)


@dataclass(frozen=True, eq=False)
class MaxTac:
    """The highest quota."""

    quota: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_quota(bounds.above(decision.quota, self.quota), self.quota, Step.MAX_TAC)


@dataclass(frozen=True, eq=False)
class MinF:
    """The lowest intended Fbar. It does not hold below the trigger, or in a closure for the escapement."""

    f: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_f(~decision.is_low & bounds.below(decision.f, self.f), self.f, Step.MIN_F)


@dataclass(frozen=True, eq=False)
class CapF:
    """The highest intended Fbar."""

    f: float

    def apply(self, decision: Decision, memory: Memory) -> None:
        decision.set_f(bounds.above(decision.quota, decision.stock.catch(self.f)), self.f, Step.CAP_F)
