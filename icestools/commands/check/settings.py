"""The settings that `check` takes. It has no section of its own."""

from typing import Any

from icestools.settings import stock as s_stock
from icestools.settings.model import Setting

SETTINGS: tuple[Setting[Any], ...] = (s_stock.N, s_stock.F, *s_stock.CHOICE)
