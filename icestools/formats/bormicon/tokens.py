"""A Bormicon file as a stream of words: keywords, which may be split by blanks, and numbers."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.text import deck_words, numbers
from icestools.formats.text.file import Line, TextFile

LARGEST = limits.LARGEST_VALUE
ANY = -LARGEST
POSITIVE = math.ulp(0)
_SPELLINGS = {
    "meanlengths": ("meanlenghts",),
    "intercept": ("intersept",),
    "preys": ("prevs",),
    "optimize": ("optimise", "opt"),
    "nameofmaturestocksandratio": ("maturestocksandratios",),
    "amount": ("amounts",),
    "stddev": ("sdev", "standarddeviation"),
}
_NUMBER_STARTS = frozenset("0123456789+-.\u2212\u2013")


def _bounds(low: float, high: float) -> str:
    if high < LARGEST:
        return f"from {low:g} to {high:g}" if low != POSITIVE else f"above 0 and at most {high:g}"
    return {ANY: "of any sign", POSITIVE: "above 0"}.get(low, f"of {low:g} or more")


class Tokens:
    """Errors are about the word taken last."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._words: list[str] = []
        self._lines: list[Line] = []
        file = TextFile.read(path)
        found, self.style = deck_words.split(file)
        for line, words in found:
            self._words += words
            self._lines += [line] * len(words)
        self._first, self._next = file.lines[0], 0
        self._end = len(self._words)
        self._passed: tuple[int, list[str]] = (0, [])

    @property
    def line(self) -> Line:
        return self._lines[min(self._next, self._end) - 1] if self._next and self._end else self._first

    @property
    def last(self) -> str:
        return self._words[self._next - 1] if 0 < self._next <= self._end else ""

    def peek(self) -> str:
        """The empty word stands for the end."""
        return self._words[self._next] if self._next < self._end else ""

    def _take(self) -> str:
        self._next += 1
        return self.last

    @property
    def _ending(self) -> str:
        return "the end of the file" if self._end == len(self._words) else "the end of the line"

    def error(self, expected: str, way_out: str, found: str | None = None) -> InputError:
        way_out = deck_words.advice(way_out, "" if found else self.last, self.line.text, self._next == 1)
        return self.line.error(expected, way_out, found or (repr(self.last[:60]) if self.last else self._ending))

    def within(self, count: float, limit: int, what: str) -> None:
        if count > limit:
            raise self.error(f"at most {limit:,} {what}", "Correct the values, or use fewer.", f"{count:,.10g}")

    def _span(self, keyword: str) -> int:
        """How many of the next words spell the keyword; 0 if they do not."""
        for spelling in (keyword.lower(), *_SPELLINGS.get(keyword, ())):
            joined, place = "", self._next
            while place < self._end and spelling.startswith(joined := joined + self._words[place].lower()):
                place += 1
                if joined == spelling:
                    return place - self._next
        return 0

    def at(self, *keywords: str) -> bool:
        return any(self._span(keyword) for keyword in keywords)

    def before(self, *keywords: str) -> bool:
        """Whether a list that ends at one of these keywords goes on."""
        return bool(self.peek()) and not self.at(*keywords)

    def at_number(self) -> bool:
        return self.peek()[:1] in _NUMBER_STARTS

    def has(self, keyword: str) -> bool:
        """Take an optional keyword if it comes next."""
        if span := self._span(keyword):
            self._next += span
            return True
        self._passed = (self._next, [*self._possible(), keyword])
        return False

    def _possible(self) -> list[str]:
        return self._passed[1] if self._passed[0] == self._next else []

    def expect(self, *keywords: str) -> str:
        """Take one of the keywords, and return it as spelt here."""
        keyword = max(keywords, key=self._span)
        if span := self._span(keyword):
            self._next += span
            return keyword
        raise self.unexpected(*keywords)

    def unexpected(self, *wanted: str) -> InputError:
        possible, is_number = [*self._possible(), *wanted], self.at_number()
        way_out = "Check for too many numbers, or a missing keyword, before this." if is_number else deck_words.ORDER
        return self.error(" or ".join(possible), way_out if self._take() else "Check that nothing is missing.")

    def finish(self) -> None:
        if self.peek():
            raise self.unexpected(self._ending)

    @contextmanager
    def one_line(self, whole: bool = True) -> Iterator[None]:
        """Within this block the words end with the line of the next one, and if `whole` all must be taken."""
        end, stop = self._end, self._next
        while stop < end and self._lines[stop] is self._lines[self._next]:
            stop += 1
        self._end = stop
        yield
        if whole:
            self.finish()
        self._end = end

    def word(self, what: str) -> str:
        if not self._take():
            raise self.error(what, "Check that nothing is missing.")
        return self.last

    def check(self, value: float | None, what: str, low: float = ANY, high: float = LARGEST) -> float:
        """`value` is that of the word taken last, or None if it has none."""
        if value is not None and low <= value <= high:
            return value
        if value is not None and abs(value) > LARGEST:
            raise self.error(f"a number below {LARGEST:g} for {what}", "Correct the value.")
        way_out = "Correct the value, or check that none is missing before it."
        if self.last[:1] == "#":
            way_out = "A comment starts with a semicolon. A mark follows its value without a blank, as in 0.2#1."
        elif "#" in self.last and value is None:
            way_out = "Only parameters take marks, written like 0.2#1 or 183*1#201."
        raise self.error(f"a number {_bounds(low, high)} for {what}", way_out)

    def number(self, what: str, low: float = 0, high: float = LARGEST) -> float:
        return self.check(numbers.parse(self._take(), self.style), what, low, high)

    def integer(self, what: str, low: int = 0, high: int = 10**9) -> int:
        word = self._take()
        value = float(word) if word.isascii() and word.isdigit() else numbers.parse(word)
        if value is None or not (low <= value <= high and value.is_integer()):
            raise self.error(
                f"a whole number from {low} to {high} for {what}",
                "Correct the value, or check for too few or too many values before it.",
            )
        return int(value)

    def array(self, what: str, *shape: int, low: float = 0, high: float = LARGEST) -> Array:
        count = math.prod(shape)
        words = self._words[self._next : min(self._next + count, self._end)]
        # Nearly all numbers are plain, and reading them one by one would be most of the time.
        with suppress(ValueError):
            values = list(map(float, words))
            # Python also reads nan and 1_000; a nan makes the sum one.
            plain = len(values) == count and "_" not in "".join(words) and math.isfinite(sum(values))
            if plain and low <= min(values) and max(values) <= high:
                self._next += count
                return np.array(values).reshape(shape)
        each = [self.number(f"{what} (value {n + 1} of {count})", low, high) for n in range(count)]
        return np.array(each).reshape(shape)

    def numbers(self, what: str, low: float = 0) -> Array:
        """One or more, up to the next word."""
        stop = self._next + 1
        while stop < self._end and self._words[stop][0] in _NUMBER_STARTS:
            stop += 1
        return self.array(what, stop - self._next, low=low)

    def matrix(self, what: str) -> tuple[Array, list[Line]]:
        """Lines of equally many numbers of 0 or more, up to the next word; and the line of each row."""
        rows: list[Array] = []
        lines = []
        while not rows or self.at_number():
            with self.one_line():
                rows.append(self.array(what, len(rows[0])) if rows else self.numbers(what))
            lines.append(self.line)
        return np.array(rows), lines

    def number_after(self, keyword: str, low: float = 0, high: float = LARGEST) -> float:
        return self.number(self.expect(keyword), low, high)

    def integer_after(self, keyword: str, low: int = 0, high: int = 10**9) -> int:
        return self.integer(self.expect(keyword), low, high)

    def array_after(self, keyword: str, *shape: int, low: float = 0, high: float = LARGEST) -> Array:
        return self.array(self.expect(keyword), *shape, low=low, high=high)

    def flag(self, keyword: str) -> bool:
        return bool(self.integer_after(keyword, 0, 1))
