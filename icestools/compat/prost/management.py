"""Prost's management file: the errors of assessment and implementation, and the rule."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.compat.prost.control import Control
from icestools.compat.prost.distortions import read_distortion
from icestools.compat.prost.words import ANY, Words
from icestools.core import limits
from icestools.core.arrays import span, within
from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.simulation.management.base_rules import CatchRule, FRule
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.stages import CapF, ChangeLimit, MaxTac, MinF, PoorRecruitment, Stage
from icestools.simulation.management.system import Assessment, Implementation

LARGEST_F = 100
_LONGEST_LOOK = 50
# Prost puts this many times Selection on a quota that exceeds the stock.
_BEYOND = 10
# With a Selection in small units that would be light fishing, so Fbar is at least this, or maxf.
_LEAST_BEYOND = 5


@dataclass(frozen=True, eq=False)
class Management:
    """`kind` is constantF, lookahead or tac; `look` is the years that the rule looks ahead.

    With `is_flat`, the rule's F also holds below Bpa.
    """

    kind: str
    look: int
    rule: Rule
    assessment: Assessment
    implementation: Implementation
    is_flat: bool

    def rule_at(self, f: float) -> Rule:
        """The rule with another FaboveBpa."""
        base = self.rule.base
        if not isinstance(base, FRule):
            raise InputError(
                "-f: expected a rule with FaboveBpa, found the type tac.\nLeave out -f, or edit Fmax in the deck."
            )
        return replace(self.rule, base=replace(base, target_f=f, floor_f=f if self.is_flat else base.floor_f))


def read_management(file: TextFile, control: Control) -> Management:
    words, ages = Words(file), len(control.ages)
    words.expect("[ManagementDistortions]")
    sizes = {"ImplementationError": ages, "InputNumbers": ages, "InputFishing": ages, "Recruitment": 1}
    taken, numbers, fishing, recruits = (
        read_distortion(words, f"the values of {words.expect(keyword)}", size) for keyword, size in sizes.items()
    )
    words.expect("[ManagementRule]")
    words.expect("type")
    kind, look = words.expect("constantF", "lookahead", "3year", "tac").replace("3year", "lookahead"), 0
    if kind == "lookahead":
        look = words.bare_integer("years", 1, _LONGEST_LOOK) if words.has("years") else 3
    selection = words.vector("Selection", ages)
    level = float(selection[within(control.fbar_ages, control.ages)].mean())
    if level == 0:
        expected = f"a Selection above 0 at some of the ages {span(control.fbar_ages)}"
        raise words.line.error(expected, "Correct it, or fbarmin and fbarmax.", "only zeros")
    rule = _tac_rule(words, control) if kind == "tac" else _f_rule(words, control, look)
    is_flat = words.last.lower() == "flat"
    words.close()
    beyond_f = max(_BEYOND * level, min(control.max_f, _LEAST_BEYOND))
    assessment = Assessment(selection / level, beyond_f, numbers, fishing, recruits)
    return Management(kind, look, rule, assessment, Implementation(at_age=taken), is_flat)


def _tac_rule(words: Words, control: Control) -> Rule:
    # The manual says maxF.
    cap = words.bare_number(words.expect("Fmax", "maxF"))
    words.expect("TAC")
    years = range(control.years.start + 1, control.years.stop + max(0, control.extra_years - control.ages.start))
    way_out, quotas = f"List every year of {span(years)} in order, each with its TAC.", {}
    for year in years:
        words.bare_integer("the next year of the TAC table", year, year, way_out)
        quotas[year] = words.bare_number(f"the TAC of {year}")
    # The year after the last is only reported. As in Prost, it has no TAC unless the table reaches it.
    return Rule(base=CatchRule(quotas | {years.stop: 0.0}), stages=(CapF(cap),))


def _f_rule(words: Words, control: Control, look: int) -> Rule:
    bpa, target = control.points["bpa"], words.number("FaboveBpa", 0, LARGEST_F)
    least_f = words.bare_number("Fmin", 0, LARGEST_F) if words.has("Fmin") else 0.0
    poor: list[Stage] = [_poor_recruitment(words)] if words.has("FlowRec") else []
    if poor and least_f:
        words.line.warn("Fmin overrides the reduction of FlowRec whenever SSB is above Bpa.")
    rise, fall = words.percent("Maxinc", 1000), words.percent("Maxdec", 100)
    most = words.number("MaxTAC", ANY)
    if -1 < most < 0:
        raise words.error("a MaxTAC of 0 or more", "For no ceiling, write -1.")
    first_quota = words.number("FirstYearTAC", ANY)
    when = "forecast_above" if look and words.has("MaxChangeRuleVariant") else "stays_above"
    ceiling: list[Stage] = [MaxTac(most)] if most >= 0 else []
    stages: tuple[Stage, ...] = (
        ChangeLimit(trigger=bpa, when=when, increase=rise, decrease=fall, strictly=not look),
        *((*ceiling, *poor) if look else (*poor, *ceiling)),
        *([MinF(least_f)] if least_f else []),
    )
    closure, floor = _below(words, bpa, target)
    base = FRule(target_f=target, trigger=bpa, closure_ssb=closure, floor_f=floor, lookahead=look)
    return Rule(base=base, stages=stages, first_quota=first_quota if first_quota > 0 else np.nan)


def _poor_recruitment(words: Words) -> PoorRecruitment:
    threshold = words.bare_number("LowRec") if words.has("LowRec") else 0.0
    if not threshold:
        words.line.warn("without a LowRec above 0, FlowRec never applies.")
    years, factor = words.integer("LowYears", 1, limits.FORECAST_YEARS), words.number("Freduction", 0, LARGEST_F)
    return PoorRecruitment(
        threshold=threshold, years=years, factor=factor, earlier=tuple(words.vector("HistoricRec", years - 1).tolist())
    )


def _below(words: Words, bpa: float, target: float) -> tuple[float, float]:
    """The SSB at which F has fallen to its floor, and that floor."""
    words.expect("FbelowBpa")
    shape = words.expect("flat", "low", "linear")
    if shape != "linear":
        return bpa, target if shape == "flat" else words.number("Flow", 0, LARGEST_F)
    closure = words.number("Bzero", ANY)
    if closure >= bpa:
        raise words.error(f"a Bzero below bpa, which is {bpa:.10g}", "Lower it; for a step, use FbelowBpa low.")
    return closure, 0.0
