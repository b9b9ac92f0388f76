"""What the rules take from catches and earlier advice: A, harvest rates and discards. Catches are in tonnes.

`survival` is the share of the discards that survive, from 0 to 1.
"""

from collections.abc import Collection

from icestools.core.arrays import span
from icestools.core.bounds import below
from icestools.core.yearly_data import ByYear, YearlyData
from icestools.errors import InputError, warn
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import Component, LengthIndicator, ReferenceCatch
from icestools.forecast.data_limited.windows import ending_in, window_mean

# Published catches, landings and discards are each rounded, so they add up only within a share, or within a tonne.
_ROUNDING_SHARE = 0.02
_ROUNDING_TONNES = 1.0


def adds_up(*, catch: float, landings: float, discards: float) -> bool:
    """Whether a catch is its landings plus its discards, but for rounding."""
    return abs(landings + discards - catch) <= max(_ROUNDING_SHARE * catch, _ROUNDING_TONNES)


def dead_catch(*, landings: float, discards: float, survival: float) -> float:
    """Landings + (1 - survival) discards."""
    return landings + (1 - survival) * discards


def dead_share(*, discard_percent: float, survival: float) -> float:
    """The share of a catch that dies: 1 - d s."""
    return 1 - discard_percent / 100 * survival


def known_discards(data: YearlyData) -> dict[int, float]:
    """Discards by year: as given, or else catch less landings.

    Beside a column of discards, an empty cell with catch equal to landings means unknown, not none.
    """
    rest = {year: data.catch[year] - landed for year, landed in data.landings.items() if year in data.catch}
    implied = {year: tonnes for year, tonnes in rest.items() if tonnes > 0 or (tonnes == 0 and not data.discards)}
    return {**implied, **data.discards}


def removals(data: YearlyData, survival: float) -> dict[int, float]:
    """The catch by year; with survival the dead catch, in the years whose catch can be split."""
    if not survival:
        return data.total_catch
    discards = known_discards(data)
    landings = {year: max(0, data.catch[year] - discards[year]) for year in discards if year in data.catch}
    return {
        year: dead_catch(landings=landed, discards=discards.get(year, 0.0), survival=survival)
        for year, landed in sorted({**landings, **data.landings}.items())
    }


def discard_rate(data: YearlyData, options: DataLimitedOptions) -> Component | None:
    """d in percent: as given, or the mean of the yearly discards / catch. None if neither was asked for."""
    if options.discard_rate is not None:
        return Component(options.discard_rate)
    if options.discard_years is None:
        return None
    catch = data.total_catch
    rates = {year: 100 * tonnes / catch[year] for year, tonnes in known_discards(data).items() if catch.get(year)}
    rate = window_mean(
        rates, options.discard_years, name="The discard rate", data="discards and catches", option="discard_years"
    )
    if too_high := [year for year in rate.years if below(100, rates[year])]:
        raise InputError(f"discards: expected at most the catch, found more in {span(too_high)}.\nCheck both columns.")
    return rate


def mean_catch(data: YearlyData, *, catch_years: int, survival: float) -> ReferenceCatch:
    """A as the mean catch of the calendar years that end with the last catch."""
    catches = removals(data, survival)
    if not catches:
        needed = "landings and discards" if survival else "catch, or landings and discards"
        raise InputError(f"catch_years: expected catches to average, found none.\nAdd columns of {needed}.")
    window = ending_in(max(catches), catch_years)
    mean = window_mean(catches, window, name="The mean catch", data="catches", option="catch_years")
    if mean.value == 0:
        raise InputError(
            f"catch_years: expected a mean catch above 0 in place of the previous advice, found zero in "
            f"{span(mean.years)}. The advice would stay zero.\nRaise catch_years."
        )
    return ReferenceCatch(value=mean.value, years=mean.years, basis="catch")


def advised_catch(
    data: YearlyData, advice: float | None, *, year: int, discard_percent: float, survival: float
) -> ReferenceCatch:
    """A as the `advice` for `year`; with survival, the dead catch in it."""
    if not advice:
        found = "none" if advice is None else "zero, which would stay zero"
        raise InputError(
            f"advice: expected the previous advice, that for {year}, found {found}.\n"
            "Give advice, check first_year, or start from the mean of the last catches with catch_years."
        )
    value = _dead_advice(data, advice, year, discard_percent, survival) if survival else advice
    return ReferenceCatch(value=value, years=(year,), basis="advice")


def _dead_advice(data: YearlyData, advice: float, year: int, discard_percent: float, survival: float) -> float:
    landings = data.advice_landings.get(year)
    if landings is None:
        warn(
            f"There is no advice_landings for {year}, so the previous advice is split by the present discard rate, "
            f"{discard_percent:g}%. Add the landings that were advised."
        )
        return advice * dead_share(discard_percent=discard_percent, survival=survival)
    if not 0 < landings <= advice:
        raise InputError(
            f"advice_landings: expected above 0 and at most the previous advice, {advice:g}, found {landings:g} in "
            f"{year}.\nGive the landings that belong to that advice."
        )
    if data.advice.get(year, advice) != advice:
        warn(
            f"The setting advice, {advice:g}, replaces the table's {data.advice[year]:g} for {year}, but its landings "
            f"are still the table's {landings:g}. Check advice_landings."
        )
    return dead_catch(landings=landings, discards=advice - landings, survival=survival)


def harvest_rates(data: YearlyData, survival: float) -> dict[int, float]:
    """Catch / index by year, in tonnes per unit of the index."""
    return {
        year: tonnes / data.index[year] for year, tonnes in removals(data, survival).items() if data.index.get(year)
    }


def target_harvest_rate(rates: ByYear, lengths: LengthIndicator | None, options: DataLimitedOptions) -> Component:
    """H: as given, or `harvest_factor` times the mean of the `rates` in `harvest_years`, or else where Lmean ≥ Lref."""
    if options.harvest_rate is not None:
        return Component(options.harvest_rate)
    window = options.harvest_years or _years_at_reference_length(lengths)
    mean = window_mean(
        rates, window, name="The target harvest rate", data="catches with an index above 0", option="harvest_years"
    )
    if mean.value == 0:
        raise InputError(
            f"The target harvest rate: expected catches above 0, found none in {span(mean.years)}.\n"
            "Give other harvest_years, or harvest_rate."
        )
    return Component(options.harvest_factor * mean.value, mean.years)


def _years_at_reference_length(lengths: LengthIndicator | None) -> list[int]:
    if lengths is None:
        raise InputError(
            "lengths: expected catch numbers at length, to choose the years of the target harvest rate, found none.\n"
            "Give lengths (or a column lmean with lref), harvest_years or harvest_rate."
        )
    years = [year for year, lmean in lengths.lmean.items() if not below(lmean, lengths.lref)]
    if not years:
        raise InputError(
            f"There is no year for the target harvest rate: expected Lmean to reach Lref, {lengths.lref:g}, found at "
            f"most {max(lengths.lmean.values()):g} in {span(lengths.lmean)}.\nGive harvest_years or harvest_rate."
        )
    return years


def warn_of_doubtful_catches(data: YearlyData, years: Collection[int]) -> None:
    """Check the catches of the `years` that the advice rests on. Faults in other years move nothing."""
    _warn_of_landings_alone(data, years)
    _warn_of_wrong_sums(data, years)


def _warn_of_wrong_sums(data: YearlyData, years: Collection[int]) -> None:
    discards = known_discards(data)
    wrong = [
        year
        for year in sorted(years)
        if year in data.catch
        and year in data.landings
        and not adds_up(catch=data.catch[year], landings=data.landings[year], discards=discards.get(year, 0.0))
    ]
    if wrong:
        last = wrong[-1]
        warn(
            f"The catch is not landings plus discards in {span(wrong)}: {data.catch[last]:g} against "
            f"{data.landings[last]:g} + {discards.get(last, 0.0):g} in {last}. The advice rests on these figures, "
            "so check that the three columns are up to date and of one area."
        )


def _warn_of_landings_alone(data: YearlyData, years: Collection[int]) -> None:
    alone = [year for year in years if year not in data.catch and year not in data.discards]
    if alone and any(data.discards.values()):
        warn(
            f"The catch of {span(alone)} is the landings alone, though other years have discards. "
            "Add the discards, or write 0."
        )
