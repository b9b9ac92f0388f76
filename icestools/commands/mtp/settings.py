"""[mtp]: the medium-term projection."""

from dataclasses import replace
from typing import Any

from icestools.core import limits
from icestools.settings import carried as s_carried
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.simulation import percentiles_setting, seed_setting, simulations_setting

YEARS = Setting("mtp", "years", v.integer(1, limits.FORECAST_YEARS), "Years to project.", default=10)
SIMULATIONS = simulations_setting("mtp", None, "2000, or as the AGEPRO file says")
SEED = replace(seed_setting("mtp"), otherwise="drawn and logged, or as the AGEPRO file says")
TARGET = Setting(
    "mtp",
    "target",
    s_forecast.TARGETS,
    "F or catch after the interim years; by year as YEAR=TARGET, each holding until the next.",
    default="fmult=1",
)
F_LEVELS = Setting("mtp", "f_levels", v.GRID, "Levels of Fbar to compare, side by side.")
OPTION = replace(
    s_forecast.OPTION, section="mtp", help="One more scenario, with this F or catch target throughout. Repeatable."
)
SCENARIO = replace(s_forecast.SCENARIO, section="mtp")
MAX_F = replace(s_forecast.MAX_F, section="mtp", help="The highest Fbar that a catch target may ask for.")
PERCENTILES = percentiles_setting("mtp", "Percentiles besides 5, 25, 50, 75 and 95.")

REBUILD_YEAR = Setting("mtp", "rebuild_year", v.YEAR, "Search for the F or catch that rebuilds SSB by this year.")
REBUILD_SSB = Setting(
    "mtp", "rebuild_ssb", v.NUMBER_OR_NAME, "The SSB to reach: tonnes, or blim, bpa or btrigger.", default="bpa"
)
REBUILD_PROBABILITY = Setting(
    "mtp", "rebuild_probability", v.number(0, 1, above=True), "The chance with which to reach it.", default=0.5
)
REBUILD_BY = Setting(
    "mtp", "rebuild_by", v.choice("f", "catch", "landings"), "What is held constant until then.", default="f"
)
PSTAR = Setting(
    "mtp", "pstar", v.list_of(v.number(0, 1), 100), "Search for the catches with these chances of overfishing (P*)."
)
PSTAR_YEAR = Setting("mtp", "pstar_year", v.YEAR, "The year of those catches.", otherwise="the first after the interim")
PSTAR_F = Setting(
    "mtp",
    "pstar_f",
    v.NUMBER_OR_NAME,
    "The F above which it is overfishing: a number, or fmsy, fpa or flim.",
    default="fmsy",
)

PLAN = (YEARS, SIMULATIONS, SEED, TARGET, F_LEVELS, OPTION, SCENARIO, MAX_F, PERCENTILES)
SEARCHES = (REBUILD_YEAR, REBUILD_SSB, REBUILD_PROBABILITY, REBUILD_BY, PSTAR, PSTAR_YEAR, PSTAR_F)

SETTINGS: tuple[Setting[Any], ...] = (
    replace(s_forecast.YEARS, has_flag=False),
    *PLAN,
    *SEARCHES,
    s_forecast.INTERIM,
    *s_carried.WITHOUT_FLAGS,
    *uncertainty.FOR_PROJECTIONS,
    *s_carried.FROM_SR,
    *s_inputs.FOR_PREDICTION,
    *s_stock.POINTS,
    s_stock.POINTS_NOTE,
)
