"""From a stock's data to its advice, by any of the rules."""

from icestools.core.arrays import span
from icestools.core.yearly_data import ByYear, LengthFrequencies, YearlyData
from icestools.errors import InputError, percent_warning, warn
from icestools.forecast.data_limited import catches, rules
from icestools.forecast.data_limited.applying import AppliedRule, RuleInputs, apply_rule
from icestools.forecast.data_limited.explanation import explain, steps_of
from icestools.forecast.data_limited.index import change_in_a_year, recent_index
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import (
    Component,
    DataLimitedAdvice,
    ReferenceCatch,
)

# Advice is drawn up in the year before it holds, from data that end the year before that.
_USUAL_LAG = 2


def advise(
    data: YearlyData, options: DataLimitedOptions, lengths: LengthFrequencies | None = None
) -> DataLimitedAdvice:
    """The advice of `options.rule`. Doubtful data are warned of, and data that can give no advice are refused.

    The equations and their sources are in `rules`. After the rule, the buffer is taken off; a dead catch is raised to
    the whole catch by 1 / (1 - d s); and the landings are 1 - d of that.
    """
    if not data.index:
        raise InputError("index: expected a biomass index, found no value.\nAdd a column index, or give index_file.")
    first_year = advice_year(data, options.first_year)
    previous = data.advice.get(first_year - 1) if options.previous_advice is None else options.previous_advice
    rate = catches.discard_rate(data, options)
    survival = _survival(options, rate)
    percent = rate.value if rate else 0.0
    if options.catch_years:
        reference = catches.mean_catch(data, catch_years=options.catch_years, survival=survival)
    else:
        reference = catches.advised_catch(
            data, previous, year=first_year - 1, discard_percent=percent, survival=survival
        )
    index_a = recent_index(data.index, options.years_in_index_a)
    applied = apply_rule(
        RuleInputs(
            data=data, lengths=lengths, options=options, index_a=index_a, reference=reference.value, survival=survival
        )
    )
    _warn_of_timing(data, reference, first_year, options)
    catches.warn_of_doubtful_catches(data, _catch_years_used(reference, applied.harvest_rate, rate))
    _warn_of_zeros(data.index, index_a, applied)
    _warn_of_shares(options, applied)

    buffer = rules.BUFFER if options.buffer else None
    dead_share = catches.dead_share(discard_percent=percent, survival=survival)
    catch = applied.outcome.catch * (buffer or 1) / dead_share

    # The factors lead from the previous advice to the new one. The first two only lead from there to A.
    whole_reference = reference.value / dead_share
    start = previous or whole_reference
    factors = {
        "mean_catch": whole_reference / start if reference.basis == "catch" else None,
        "discard_rate": whole_reference / start if reference.basis == "advice" and survival else None,
        **_factors(applied, index_a=index_a.value, reference=reference.value),
        "buffer": buffer,
    }
    steps = steps_of(factors)
    index_change = applied.trend.r if applied.trend else change_in_a_year(data.index, index_a)
    return DataLimitedAdvice(
        rule=str(options.rule),
        years=range(first_year, first_year + (options.years or options.defaults.years)),
        reference_catch=reference,
        index_a=index_a,
        index_b=applied.trend.index_b if applied.trend else None,
        r=applied.trend.r if applied.trend else None,
        lengths=applied.lengths,
        harvest_rate=applied.harvest_rate,
        harvest_rates=applied.harvest_rates,
        safeguard=applied.safeguard,
        multiplier=applied.multiplier,
        uncapped=applied.outcome.uncapped,
        cap=applied.outcome.cap,
        buffer=buffer,
        catch=catch,
        discard_rate=rate,
        discard_survival=options.discard_survival if survival else None,
        landings=catch * (1 - percent / 100) if rate else None,
        discards=catch * percent / 100 if rate else None,
        previous_advice=previous,
        advice_change=100 * (catch / previous - 1) if previous else None,
        steps=steps,
        explanation=explain(steps, change=catch / start, has_previous=bool(previous), index_change=index_change),
        fixed_years=_fixed_years(applied, options),
    )


def advice_year(data: YearlyData, first_year: int | None) -> int:
    """`first_year`; else the year after the last advice; else two years after the last index value."""
    if first_year is not None:
        return first_year
    return max(data.advice) + 1 if data.advice else max(data.index) + _USUAL_LAG


def _survival(options: DataLimitedOptions, rate: Component | None) -> float:
    """The share of the discards that survive. Only chr counts it."""
    if options.rule != "chr" or not options.discard_survival:
        return 0.0
    if rate is None:
        raise InputError(
            "discard_survival: expected a discard rate, to raise the dead catch to the whole catch, found none.\n"
            "Give discard_rate or discard_years."
        )
    if rate.value == options.discard_survival == 100:
        raise InputError("discard_survival: expected some fish to die, but all are discarded and survive.\nLower it.")
    return options.discard_survival / 100


def _factors(applied: AppliedRule, *, index_a: float, reference: float) -> dict[str, float | None]:
    """The factors that lead from A to the rule's catch."""
    _, uncapped, cap = applied.outcome
    return {
        "r": applied.trend.r if applied.trend else None,
        "harvest_rate": index_a * applied.harvest_rate.value / reference if applied.harvest_rate else None,
        "f": applied.lengths.f if applied.lengths and not applied.harvest_rate else None,
        "b": applied.safeguard.b if applied.safeguard else None,
        "multiplier": applied.multiplier,
        "cap": cap.factor * reference / uncapped if cap.factor is not None and uncapped else None,
    }


def _fixed_years(applied: AppliedRule, options: DataLimitedOptions) -> dict[str, tuple[int, ...]]:
    trigger = None
    if guard := applied.safeguard:
        # Years that were chosen stay. Where none were, it is the year of Iloss that stays.
        trigger = guard.iloss if guard.iloss and options.trigger_years is None else guard.itrigger
    set_once = {
        "trigger_years": trigger,
        "lc_years": applied.lengths.lc if applied.lengths else None,
        "harvest_years": applied.harvest_rate,
    }
    return {option: component.years for option, component in set_once.items() if component and component.years}


def _catch_years_used(
    reference: ReferenceCatch, harvest_rate: Component | None, discard_rate: Component | None
) -> set[int]:
    """The years whose catches went into A, H or the discard rate."""
    years = set(reference.years) if reference.basis == "catch" else set()
    return years.union(*(component.years for component in (harvest_rate, discard_rate) if component))


def _warn_of_timing(data: YearlyData, reference: ReferenceCatch, first_year: int, options: DataLimitedOptions) -> None:
    last_index, expected = max(data.index), first_year - _USUAL_LAG
    if last_index < expected:
        warn(
            f"The index ends in {last_index}, but advice for {first_year} usually has one for {expected}. "
            "Add the later years, or check first_year."
        )
    # A short-lived stock may get its advice in the year of the survey.
    if last_index > first_year or (last_index == first_year and options.rule != "1over2"):
        warn(
            f"The advice is for {first_year}, but rests on the index up to {last_index}. "
            "Check first_year and the column advice; to repeat an old advice, remove the later data."
        )
    if reference.years[-1] < expected:
        warn(
            f"The catches end in {reference.years[-1]}, but advice for {first_year} usually has them for {expected}. "
            "Add the later years, or check first_year."
        )


def _warn_of_zeros(index: ByYear, index_a: Component, applied: AppliedRule) -> None:
    years = index_a.years + (applied.trend.index_b.years if applied.trend else ())
    if zeros := [year for year in years if index[year] == 0]:
        warn(f"The index is 0 in {span(zeros)}, which counts as a value. If there was no survey, leave it empty.")


def _warn_of_shares(options: DataLimitedOptions, applied: AppliedRule) -> None:
    """Warn of the percentages in use that look like shares."""
    percentages = {
        "discard_rate": options.discard_rate,
        "discard_survival": options.discard_survival if options.rule == "chr" else None,
        "trigger_percentile": options.trigger_percentile if applied.safeguard and options.itrigger is None else None,
        "cap": max(abs(side) for side in applied.outcome.cap.limits),
    }
    for name, value in percentages.items():
        if value and (message := percent_warning(name, value)):
            warn(message)
