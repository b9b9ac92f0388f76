"""[rct3]: recruitment predicted from surveys."""

from typing import Any

from icestools.core import limits
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.catch_at_age import FLEET
from icestools.settings.model import Setting
from icestools.settings.recruit_surveys import AGE

PREDICTIONS = Setting(
    "rct3",
    "predictions",
    v.list_of(v.YEAR, limits.YEARS),
    "The year classes to predict.",
    otherwise="those without a VPA value",
)
LOG_PLUS_ONE = Setting(
    "rct3", "log_plus_one", v.SWITCH, "Transform every value v as ln(v + 1), not ln v. Off for a stock.", default=True
)
POWER = Setting("rct3", "power", v.number(0, 10), "The power of the time taper; 0 for none.", default=3)
RANGE = Setting("rct3", "range", v.integer(1, limits.YEARS), "The years over which the taper falls to 0.", default=20)
SHRINK = Setting("rct3", "shrink", v.SWITCH, "Give the VPA mean a weight.", default=False)
MIN_SE = Setting("rct3", "min_se", v.number(0, 100), "The floor on each s.e. when weights are made.", default=0.2)
WEIGHTED_MEANS = Setting(
    "rct3",
    "weighted_means",
    v.SWITCH,
    "Take r2 and the s.e. of the VPA mean about taper-weighted means.",
    default=False,
)
FLEETS = Setting(
    "rct3", "fleets", v.list_of(FLEET), "The tuning fleets, by number or name.", otherwise="those of xsa, or all"
)
SURVEY_AGES = Setting(
    "rct3", "survey_ages", v.AGES, "The ages to take from a stock's tuning file.", otherwise="up to age + 2"
)
LEAVE_OUT = Setting(
    "rct3", "leave_out", v.integer(0, 50), "How many of a stock's last VPA values to leave out as uncertain.", default=2
)

SETTINGS: tuple[Setting[Any], ...] = (
    PREDICTIONS,
    LOG_PLUS_ONE,
    POWER,
    RANGE,
    SHRINK,
    MIN_SE,
    WEIGHTED_MEANS,
    AGE,
    FLEETS,
    SURVEY_AGES,
    LEAVE_OUT,
    s_stock.NAME,
    s_stock.N,
    *s_stock.CHOICE,
)
