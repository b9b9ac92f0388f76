"""Tables as text like 1.234567E+04: the digits of C's %E, at the speed of array arithmetic.

This is a speed trick, and `format_rows` is all that others see of it. The trajectory files of a simulation hold
millions of numbers. Python's formatting and `np.savetxt` take them one at a time, which lasts several times as long
as the simulation itself. Here the digits of all values are found together, and their characters are looked up in
tables. The tests compare the result with Python's own, byte for byte.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array, Indices

# Values at a time: enough to hide NumPy's overhead, few enough to stay in the processor's cache.
_CHUNK = 32_768
_EXPONENTS = range(-324, 310)
# Below this the factor that brings a value to seven digits would overflow.
_LOWEST_SCALED = -300
# Scaling errs by less than this, so only a value as close to a half could be rounded the wrong way.
_NEAR_HALF = 0.5 - 1e-7
# The characters of 1.234567E+04, without a sign.
_WIDTH = 12


@dataclass(frozen=True, eq=False, kw_only=True)
class _Lookup:
    """Groups of four characters as 32-bit words. A zero byte stands for no character.

    A value is written as a head ("1.23"), a tail ("4567"), an exponent ("E+04") and that one's third digit, if any.
    Heads and tails are indexed by their digits, and the rest by the place of the exponent in `_EXPONENTS`. `scales`
    bring a value with that exponent to seven digits before the point.
    """

    heads: NDArray[np.uint32]
    tails: NDArray[np.uint32]
    exponents: NDArray[np.uint32]
    third_digits: NDArray[np.uint8]
    scales: Array


@cache
def _lookup() -> _Lookup:
    four_digits = (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")).astype(np.uint8)
    with_point = np.insert(four_digits[:1000, 1:], 1, ord("."), axis=1)
    exponents = [f"E{exponent:+03d}".encode().ljust(5, b"\0") for exponent in _EXPONENTS]
    return _Lookup(
        heads=np.frombuffer(with_point.tobytes(), np.uint32),
        tails=np.frombuffer(four_digits.tobytes(), np.uint32),
        exponents=np.frombuffer(b"".join(text[:4] for text in exponents), np.uint32),
        third_digits=np.frombuffer(b"".join(text[4:] for text in exponents), np.uint8),
        scales=np.array([float(f"1e{6 - max(exponent, _LOWEST_SCALED)}") for exponent in _EXPONENTS]),
    )


def format_rows(table: Array, separator: str = " ", end: str = "\n") -> bytes:
    """A line for each place on the leading axes, with `separator` between the values of the last and `end` after."""
    if not table.size:
        return b""
    table = np.atleast_2d(table)
    step = max(_CHUNK // table[0].size, 1)
    texts = []
    for start in range(0, len(table), step):
        chunk = np.ascontiguousarray(table[start : start + step], float).reshape(-1, table.shape[-1])
        texts.append(_lines(chunk, separator.encode(), end.encode()))
    return b"".join(texts)


def _place_of(exponent: int) -> int:
    return exponent - _EXPONENTS.start


def _digits(sizes: Array) -> tuple[Indices, Indices]:
    """The seven digits as a whole number, and the place in `_EXPONENTS`, of finite values of 0 or more."""
    logs = np.log10(sizes + (sizes == 0))  # 0 is written with the exponent of 1.
    logs -= _EXPONENTS.start
    places = logs.astype(np.intp)
    scaled = _lookup().scales.take(places)
    scaled *= sizes
    rounded = np.rint(scaled)
    mantissas = rounded.astype(np.intp)
    scaled -= rounded
    is_unsure = np.abs(scaled, out=scaled) > _NEAR_HALF
    if places.min() < _place_of(_LOWEST_SCALED):
        is_unsure |= places < _place_of(_LOWEST_SCALED)
    if is_unsure.any():
        # Python formats these: about one value in five million, or the same few inputs over and over.
        distinct, which = np.unique(sizes[is_unsure], return_inverse=True)
        exact = np.array([f"{size:.6E}".replace(".", "").split("E") for size in distinct.tolist()]).astype(np.intp)
        mantissas[is_unsure] = exact[which, 0]
        places[is_unsure] = exact[which, 1] - _EXPONENTS.start
    if mantissas.max() >= 10**7:
        # 9.9999996 rounds to 1.000000 with the next exponent.
        is_carried = mantissas >= 10**7
        mantissas[is_carried] = 10**6
        places[is_carried] += 1
    return mantissas, places


def _lines(table: Array, separator: bytes, end: bytes) -> memoryview | bytes:
    lookup = _lookup()
    sizes = np.abs(table)
    is_finite = bool(np.isfinite(sizes.max()))
    mantissas, places = _digits(sizes if is_finite else np.nan_to_num(sizes, nan=0, posinf=0))
    is_negative = np.signbit(table)
    has_short_exponents = places.min() > _place_of(-100) and places.max() < _place_of(100)
    # A ragged table gets room for a sign and a third digit of the exponent, and then loses what it did not use.
    is_ragged = bool(is_negative.any()) or not is_finite or not has_short_exponents
    first_digit = 1 if is_ragged else 0
    width = _WIDTH + 2 if is_ragged else _WIDTH
    blank_line = np.frombuffer(separator.join([bytes(width)] * table.shape[1]) + end, np.uint8)
    text = np.tile(blank_line, len(table))

    def characters(offset: int, dtype: type[np.generic] = np.uint32) -> NDArray[np.generic]:
        """A view, in the table's shape, of the text at this offset within each value."""
        strides = (len(blank_line), width + len(separator))
        return np.ndarray(table.shape, dtype, buffer=text.data, offset=offset, strides=strides)

    head, tail, exponent = characters(first_digit), characters(first_digit + 4), characters(first_digit + 8)
    leading = mantissas // 10_000
    mantissas -= leading * 10_000
    head[...] = lookup.heads.take(leading)
    tail[...] = lookup.tails.take(mantissas)
    exponent[...] = lookup.exponents.take(places)
    if not is_ragged:
        return text.data
    characters(0, np.uint8)[is_negative & ~np.isnan(table)] = ord("-")
    characters(width - 1, np.uint8)[...] = lookup.third_digits.take(places)
    for word, where in ((b"NAN\0", np.isnan(sizes)), (b"INF\0", np.isinf(sizes))):
        head[where] = np.frombuffer(word, np.uint32)[0]
        tail[where] = 0
        exponent[where] = 0
    return text.tobytes().translate(None, b"\0")
