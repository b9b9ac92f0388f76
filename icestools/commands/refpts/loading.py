"""The options of the reference-point procedure, from the [refpts] settings.

A setting that plays no part is left unread, so that it is reported as having no effect.
"""

from dataclasses import replace

from icestools.commands.refpts import settings as s_refpts
from icestools.errors import warn
from icestools.reference_points.equilibrium_model import EquilibriumOptions
from icestools.reference_points.ices.biomass import TYPES_WITHOUT_BLIM, BiomassOptions
from icestools.reference_points.ices.fishing import FishingOptions
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import FLAG, Settings


def biomass_options(settings: Settings) -> BiomassOptions:
    options = BiomassOptions(stock_type=_stock_type(settings), large_year_class=settings[s_refpts.LARGE_YEAR_CLASS])
    if options.stock_type is None and settings.is_given(s_stock.BLIM):
        options = replace(options, blim=settings[s_stock.BLIM])
    if options.stock_type not in TYPES_WITHOUT_BLIM:
        options = replace(options, sigma_ssb=settings[s_refpts.SIGMA_SSB])
    return options


def _stock_type(settings: Settings) -> int | None:
    """A stock type wins over Blim, unless only Blim is a flag."""
    stock_type = settings.get(s_refpts.STOCK_TYPE)
    blim_is_flag = settings.is_given(s_stock.BLIM) and settings.origin(s_stock.BLIM) == FLAG
    if stock_type and blim_is_flag and settings.origin(s_refpts.STOCK_TYPE) != FLAG:
        return None
    return stock_type


def warn_if_break_is_not_blim(settings: Settings, options: BiomassOptions) -> None:
    if options.stock_type == 2 and settings.is_given(s_pairs.BREAK):
        warn("Blim is the estimated break, not the one fixed with break. To make that Blim, give it as --blim.")


def fishing_options(settings: Settings, equilibrium: EquilibriumOptions, has_blim: bool) -> FishingOptions:
    options = FishingOptions(
        equilibrium=equilibrium,
        fished_at_fmsy=settings.get(s_refpts.FISHED_AT_FMSY),
        fpa_basis=settings[s_refpts.FPA_BASIS],
    )
    # A value that an earlier run derived is worked out afresh.
    if not settings.is_given(s_refpts.FISHED_AT_FMSY):
        options = replace(options, fished_at_fmsy=None)
    if has_blim:
        options = replace(options, ssb_cv=settings[s_equilibrium.SSB_CV])
    if options.fpa_basis == "flim":
        options = replace(options, sigma_f=settings[s_refpts.SIGMA_F])
    return options
