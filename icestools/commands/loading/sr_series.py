"""The stock-recruit pairs of a forecast's input, as [sr] would have them."""

from pathlib import Path

from icestools.core.history import Pairs
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Settings


def series_of_sr(path: Path, usual: Pairs, settings: Settings) -> Pairs:
    """The whole series at the `lag` and from the `source` of [sr]. The `usual` pairs are those without either.

    The command need not declare these settings: one that only hands the pairs on must hand on the right ones.
    """
    if not (settings.is_given(s_pairs.LAG) or settings.is_given(s_pairs.SOURCE) or settings.is_given(s_stock.N)):
        return usual
    # Imported only now, so that other forecasts do not wait for it.
    from icestools.commands.loading.pairs import load_pairs

    settings.read.add(s_pairs.SOURCE.name)
    of_fit = (s_pairs.YEAR_CLASSES.name, s_pairs.REMOVE_YEARS.name)
    entries = {name: entry for name, entry in settings.entries.items() if name not in of_fit}
    return load_pairs(path, Settings((*settings.declared.values(), *s_pairs.FOR_PAIRS), entries)).uncut
