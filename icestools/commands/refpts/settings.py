"""[refpts]: the ICES reference points."""

from typing import Any

from icestools.reference_points.ices.biomass import BLIM_BASES
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.carried import SIGMA_SSB
from icestools.settings.equilibrium import FOR_EQUILIBRIUM
from icestools.settings.model import Former, Setting

_RULES_CHANGED = (0, 3, 0)

STOCK_TYPE = Setting(
    "refpts",
    "stock_type",
    v.integer(1, 6),
    "Choose Blim by the ICES type of the stock-recruit plot.",
    otherwise="use blim",
)
BLIM_BASIS = Setting(
    "refpts",
    "blim_basis",
    v.choice(*BLIM_BASES),
    "Instead, take Blim from the three lowest SSBs with recruitment above the median, or from unfished SSB.",
)
UNFISHED_SHARE = Setting(
    "refpts", "unfished_share", v.number(0, 1, above=True), "The share of unfished SSB that is Blim.", default=0.15
)
BLIM_YEARS = Setting(
    "refpts", "blim_years", v.YEARS, "The SSB years that Blim is taken from.", otherwise="all, whatever year_classes is"
)
BREAK_AT_BLIM = Setting(
    "refpts", "break_at_blim", v.SWITCH, "Fix the break of segreg at the Blim of this run.", default=False
)
# Not those of [stock], which are the points in force: they must not pin the next ones.
BPA = Setting("refpts", "bpa", v.POSITIVE, "Fix Bpa, in tonnes.", otherwise="worked out; that of [stock] is not used")
BTRIGGER = Setting(
    "refpts",
    "btrigger",
    v.POSITIVE,
    "Fix MSY Btrigger, in tonnes.",
    otherwise="worked out; that of [stock] is not used",
)
MSY_YIELD = Setting("refpts", "msy_yield", v.choice("landings", "catch"), "What FMSY maximises.", default="landings")
LARGE_YEAR_CLASS = Setting(
    "refpts",
    "large_year_class",
    v.number(0, 100),
    "Type 1: the percentile from which a year class is large.",
    default=90,
    former=Former(value=80, before=_RULES_CHANGED),
)
FPA_BASIS = Setting(
    "refpts", "fpa_basis", v.choice("fp05", "flim"), "Fpa is Fp.05, or from Flim as before 2021.", default="fp05"
)
SIGMA_F = Setting(
    "refpts",
    "sigma_f",
    v.number(0, 2),
    "The s.e. of log F in the last year, for an Fpa from Flim. An input with intervals gives its own.",
    default=0.2,
)
FISHED_AT_FMSY = Setting(
    "refpts",
    "fished_at_fmsy",
    v.SWITCH,
    "Whether F has been at or below FMSY for 5 years.",
    otherwise="from the assessment",
)
YEARS_AT_FMSY = Setting(
    "refpts", "years_at_fmsy", v.integer(1, 5), "How many of the last 5 Fs must be so, if they decide.", default=5
)
LOWESS_SPAN = Setting(
    "refpts", "lowess_span", v.number(0, 1, above=True), "The share of the pairs that smooths Gloss.", default=1
)


def _rule(key: str, help_text: str, *, default: bool) -> Setting[bool]:
    """A step of the procedure that earlier versions took the other way."""
    former = Former(value=not default, before=_RULES_CHANGED)
    return Setting("refpts", key, v.SWITCH, help_text, default=default, former=former)


BLIM_FROM_BPA = _rule("blim_from_bpa", "Give a stock with only a Bpa a Blim one margin below it.", default=True)
LIMIT_BTRIGGER = _rule("limit_btrigger", "Stop MSY Btrigger at the 5th percentile of the last SSB.", default=True)
CAP_AT_FPA = _rule("cap_at_fpa", "Stop FMSY at an Fpa from Flim.", default=True)
RECOMPUTE_LOWER = _rule("recompute_lower", "Move the lower end of the range with an FMSY that is cut.", default=True)
KEEP_FLIM = _rule("keep_flim", "Give Flim even if Fpa = Fp.05 is above it.", default=False)

ALL = (
    STOCK_TYPE,
    BLIM_BASIS,
    UNFISHED_SHARE,
    BLIM_YEARS,
    LARGE_YEAR_CLASS,
    BREAK_AT_BLIM,
    BPA,
    BTRIGGER,
    SIGMA_SSB,
    MSY_YIELD,
    FPA_BASIS,
    SIGMA_F,
    FISHED_AT_FMSY,
    YEARS_AT_FMSY,
    BLIM_FROM_BPA,
    LIMIT_BTRIGGER,
    CAP_AT_FPA,
    RECOMPUTE_LOWER,
    KEEP_FLIM,
    LOWESS_SPAN,
)

SETTINGS: tuple[Setting[Any], ...] = (*ALL, s_stock.BLIM, *FOR_EQUILIBRIUM)
