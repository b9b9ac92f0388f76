"""The settings of [xsa] that choose the data of a catch-at-age analysis, which other commands take too."""

from typing import Any

from icestools.core import limits
from icestools.settings import stock
from icestools.settings import values as v
from icestools.settings.model import Setting


def _fleet(value: Any) -> str:
    return value if isinstance(value, str) else str(v.integer(1, limits.FLEETS).parse(value))


FLEET = v.Kind("a fleet's number or name", "FLEET", _fleet, annotation="int | str")
TUNING = Setting("xsa", "tuning", v.FILE, "The tuning file.", otherwise="in the index")
FLEETS = Setting(
    "xsa", "fleets", v.list_of(FLEET, limits.FLEETS), "The tuning fleets, by number or name.", otherwise="all"
)
FLEET_YEARS = Setting(
    "xsa", "fleet_years", v.table_of(FLEET, v.YEARS, "1 = [1990, 2010]"), "Use a fleet in these years only."
)
FLEET_AGES = Setting("xsa", "fleet_ages", v.table_of(FLEET, v.AGES, "1 = [2, 6]"), "Use a fleet at these ages only.")
FIRST_YEAR = Setting("xsa", "first_year", v.YEAR, "The first year of the analysis.", otherwise="that of the catches")
LAST_YEAR = Setting("xsa", "last_year", v.YEAR, "Its last year.", otherwise="that of the catches")
FIRST_AGE = Setting("xsa", "first_age", v.AGE, "Its first age.", otherwise="that of the catches")
RANGES = (FIRST_YEAR, LAST_YEAR, FIRST_AGE)

# What a command declares to load catch data, besides its own RANGES.
FOR_CATCHES = (stock.NAME, stock.FBAR, stock.LAST_AGE, *stock.LEVELS, stock.POINTS_NOTE)
