"""The tuning fleets of an analysis, as the settings choose and trim them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from icestools.core.arrays import overlap, span, within
from icestools.core.stock import Stock, Survey
from icestools.errors import InputError, warn
from icestools.formats.text.file import TextFile
from icestools.formats.tuning import read_tuning
from icestools.settings import catch_at_age as s_catches
from icestools.settings.model import Settings


def all_surveys(stock: Stock, settings: Settings) -> tuple[Survey, ...]:
    """Every fleet of the tuning file, each with a name of its own."""
    path = settings.get(s_catches.TUNING)
    surveys = read_tuning(TextFile.read(path)) if path else stock.surveys
    if not surveys:
        raise InputError(
            f"{stock.source}: expected a tuning file, found none.\nList one in the index, or give --tuning FILE."
        )
    counts = Counter([*(survey.name for survey in surveys), "", "F shrinkage", "Population shrinkage"])
    return tuple(
        replace(survey, name=f"{survey.name} ({number})") if counts[survey.name] > 1 else survey
        for number, survey in enumerate(surveys, 1)
    )


def place_of(label: str, surveys: Sequence[Survey]) -> int:
    names = [survey.name.lower() for survey in surveys]
    if label.isdecimal() and 1 <= int(label) <= len(surveys):
        return int(label) - 1
    if label.lower() not in names:
        listing = "; ".join(f"{number} {survey.name}" for number, survey in enumerate(surveys, 1))
        raise InputError(f"Expected a tuning fleet's number or name, found {label!r}.\nThe fleets are: {listing}.")
    return names.index(label.lower())


def chosen_surveys(surveys: Sequence[Survey], settings: Settings) -> list[Survey]:
    years, ages = (
        {place_of(label, surveys): chosen for label, chosen in (settings.get(setting) or {}).items()}
        for setting in (s_catches.FLEET_YEARS, s_catches.FLEET_AGES)
    )
    labels = settings.get(s_catches.FLEETS)
    places = range(len(surveys)) if labels is None else dict.fromkeys(place_of(label, surveys) for label in labels)
    for place in sorted({*years, *ages}.difference(places)):
        warn(f"{surveys[place].name} is not among the fleets, so its fleet_years or fleet_ages have no effect.")
    chosen = []
    for place in places:
        survey = surveys[place]
        if survey.catch.ages is None:
            warn(f"{survey.name} is a biomass index, which XSA cannot use; it is left out.")
        else:
            chosen.append(_trimmed(survey, years.get(place, survey.catch.years), ages.get(place, survey.catch.ages)))
    if not chosen:
        raise InputError("Expected at least one tuning fleet by age, found none.\nCheck fleets and the tuning file.")
    return chosen


def _trimmed(survey: Survey, years: range, ages: range) -> Survey:
    table = survey.catch
    kept_years, kept_ages = overlap(years, table.years), overlap(ages, table.age_range)
    if not (kept_years and kept_ages):
        raise InputError(
            f"{survey.name}: expected years and ages within its {span(table.years)} and {span(table.age_range)}, found "
            f"{span(years)} and {span(ages)}.\nCorrect fleet_years or fleet_ages."
        )
    catch = replace(table, years=kept_years, ages=kept_ages, values=table.at(kept_years, kept_ages))
    return replace(survey, catch=catch, effort=survey.effort[within(kept_years, table.years)])
