"""The settings that `prepare` takes. It has no section of its own."""

from typing import Any

from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import Setting

SETTINGS: tuple[Setting[Any], ...] = (
    *s_inputs.FOR_PREDICTION,
    *s_inputs.DISCARDING,
    *s_stock.POINTS,
    s_stock.POINTS_NOTE,
    s_forecast.YEARS,
    s_forecast.INTERIM,
)
