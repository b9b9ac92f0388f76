"""Naming, timing, choosing and trimming the tuning fleets of an analysis."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from icestools.core.arrays import overlap, span, within
from icestools.core.stock import Survey
from icestools.errors import InputError, warn

# A start and an end, as fractions of the year.
Period = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class SurveyChoice:
    """The fleets to use (None is all), and the years and ages to keep of some. Labels are those of `place_of`.

    Only a method that `takes_biomass` is given the indices without ages.
    """

    takes_biomass: bool = False
    fleets: Sequence[str] | None = None
    fleet_years: Mapping[str, range] = field(default_factory=dict)
    fleet_ages: Mapping[str, range] = field(default_factory=dict)


def with_distinct_names(surveys: Sequence[Survey], reserved: Sequence[str] = ()) -> tuple[Survey, ...]:
    """The surveys, with its number added to any name that is empty, repeated or `reserved`."""
    counts = Counter(["", *reserved, *(survey.name for survey in surveys)])
    return tuple(
        replace(survey, name=f"{survey.name} ({number})") if counts[survey.name] > 1 else survey
        for number, survey in enumerate(surveys, 1)
    )


def place_of(label: str, surveys: Sequence[Survey]) -> int:
    """The place, from 0, of the survey with this number (from 1) or this name (in any case)."""
    if label.isdecimal() and 1 <= int(label) <= len(surveys):
        return int(label) - 1
    names = [survey.name.lower() for survey in surveys]
    if label.lower() not in names:
        listing = "; ".join(f"{number} {survey.name}" for number, survey in enumerate(surveys, 1))
        raise InputError(f"Expected a tuning fleet's number or name, found {label!r}.\nThe fleets are: {listing}.")
    return names.index(label.lower())


def with_timing(surveys: Sequence[Survey], timing: Period | Mapping[str, Period]) -> tuple[Survey, ...]:
    """The surveys with a timing: one period for all that lack theirs, or periods by the labels of `place_of`.

    A period by label takes the place of the survey's own.
    """
    if isinstance(timing, Mapping):
        periods = {place_of(label, surveys): period for label, period in timing.items()}
        if len(periods) < len(timing):
            raise InputError(
                f"survey_timing: expected each survey once, found one twice among {', '.join(timing)}.\n"
                "Give it by its number or by its name."
            )
    else:
        periods = {place: timing for place, survey in enumerate(surveys) if not survey.has_timing}
    timed = list(surveys)
    for place, (start, end) in periods.items():
        timed[place] = replace(surveys[place], start=start, end=end)
    return tuple(timed)


def require_timing(surveys: Sequence[Survey]) -> None:
    """For an assessment that must know when in the year each index was taken. No timing is ever assumed."""
    lacking = [f"{survey.name} ({survey.catch.source})" for survey in surveys if not survey.has_timing]
    if lacking:
        raise InputError(
            f"Expected the start and end of fishing of each tuning fleet, found NA for {'; '.join(lacking)}.\n"
            "Give them as fractions of the year with survey_timing under [stock], or with a flag: "
            "--survey-timing 0.5-0.75 for all of these, or --survey-timing 1=0.5-0.75,2=0-0.25 by number or name."
        )


def choose_surveys(surveys: Sequence[Survey], choice: SurveyChoice) -> list[Survey]:
    """The chosen surveys in the order of the choice, each cut to its chosen years and ages.

    A biomass index that the method cannot take is left out with a warning.
    """
    years = {place_of(label, surveys): kept for label, kept in choice.fleet_years.items()}
    ages = {place_of(label, surveys): kept for label, kept in choice.fleet_ages.items()}
    if choice.fleets is None:
        places = list(range(len(surveys)))
    else:
        places = list(dict.fromkeys(place_of(label, surveys) for label in choice.fleets))
    not_chosen = [surveys[place].name for place in sorted({*years, *ages} - set(places))]
    if not_chosen:
        warn(f"fleet_years or fleet_ages have no effect for what is not among the fleets: {', '.join(not_chosen)}.")

    chosen = []
    for place in places:
        survey = surveys[place]
        if survey.catch.ages is not None or choice.takes_biomass:
            table = survey.catch
            chosen.append(trimmed(survey, years.get(place, table.years), ages.get(place, table.age_range)))
    without_ages = [surveys[place].name for place in places if surveys[place].catch.ages is None]
    if without_ages and not choice.takes_biomass:
        warn(f"XSA cannot use a biomass index, and leaves out {', '.join(without_ages)}.")
    if not chosen:
        raise InputError("Expected at least one tuning fleet by age, found none.\nCheck fleets and the tuning file.")
    return chosen


def surveys_within(surveys: Sequence[Survey], years: range, ages: range) -> tuple[Survey, ...]:
    """What the surveys by age hold of these years and ages; a survey with nothing there is left out."""
    return tuple(
        trimmed(survey, years, ages)
        for survey in surveys
        if overlap(years, survey.catch.years) and overlap(ages, survey.catch.age_range)
    )


def trimmed(survey: Survey, years: range, ages: range) -> Survey:
    """The part of a survey that lies within these years and ages. It is an error if nothing does."""
    table = survey.catch
    kept_years = overlap(years, table.years)
    kept_ages = overlap(ages, table.ages) if table.ages else table.age_range
    if not (kept_years and kept_ages):
        raise InputError(
            f"{survey.name}: expected years and ages within its {span(table.years)} and {span(table.age_range)}, found "
            f"{span(years)} and {span(ages)}.\nCorrect fleet_years or fleet_ages."
        )
    catch = replace(table, years=kept_years, ages=table.ages and kept_ages, values=table.at(kept_years, kept_ages))
    return replace(survey, catch=catch, effort=survey.effort[within(kept_years, table.years)])
