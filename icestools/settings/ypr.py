"""[ypr]: yield and biomass per recruit."""

from dataclasses import replace

from icestools.settings import stf
from icestools.settings import values as v
from icestools.settings.model import Setting

MULTIPLIERS = Setting("ypr", "multipliers", v.GRID, "The grid of F multipliers.", "0:3:0.1")
GRID_FLEETS = replace(stf.GRID_FLEETS, section="ypr")
SPR = Setting(
    "ypr", "spr", v.list_of(v.number(0, 100, above=True), 100), "Percentages for F%SPR besides 20, 30, 35 and 40."
)
