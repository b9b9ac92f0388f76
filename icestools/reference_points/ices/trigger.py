"""The rules of MSY Btrigger. Biomass is in tonnes, and F is Fbar."""

import math

import numpy as np

from icestools.core.arrays import Array
from icestools.core.history import Pairs
from icestools.core.scale import ssb_scale
from icestools.errors import warn
from icestools.reference_points.equilibrium_model import EquilibriumData
from icestools.reference_points.ices import conventions
from icestools.reference_points.ices.conventions import YEARS_AT_FMSY
from icestools.reference_points.ices.point import Point

# A trigger that was set to Bpa may have been rounded to three figures.
_ROUNDED_DOWN = 0.99


def observed_fbar(data: EquilibriumData) -> Array:
    """The known Fs, oldest first. Published ones serve only if they are of this assessment and of FMSY's ages."""
    history = data.history
    if history and (history.fbar_ages != data.pools.fbar_ages or not data.history_has_current_f):
        history = data.assessed
    if history is None:
        return np.zeros(0)
    fbar = history.series["f"]
    return fbar[~np.isnan(fbar)]


def btrigger_at_bpa(
    bpa: float, *, fbar: Array, fmsy: float, stated: bool | None, years_needed: int = YEARS_AT_FMSY
) -> Point:
    """MSY Btrigger of a stock that has not been fished at FMSY: Bpa. `stated` is what the user says of that."""
    if stated is False:
        finding = "is stated not to have"
    elif len(fbar) < YEARS_AT_FMSY or math.isnan(fmsy):
        finding = "is not known to have"
    else:
        finding = "has not"
    years = f"{years_needed} of the last {YEARS_AT_FMSY}" if years_needed < YEARS_AT_FMSY else YEARS_AT_FMSY
    return Point(bpa, f"Bpa, since F {finding} been at or below FMSY for {years} years")


def btrigger_at_fmsy(bpa: float, ssb_p05: float) -> Point:
    """MSY Btrigger of a stock that has been fished at FMSY: the 5th percentile of SSB there, and at least any Bpa."""
    if ssb_p05 <= bpa:
        return Point(bpa, f"Bpa, which is above the 5th percentile of SSB at FMSY ({ssb_p05:.0f} t)")
    return Point(ssb_p05, "The 5th percentile of SSB at FMSY, without advice error or trigger")


def limited_by_last_ssb(btrigger: Point, *, bpa: float, last_ssb: float | None, sigma_ssb: float) -> Point:
    """Hold MSY Btrigger at or below the 5th percentile of the last SSB, or Bpa if that is higher."""
    if btrigger.value <= bpa:
        return btrigger
    if last_ssb is None:
        warn(
            "MSY Btrigger may not exceed the 5th percentile of the current SSB, which this input does not give. "
            "Check that, and if need be give --btrigger."
        )
        return btrigger
    limit = conventions.ssb_p05(last_ssb, sigma_ssb)
    if btrigger.value <= limit:
        return btrigger
    at_fmsy = f"that of SSB at FMSY is {btrigger.value:.0f} t"
    if limit <= bpa:
        return Point(bpa, f"Bpa, which is above the 5th percentile of the last SSB ({limit:.0f} t); {at_fmsy}")
    formula = f"{last_ssb:.0f} t x exp(-{conventions.NORMAL_95} x {sigma_ssb:g})"
    return Point(limit, f"The 5th percentile of the last SSB, {formula}; {at_fmsy}")


def given_btrigger(btrigger: float, *, bpa: float, pairs: Pairs) -> Point:
    """An MSY Btrigger that was chosen elsewhere, with a warning if it is out of scale or below Bpa."""
    scale = ssb_scale(pairs.ssb)
    scale.check({"btrigger": btrigger})
    if scale.fits(btrigger) and btrigger < _ROUNDED_DOWN * bpa:
        warn(f"btrigger ({btrigger:.10g}) is below Bpa ({bpa:.0f}), the least that ICES takes. Check both.")
    return Point(btrigger, "Given")
