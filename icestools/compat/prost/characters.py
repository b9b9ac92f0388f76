"""Text built as arrays of characters, so that no loop runs over lines. A zero byte stands for no character."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array
from icestools.formats.text.scientific import format_rows

# The last axis runs along the text.
Characters = NDArray[np.uint8]

_FIELD = len("1.234567E+04, ")


def words(texts: Iterable[bytes]) -> Characters:
    padded = np.array(list(texts), dtype=bytes)
    return padded.view(np.uint8).reshape(len(padded), -1)


def integers(values: NDArray[np.integer] | range) -> Characters:
    whole = np.asarray(values)
    width = max(len(str(whole.min())), len(str(whole.max())))
    return whole.astype(f"S{width}").view(np.uint8).reshape(len(whole), width)


def fields(table: Array) -> Characters:
    """The values of the last axis, with commas between them and a line end."""
    text, width = format_rows(table, ", "), table.shape[-1] * _FIELD - 1
    lines = np.frombuffer(text, np.uint8)
    # The odd field is longer or shorter: a sign, a third digit in the exponent, or no number.
    if len(text) != table[..., 0].size * width or b"N" in text:
        lines = words(text.replace(b"NAN", b"NaN").splitlines(keepends=True))
    return lines.reshape(*table.shape[:-1], -1)


def beside(*parts: Characters | bytes) -> Characters:
    """The parts one after another, with their leading axes broadcast."""
    arrays = [np.frombuffer(part, np.uint8) if isinstance(part, bytes) else part for part in parts]
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    # As fields of a record, each part is copied whole and not character by character.
    whole = np.empty(shape, [(str(place), f"V{array.shape[-1]}") for place, array in enumerate(arrays)])
    for place, array in enumerate(arrays):
        whole[str(place)] = array.view(f"V{array.shape[-1]}")[..., 0]
    return whole[..., None].view(np.uint8)


def text_of(*parts: Characters | bytes) -> bytes:
    return beside(*parts).tobytes().replace(b"\0", b"")
