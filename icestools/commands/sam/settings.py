"""[sam]: the state-space assessment model. The model itself is chosen in SAM's model.cfg."""

from dataclasses import replace
from typing import Any

from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.surveys import FLEET, SURVEY_TIMING

CONFIG = Setting(
    "sam",
    "config",
    v.FILE,
    "SAM's configuration file.",
    otherwise="model.cfg with the data or in ../conf, or else SAM's defaults",
)
RETRO = Setting("sam", "retro", v.integer(0, 50), "Peels of the retrospective analysis.", default=0)
LEAVE_OUT = Setting("sam", "leave_out", v.SWITCH, "Fit again without each survey in turn.", default=False)
RESIDUALS = Setting("sam", "residuals", v.SWITCH, "Work out one-step-ahead residuals.", default=False)
WEIGHTS = Setting(
    "sam",
    "weights",
    v.table_of(FLEET, v.FILE, '2 = "weights.txt"'),
    "Lowestoft tables of the weights of a fleet's observations. As in model.cfg, the catch is fleet 1.",
)
FLEETS = replace(
    s_catches.FLEETS, section="sam", help="The surveys to use, by name or by number in the tuning file, from 1."
)
FLEET_YEARS = replace(s_catches.FLEET_YEARS, section="sam", help="Use such a survey in these years only.")
FLEET_AGES = replace(s_catches.FLEET_AGES, section="sam", help="Use such a survey at these ages only.")
FIRST_YEAR, LAST_YEAR, FIRST_AGE = (
    replace(setting, otherwise="that of the catches and surveys") for setting in s_catches.ranges("sam")
)

SETTINGS: tuple[Setting[Any], ...] = (
    CONFIG,
    RETRO,
    LEAVE_OUT,
    RESIDUALS,
    WEIGHTS,
    FLEETS,
    FLEET_YEARS,
    FLEET_AGES,
    FIRST_YEAR,
    LAST_YEAR,
    FIRST_AGE,
    s_catches.TUNING,
    SURVEY_TIMING,
    s_stock.PLUS_GROUP,
    *s_catches.FOR_CATCHES,
)
