"""The settings of [xsa] that choose the data of a catch-at-age analysis, which other commands take too."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from icestools.core import limits
from icestools.settings import stock
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.surveys import FLEET as FLEET

TUNING = Setting(
    "xsa",
    "tuning",
    v.FILE,
    "The tuning file, or an R file with FLIndices.",
    otherwise="in the index, or beside the stock",
)
FLEETS = Setting(
    "xsa", "fleets", v.list_of(FLEET, limits.FLEETS), "The tuning fleets, by number or name.", otherwise="all"
)
FLEET_YEARS = Setting(
    "xsa", "fleet_years", v.table_of(FLEET, v.YEARS, "1 = [1990, 2010]"), "Use a fleet in these years only."
)
FLEET_AGES = Setting("xsa", "fleet_ages", v.table_of(FLEET, v.AGES, "1 = [2, 6]"), "Use a fleet at these ages only.")


class FleetSettings(NamedTuple):
    """The settings that choose the tuning data."""

    tuning: Setting[Path]
    fleets: Setting[tuple[str, ...]]
    fleet_years: Setting[dict[str, range]]
    fleet_ages: Setting[dict[str, range]]


XSA_FLEETS = FleetSettings(tuning=TUNING, fleets=FLEETS, fleet_years=FLEET_YEARS, fleet_ages=FLEET_AGES)


def fleet_settings(section: str) -> FleetSettings:
    """Those of [xsa], for a command that has them in its own section."""
    return FleetSettings._make(replace(setting, section=section) for setting in XSA_FLEETS)


def retro(section: str) -> Setting[int]:
    otherwise = "5, or as many as the years allow"
    return Setting(section, "retro", v.integer(0, 50), "Peels of the retrospective analysis.", otherwise=otherwise)


class Ranges(NamedTuple):
    """The settings that bound an analysis. Its last age is `last_age` under [stock]."""

    first_year: Setting[int]
    last_year: Setting[int]
    first_age: Setting[int]


def ranges(section: str) -> Ranges:
    """Each command has these settings in its own section."""
    otherwise = "that of the catches"
    return Ranges(
        first_year=Setting(section, "first_year", v.YEAR, "The first year of the analysis.", otherwise=otherwise),
        last_year=Setting(section, "last_year", v.YEAR, "Its last year.", otherwise=otherwise),
        first_age=Setting(section, "first_age", v.AGE, "Its first age.", otherwise=otherwise),
    )


# What a command declares to load catch data, besides its `ranges`.
FOR_CATCHES = (stock.NAME, stock.FBAR, stock.LAST_AGE, *stock.CHOICE, *stock.LEVELS, stock.POINTS_NOTE)
