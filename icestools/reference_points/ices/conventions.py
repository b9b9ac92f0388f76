"""The numbers and the one-line rules of the ICES reference points. Biomass is in tonnes, and F is Fbar."""

import math

import numpy as np

from icestools.core.arrays import Array
from icestools.core.history import Pairs

# The long-term chance of an SSB at or below Blim that defines Flim. That of Fp.05 is `risks.PRECAUTIONARY_RISK`.
LIMIT_RISK = 0.5
# The 95% point of the normal distribution, as ICES writes it.
NORMAL_95 = 1.645
YEARS_AT_FMSY = 5
LOWEST_SSBS_AVERAGED = 3


def precautionary_factor(sigma: float) -> float:
    """exp(1.645 sigma): the margin that leaves a 5% chance, for an estimate with this s.e. of its log; 1.39 for 0.2."""
    return math.exp(NORMAL_95 * sigma)


def bpa_from_blim(blim: float, sigma_ssb: float) -> float:
    """Blim exp(1.645 sigma), with the s.e. of log SSB in the last year; as `Bpa()` of the R package icesAdvice."""
    return blim * precautionary_factor(sigma_ssb)


def ssb_p05(ssb: float, sigma_ssb: float) -> float:
    """SSB exp(-1.645 sigma): the 5th percentile of an estimate with this s.e. of its log. Of Bpa, it is Blim."""
    return ssb / precautionary_factor(sigma_ssb)


def fpa_from_flim(flim: float, sigma_f: float) -> float:
    """Flim exp(-1.645 sigma), with the s.e. of log F in the last year; as `Fpa()` of icesAdvice. The rule to 2020."""
    return flim / precautionary_factor(sigma_f)


def bloss(ssb: Array) -> float:
    """The lowest observed SSB. A year with none, or with 0, was not observed."""
    return float(ssb[ssb > 0].min())


def lowest_ssb_of_large_year_class(pairs: Pairs, percent: float) -> float:
    """Blim of stock type 1: the lowest SSB whose recruitment was at this percentile or above."""
    is_large = pairs.recruits >= np.percentile(pairs.recruits, percent)
    return float(pairs.ssb[is_large].min())


def lowest_ssbs_of_good_recruitment(pairs: Pairs) -> float:
    """The mean of the three lowest SSBs whose recruitment was above the median; NaN if there are fewer."""
    good = np.sort(pairs.ssb[pairs.recruits > np.median(pairs.recruits)])
    return float(good[:LOWEST_SSBS_AVERAGED].mean()) if len(good) >= LOWEST_SSBS_AVERAGED else math.nan


def is_fished_at_fmsy(fbar: Array, fmsy: float, years_needed: int = YEARS_AT_FMSY) -> bool:
    """Whether so many of the last five Fs are at or below FMSY. With fewer than five it is not known, and so False."""
    return len(fbar) >= YEARS_AT_FMSY and int((fbar[-YEARS_AT_FMSY:] <= fmsy).sum()) >= years_needed


def rounded_f(f: float) -> float:
    """An F as it is handed on to the advice: to three significant figures."""
    return float(f"{f:.3g}")


def rounded_biomass(tonnes: float) -> float:
    """A biomass as it is handed on: in whole tonnes, but to no fewer than three significant figures."""
    return round(tonnes) if tonnes > 100 else float(f"{tonnes:.3g}")
