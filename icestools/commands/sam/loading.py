"""The data and the model of a run of `sam`, as the input and the settings give them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from icestools.assessment.catch_data import catches_within, last_year_with_catches, total_catch
from icestools.assessment.checks import serious_findings
from icestools.assessment.sam import scope
from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.defaults import default_configuration
from icestools.assessment.sam.preparation import CATCH_NAME, catch_weights, check_data, data_for, sam_data
from icestools.assessment.surveys import SurveyChoice, choose_surveys, with_distinct_names
from icestools.commands.base import Run
from icestools.commands.loading.stock import ends
from icestools.commands.loading.surveys import check_surveys, load_surveys, timed_surveys
from icestools.commands.sam import settings as s_sam
from icestools.commands.sam.sources import Source, load_source
from icestools.core import limits
from icestools.core.arrays import covers, inclusive, overlap, span
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, warn
from icestools.formats import lowestoft, sam_config
from icestools.formats.text.file import TextFile
from icestools.settings import stock as s_stock
from icestools.settings.model import FLAG, Entry, Settings
from icestools.wording import listing


@dataclass(frozen=True, eq=False, kw_only=True)
class SamInputs:
    """`stock` is handed on, so it keeps every survey as its file has it. `configured_by` is None for the defaults.

    `weights` are by fleet from 0, and `observed` has the given values of the tables that are modelled.
    """

    stock: Stock
    data: SamData
    model: Configuration
    configured_by: str | None
    weights: Mapping[int, AgeTable]
    observed: Mapping[Role, AgeTable]


def load_inputs(run: Run) -> SamInputs:
    settings = run.settings
    source = load_source(run.path, settings)
    all_surveys = with_distinct_names(load_surveys(source.stock, settings), reserved=[CATCH_NAME])
    choice = SurveyChoice(
        fleets=settings.get(s_sam.FLEETS),
        fleet_years=settings.get(s_sam.FLEET_YEARS) or {},
        fleet_ages=settings.get(s_sam.FLEET_AGES) or {},
        takes_biomass=True,
    )
    chosen = choose_surveys(timed_surveys(all_surveys, settings), choice)
    whole = replace(source.stock, title=settings[s_stock.NAME], surveys=tuple(chosen))
    years, ages = _years(whole, source, settings), _ages(whole, source, settings)
    stock = _within(whole, years, ages, source, settings)
    for finding in serious_findings(replace(stock, surveys=())):
        warn(finding)
    check_surveys(stock, stock.surveys)

    weights = _weights(stock, source, settings)
    data = sam_data(stock, weights, ages=ages)
    model = _model(source, data, settings)
    _settle_plus_group(model, is_collapsed=ages[-1] < total_catch(stock).age_range[-1], settings=settings)
    check_data(stock, data, model)
    return SamInputs(
        stock=replace(stock, surveys=all_surveys),
        data=data_for(model, data),
        model=model,
        configured_by=str(source.configuration.path) if source.configuration else None,
        weights=weights,
        observed={role: catch_weights(stock) if role is Role.CATCH_WT else stock.need(role) for role in model.fields},
    )


def _years(stock: Stock, source: Source, settings: Settings) -> range:
    observed = scope.observed_years(stock)
    usual = observed if source.made_for_sam else scope.usable_years(stock)
    first, last = settings.get(s_sam.FIRST_YEAR), settings.get(s_sam.LAST_YEAR)
    years = inclusive(usual[0] if first is None else first, usual[-1] if last is None else last)
    if not (overlap(years, total_catch(stock).years) and covers(observed, years)):
        raise InputError(
            f"Expected years with catches, within the data's {span(observed)}; found {years.start} to "
            f"{years.stop - 1}.\nCorrect first_year or last_year."
        )
    unasked = [year for year in observed if (first is None and year < years[0]) or (last is None and year > years[-1])]
    if unasked:
        warn(
            f"The model leaves out {span(unasked)}, for lack of catches, and of surveys with the biology of their "
            f"year. To use a survey there, add its weights, maturity and M. Set first_year and last_year to confirm."
        )
    return years


def _ages(stock: Stock, source: Source, settings: Settings) -> range:
    observed = scope.observed_ages(stock)
    usual = observed if source.made_for_sam else scope.usable_ages(stock)
    first, last = settings.get(s_sam.FIRST_AGE), settings.get(s_stock.LAST_AGE)
    ages = inclusive(usual[0] if first is None else first, usual[-1] if last is None else last)
    if not (overlap(ages, total_catch(stock).age_range) and covers(observed, ages)):
        raise InputError(
            f"Expected ages with catches, within the data's {span(observed)}; found {ages.start} to "
            f"{ages.stop - 1}.\nCorrect first_age or last_age."
        )
    if first is None and observed[0] < ages[0]:
        warn(
            f"The surveys' age {span(range(observed[0], ages[0]))} is left out, since it has no weight, maturity or M. "
            "Add those, or set first_age to confirm."
        )
    return ages


def _within(stock: Stock, years: range, ages: range, source: Source, settings: Settings) -> Stock:
    """The stock in the model's years. Tables keep their later years for a forecast, unless `last_year` is set."""
    surveys = scope.surveys_for(stock, years, ages)
    lost = [each.name for each in stock.surveys if each.name not in [survey.name for survey in surveys]]
    if lost:
        problem = f"{listing(lost)} has nothing in {span(years)} at ages {span(ages)}"
        if not surveys:
            raise InputError(f"Expected a survey, but {problem}.\nCheck the years and ages that are set.")
        warn(f"{problem}, and is left out. Set fleets to confirm.")
    caught = total_catch(stock)
    cut = catches_within(stock, inclusive(years[0], settings.get(s_sam.LAST_YEAR) or years[-1] + limits.FORECAST_YEARS))
    if not source.made_for_sam and last_year_with_catches(caught) < caught.years[-1]:
        cut = scope.with_catches_up_to(cut, last_year_with_catches(caught))
    return replace(cut, surveys=surveys)


def _weights(stock: Stock, source: Source, settings: Settings) -> dict[int, AgeTable]:
    """By the fleet's place, from 0 for the catch."""
    names = [CATCH_NAME, *(survey.name for survey in stock.surveys)]
    places = {name.lower(): place for place, name in enumerate(names)}
    places |= {str(place + 1): place for place in range(len(names))}
    given: dict[int, AgeTable] = {}
    for label, path in (settings.get(s_sam.WEIGHTS) or {}).items():
        place = places.get(label.lower())
        if place is None or place in given:
            fleets = "; ".join(f"{number} {name}" for number, name in enumerate(names, 1))
            raise InputError(f"weights: expected each fleet at most once, found {label!r}.\nThe fleets are: {fleets}.")
        given[place] = lowestoft.read_data(TextFile.read(path)).table
    return {place: source.weights[name] for place, name in enumerate(names) if name in source.weights} | given


def _model(source: Source, data: SamData, settings: Settings) -> Configuration:
    """The ages of Fbar are those of the setting, or else of the configuration, or else of the stock's file."""
    fbar, file = s_stock.FBAR, source.configuration
    stated = sam_config.stated_fbar(file) if file else None
    if file and stated:
        settings.derive(fbar, ends(stated), str(file.path))
        if settings[fbar] != stated and settings.origin(fbar) != FLAG:
            warn(
                f"Fbar is over ages {span(settings[fbar])}, as fbar in {settings.origin(fbar)} says, and not "
                f"{span(stated)}, as fbarRange in {file.path} does. Make them agree."
            )
    fbar_ages = settings[fbar]
    if fbar_ages != stated and not covers(data.ages, fbar_ages):
        raise InputError(
            f"fbar: expected ages within {span(data.ages)}, found {span(fbar_ages)}.\nCorrect the setting."
        )
    if file:
        return sam_config.read_configuration(file, data, fbar_ages)
    return default_configuration(data, fbar_ages, plus_group=settings[s_stock.PLUS_GROUP])


def _settle_plus_group(model: Configuration, *, is_collapsed: bool, settings: Settings) -> None:
    """Later runs take the plus group from the setting, so that follows the model."""
    setting = s_stock.PLUS_GROUP
    if is_collapsed and not model.plus_group:
        raise InputError(
            "last_age: expected a plus group to add the older ages into, found a model without one.\n"
            "Check plus_group and maxAgePlusGroup, or take those ages out of the files."
        )
    if settings[setting] == model.plus_group:
        return
    if settings.is_given(setting):
        raise InputError(
            f"plus_group: expected {str(model.plus_group).lower()}, as maxAgePlusGroup has it for the catch; found "
            f"the opposite in {settings.origin(setting)}.\nMake them agree."
        )
    settings.entries[setting.name] = Entry(model.plus_group, "maxAgePlusGroup", derived=True)
