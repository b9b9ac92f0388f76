"""The harvest rules to compare: one rule from its options, and a grid of them over target F and trigger."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from icestools.core import limits
from icestools.errors import InputError, suggestion, warn
from icestools.simulation.management.base_rules import BaseRule, CatchRule, Escapement, FRule, PythonRule
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.management.rules import MOST_RULES, Candidate, Rule
from icestools.simulation.management.stages import CapF, ChangeLimit, MaxTac, MinF, PoorRecruitment, Stage

# The rules that need a target F, and those of them whose F falls below the trigger.
F_RULES = ("ices", "hockey", "constant_f")
SLOPING_RULES = ("ices", "hockey")


@dataclass(frozen=True, eq=False, kw_only=True)
class RuleOptions:
    """All that the rules of a grid share. Biomass is in tonnes, recruits in thousands, and F is an Fbar per year.

    Parameters
    ----------
    rule : str or callable
        "ices", "hockey", "constant_f", "constant_catch" or "escapement"; or a function from a `PerceivedStock` to
        the quota.
    closure_ssb, floor_f : float
        For "hockey": F falls in a line to `floor_f` at `closure_ssb`.
    lookahead : int
        For the rules with a target F: the quota is the mean catch of so many years.
    catch : mapping of year to float
        For "constant_catch": each quota holds until the next.
    escapement : float
        For "escapement": the SSB to leave for the year after the quota year.
    max_f : float
        For "escapement": the highest F if there is no `cap_f`.
    tac : float
        The quota of the interim year. Without it the first change is free.
    first_quota : float
        That of the year after, if it is already known.
    max_increase, max_decrease, max_increase_tonnes, max_decrease_tonnes : float
        The largest changes of the quota, in percent and in tonnes.
    limit_when : str
        When those hold, as `ChangeLimit.when`.
    low_recruits, low_years, low_factor
        F is multiplied by the factor when the mean recruitment of so many years is below `low_recruits`.
    past_recruits : sequence of float
        Those before the interim year, oldest first, for that mean. Zeros and NaN are passed over.
    max_tac, min_f, cap_f : float
        The highest quota, and the lowest and highest intended F.
    banking, banking_scheme
        The percentage of the quota that is banked or borrowed, and how, as `Rule.scheme`.
    advice_interval : int
        Years between new quotas.
    """

    rule: str | Callable[[PerceivedStock], ArrayLike] = "ices"
    closure_ssb: float = 0.0
    floor_f: float = 0.0
    lookahead: int = 0
    catch: Mapping[int, float] | None = None
    escapement: float | None = None
    max_f: float = 2.0
    tac: float | None = None
    first_quota: float | None = None
    max_increase: float | None = None
    max_decrease: float | None = None
    max_increase_tonnes: float | None = None
    max_decrease_tonnes: float | None = None
    limit_when: str = "above"
    low_recruits: float | None = None
    low_years: int = 3
    low_factor: float = 0.5
    past_recruits: Sequence[float] = ()
    max_tac: float | None = None
    min_f: float | None = None
    cap_f: float | None = None
    banking: float = 0.0
    banking_scheme: str = "alternate"
    advice_interval: int = 1

    @property
    def has_change_limits(self) -> bool:
        """Whether any of the four limits on the change of the quota is set."""
        given = (self.max_increase, self.max_decrease, self.max_increase_tonnes, self.max_decrease_tonnes)
        return any(limit is not None for limit in given)


def rule_grid(
    options: RuleOptions, target_fs: Sequence[float | None] = (None,), triggers: Sequence[float] = (0.0,)
) -> list[Candidate]:
    """A rule for each target F and each trigger, the trigger changing fastest.

    Each is named by the values that vary, like "0.3 / 140000", so that a single rule has an empty name.
    """
    limits.require_within(len(target_fs) * len(triggers), MOST_RULES, "rules")
    if not (target_fs and triggers):
        raise InputError("Expected at least one target_f and one trigger, found none.\nGive a value or a grid.")
    candidates = []
    for target_f, trigger in product(target_fs, triggers):
        name_parts = []
        if len(target_fs) > 1:
            name_parts.append(f"{target_f:.12g}")
        if len(triggers) > 1:
            name_parts.append(f"{trigger:.12g}")
        rule = build_rule(options, target_f, trigger)
        candidates.append(Candidate(name=" / ".join(name_parts), rule=rule, target_f=target_f, trigger=trigger))
    return candidates


def build_rule(options: RuleOptions, target_f: float | None = None, trigger: float = 0.0) -> Rule:
    """One harvest rule.

    Parameters
    ----------
    options : RuleOptions
    target_f : float
        The Fbar of the `F_RULES`, per year.
    trigger : float
        An SSB in tonnes. The `SLOPING_RULES` lower F below it. Under every rule it also governs the change limits,
        `min_f` and banking.

    Returns
    -------
    Rule
        Its stages come in this order: change limits, poor recruitment, `max_tac`, `min_f`, `cap_f`.
    """
    return Rule(
        base=_base_rule(options, target_f, trigger),
        stages=_stages(options, trigger),
        first_quota=_given_or(options.tac, np.nan),
        given_quota=options.first_quota,
        interval=options.advice_interval,
        flexibility=options.banking / 100,
        scheme=options.banking_scheme,
        trigger=0.0 if options.rule in SLOPING_RULES else trigger,
    )


def _given_or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


def _missing(name: str, rule: str) -> InputError:
    return InputError(f"rule {rule}: expected {name}, found none.\nGive it.")


def _base_rule(options: RuleOptions, target_f: float | None, trigger: float) -> BaseRule:
    rule = options.rule
    if callable(rule):
        return PythonRule(rule, trigger)
    if rule == "escapement":
        if options.escapement is None:
            raise _missing("escapement", rule)
        return Escapement(ssb=options.escapement, cap_f=_given_or(options.cap_f, options.max_f))
    if rule == "constant_catch":
        if not options.catch:
            raise _missing("catch", rule)
        return CatchRule(options.catch)
    if rule not in F_RULES:
        raise InputError(f"There is no rule {rule!r}.\n{suggestion(rule, [*F_RULES, 'constant_catch', 'escapement'])}")
    if target_f is None:
        raise _missing("target_f", rule)
    return _f_rule(options, target_f, trigger)


def _f_rule(options: RuleOptions, target_f: float, trigger: float) -> FRule:
    lookahead = options.lookahead
    if options.has_change_limits and options.limit_when == "forecast_above":
        # The limit needs the SSB of a forecast. One of a single year leaves the quota as it is.
        lookahead = max(lookahead, 1)
    if options.rule == "ices":
        return FRule(target_f=target_f, trigger=trigger, lookahead=lookahead)
    if options.rule == "constant_f":
        return FRule(target_f=target_f, floor_f=target_f, lookahead=lookahead)
    if options.closure_ssb > trigger or options.floor_f > target_f:
        raise InputError(
            f"Expected closure_ssb and floor_f at or below the trigger ({trigger:g}) and the target F ({target_f:g}), "
            f"found {options.closure_ssb:g} and {options.floor_f:g}.\nCorrect them."
        )
    return FRule(
        target_f=target_f,
        trigger=trigger,
        closure_ssb=options.closure_ssb,
        floor_f=options.floor_f,
        lookahead=lookahead,
    )


def _stages(options: RuleOptions, trigger: float) -> tuple[Stage, ...]:
    stages: list[Stage] = []
    if options.has_change_limits:
        stages.append(
            ChangeLimit(
                trigger=trigger,
                when=options.limit_when,
                increase=_given_or(options.max_increase, np.inf) / 100,
                decrease=_given_or(options.max_decrease, 100) / 100,
                increase_tonnes=_given_or(options.max_increase_tonnes, np.inf),
                decrease_tonnes=_given_or(options.max_decrease_tonnes, np.inf),
                free_after_closure=True,
            )
        )
    if options.low_recruits is not None:
        stages.append(
            PoorRecruitment(
                threshold=options.low_recruits,
                years=options.low_years,
                factor=options.low_factor,
                earlier=tuple(recruits for recruits in options.past_recruits if recruits > 0),
            )
        )
    if options.max_tac is not None:
        stages.append(MaxTac(options.max_tac))
    if options.min_f is not None:
        stages.append(MinF(options.min_f))
    if options.cap_f is not None:
        stages.append(CapF(options.cap_f))
    if options.min_f is not None and options.cap_f is not None and options.min_f > options.cap_f:
        warn(f"min_f ({options.min_f:g}) is above cap_f ({options.cap_f:g}), which comes last and so overrules it.")
    return tuple(stages)
