"""The integers, numbers and texts of an unpacked R file, and the count of what has been taken from it."""

import re
import struct

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.r_packing import SAVE_ALONE, cut_short, damaged

INTEGER_BYTES, DOUBLE_BYTES = 4, 8
_INTEGER = struct.Struct(">i")
_NA_INTEGER = -(2**31)
_MARKED_LATIN1, _MARKED_UTF8 = 1 << 14, 1 << 15
# Python has codecs that are no character sets, so a file may not name just any.
_CHARACTER_SET = re.compile(r"(CP|WINDOWS-)\d{3,4}|ISO-?8859-\d\d?|KOI8-[RU]|EUC-(JP|KR)|GBK|BIG5", re.IGNORECASE)


class Stream:
    """Big-endian data, read from the front. No length is believed until the bytes are seen to be there."""

    def __init__(self, data: bytes, position: int) -> None:
        self._data, self._position = memoryview(data), position
        self._encoding = "utf-8"
        self._items = self._numbers = self._texts = 0

    def integer(self) -> int:
        try:
            value: int = _INTEGER.unpack_from(self._data, self._position)[0]
        except struct.error:
            raise cut_short() from None
        self._position += INTEGER_BYTES
        return value

    def length(self) -> int:
        length = self.integer()
        if length == -1:  # A long vector's length follows in two halves.
            length = (self.integer() << 32) + (self.integer() & 0xFFFFFFFF)
        if length < 0:
            raise damaged("a negative length")
        return length

    def take(self, size: int) -> memoryview:
        start, end = self._position, self._position + size
        if not start <= end <= len(self._data):
            raise cut_short()
        self._position = end
        return self._data[start:end]

    def doubles(self) -> Array:
        length = self.length()
        self.count_numbers(length)
        values = np.frombuffer(self.take(length * DOUBLE_BYTES), ">f8").astype(float)
        # R's NA is a signalling NaN, at which NumPy's arithmetic would warn.
        values[np.isnan(values)] = np.nan
        return values

    def integers(self) -> Array:
        length = self.length()
        self.count_numbers(length)
        values = np.frombuffer(self.take(length * INTEGER_BYTES), ">i4").astype(float)
        values[values == _NA_INTEGER] = np.nan
        return values

    def read_encoding(self) -> None:
        """Format 3 names the encoding of texts that have no mark of their own."""
        name = str(self.take(self.length()), "ascii", "replace")
        if _CHARACTER_SET.fullmatch(name):
            self._encoding = name

    def text(self, header: int) -> str | None:
        length = self.integer()
        if length == -1:
            return None
        data = self.take(length)
        encoding = "cp1252" if header & _MARKED_LATIN1 else "utf-8" if header & _MARKED_UTF8 else self._encoding
        try:
            return str(data, encoding)
        except (UnicodeDecodeError, LookupError):
            # Format 2 names no encoding, and what is not UTF-8 mostly comes from Windows.
            return str(data, "cp1252", "replace")

    def count_item(self) -> None:
        self._items += 1
        if self._items > limits.R_ITEMS:
            raise InputError(f"Expected at most {limits.R_ITEMS:,} items in an R file, found more.\n{SAVE_ALONE}")

    def count_texts(self, count: int) -> None:
        self._texts += count
        limits.require_within(self._texts, limits.R_TEXTS, "texts in an R file", SAVE_ALONE)

    def count_numbers(self, count: int) -> None:
        self._numbers += count
        limits.require_within(self._numbers, limits.R_NUMBERS, "numbers in an R file", SAVE_ALONE)
