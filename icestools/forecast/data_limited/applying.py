"""The components that each rule needs, gathered from the data and handed to it."""

from dataclasses import dataclass, field

from icestools.core.yearly_data import ByYear, LengthFrequencies, YearlyData
from icestools.errors import warn
from icestools.forecast.data_limited import catches, rules
from icestools.forecast.data_limited.index import Trend, recent_index, safeguard, trend
from icestools.forecast.data_limited.lengths import length_indicator
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import (
    Component,
    LengthIndicator,
    Safeguard,
)


@dataclass(frozen=True, kw_only=True)
class RuleInputs:
    """What every rule starts from. `reference` is A in tonnes, and `survival` a share of the discards."""

    data: YearlyData
    lengths: LengthFrequencies | None
    options: DataLimitedOptions
    index_a: Component
    reference: float
    survival: float

    @property
    def cap(self) -> rules.Limits:
        """The largest fall and rise, in percent."""
        fall, rise = self.options.cap or self.options.defaults.cap
        return float(fall), float(rise)

    def trend(self) -> Trend:
        """Index B and r."""
        return trend(
            self.data.index,
            self.index_a.value,
            recent_years=self.options.years_in_index_a,
            earlier_years=self.options.years_in_index_b,
        )

    def last_year_safeguard(self) -> Safeguard:
        """The safeguard on the last index value."""
        return safeguard(self.data.index, recent_index(self.data.index, 1), self.options)


@dataclass(frozen=True, kw_only=True)
class AppliedRule:
    """A rule's outcome, and the components that went into it."""

    outcome: rules.Outcome
    trend: Trend | None = None
    lengths: LengthIndicator | None = None
    harvest_rate: Component | None = None
    harvest_rates: ByYear = field(default_factory=dict)
    safeguard: Safeguard | None = None
    multiplier: float | None = None


def apply_rule(inputs: RuleInputs) -> AppliedRule:
    """Apply the rule that the options name."""
    return _APPLY[str(inputs.options.rule)](inputs)


def _apply_rfb(inputs: RuleInputs) -> AppliedRule:
    m = inputs.options.multiplier or rules.rfb_multiplier(inputs.options.k)
    change, guard = inputs.trend(), inputs.last_year_safeguard()
    lengths = length_indicator(inputs.lengths, inputs.data.lmean, inputs.options)
    if lengths.last_year < max(inputs.data.index):
        warn(
            f"The lengths end in {lengths.last_year}, before the index ({max(inputs.data.index)}), so f is that of "
            f"{lengths.last_year}. Add the later lengths if they exist."
        )
    outcome = rules.rfb_rule(reference=inputs.reference, r=change.r, f=lengths.f, b=guard.b, m=m, cap=inputs.cap)
    return AppliedRule(outcome=outcome, trend=change, lengths=lengths, safeguard=guard, multiplier=m)


def _apply_chr(inputs: RuleInputs) -> AppliedRule:
    data, options = inputs.data, inputs.options
    if options.k is not None:
        rules.check_growth_for_chr(options.k)
    lengths = None
    needs_lengths = options.harvest_rate is None and options.harvest_years is None
    # Once H is fixed the lengths move nothing, but the advice sheet still shows their indicator.
    can_show_lengths = options.lref or (inputs.lengths and options.linf)
    if (inputs.lengths or data.lmean) and (needs_lengths or can_show_lengths):
        lengths = length_indicator(inputs.lengths, data.lmean, options)
    rates = catches.harvest_rates(data, inputs.survival)
    target = catches.target_harvest_rate(rates, lengths, options)
    guard = safeguard(data.index, inputs.index_a, options)
    m = options.multiplier or rules.CHR_MULTIPLIER
    outcome = rules.chr_rule(
        reference=inputs.reference,
        index=inputs.index_a.value,
        harvest_rate=target.value,
        b=guard.b,
        m=m,
        cap=inputs.cap,
    )
    return AppliedRule(
        outcome=outcome, lengths=lengths, harvest_rate=target, harvest_rates=rates, safeguard=guard, multiplier=m
    )


def _apply_rb(inputs: RuleInputs) -> AppliedRule:
    change, guard = inputs.trend(), inputs.last_year_safeguard()
    m = inputs.options.multiplier or rules.RB_MULTIPLIER
    outcome = rules.rb_rule(reference=inputs.reference, r=change.r, b=guard.b, m=m, cap=inputs.cap)
    return AppliedRule(outcome=outcome, trend=change, safeguard=guard, multiplier=m)


def _apply_two_over_three(inputs: RuleInputs) -> AppliedRule:
    change = inputs.trend()
    outcome = rules.two_over_three_rule(reference=inputs.reference, r=change.r, cap=inputs.cap)
    return AppliedRule(outcome=outcome, trend=change)


def _apply_one_over_two(inputs: RuleInputs) -> AppliedRule:
    change, guard = inputs.trend(), inputs.last_year_safeguard()
    outcome = rules.one_over_two_rule(reference=inputs.reference, r=change.r, b=guard.b, cap=inputs.cap)
    return AppliedRule(outcome=outcome, trend=change, safeguard=guard)


_APPLY = {
    "rfb": _apply_rfb,
    "chr": _apply_chr,
    "rb": _apply_rb,
    "2over3": _apply_two_over_three,
    "1over2": _apply_one_over_two,
}
