"""[refpts]: the ICES reference points."""

from typing import Any

from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.equilibrium import FOR_EQUILIBRIUM
from icestools.settings.model import Setting

STOCK_TYPE = Setting(
    "refpts",
    "stock_type",
    v.integer(1, 6),
    "Choose Blim by the ICES type of the stock-recruit plot.",
    otherwise="use blim",
)
LARGE_YEAR_CLASS = Setting(
    "refpts",
    "large_year_class",
    v.number(0, 100),
    "Type 1: the percentile from which a year class is large.",
    default=80,
)
SIGMA_SSB = Setting(
    "refpts", "sigma_ssb", v.number(0, 2), "The s.e. of log SSB in the last year, for Bpa.", default=0.2
)
FPA_BASIS = Setting(
    "refpts", "fpa_basis", v.choice("fp05", "flim"), "Fpa is Fp.05, or from Flim as before 2021.", default="fp05"
)
SIGMA_F = Setting(
    "refpts", "sigma_f", v.number(0, 2), "The s.e. of log F in the last year, for an Fpa from Flim.", default=0.2
)
FISHED_AT_FMSY = Setting(
    "refpts",
    "fished_at_fmsy",
    v.SWITCH,
    "Whether F has been at or below FMSY for 5 years.",
    otherwise="from the assessment",
)
LOWESS_SPAN = Setting(
    "refpts", "lowess_span", v.number(0, 1, above=True), "The share of the pairs that smooths Gloss.", default=1
)

ALL = (STOCK_TYPE, LARGE_YEAR_CLASS, SIGMA_SSB, FPA_BASIS, SIGMA_F, FISHED_AT_FMSY, LOWESS_SPAN)

SETTINGS: tuple[Setting[Any], ...] = (*ALL, s_stock.BLIM, *FOR_EQUILIBRIUM)
