"""Text built as arrays of characters, so that no loop runs over lines. A zero byte stands for no character.

A run of 10,000 simulations writes five million numbers. Line by line, that takes several times as long as the
simulations themselves.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array
from icestools.formats.text.scientific import format_rows

# The last axis runs along the text.
Characters = NDArray[np.uint8]

_CELL_WIDTH = len("1.234567E+04, ")


def padded(texts: Iterable[bytes]) -> Characters:
    """A row for each text, as long as the longest."""
    rows = np.array(list(texts), dtype=bytes)
    return rows.view(np.uint8).reshape(len(rows), -1)


def integers(values: NDArray[np.integer] | range) -> Characters:
    """A row for each whole number."""
    whole = np.asarray(values)
    width = max(len(str(whole.min())), len(str(whole.max())))
    return whole.astype(f"S{width}").view(np.uint8).reshape(len(whole), width)


def number_cells(table: Array) -> Characters:
    """Each value like "1.234567E+04, ", along a new last axis."""
    text = format_rows(table, separator=", ", end=", ")
    if len(text) == table.size * _CELL_WIDTH and b"N" not in text:
        cells = np.frombuffer(text, np.uint8)
    else:
        # Some value is longer or shorter: it has a sign, a third digit in the exponent, or no number.
        values = text.replace(b"NAN", b"NaN").split(b", ")[:-1]
        cells = beside(padded(values), b", ")
    return cells.reshape(*table.shape, -1)


def joined(cells: Characters) -> Characters:
    """The cells of each row of a table as one text, without the comma after the last."""
    return cells.reshape(*cells.shape[:-2], -1)[..., : -len(", ")]


def beside(*parts: Characters | bytes) -> Characters:
    """The parts one after another, with their leading axes broadcast."""
    arrays = [np.frombuffer(part, np.uint8) if isinstance(part, bytes) else part for part in parts]
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    # As fields of a record, each part is copied whole and not character by character.
    fields = [(f"part{index}", f"V{array.shape[-1]}") for index, array in enumerate(arrays)]
    records = np.empty(shape, fields)
    for (name, dtype), array in zip(fields, arrays, strict=True):
        records[name] = array.view(dtype)[..., 0]
    return records[..., None].view(np.uint8)


def text_of(*parts: Characters | bytes) -> bytes:
    """The parts side by side, and their rows one after another."""
    return beside(*parts).tobytes().replace(b"\0", b"")
