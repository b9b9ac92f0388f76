"""The options of the reference-point procedure, from the [refpts] settings.

A setting that plays no part is left unread, so that it is reported as having no effect.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from icestools.commands.loading.pairs import chosen_models
from icestools.commands.refpts import settings as s_refpts
from icestools.errors import InputError, warn
from icestools.reference_points.equilibrium_model import EquilibriumOptions
from icestools.reference_points.ices.biomass import TYPES_WITHOUT_BLIM, BiomassOptions, BiomassPoints
from icestools.reference_points.ices.fishing import FishingOptions
from icestools.reference_points.ices.sigmas import Sigma
from icestools.settings import carried as s_carried
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import FLAG, Setting, Settings

# The ways to choose Blim, the strongest first.
BLIM_CHOICES: tuple[Setting[Any], ...] = (s_refpts.BLIM_BASIS, s_refpts.STOCK_TYPE, s_stock.BLIM)


def derive_sigmas(settings: Settings, sigmas: Mapping[str, Sigma]) -> None:
    """The assessment's own take the place of the defaults, unless they are a lower bound and smaller."""
    for key, setting in (("ssb", s_carried.SIGMA_SSB), ("f", s_refpts.SIGMA_F)):
        if key not in sigmas:
            continue
        if sigmas[key].is_lower_bound and sigmas[key].value < setting.default:
            origin = f"the default, since the assessment's own {sigmas[key].value:.2g} is only a lower bound"
            settings.derive(setting, setting.default, origin)
        else:
            settings.derive(setting, sigmas[key].value, f"the assessment's interval for {sigmas[key].year}")


def biomass_options(settings: Settings) -> BiomassOptions:
    options = BiomassOptions(
        large_year_class=settings[s_refpts.LARGE_YEAR_CLASS],
        bpa=settings.get(s_refpts.BPA),
        blim_years=settings.get(s_refpts.BLIM_YEARS),
    )
    choice = blim_choice(settings)
    if choice is s_refpts.BLIM_BASIS:
        options = replace(options, blim_basis=settings[s_refpts.BLIM_BASIS])
    elif choice is s_refpts.STOCK_TYPE:
        options = replace(options, stock_type=settings[s_refpts.STOCK_TYPE])
    elif choice is s_stock.BLIM:
        options = replace(options, blim=settings[s_stock.BLIM])
    if options.blim_basis == "unfished":
        options = replace(options, unfished_share=settings[s_refpts.UNFISHED_SHARE])
    has_only_bpa = choice is None or options.stock_type in TYPES_WITHOUT_BLIM
    if has_only_bpa:
        options = replace(options, blim_from_bpa=settings[s_refpts.BLIM_FROM_BPA])
    if has_only_bpa or options.bpa is None or not settings.is_given(s_refpts.BTRIGGER):
        options = replace(options, sigma_ssb=settings[s_carried.SIGMA_SSB])
    return options


def blim_choice(settings: Settings) -> Setting[Any] | None:
    """The one of BLIM_CHOICES that holds. A flag wins over the file."""
    given = [setting for setting in BLIM_CHOICES if settings.is_given(setting)]
    rivals = [setting for setting in given if settings.origin(setting) == FLAG] or given
    if s_refpts.BLIM_BASIS in rivals and s_refpts.STOCK_TYPE in rivals:
        raise InputError("Expected either blim_basis or stock_type, found both.\nLeave one of them out.")
    return rivals[0] if rivals else None


def break_at_blim(settings: Settings, biomass: BiomassPoints) -> float | None:
    """Blim, if the break of segreg is to be fixed there."""
    fits_segreg = not settings.is_given(s_equilibrium.SR_SETS) and "segreg" in chosen_models(settings)
    if not (fits_segreg and settings[s_refpts.BREAK_AT_BLIM]):
        return None
    if not biomass.blim.is_defined:
        raise InputError("break_at_blim: expected a Blim, found none.\nGive --blim, or leave break_at_blim out.")
    return biomass.blim.value


def warn_if_break_is_not_blim(settings: Settings, options: BiomassOptions) -> None:
    if options.stock_type == 2 and settings.is_given(s_pairs.BREAK):
        warn(
            "Blim is the estimated break, not the one fixed with break. To make that Blim, give it as --blim; "
            "to move the break to Blim, give --break-at-blim."
        )


def warn_if_pinned_by_earlier_run(settings: Settings) -> None:
    keys = [point.key for point in (s_refpts.BPA, s_refpts.BTRIGGER) if s_stock.are_from_refpts(settings, point)]
    if keys:
        warn(
            f"The settings of an earlier refpts run fix {' and '.join(keys)} again. To work the points out afresh, "
            "delete that from [refpts]."
        )


def fishing_options(settings: Settings, equilibrium: EquilibriumOptions, has_blim: bool) -> FishingOptions:
    options = FishingOptions(
        equilibrium=equilibrium,
        fpa_basis=settings[s_refpts.FPA_BASIS],
        msy_yield=settings[s_refpts.MSY_YIELD],
        btrigger=settings.get(s_refpts.BTRIGGER),
    )
    if options.btrigger is None:
        options = replace(options, limit_btrigger=settings[s_refpts.LIMIT_BTRIGGER])
        stated = settings.get(s_refpts.FISHED_AT_FMSY)
        # A value that an earlier run derived is worked out afresh.
        if settings.is_given(s_refpts.FISHED_AT_FMSY):
            options = replace(options, fished_at_fmsy=stated)
        else:
            options = replace(options, years_at_fmsy=settings[s_refpts.YEARS_AT_FMSY])
    if has_blim:
        options = replace(
            options, ssb_cv=settings[s_equilibrium.SSB_CV], recompute_lower=settings[s_refpts.RECOMPUTE_LOWER]
        )
    if options.fpa_basis == "flim":
        return replace(options, sigma_f=settings[s_refpts.SIGMA_F], cap_at_fpa=settings[s_refpts.CAP_AT_FPA])
    return replace(options, keep_flim=settings[s_refpts.KEEP_FLIM])
