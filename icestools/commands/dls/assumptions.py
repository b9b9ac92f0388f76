"""The assumptions of a category 3 advice, in sentences."""

from collections.abc import Sequence

from icestools.core.arrays import span
from icestools.core.yearly_data import YearlyData
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import Component, DataLimitedAdvice, LengthIndicator
from icestools.wording import listing


def assumptions(
    advice: DataLimitedAdvice,
    data: YearlyData,
    options: DataLimitedOptions,
    *,
    has_length_file: bool,
    unused: Sequence[str],
) -> list[str]:
    """What the table of the calculation does not say. `unused` are the keys of the settings that were passed over."""
    sentences = [f"The index has values for {span(data.index)}. Catches and advice are in tonnes."]
    if advice.lengths:
        sentences += _of_lengths(advice.lengths, options, has_length_file=has_length_file)
    if advice.harvest_rate and advice.harvest_rate.years:
        chosen = "" if options.harvest_years else ", the years in which Lmean was at least Lref"
        factor = "" if options.harvest_factor == 1 else f"{options.harvest_factor:g} x "
        sentences.append(f"H is {factor}the mean of catch / index in {span(advice.harvest_rate.years)}{chosen}.")
    if advice.multiplier is not None:
        sentences.append(_of_multiplier(options))
    if advice.discard_survival:
        sentences.append("The rule and the stability clause work on dead catch: landings and the discards that die.")
    if advice.discard_rate is None:
        sentences.append("No discard rate is set, so the advice is not split into landings and discards.")
    if unused:
        sentences.append(f"Set, but not used in this {advice.rule} advice: {listing(unused)}.")
    return sentences


def _of_lengths(lengths: LengthIndicator, options: DataLimitedOptions, *, has_length_file: bool) -> list[str]:
    counted = "from Lc up" if options.include_lc else "above Lc"
    lmean = f"the mean of the lengths {counted}" if has_length_file else "that of the input"
    reference = "as given" if options.lref else f"from Lc, Linf = {options.linf:g} and M/k = {options.mk:g}"
    sentences = [_of_lc(lengths.lc, options)] if lengths.lc else []
    return [*sentences, f"Lmean is {lmean}. Lref is {lengths.lref:g}, {reference}."]


def _of_lc(lc: Component, options: DataLimitedOptions) -> str:
    if not lc.years:
        return f"Lc is {lc.value:g}, as given."
    basis = "the mean of the Lc" if options.lc_method == "mean" else "from the pooled lengths"
    classes = f", in classes of {options.length_step:g}" if options.length_step else ""
    return f"Lc is {lc.value:g}, {basis} of {span(lc.years)}{classes}."


def _of_multiplier(options: DataLimitedOptions) -> str:
    if options.multiplier is not None:
        return "The multiplier m is as given."
    growth = f" for k = {options.k:g}" if options.rule == "rfb" and options.k else ""
    return f"The multiplier m is the rule's generic one{growth}."
