"""The five rules, their multipliers, the stability clause and the buffer. Catches are in tonnes.

`reference` is the catch A that the advice starts from, and `cap` the largest fall and rise from it in percent.
"""

from typing import NamedTuple

from icestools.core.bounds import below
from icestools.errors import InputError, warn
from icestools.forecast.catch_limits import ChangeLimits, binding_limit
from icestools.forecast.data_limited.result import Cap

# Bounds on von Bertalanffy's k (per year), and the multipliers m that go with them, as in cat3advice 0.1.1.
_SLOW_GROWTH_UNDER = 0.2
_CHR_FROM = 0.32
_CHR_UNDER = 0.45
_RFB_SLOW_MULTIPLIER = 0.95
_RFB_MULTIPLIER = 0.9
CHR_MULTIPLIER = 0.5
RB_MULTIPLIER = 0.5
# The precautionary buffer takes 20% off.
BUFFER = 0.8

Limits = tuple[float, float]


class Outcome(NamedTuple):
    """A rule's `catch`, the catch before the cap, and what the cap did."""

    catch: float
    uncapped: float
    cap: Cap


def rfb_rule(*, reference: float, r: float, f: float, b: float, m: float, cap: Limits) -> Outcome:
    """A r f b m, capped while b = 1. For stocks with k < 0.32. Source: `rfb` of the R package cat3advice 0.1.1."""
    return stability_clause(reference * r * f * b * m, reference=reference, cap=cap, holds=b == 1)


def chr_rule(*, reference: float, index: float, harvest_rate: float, b: float, m: float, cap: Limits) -> Outcome:
    """I H b m, capped while b = 1. For stocks with 0.32 ≤ k < 0.45. Source: `chr` of cat3advice 0.1.1."""
    return stability_clause(index * harvest_rate * b * m, reference=reference, cap=cap, holds=b == 1)


def rb_rule(*, reference: float, r: float, b: float, m: float, cap: Limits) -> Outcome:
    """A r b m, capped while b = 1. For stocks without lengths. Source: `rb` of cat3advice 0.1.1."""
    return stability_clause(reference * r * b * m, reference=reference, cap=cap, holds=b == 1)


def two_over_three_rule(*, reference: float, r: float, cap: Limits) -> Outcome:
    """A r, always capped. Superseded by the rules above. Source: `DLS3.2` of the R package icesAdvice 2.1.1."""
    return stability_clause(reference * r, reference=reference, cap=cap, holds=True)


def one_over_two_rule(*, reference: float, r: float, b: float, cap: Limits) -> Outcome:
    """A r, always capped, and then times b. For short-lived stocks.

    Source: `IcesCat3HCR_bsafe_hrcap` of the R package FLBEIA 1.16.3.6.
    """
    capped = stability_clause(reference * r, reference=reference, cap=cap, holds=True)
    return capped._replace(catch=capped.catch * b)


def stability_clause(uncapped: float, *, reference: float, cap: Limits, holds: bool) -> Outcome:
    """Keep a catch within the cap, if that `holds`. A catch that is at a limit but for rounding is not capped."""
    limit = binding_limit(uncapped, reference, ChangeLimits(max_decrease=-cap[0], max_increase=cap[1]))
    if holds and limit and (below(uncapped, limit.catch) or below(limit.catch, uncapped)):
        return Outcome(limit.catch, uncapped, Cap(limits=cap, holds=holds, factor=1 + limit.percent / 100))
    return Outcome(uncapped, uncapped, Cap(limits=cap, holds=holds, factor=None))


def rfb_multiplier(k: float | None) -> float:
    """m for rfb: 0.95 if the growth rate k (per year) is under 0.2, and 0.9 if it is under 0.32."""
    if k is None:
        warn(
            f"rfb was given no growth rate k, so the multiplier is {_RFB_MULTIPLIER}. It is {_RFB_SLOW_MULTIPLIER} if "
            f"k is under {_SLOW_GROWTH_UNDER}: give k, or multiplier."
        )
        return _RFB_MULTIPLIER
    if not below(k, _CHR_FROM):
        raise InputError(
            f"k: expected a growth rate under {_CHR_FROM} for rfb, found {k:g}.\nUse the rule chr (for k under "
            f"{_CHR_UNDER}) or 1over2 (for a short-lived stock), or give a multiplier that was tested for this stock."
        )
    return _RFB_SLOW_MULTIPLIER if below(k, _SLOW_GROWTH_UNDER) else _RFB_MULTIPLIER


def check_growth_for_chr(k: float) -> None:
    """Warn of a growth rate k (per year) that chr is not meant for."""
    if below(k, _CHR_FROM) or not below(k, _CHR_UNDER):
        other = "rfb" if below(k, _CHR_FROM) else "1over2, if the stock is short-lived"
        warn(f"chr is meant for a growth rate k from {_CHR_FROM} to under {_CHR_UNDER}, not {k:g}. Consider {other}.")
