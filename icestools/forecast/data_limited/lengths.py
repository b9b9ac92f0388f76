"""The length indicator: Lc, Lmean and Lref, all in the unit of the lengths. The method is that of cat3advice 0.1.1."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from statistics import fmean, median_low

from icestools.core.arrays import span
from icestools.core.bounds import below
from icestools.core.yearly_data import ByLength, ByYear, LengthFrequencies
from icestools.errors import InputError, warn
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import Component, LengthIndicator
from icestools.forecast.data_limited.windows import years_with_data

_DEFAULT_LC_YEARS = 5
# Centimetres for millimetres are a factor of 10. No two lengths of one stock that we compare differ by half of that.
_UNIT_FACTOR = 5
# A few strays far under Lc move nothing. More than this share of a year's fish is a fleet or category gone missing.
_STRAY_SHARE = 0.02
# Decimals of a class that are kept, so that 3 steps of 0.1 are the length 0.3.
_CLASS_DECIMALS = 10
_SAME_UNIT = "Give linf, lc and lref in the unit of the lengths: one may be in cm and another in mm."


def lowered(length: float, step: float) -> float:
    """The largest multiple of `step` that is not above `length`."""
    steps = math.floor(length / step)
    if not below(length, (steps + 1) * step):
        steps += 1
    return round(steps * step, _CLASS_DECIMALS)


def pooled(frequencies: Iterable[ByLength], step: float | None = None) -> dict[float, float]:
    """The numbers at length added up, shortest first; in classes of width `step`, if there is one."""
    total: dict[float, float] = defaultdict(float)
    for numbers in frequencies:
        for length, number in numbers.items():
            total[lowered(length, step) if step else length] += number
    return dict(sorted(total.items()))


def first_capture_length(numbers: ByLength) -> float:
    """Lc: the smallest class with at least half the numbers of the largest."""
    half_mode = max(numbers.values()) / 2
    return min(length for length, number in numbers.items() if not below(number, half_mode))


def has_two_peaks(numbers: ByLength) -> bool:
    """Whether a class between Lc and the mode is under half the mode. Of tied modes, the longest counts."""
    most = max(numbers.values())
    mode = max(length for length, number in numbers.items() if not below(number, most))
    lc = first_capture_length(numbers)
    if mode == lc:
        return False
    rising = sorted(length for length in numbers if lc <= length <= mode)
    # A class without fish is not listed, and shows only as a double step.
    width = median_low(longer - shorter for shorter, longer in pairwise(sorted(numbers)))
    has_empty_class = any(not below(longer - shorter, 2 * width) for shorter, longer in pairwise(rising))
    return has_empty_class or any(below(numbers[length], most / 2) for length in rising)


def mean_length(numbers: ByLength, lc: float, *, include_lc: bool = True) -> float | None:
    """Lmean: the mean by numbers of the lengths from Lc up, or of those above Lc. None if there are no such fish."""
    if include_lc:
        counted = [length for length in numbers if not below(length, lc)]
    else:
        counted = [length for length in numbers if below(lc, length)]
    return fmean(counted, weights=[numbers[length] for length in counted]) if counted else None


def reference_length(*, lc: float, linf: float, mk: float) -> float:
    """Lref = (θ L∞ + 2 Lc) / (θ + 2), with θ = k/M: the mean length to expect when F = M."""
    theta = 1 / mk
    return (theta * linf + 2 * lc) / (theta + 2)


def length_indicator(lengths: LengthFrequencies | None, lmean: ByYear, options: DataLimitedOptions) -> LengthIndicator:
    """Lmean by year and Lref, from the frequencies or, without any, from a given `lmean`."""
    lc = None if options.lc is None else Component(options.lc)
    frequencies: ByLength = {}
    if lengths and lengths.years:
        if lmean:
            warn("Lmean is worked out from the lengths, and the column lmean is not used. Give only one of the two.")
        if lc is None:
            lc, frequencies = _first_capture(lengths, options)
        lref = _reference(lc, options, longest=lengths.longest)
        lmean = _mean_lengths(lengths, lc.value, include_lc=options.include_lc)
        _warn_of_tiny_fish(lengths, lc.value, years=lmean)
    elif lmean:
        if zeros := [year for year, length in lmean.items() if length == 0]:
            raise InputError(
                f"lmean: expected lengths above 0, found 0 in {span(zeros)}.\nLeave years without lengths empty."
            )
        if options.lref is not None:
            lc = None
        lref = _reference(lc, options, longest=None)
    else:
        raise InputError(
            f"lengths: expected catch numbers at length for {options.rule}, found none.\n"
            "Give lengths, or a column lmean with lref. A stock without lengths takes the rule rb."
        )
    indicator = LengthIndicator(lc=lc, lref=lref, lmean=lmean, frequencies=frequencies)
    _check_units(indicator)
    return indicator


def _first_capture(lengths: LengthFrequencies, options: DataLimitedOptions) -> tuple[Component, ByLength]:
    """Lc, and the pooled numbers of its years."""
    window = options.lc_years or lengths.years[-_DEFAULT_LC_YEARS:]
    years = years_with_data(lengths.years, window, name="Lc", data="lengths", option="lc_years")
    together = pooled((lengths.numbers[year] for year in years), options.length_step)
    if options.lc_method == "pool":
        lc = first_capture_length(together)
        doubtful = list(years) if has_two_peaks(together) else []
    else:
        yearly = {year: pooled([lengths.numbers[year]], options.length_step) for year in years}
        lc = fmean(first_capture_length(numbers) for numbers in yearly.values())
        doubtful = [year for year, numbers in yearly.items() if has_two_peaks(numbers)]
    if doubtful:
        warn(
            f"The lengths of {span(doubtful)} have two peaks: a class between Lc and the mode is under half the mode, "
            f"so Lc ({lc:g}) may mark a year class. Look at the frequencies, and give lc, other lc_years or a wider "
            "length_step."
        )
    return Component(lc, years), together


def _reference(lc: Component | None, options: DataLimitedOptions, *, longest: float | None) -> float:
    if options.lref is not None:
        return options.lref
    if lc is None:
        raise InputError(
            "lref: expected a reference length for the column lmean, found none.\nGive lref, or lc and linf."
        )
    if options.linf is None:
        raise InputError("linf: expected the asymptotic length, for Lref, found none.\nGive linf, or lref itself.")
    if not below(lc.value, options.linf):
        raise InputError(f"linf: expected a length above Lc, {lc.value:g}, found {options.linf:g}.\n{_SAME_UNIT}")
    if longest is not None and below(_UNIT_FACTOR * longest, options.linf):
        raise InputError(
            f"linf: expected at most {_UNIT_FACTOR} times the longest fish, {longest:g}, found {options.linf:g}.\n"
            f"{_SAME_UNIT}"
        )
    return reference_length(lc=lc.value, linf=options.linf, mk=options.mk)


def _mean_lengths(lengths: LengthFrequencies, lc: float, *, include_lc: bool) -> dict[int, float]:
    means = {year: mean_length(numbers, lc, include_lc=include_lc) for year, numbers in lengths.numbers.items()}
    known = {year: mean for year, mean in means.items() if mean}
    if not known:
        raise InputError(
            f"lengths: expected fish longer than Lc, {lc:g}, but the longest is {lengths.longest:g}.\n{_SAME_UNIT}"
        )
    if without := means.keys() - known.keys():
        warn(
            f"There is no Lmean for {span(without)}, when no fish was longer than Lc, {lc:g}. Check lc and the lengths."
        )
    return known


def _warn_of_tiny_fish(lengths: LengthFrequencies, lc: float, *, years: Iterable[int]) -> None:
    """Rows in cm among rows in mm, or rows by age, fall under Lc and so drop out of Lmean."""
    limit = lc / _UNIT_FACTOR

    def tiny_share(numbers: ByLength) -> float:
        return sum(number for length, number in numbers.items() if length < limit) / sum(numbers.values())

    if doubtful := [year for year in years if tiny_share(lengths.numbers[year]) > _STRAY_SHARE]:
        warn(
            f"In {span(doubtful)}, over {_STRAY_SHARE:.0%} of the fish are shorter than {limit:g}, far under Lc "
            f"({lc:g}), and do not count in Lmean. Check the lengths for rows in another unit, or by age."
        )


def _check_units(indicator: LengthIndicator) -> None:
    """A length in another unit than the rest would move f, or the years of the harvest rate, unseen."""
    if strays := [year for year, ratio in indicator.ratios.items() if not 1 / _UNIT_FACTOR <= ratio <= _UNIT_FACTOR]:
        raise InputError(
            f"Lref: expected a length within a factor of {_UNIT_FACTOR} of Lmean, found {indicator.lref:g} against "
            f"{indicator.lmean[strays[-1]]:g} in {span(strays)}.\n{_SAME_UNIT}"
        )
    if indicator.lc is None:
        return
    lc, lmean = indicator.lc.value, indicator.lmean[indicator.last_year]
    if lmean > _UNIT_FACTOR * lc:
        warn(f"Lc, {lc:g}, is far under Lmean, {lmean:g}. {_SAME_UNIT}")
    if not below(lc, indicator.lref):
        warn(f"lref, {indicator.lref:g}, is not above Lc, {lc:g}, so Lmean can never fall short of it. Check both.")
