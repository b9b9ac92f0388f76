"""The series of `rct3`, from its own file or from a stock's N and tuning data, and its options."""

from dataclasses import replace
from pathlib import Path

from icestools.assessment.checks import serious_findings
from icestools.assessment.rct3.calibration import Rct3Options
from icestools.assessment.rct3.checks import stray_values
from icestools.assessment.rct3.series import (
    RecruitSeries,
    SeriesOptions,
    StockSeries,
    series_from_stock,
    usual_survey_ages,
)
from icestools.assessment.surveys import place_of
from icestools.commands.loading.stock import chosen_stock, ends, with_given_results, wrong_kind
from icestools.commands.loading.surveys import own_surveys
from icestools.commands.rct3 import assumptions
from icestools.commands.rct3 import settings as s
from icestools.core.stock import Role, Stock, Survey
from icestools.errors import warn
from icestools.formats import rct3, stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile
from icestools.settings import catch_at_age as s_catches
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings.model import Settings

# Any other kind may be an RCT3 file that is too short or too odd to be recognised.
_OTHER_KINDS = (Kind.TUNING, Kind.SUMMARY, Kind.SEN, Kind.INPUTS, Kind.RESULTS, Kind.LOG, Kind.AGEPRO, Kind.PROST)


def load_series(path: Path, settings: Settings) -> tuple[RecruitSeries, list[str]]:
    """The series, and sentences on where they came from."""
    located = stock_files.locate(path)
    found = chosen_stock(located, settings)
    if found:
        found = with_given_results(found, settings, Role.N)
        if found.way_to_results and Role.N not in found.stock.tables:
            found.require_results()
        from_stock = _from_stock(found.stock, settings)
        origin = assumptions.of_stock(from_stock, settings)
        return replace(from_stock.series, source=str(path)), origin
    file = TextFile.read(located)
    if kind_of(file) in _OTHER_KINDS and not rct3.is_csv(file):
        raise wrong_kind(file, "an RCT3 file, a CSV of year_class, vpa and indices, or a stock with N and tuning data")
    series = rct3.read_series(file)
    for finding in stray_values(series):
        warn(finding)
    return series, [assumptions.of_file(series, located.name, settings.get(s_recruits.AGE))]


def rct3_options(settings: Settings, series: RecruitSeries) -> Rct3Options:
    settings.derive(s.PREDICTIONS, series.without_vpa, "no VPA value")
    return Rct3Options(
        predictions=settings[s.PREDICTIONS],
        log_plus_one=settings[s.LOG_PLUS_ONE],
        power=settings[s.POWER],
        range=settings[s.RANGE],
        shrink=settings[s.SHRINK],
        min_se=settings[s.MIN_SE],
        weighted_means=settings[s.WEIGHTED_MEANS],
    )


def _from_stock(stock: Stock, settings: Settings) -> StockSeries:
    n = stock.need(Role.N)
    stock = replace(stock, surveys=own_surveys(stock, settings))
    settings.derive(s_recruits.AGE, n.age_range.start, n.source)
    age = settings[s_recruits.AGE]
    settings.derive(s.SURVEY_AGES, ends(usual_survey_ages(stock, age)), "age")
    # Catch per unit effort has no natural scale, so adding 1 to it would mean something else in every fleet.
    settings.derive(s.LOG_PLUS_ONE, False, "a tuning file")
    options = SeriesOptions(age=age, survey_ages=settings[s.SURVEY_AGES], leave_out=settings[s.LEAVE_OUT])
    surveys = _chosen_surveys(stock, settings)
    for finding in serious_findings(replace(stock, surveys=tuple(surveys))):
        warn(finding)
    return series_from_stock(stock, surveys, options)


def _chosen_surveys(stock: Stock, settings: Settings) -> list[Survey]:
    """In the order of the tuning file."""
    fleets_of_xsa = settings.entries.get(s_catches.FLEETS.name)
    # With a tuning file of its own, xsa numbers other fleets than the stock's.
    if fleets_of_xsa and s_catches.TUNING.name not in settings.entries:
        settings.derive(s.FLEETS, fleets_of_xsa.value, "fleets under [xsa]")
    labels = settings.get(s.FLEETS) if stock.surveys else None
    if not labels:
        return list(stock.surveys)
    places = {place_of(label, stock.surveys) for label in labels}
    return [stock.surveys[place] for place in sorted(places)]
