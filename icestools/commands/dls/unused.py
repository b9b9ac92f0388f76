"""The settings that an advice passed over, because its rule has no use for them or another setting won."""

from typing import Any

from icestools.commands.dls import settings as s
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import DataLimitedAdvice
from icestools.settings.model import FLAG, Setting, Settings


def note_unused(
    settings: Settings, advice: DataLimitedAdvice, options: DataLimitedOptions, *, has_length_file: bool
) -> list[str]:
    """Their keys. Flags among them are marked as not read, so that the run warns of them.

    Those of a file are not, since one file may serve several rules.
    """
    use = _use(advice, options, has_length_file=has_length_file)
    unused = [each for each, used in use.items() if not used and settings.is_given(each)]
    for setting in unused:
        if settings.origin(setting) == FLAG:
            settings.read.discard(setting.name)
        else:
            settings.read.add(setting.name)
    return [setting.key for setting in unused]


def _use(advice: DataLimitedAdvice, options: DataLimitedOptions, *, has_length_file: bool) -> dict[Setting[Any], bool]:
    """Whether each setting had a part in the advice. Those that always have are not listed."""
    trigger = advice.safeguard.basis if advice.safeguard else None
    has_lengths = advice.lengths is not None
    has_frequencies = has_lengths and has_length_file
    finds_lc = has_frequencies and options.lc is None
    finds_lref = has_lengths and options.lref is None
    is_chr = advice.rule == "chr"
    finds_harvest_rate = is_chr and options.harvest_rate is None
    return {
        s.EARLIER_YEARS: advice.index_b is not None,
        s.ITRIGGER: trigger == "given",
        s.TRIGGER_PERCENTILE: trigger == "percentile",
        s.TRIGGER_FACTOR: trigger == "lowest",
        s.TRIGGER_YEARS: trigger not in (None, "given"),
        s.LENGTHS: has_frequencies,
        s.LC: has_frequencies or finds_lref,
        s.LC_YEARS: finds_lc,
        s.LC_METHOD: finds_lc,
        s.LENGTH_STEP: finds_lc,
        s.INCLUDE_LC: has_frequencies,
        s.LREF: has_lengths,
        s.LINF: finds_lref,
        s.MK: finds_lref,
        # chr checks its range of k.
        s.K: is_chr or (advice.rule == "rfb" and options.multiplier is None),
        s.HARVEST_RATE: is_chr,
        s.HARVEST_YEARS: finds_harvest_rate,
        s.HARVEST_FACTOR: finds_harvest_rate,
        s.MULTIPLIER: advice.multiplier is not None,
        s.DISCARD_YEARS: options.discard_rate is None,
        s.DISCARD_SURVIVAL: is_chr,
    }
