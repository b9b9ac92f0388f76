"""The .xx files of every realisation's results, and the .xxx files of its tables, a block at a time."""

from collections.abc import Mapping, Sequence

import numpy as np

from icestools.compat.agepro.contents import FISH, FLEET_QUANTITIES, QUANTITIES, Case
from icestools.core.arrays import Array
from icestools.formats.text.scientific import format_rows
from icestools.simulation.projection import Trajectories

_NUMBERS_FILE = "xx1"
_TOTAL_FILES = {f"xx{number}": quantity for number, quantity in enumerate(QUANTITIES, start=2)}
_FLEETS_FILE = "xx10"
_TABLE_FILES = {
    "xxx1": "stock_weight",
    "xxx2": "mean_weight",
    "xxx3": "ssb_weight",
    "xxx4": "landings_weight",
    "xxx5": "discards_weight",
    "xxx6": "m",
    "xxx7": "maturity",
    "xxx8": "selection",
    "xxx9": "discard_share",
}


def extensions(case: Case) -> list[str]:
    """The files that OPTIONS asks for. Some stay empty, as AGEPRO's do."""
    names = []
    if case.options.numbers_file:
        names.append(_NUMBERS_FILE)
    if case.options.trajectories:
        names += [*_TOTAL_FILES, _FLEETS_FILE]
    if case.options.process_errors:
        names += _TABLE_FILES
    return names


def block_texts(case: Case, totals: Mapping[str, Array], trajectories: Trajectories, size: int) -> dict[str, bytes]:
    """The lines of `size` realisations, by extension. `totals` are in fish and tonnes, by (year, realisation)."""
    texts = {}
    if case.options.numbers_file and trajectories.numbers is not None:
        texts[_NUMBERS_FILE] = _text(trajectories.numbers[0] * FISH)
    if case.options.trajectories:
        for extension, quantity in _TOTAL_FILES.items():
            if quantity in totals:
                texts[extension] = _text(totals[quantity])
        if case.general.fleets > 1:
            by_quantity = np.stack([trajectories.fleets[quantity][0] for quantity in FLEET_QUANTITIES])
            # From (quantity, year, fleet, realisation) to (fleet, quantity, year, realisation).
            texts[_FLEETS_FILE] = _text(np.moveaxis(by_quantity, 2, 0))
    if case.options.process_errors:
        for extension, name in _TABLE_FILES.items():
            if name in case.table_is_yearly:
                years = trajectories.tables if case.table_is_yearly[name] else trajectories.tables[:1]
                texts[extension] = _table_text([tables[name] for tables in years], size)
    return texts


def _text(values: Array) -> bytes:
    """The realisation is the last axis, and the one before it runs along a line."""
    return format_rows(np.moveaxis(values, -1, 0), separator="  ", end="  \n")


def _table_text(years: Sequence[Array], size: int) -> bytes:
    """A line for each realisation and year, with the ages of one fleet after another."""
    values = np.stack(np.broadcast_arrays(*years))
    text = _text(values.reshape(len(years), -1, values.shape[-1]))
    is_alike_in_all = values.shape[-1] == 1
    return text * size if is_alike_in_all else text
