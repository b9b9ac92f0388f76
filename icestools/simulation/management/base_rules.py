"""The first part of a harvest rule, which proposes a quota from the perceived stock. Biomass is in tonnes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from icestools.core import bounds
from icestools.core.arrays import Array
from icestools.core.rules import hockey_stick
from icestools.core.solve import solve_rising, with_slope
from icestools.errors import InputError
from icestools.simulation.blocks import BLOCK_SIZE
from icestools.simulation.management.decision import Decision, Step
from icestools.simulation.management.perceived_stock import PerceivedStock

_ESCAPEMENT_TOLERANCE = 1e-7


class BaseRule(Protocol):
    """What a `Rule` starts from."""

    def propose(self, stock: PerceivedStock) -> Decision:
        """The quota for `stock.year`, before any limits."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FRule:
    """Fish at an Fbar that depends on the estimated SSB.

    Parameters
    ----------
    target_f : float
        The Fbar from the trigger up, per year.
    trigger : float
        The SSB below which F falls.
    closure_ssb, floor_f : float
        F falls in a straight line to `floor_f` at `closure_ssb`. With `closure_ssb` at the trigger it is a step.
    lookahead : int
        If above 0, the quota is the mean catch of so many years at that F, as in Prost's rule `lookahead`.

    Notes
    -----
    With the defaults this is the ICES advice rule, F = target_f min(1, SSB / trigger).
    """

    target_f: float
    trigger: float = 0.0
    closure_ssb: float = 0.0
    floor_f: float = 0.0
    lookahead: int = 0

    def f_at(self, ssb: Array) -> Array:
        """The rule's Fbar at each SSB."""
        return hockey_stick(ssb, self.target_f, self.trigger, self.closure_ssb, self.floor_f)

    def corners(self, highest_ssb: float) -> Array:
        """The SSBs from 0 to `highest_ssb` between which `f_at` is a straight line, with both sides of a step."""
        just_below_trigger = self.trigger * (1 - 1e-9)
        corners = (0.0, self.closure_ssb, just_below_trigger, self.trigger, highest_ssb)
        return np.array(sorted({min(ssb, highest_ssb) for ssb in corners}))

    def propose(self, stock: PerceivedStock) -> Decision:
        f = self.f_at(stock.ssb)
        is_low = stock.ssb < self.trigger
        if not self.lookahead:
            return Decision(stock, stock.catch(f), f=f, is_low=is_low)
        catches, ssbs = stock.forecast(f, self.lookahead)
        # The first year's catch is the one that belongs to this F, so the search for the mean's F starts from it.
        decision = Decision(stock, catches[0], f=f, is_low=is_low)
        decision.quota = np.mean(catches, axis=0)
        decision.lowest_ssb = np.min(ssbs, axis=0)
        return decision


@dataclass(frozen=True, eq=False)
class CatchRule:
    """Fixed quotas by year. Each holds until the next one given."""

    quotas: Mapping[int, float]

    def propose(self, stock: PerceivedStock) -> Decision:
        latest = max(year for year in self.quotas if year <= stock.year)
        return Decision(stock, np.full_like(stock.ssb, self.quotas[latest]))


@dataclass(frozen=True, eq=False, kw_only=True)
class Escapement:
    """Take what leaves `ssb` in the year after the quota year, at an Fbar of at most `cap_f`.

    If even no fishing leaves less, the fishery is closed.
    """

    ssb: float
    cap_f: float

    def propose(self, stock: PerceivedStock) -> Decision:
        shortfall = with_slope(lambda f: self.ssb - stock.ssb_next(f))
        f = solve_rising(shortfall, np.zeros_like(stock.ssb), self.cap_f, _ESCAPEMENT_TOLERANCE, BLOCK_SIZE)
        decision = Decision(stock, stock.catch(f), f=f, is_low=f == 0)
        # A closure says nothing of the trigger.
        decision.set_below_trigger(np.zeros_like(decision.is_low))
        decision.step[f >= self.cap_f] = Step.CAP_F
        return decision


@dataclass(frozen=True, eq=False)
class PythonRule:
    """A user's function from a `PerceivedStock` to the quota: one number, or one for each simulation."""

    function: Callable[[PerceivedStock], ArrayLike]
    trigger: float = 0.0

    def propose(self, stock: PerceivedStock) -> Decision:
        with np.errstate(over="ignore"):  # As in a steep logistic curve. The result is checked.
            quota = np.asarray(self.function(stock.copy()), dtype=float)
        is_valid = np.isfinite(quota) & (quota >= 0)
        if quota.shape not in ((), stock.ssb.shape) or not is_valid.all():
            raise InputError(
                f"The rule for {stock.year}: expected a quota of 0 or more, one number or one for each simulation; "
                f"found shape {quota.shape} with {np.sum(~is_valid)} values that are not.\nCorrect the function."
            )
        return Decision(stock, np.full(stock.ssb.shape, quota), is_low=bounds.below(stock.ssb, self.trigger))
