"""The quota while a harvest rule works on it, and what the manager remembers from year to year."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array, Mask, ratio
from icestools.simulation.management.perceived_stock import PerceivedStock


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


# The steps that Prost's coarser record tells apart, in the order of its summary.
LABELS = (Step.TARGET, Step.INCREASE_LIMIT, Step.DECREASE_LIMIT, Step.BELOW_TRIGGER)


class Decision:
    """The quota of one year, which each stage of a rule may change. Every array is by simulation.

    Attributes
    ----------
    stock : PerceivedStock
        What the decision rests on.
    quota : Array
        In tonnes.
    below_trigger : Mask
        The estimated SSB is below the trigger.
    is_low : Mask
        That, or the fishery is closed for the escapement. It suspends the lowest F and banking.
    step : NDArray[int8]
        The `Step` that set the quota last.
    label : NDArray[int8]
        One of `LABELS`: a change limit that acted, or else `below_trigger`, whatever came after them.
    lowest_ssb : Array or None
        The lowest SSB of the rule's own forecast, in tonnes, if it made one.
    """

    def __init__(self, stock: PerceivedStock, quota: Array, f: Array | None = None, is_low: Mask | None = None) -> None:
        self.stock = stock
        self.quota = quota
        self.is_low = np.zeros(quota.shape, dtype=bool) if is_low is None else is_low
        self.step = _target_or_below(self.is_low)
        self.set_below_trigger(self.is_low)
        self.lowest_ssb: Array | None = None
        # Solving for F is the costly part, so it waits until it is asked for. These are the last F and its catch.
        self._f = f
        self._catch_at_f = quota

    @property
    def f(self) -> Array:
        """The Fbar that the manager expects from the quota."""
        if self._f is None or self._catch_at_f is not self.quota:
            guess = None if self._f is None else self._f * ratio(self.quota, self._catch_at_f, 1.0)
            self._f = self.stock.f_for(self.quota, guess)
            self._catch_at_f = self.quota
        return self._f

    def set_below_trigger(self, below_trigger: Mask) -> None:
        """Record where the estimated SSB is below the trigger. It changes no quota."""
        self.below_trigger = below_trigger
        self.label = _target_or_below(below_trigger)

    def set_quota(self, where: Mask, quota: Array | float, step: Step) -> None:
        """Replace the quota, in tonnes, in some simulations."""
        if where.any():
            self.quota = np.where(where, quota, self.quota)
            self._record(where, step)

    def hold(self, where: Mask, quota: Array | float) -> None:
        """Put a quota that was settled before in place of all that the rule did, in some simulations."""
        self.set_quota(where, quota, Step.HELD)
        self.label = np.where(where, _target_or_below(self.below_trigger), self.label)

    def set_f(self, where: Mask, f: Array | float, step: Step) -> None:
        """Replace the quota by the catch at this Fbar, in some simulations."""
        if where.any():
            self._f = np.where(where, f, self.f)
            self.quota = np.where(where, self.stock.catch(self._f), self.quota)
            self._catch_at_f = self.quota
            self._record(where, step)

    def _record(self, where: Mask, step: Step) -> None:
        np.putmask(self.step, where, step.value)
        if step in LABELS:
            np.putmask(self.label, where, step.value)


def _target_or_below(is_below: Mask) -> NDArray[np.int8]:
    return np.where(is_below, np.int8(Step.BELOW_TRIGGER), np.int8(Step.TARGET))


@dataclass(eq=False)
class Memory:
    """What the manager remembers, by simulation: the last advice, and the estimated recruits of every year so far.

    It holds nothing by age, so that last year's large arrays can be freed.
    """

    last_quota: Array
    was_low: Mask | None = None
    was_below_trigger: Mask | None = None
    last_ssb: Array | None = None
    recruits: list[Array] = field(default_factory=list)
