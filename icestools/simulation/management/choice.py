"""The choice of the best rule among those that are precautionary."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.simulation.risks import PRECAUTIONARY_RISK

if TYPE_CHECKING:
    from icestools.simulation.management.evaluation import Evaluation
    from icestools.simulation.management.performance import Estimate, Performance

# A risk within so many Monte Carlo errors of the limit could lie on its other side.
_CLOSE_ERRORS = 2


@dataclass(frozen=True, kw_only=True)
class Choice:
    """The outcome of `choose_rule`.

    Attributes
    ----------
    best : int or None
        The index of the best rule; None if no rule is precautionary.
    is_close_call : bool
        More simulations could well give another choice; see `is_close_call`.
    unsafe_period : str or None
        The period with the best rule's highest risk 3, if that is above the limit.
    """

    best: int | None
    is_close_call: bool = False
    unsafe_period: str | None = None


def is_precautionary(risk3: Array) -> Mask:
    """Whether the largest yearly P(SSB < Blim) is at most 5%."""
    return risk3 <= PRECAUTIONARY_RISK


def best_rule(catch: Array, risk3: Array) -> int | None:
    """The index of the highest catch among the precautionary rules, the first of equals; None if there is none."""
    safe = np.flatnonzero(is_precautionary(risk3))
    return int(safe[catch[safe].argmax()]) if safe.size else None


def is_close_call(catch: Array, risk3: Array, risk3_se: Array, best: int) -> bool:
    """Whether the `best` rule, or one with at least its catch, has a risk within two standard errors of the limit."""
    is_near_limit = np.abs(risk3 - PRECAUTIONARY_RISK) < _CLOSE_ERRORS * risk3_se
    return bool((is_near_limit & (catch >= catch[best])).any())


def choose_rule(performances: Sequence[Mapping[str, "Performance"]], period: str) -> Choice:
    """Choose the rule with the highest median catch among those whose risk 3 is at most 5%.

    Parameters
    ----------
    performances : sequence of mappings
        For each rule, its performance by period, with risks.
    period : str
        The period whose catch and risk decide. The other periods only give `Choice.unsafe_period`.
    """
    deciding = [by_period[period] for by_period in performances]
    catch = np.array([each.catch.median for each in deciding])
    risk3 = np.array([risk3_of(each).value for each in deciding])
    risk3_se = np.array([risk3_of(each).se for each in deciding])
    best = best_rule(catch, risk3)
    if best is None:
        return Choice(best=None)
    periods = list(performances[best])
    by_period = np.array([risk3_of(each).value for each in performances[best].values()])
    return Choice(
        best=best,
        is_close_call=is_close_call(catch, risk3, risk3_se, best),
        unsafe_period=None if is_precautionary(by_period).all() else periods[by_period.argmax()],
    )


def risk3_of(performance: "Performance") -> "Estimate":
    """Its risk 3, which it has only if Blim was given."""
    if performance.risks is None:
        raise ValueError("a rule's risk needs Blim")
    return performance.risks.risk3


@dataclass(frozen=True, eq=False, kw_only=True)
class RobustChoice:
    """The outcome of `choose_robust_rule`.

    Attributes
    ----------
    is_precautionary : by rule
        Whether it is so under every operating model.
    best : int or None
        The index of the best of those rules; None if there is none.
    is_close_call : bool
        More simulations could well give another choice.
    """

    is_precautionary: Mask
    best: int | None
    is_close_call: bool


def choose_robust_rule(catch: Array, risk: Array, simulations: int) -> RobustChoice:
    """Choose the rule with the highest catch among those that are precautionary under every operating model.

    Parameters
    ----------
    catch : by rule
        The median catch under the base model, in tonnes. The other models only test the rules.
    risk : by (model, rule)
        The highest P(SSB < Blim) of any year of the rule.
    simulations
        Their number n. A risk p has the Monte Carlo error sqrt(p (1 - p) / n).
    """
    worst = risk.max(axis=0)
    best = best_rule(catch, worst)
    error = np.sqrt(worst * (1 - worst) / simulations)
    return RobustChoice(
        is_precautionary=is_precautionary(worst),
        best=best,
        is_close_call=best is not None and is_close_call(catch, worst, error, best),
    )


def highest_risks(evaluation: "Evaluation") -> Array:
    """By rule: the highest P(SSB < Blim) of any year after the interim year."""
    return np.array([outcome.yearly.p_ssb_below["blim"][1:].max() for outcome in evaluation.outcomes])
