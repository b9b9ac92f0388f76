"""Prost's management file: the errors of assessment and implementation, and the rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.compat.prost.control import Control
from icestools.compat.prost.distortions import read_distortion
from icestools.compat.prost.words import ANY, Words
from icestools.core import dynamics, limits
from icestools.core.arrays import span
from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.simulation.errors import Error
from icestools.simulation.management.base_rules import CatchRule, FRule
from icestools.simulation.management.rules import Candidate, Rule
from icestools.simulation.management.stages import CapF, ChangeLimit, MaxTac, MinF, PoorRecruitment, Stage
from icestools.simulation.management.system import Assessment, Implementation

LARGEST_F = 100
_DEFAULT_LOOKAHEAD = 3
_LONGEST_LOOKAHEAD = 50
# Prost puts this many times Selection on a quota that exceeds the stock.
_BEYOND_MULTIPLIER = 10
# With a Selection in small units that would be light fishing, so Fbar is at least this, or maxf.
_LEAST_BEYOND_F = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Management:
    """`kind` is constantF, lookahead or tac; `lookahead` is the years that the rule looks ahead.

    With `is_flat`, the rule's F also holds below Bpa.
    """

    kind: str
    lookahead: int
    rule: Rule
    assessment: Assessment
    implementation: Implementation
    is_flat: bool
    bpa: float

    def candidates(self, target_fs: Sequence[float] | None = None) -> list[Candidate]:
        """The deck's rule; or that rule with each of these as FaboveBpa, named by it if there are several."""
        base = self.rule.base
        if target_fs is None:
            target_f = base.target_f if isinstance(base, FRule) else None
            return [Candidate(rule=self.rule, target_f=target_f, trigger=self.bpa)]
        if not isinstance(base, FRule):
            raise InputError(
                "-f: expected a rule with FaboveBpa, found the type tac.\nLeave out -f, or edit Fmax in the deck."
            )
        candidates = []
        for f in target_fs:
            rule = replace(self.rule, base=replace(base, target_f=f, floor_f=f if self.is_flat else base.floor_f))
            name = f"{f:.12g}" if len(target_fs) > 1 else ""
            candidates.append(Candidate(rule=rule, name=name, target_f=f, trigger=self.bpa))
        return candidates


def read_management(file: TextFile, control: Control) -> Management:
    words, age_count = Words(file), len(control.ages)
    words.expect("[ManagementDistortions]")
    catch_error = _read_named_distortion(words, "ImplementationError", age_count)
    numbers_error = _read_named_distortion(words, "InputNumbers", age_count)
    fishing_error = _read_named_distortion(words, "InputFishing", age_count)
    recruits_error = _read_named_distortion(words, "Recruitment", 1)

    words.expect("[ManagementRule]")
    words.expect("type")
    kind = words.expect("constantF", "lookahead", "3year", "tac")
    lookahead = 0
    if kind in ("lookahead", "3year"):
        kind = "lookahead"
        lookahead = words.bare_integer("years", 1, _LONGEST_LOOKAHEAD) if words.accept("years") else _DEFAULT_LOOKAHEAD
    selection = words.vector("Selection", age_count)
    fbar = float(dynamics.mean_f(selection, control.ages, control.fbar_ages))
    if fbar == 0:
        expected = f"a Selection above 0 at some of the ages {span(control.fbar_ages)}"
        raise words.line.error(expected, "Correct it, or fbarmin and fbarmax.", "only zeros")
    rule = _read_tac_rule(words, control) if kind == "tac" else _read_f_rule(words, control, lookahead)
    # A rule with "FbelowBpa flat" ends on that word.
    is_flat = words.last.lower() == "flat"
    words.close()
    return Management(
        kind=kind,
        lookahead=lookahead,
        rule=rule,
        assessment=Assessment(
            selection=selection / fbar,
            beyond_f=max(_BEYOND_MULTIPLIER * fbar, min(control.max_f, _LEAST_BEYOND_F)),
            numbers=numbers_error,
            fishing=fishing_error,
            recruits=recruits_error,
        ),
        implementation=Implementation(at_age=catch_error),
        is_flat=is_flat,
        bpa=control.summary.points["bpa"],
    )


def _read_named_distortion(words: Words, keyword: str, count: int) -> Error:
    words.expect(keyword)
    return read_distortion(words, f"the values of {keyword}", count)


def _read_tac_rule(words: Words, control: Control) -> Rule:
    # The manual says maxF.
    cap_f = words.bare_number(words.expect("Fmax", "maxF"))
    words.expect("TAC")
    years = range(control.years.start + 1, control.years.stop + max(0, control.extra_years - control.ages.start))
    way_out = f"List every year of {span(years)} in order, each with its TAC."
    quotas = {}
    for year in years:
        words.bare_integer("the next year of the TAC table", year, year, way_out=way_out)
        quotas[year] = words.bare_number(f"the TAC of {year}")
    # The year after the last is only reported. As in Prost, it has no TAC unless the table reaches it.
    quotas[years.stop] = 0.0
    return Rule(base=CatchRule(quotas), stages=(CapF(cap_f),))


def _read_f_rule(words: Words, control: Control, lookahead: int) -> Rule:
    bpa = control.summary.points["bpa"]
    target_f = words.number("FaboveBpa", 0, LARGEST_F)
    min_f = words.bare_number("Fmin", 0, LARGEST_F) if words.accept("Fmin") else 0.0
    poor_recruitment = _read_poor_recruitment(words) if words.accept("FlowRec") else None
    if poor_recruitment and min_f:
        words.line.warn("Fmin overrides the reduction of FlowRec whenever SSB is above Bpa.")
    max_increase = words.percent("Maxinc", out_of_reach=1000)
    max_decrease = words.percent("Maxdec", out_of_reach=100)
    max_tac = words.number("MaxTAC", ANY)
    if -1 < max_tac < 0:
        raise words.error("a MaxTAC of 0 or more", "For no ceiling, write -1.")
    first_quota = words.number("FirstYearTAC", ANY)
    is_variant = lookahead > 0 and words.accept("MaxChangeRuleVariant")
    closure_ssb, floor_f = _read_below_bpa(words, bpa, target_f)

    change_limit = ChangeLimit(
        trigger=bpa,
        when="forecast_above" if is_variant else "stays_above",
        increase=max_increase / 100,
        decrease=max_decrease / 100,
        strictly=not lookahead,
    )
    ceiling = MaxTac(max_tac) if max_tac >= 0 else None
    lowest_f = MinF(min_f) if min_f else None
    # Prost's two rules take the ceiling and poor recruitment in opposite orders.
    stages: list[Stage | None]
    if lookahead:
        stages = [change_limit, ceiling, poor_recruitment, lowest_f]
    else:
        stages = [change_limit, poor_recruitment, ceiling, lowest_f]
    return Rule(
        base=FRule(target_f=target_f, trigger=bpa, closure_ssb=closure_ssb, floor_f=floor_f, lookahead=lookahead),
        stages=tuple(stage for stage in stages if stage is not None),
        first_quota=first_quota if first_quota > 0 else np.nan,
    )


def _read_poor_recruitment(words: Words) -> PoorRecruitment:
    threshold = words.bare_number("LowRec") if words.accept("LowRec") else 0.0
    if not threshold:
        words.line.warn("without a LowRec above 0, FlowRec never applies.")
    years = words.integer("LowYears", 1, limits.FORECAST_YEARS)
    factor = words.number("Freduction", 0, LARGEST_F)
    earlier = words.vector("HistoricRec", years - 1)
    return PoorRecruitment(threshold=threshold, years=years, factor=factor, earlier=tuple(earlier.tolist()))


def _read_below_bpa(words: Words, bpa: float, target_f: float) -> tuple[float, float]:
    """The SSB at which F has fallen to its floor, and that floor."""
    words.expect("FbelowBpa")
    shape = words.expect("flat", "low", "linear")
    if shape == "flat":
        return bpa, target_f
    if shape == "low":
        return bpa, words.number("Flow", 0, LARGEST_F)
    closure_ssb = words.number("Bzero", ANY)
    if closure_ssb >= bpa:
        raise words.error(f"a Bzero below bpa, which is {bpa:.10g}", "Lower it; for a step, use FbelowBpa low.")
    return closure_ssb, 0.0
