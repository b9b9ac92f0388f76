"""[sr]: stock-recruit pairs and the curves fitted to them."""

from typing import Any

from icestools.core.targets import BIOMASS_POINTS
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Setting
from icestools.settings.simulation import bootstraps_setting, seed_setting

BOOTSTRAPS = bootstraps_setting("sr", "Bootstrap parameter sets; 0 for none.")
SEED = seed_setting("sr")


SETTINGS: tuple[Setting[Any], ...] = (
    s_pairs.MODELS,
    s_pairs.BREAK,
    s_pairs.WEIGHTING,
    BOOTSTRAPS,
    SEED,
    *s_pairs.FOR_PAIRS,
    *(line for line in s_stock.LINES if line.key in BIOMASS_POINTS),
    s_stock.POINTS_NOTE,
)
