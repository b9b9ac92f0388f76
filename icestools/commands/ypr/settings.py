"""[ypr]: yield and biomass per recruit."""

from dataclasses import replace
from typing import Any

from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.model import Setting

MULTIPLIERS = Setting("ypr", "multipliers", v.GRID, "The grid of F multipliers.", default="0:3:0.1")
GRID_FLEETS = replace(s_forecast.GRID_FLEETS, section="ypr")
SPR = Setting(
    "ypr", "spr", v.list_of(v.number(0, 100, above=True), 100), "Percentages for F%SPR besides 20, 30, 35 and 40."
)

SETTINGS: tuple[Setting[Any], ...] = (
    MULTIPLIERS,
    GRID_FLEETS,
    SPR,
    *s_inputs.FOR_BIOLOGY,
    *s_stock.LINES,
    s_stock.POINTS_NOTE,
)
