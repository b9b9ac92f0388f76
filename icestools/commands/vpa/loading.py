"""The settings of `vpa` as the options of its two methods. A setting that is left unread is reported as idle."""

from dataclasses import replace

from icestools.assessment.vpa.separable import SeparableOptions
from icestools.assessment.vpa.untuned import VpaOptions
from icestools.commands.vpa import settings as s
from icestools.settings.model import Settings


def vpa_options(settings: Settings) -> VpaOptions:
    options = VpaOptions(
        exact=settings[s.EXACT], last_f=settings.get(s.LAST_F), oldest_ages=settings.get(s.OLDEST_AGES)
    )
    if options.oldest_ages:
        return replace(options, oldest_factor=settings[s.OLDEST_FACTOR])
    return replace(options, oldest_f=settings.get(s.OLDEST_F))


def separable_options(settings: Settings) -> SeparableOptions:
    return SeparableOptions(
        ref_age=settings[s.REF_AGE],
        terminal_f=settings[s.TERMINAL_F],
        terminal_s=settings[s.TERMINAL_S],
        maxit=settings[s.MAXIT],
        all_sweeps=settings[s.ALL_SWEEPS],
    )
