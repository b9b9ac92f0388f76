"""The .xx files of every realisation's results, and the .xxx files of its tables, a block at a time."""

from collections.abc import Mapping, Sequence

import numpy as np

from icestools.compat.agepro.contents import FISH, Case
from icestools.core.arrays import Array
from icestools.formats.text.scientific import format_rows
from icestools.simulation.projection import Trajectories

_TOTALS = ("recruitment", "ssb", "tsb", "mean_biomass", "catch", "landings", "discards", "f")
_BY_FLEET = ("f", "catch", "landings", "discards")
_TABLES = (
    *("stock_weight", "mean_weight", "ssb_weight", "landings_weight", "discards_weight"),
    *("m", "maturity", "selection", "discard_share"),
)


def extensions(case: Case) -> list[str]:
    """The files that OPTIONS asks for. Some stay empty, as AGEPRO's do."""
    options = case.options
    names = ["xx1"] * options.numbers_file + [f"xx{number}" for number in range(2, 11)] * options.trajectories
    return names + [f"xxx{number}" for number in range(1, 10)] * options.process_errors


def block_texts(case: Case, totals: Mapping[str, Array], found: Trajectories, size: int) -> dict[str, bytes]:
    """By extension. `totals` are in fish and tonnes, by (year, simulation)."""
    texts = {}
    if case.options.numbers_file and found.numbers is not None:
        texts["xx1"] = _text(found.numbers[0] * FISH)
    if case.options.trajectories:
        texts |= {f"xx{number}": _text(totals[name]) for number, name in enumerate(_TOTALS, 2) if name in totals}
        if case.general.fleets > 1:
            texts["xx10"] = _text(np.stack([found.fleets[name][0] for name in _BY_FLEET]).transpose(2, 0, 1, 3))
    for number, name in enumerate(_TABLES if case.options.process_errors else (), 1):
        if name in case.drawn:
            years = found.tables if case.drawn[name] else found.tables[:1]
            texts[f"xxx{number}"] = _table_text([drawn[name] for drawn in years], size)
    return texts


def _text(values: Array) -> bytes:
    """The simulation is the last axis, and the one before it runs along a line."""
    return format_rows(np.moveaxis(values, -1, 0), "  ", "  \n")


def _table_text(years: Sequence[Array], size: int) -> bytes:
    values = np.stack(np.broadcast_arrays(*years))
    return _text(values.reshape(len(years), -1, values.shape[-1])) * int(size // values.shape[-1])
