"""Tables as text like 1.234567E+04: the digits of C's %E, at the speed of array arithmetic."""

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


class _Lookup:
    """Groups of four characters as 32-bit words. A zero byte stands for no character."""

    def __init__(self) -> None:
        digits = (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")).astype(np.uint8)
        heads = np.insert(digits[:1000, 1:], 1, ord("."), axis=1)
        self.tails, self.heads = (np.frombuffer(table.tobytes(), np.uint32) for table in (digits, heads))
        written = [f"E{exponent:+03d}".encode().ljust(5, b"\0") for exponent in _EXPONENTS]
        self.exponents = np.frombuffer(b"".join(text[:4] for text in written), np.uint32)
        self.third_digits = np.frombuffer(b"".join(text[4:] for text in written), np.uint8)
        self.scales = np.array([float(f"1e{6 - max(exponent, _LOWEST_SCALED)}") for exponent in _EXPONENTS])


_lookup = cache(_Lookup)


def format_rows(table: Array, separator: str = " ", end: str = "\n") -> bytes:
    """A line for each place on the leading axes, with `separator` between the values of the last and `end` after."""
    if not table.size:
        return b""
    table = np.atleast_2d(table)
    step, columns = max(_CHUNK // table[0].size, 1), table.shape[-1]
    parts = (np.ascontiguousarray(table[start : start + step], float) for start in range(0, len(table), step))
    return b"".join(_lines(part.reshape(-1, columns), separator.encode(), end.encode()) for part in parts)


def _digits(sizes: Array) -> tuple[Indices, Indices]:
    """The seven digits as a whole number, and the place in `_EXPONENTS`, of finite values of 0 or more."""
    logs = np.log10(sizes + (sizes == 0))
    logs -= _EXPONENTS.start
    places = logs.astype(np.intp)
    scaled = _lookup().scales.take(places)
    scaled *= sizes
    rounded = np.rint(scaled)
    mantissas = rounded.astype(np.intp)
    scaled -= rounded
    doubtful = np.abs(scaled, out=scaled) > _NEAR_HALF
    if places.min() < _LOWEST_SCALED - _EXPONENTS.start:
        doubtful |= places < _LOWEST_SCALED - _EXPONENTS.start
    if doubtful.any():
        # About one value in five million, or the same few inputs over and over.
        distinct, which = np.unique(sizes[doubtful], return_inverse=True)
        exact = np.array([f"{size:.6E}".replace(".", "").split("E") for size in distinct.tolist()]).astype(np.intp)
        mantissas[doubtful], places[doubtful] = exact[which, 0], exact[which, 1] - _EXPONENTS.start
    if mantissas.max() >= 10**7:
        carried = mantissas >= 10**7
        mantissas[carried] = 10**6
        places[carried] += 1
    return mantissas, places


def _lines(table: Array, separator: bytes, end: bytes) -> memoryview | bytes:
    lookup, sizes = _lookup(), np.abs(table)
    is_finite = bool(np.isfinite(sizes.max()))
    mantissas, places = _digits(sizes if is_finite else np.nan_to_num(sizes, nan=0, posinf=0))
    negative = np.signbit(table)
    two_digits = places.min() > -100 - _EXPONENTS.start and places.max() < 100 - _EXPONENTS.start
    # A ragged table gets room for a sign and a third digit of the exponent, and then loses what it did not use.
    ragged = int(bool(negative.any()) or not (is_finite and two_digits))
    width = 12 + 2 * ragged
    line = np.frombuffer(separator.join([bytes(width)] * table.shape[1]) + end, np.uint8)
    text = np.tile(line, len(table))

    def field(offset: int, kind: type[np.generic] = np.uint32) -> NDArray[np.generic]:
        return np.ndarray(table.shape, kind, text.data, offset, (len(line), width + len(separator)))

    heads = mantissas // 10_000
    mantissas -= heads * 10_000
    field(ragged)[...] = lookup.heads.take(heads)
    field(ragged + 4)[...] = lookup.tails.take(mantissas)
    field(ragged + 8)[...] = lookup.exponents.take(places)
    if not ragged:
        return text.data
    field(0, np.uint8)[negative & ~np.isnan(table)] = ord("-")
    field(13, np.uint8)[...] = lookup.third_digits.take(places)
    for word, where in ((b"NAN\0", np.isnan(sizes)), (b"INF\0", np.isinf(sizes))):
        field(1)[where], field(5)[where], field(9)[where] = np.frombuffer(word, np.uint32)[0], 0, 0
    return text.tobytes().translate(None, b"\0")
