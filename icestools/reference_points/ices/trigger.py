"""The rules of MSY Btrigger. Biomass is in tonnes, and F is Fbar."""

import math

import numpy as np

from icestools.core.arrays import Array
from icestools.reference_points.equilibrium_model import EquilibriumData
from icestools.reference_points.ices.conventions import YEARS_AT_FMSY
from icestools.reference_points.ices.point import Point


def observed_fbar(data: EquilibriumData) -> Array:
    """The known Fs, oldest first. Published ones serve only if they are of this assessment and of FMSY's ages."""
    history = data.history
    if history and (history.fbar_ages != data.pools.fbar_ages or not data.history_has_current_f):
        history = data.assessed
    if history is None:
        return np.zeros(0)
    fbar = history.series["f"]
    return fbar[~np.isnan(fbar)]


def btrigger_at_bpa(bpa: float, *, fbar: Array, fmsy: float, stated: bool | None) -> Point:
    """MSY Btrigger of a stock that has not been fished at FMSY: Bpa. `stated` is what the user says of that."""
    if stated is False:
        finding = "is stated not to have"
    elif len(fbar) < YEARS_AT_FMSY or math.isnan(fmsy):
        finding = "is not known to have"
    else:
        finding = "has not"
    return Point(bpa, f"Bpa, since F {finding} been at or below FMSY for {YEARS_AT_FMSY} years")


def btrigger_at_fmsy(bpa: float, ssb_p05: float) -> Point:
    """MSY Btrigger of a stock that has been fished at FMSY: the 5th percentile of SSB there, and at least any Bpa."""
    if ssb_p05 <= bpa:
        return Point(bpa, f"Bpa, which is above the 5th percentile of SSB at FMSY ({ssb_p05:.0f} t)")
    return Point(ssb_p05, "The 5th percentile of SSB at FMSY, without advice error or trigger")
