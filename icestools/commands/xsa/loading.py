"""The settings of `xsa` as the data and the options of the method."""

from dataclasses import replace

from icestools.assessment.catch_data import CatchData
from icestools.assessment.cohorts import Catches
from icestools.assessment.surveys import choose_surveys, surveys_within, with_distinct_names
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.survivors import SHRINKAGE_SOURCES
from icestools.commands.base import Run
from icestools.commands.loading.catches import load_catches
from icestools.commands.loading.surveys import check_surveys, load_surveys, survey_choice, timed_surveys
from icestools.commands.xsa import settings as s
from icestools.core.stock import Survey
from icestools.errors import warn
from icestools.settings.model import Settings


def load_data(run: Run) -> tuple[CatchData, list[Survey]]:
    """The catches, and the chosen fleets in their chosen years and ages."""
    data = load_catches(run, s.RANGES)
    # The stock that is handed on keeps every fleet, chosen or not, and as its file has it.
    all_surveys = with_distinct_names(load_surveys(data.stock, run.settings), reserved=SHRINKAGE_SOURCES)
    data = replace(data, stock=replace(data.stock, surveys=all_surveys))
    surveys = choose_surveys(timed_surveys(all_surveys, run.settings), survey_choice(run.settings))
    check_surveys(data.stock, surveys_within(surveys, data.catches.years, data.catches.true_ages))
    return data, surveys


def xsa_options(settings: Settings, catches: Catches) -> XsaOptions:
    options = XsaOptions(
        rage=settings[s.RAGE],
        qage=settings[s.QAGE],
        tsrange=settings[s.TSRANGE],
        tspower=settings[s.TSPOWER],
        window=settings.get(s.WINDOW),
        min_nse=settings[s.MIN_NSE],
        shk_f=settings[s.SHK_F],
        shk_n=settings[s.SHK_N],
        exact=settings[s.EXACT],
        tol=settings[s.TOL],
        maxit=settings[s.MAXIT],
        retro=settings.get(s.RETRO),
    )
    # A setting that is left unread is reported as having no effect.
    if options.shk_f:
        options = replace(options, fse=settings[s.FSE], shk_yrs=settings[s.SHK_YRS], shk_ages=settings[s.SHK_AGES])
    if options.shk_n and settings.is_given(s.SHK_N) and not options.power_ages(catches.true_ages):
        warn(
            f"shk_n had no effect: it acts at ages up to rage ({options.rage}), and the first age is {catches.ages[0]}."
        )
    return options
