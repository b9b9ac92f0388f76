"""[xsa]: Extended Survivors Analysis, under the names of FLXSA."""

from typing import Any

from icestools.core import limits
from icestools.settings import catch_at_age as s_catches
from icestools.settings import values as v
from icestools.settings.model import Former, Setting
from icestools.settings.surveys import SURVEY_TIMING

_COUNT = v.integer(1, limits.YEARS)

RANGES = s_catches.ranges("xsa")
RAGE = Setting(
    "xsa", "rage", v.integer(-1, limits.AGES), "Ages up to this one have the power model; -1 for none.", default=0
)
QAGE = Setting("xsa", "qage", v.AGE, "Catchability is flat from this age on.", default=10)
TSRANGE = Setting("xsa", "tsrange", _COUNT, "The years of the time taper; older data get no weight.", default=20)
TSPOWER = Setting("xsa", "tspower", v.number(0, 10), "Its power: 3 is tricubic, 0 is none.", default=3)
WINDOW = Setting("xsa", "window", _COUNT, "Use only the last so many years of tuning data.")
MIN_NSE = Setting("xsa", "min_nse", v.number(0, 100), "The lowest s.e. of a fleet's estimate.", default=0.3)
SHK_F = Setting("xsa", "shk_f", v.SWITCH, "Shrink the survivors toward the mean F.", default=True)
FSE = Setting("xsa", "fse", v.number(0, 100), "The s.e. of that mean.", default=0.5)
SHK_YRS = Setting("xsa", "shk_yrs", _COUNT, "Its years, for the last year.", default=5)
SHK_AGES = Setting("xsa", "shk_ages", _COUNT, "Its ages, for the oldest age.", default=5)
SHK_N = Setting("xsa", "shk_n", v.SWITCH, "Shrink the ages up to rage toward the population mean.", default=True)
EXACT = Setting("xsa", "exact", v.SWITCH, "Use the catch equation, not Pope's approximation.", default=False)
TOL = Setting(
    "xsa", "tol", v.number(0, 1), "Stop when the last year's F changes by less, in mean square.", default=1e-16
)
MAXIT = Setting("xsa", "maxit", v.integer(1, 100_000), "The most iterations.", default=5000)
RETRO = s_catches.retro("xsa")
UNCERTAINTY = Setting(
    "xsa",
    "uncertainty",
    v.SWITCH,
    "Give intervals from the s.e. of the survivors, and hand those errors on to mtp and hcr.",
    default=True,
    former=Former(value=False, before=(0, 4, 0)),
)

SETTINGS: tuple[Setting[Any], ...] = (
    RAGE,
    QAGE,
    TSRANGE,
    TSPOWER,
    MIN_NSE,
    SHK_F,
    FSE,
    SHK_YRS,
    SHK_AGES,
    SHK_N,
    EXACT,
    TOL,
    MAXIT,
    WINDOW,
    RETRO,
    UNCERTAINTY,
    s_catches.TUNING,
    s_catches.FLEETS,
    s_catches.FLEET_YEARS,
    s_catches.FLEET_AGES,
    SURVEY_TIMING,
    *RANGES,
    *s_catches.FOR_CATCHES,
)
