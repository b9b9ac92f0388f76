"""The tuning fleets of an analysis, as the input and the settings give them."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from icestools.assessment.checks import serious_findings
from icestools.assessment.surveys import SurveyChoice, with_timing
from icestools.commands.loading.stock import choice_for_part
from icestools.core.stock import Stock, Survey
from icestools.errors import InputError, warn
from icestools.formats.kinds import is_from_r
from icestools.formats.r_contents import Holds, names_of, read_contents
from icestools.formats.stock_files import read_surveys
from icestools.settings import catch_at_age as s_catches
from icestools.settings.model import Settings
from icestools.settings.surveys import SURVEY_TIMING


def load_surveys(stock: Stock, settings: Settings) -> tuple[Survey, ...]:
    """Every fleet of the tuning file that the settings name, or else of the stock."""
    path = settings.get(s_catches.TUNING)
    surveys = read_surveys(path, choice_for_part(path, settings)) if path else own_surveys(stock, settings)
    if not surveys:
        raise InputError(
            f"{stock.source}: expected a tuning file, found none.\nList one in the index, or give --tuning FILE."
        )
    return surveys


def own_surveys(stock: Stock, settings: Settings) -> tuple[Survey, ...]:
    """Those that came with the stock. If an R file gave none, that is an error which says why."""
    path = Path(stock.source)
    if stock.surveys or not is_from_r(path):
        return stock.surveys
    contents = read_contents(path)
    lists = contents.all_of(Holds.INDICES)
    if len(lists) > 1 or not contents.all_of(Holds.INDICES, Holds.INDEX):
        way_out = "Save the stock and one FLIndices in a file of their own"
        if any(setting.key == s_catches.TUNING.key for setting in settings.declared.values()):
            way_out += f", or give --tuning {f'{path}:NAME' if lists else 'FILE'}"
        raise InputError(
            f"{path}: expected one FLIndices beside the stock, found {names_of(lists) or 'none'}.\n{way_out}."
        )
    return read_surveys(path, choice_for_part(path, settings))


def timed_surveys(surveys: Sequence[Survey], settings: Settings) -> tuple[Survey, ...]:
    """All the surveys of a stock, with the timing that the settings give them."""
    timing = settings.get(SURVEY_TIMING)
    if timing is None:
        return tuple(surveys)
    if not isinstance(timing, Mapping) and all(survey.has_timing for survey in surveys):
        warn(
            "survey_timing had no effect, since every survey has its own. To replace one, give its number or name: "
            "--survey-timing 1=0.5-0.75."
        )
    return with_timing(surveys, timing)


def survey_choice(settings: Settings, declared: s_catches.FleetSettings = s_catches.XSA_FLEETS) -> SurveyChoice:
    return SurveyChoice(
        fleets=settings.get(declared.fleets),
        fleet_years=settings.get(declared.fleet_years) or {},
        fleet_ages=settings.get(declared.fleet_ages) or {},
    )


def check_surveys(stock: Stock, used: Sequence[Survey]) -> None:
    """Warn of doubtful values in the surveys, as far as the analysis uses them. `load_catches` checks the rest."""
    for finding in serious_findings(Stock(stock.title, stock.source, surveys=tuple(used))):
        warn(finding)
