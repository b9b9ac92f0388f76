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

_NUMBER_WIDTH = len("1.234567E+04")
_SEPARATOR = ", "


def padded(texts: Iterable[bytes]) -> Characters:
    """A row for each text, as long as the longest."""
    rows = np.array(list(texts), dtype=bytes)
    return rows.view(np.uint8).reshape(len(rows), -1)


def integers(values: NDArray[np.integer] | range) -> Characters:
    """A row for each whole number."""
    whole = np.asarray(values)
    width = max(len(str(whole.min())), len(str(whole.max())))
    return whole.astype(f"S{width}").view(np.uint8).reshape(len(whole), width)


def number_lines(table: Array, end: str = "\n") -> Characters:
    """The values of the last axis like 1.234567E+04, with commas between them and `end` after."""
    text = format_rows(table, _SEPARATOR, end)
    columns = table.shape[-1]
    usual_width = columns * _NUMBER_WIDTH + (columns - 1) * len(_SEPARATOR) + len(end)
    if len(text) == table[..., 0].size * usual_width and b"N" not in text:
        lines = np.frombuffer(text, np.uint8)
    else:
        # Some field is longer or shorter: it has a sign, a third digit in the exponent, or no number.
        uneven = format_rows(table, _SEPARATOR, "\n").replace(b"NAN", b"NaN").splitlines()
        lines = padded(line + end.encode() for line in uneven)
    return lines.reshape(*table.shape[:-1], -1)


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
