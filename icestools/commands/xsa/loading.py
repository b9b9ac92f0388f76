"""The settings of `xsa` as the options of the method."""

from dataclasses import replace

from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.options import XsaOptions
from icestools.commands.xsa import settings as s
from icestools.errors import warn
from icestools.settings.model import Settings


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
