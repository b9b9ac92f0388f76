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
from icestools.formats.text.numbers import Style

LARGEST = limits.LARGEST_VALUE
# Lower bounds: for a number of any sign, and for one above 0.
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


def range_in_words(low: float, high: float) -> str:
    if high < LARGEST:
        return f"from {low:g} to {high:g}" if low != POSITIVE else f"above 0 and at most {high:g}"
    return {ANY: "of any sign", POSITIVE: "above 0"}.get(low, f"of {low:g} or more")


class Tokens:
    """The words of a file, taken one by one. Errors are about the word taken last."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._words: list[str] = []
        self._lines: list[Line] = []
        file = TextFile.read(path)
        words_by_line, self.style = self._split(file)
        for line, words in words_by_line:
            self._words += words
            self._lines += [line] * len(words)
        self._first_line = file.lines[0]
        self._next = 0
        self._end = len(self._words)
        # The optional keywords that were not found at one position, which an error there lists as possible.
        self._absent_keywords: list[str] = []
        self._absent_at = 0

    def _split(self, file: TextFile) -> tuple[list[tuple[Line, list[str]]], Style]:
        return deck_words.split(file)

    @property
    def line(self) -> Line:
        if self._next == 0 or self._end == 0:
            return self._first_line
        return self._lines[min(self._next, self._end) - 1]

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
        word = "" if found else self.last
        way_out = deck_words.advice(way_out, word, self.line.text, is_first=self._next == 1)
        if not found:
            found = repr(word[:60]) if word else self._ending
        return self.line.error(expected, way_out, found)

    def require_at_most(self, count: float, limit: int, what: str) -> None:
        if count > limit:
            raise self.error(f"at most {limit:,} {what}", "Correct the values, or use fewer.", f"{count:,.10g}")

    def _words_spelling(self, keyword: str) -> int:
        """How many of the next words spell the keyword; 0 if they do not."""
        for spelling in (keyword.lower(), *_SPELLINGS.get(keyword, ())):
            joined = ""
            for position in range(self._next, self._end):
                joined += self._words[position].lower()
                if joined == spelling:
                    return position + 1 - self._next
                if not spelling.startswith(joined):
                    break
        return 0

    def at(self, *keywords: str) -> bool:
        return any(self._words_spelling(keyword) for keyword in keywords)

    def continues_until(self, *keywords: str) -> bool:
        """Whether a list that ends at one of these keywords goes on."""
        return bool(self.peek()) and not self.at(*keywords)

    def at_number(self) -> bool:
        return self.peek()[:1] in _NUMBER_STARTS

    def accept(self, keyword: str) -> bool:
        """Take an optional keyword if it comes next."""
        count = self._words_spelling(keyword)
        if count:
            self._next += count
            return True
        self._absent_keywords = [*self._optional_here(), keyword]
        self._absent_at = self._next
        return False

    def _optional_here(self) -> list[str]:
        return self._absent_keywords if self._absent_at == self._next else []

    def expect(self, *keywords: str) -> str:
        """Take one of the keywords, and return it as spelt here."""
        keyword = max(keywords, key=self._words_spelling)
        count = self._words_spelling(keyword)
        if not count:
            raise self.unexpected(*keywords)
        self._next += count
        return keyword

    def unexpected(self, *wanted: str) -> InputError:
        """Take the next word, and say that it is none of those wanted."""
        expected = " or ".join([*self._optional_here(), *wanted])
        if not self.peek():
            way_out = "Check that nothing is missing."
        elif self.at_number():
            way_out = "Check for too many numbers, or a missing keyword, before this."
        else:
            way_out = deck_words.ORDER
        self._take()
        return self.error(expected, way_out)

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
        way_out = self._advice_on_switches(value) or "Correct the value, or check that none is missing before it."
        raise self.error(f"a number {range_in_words(low, high)} for {what}", way_out)

    def _advice_on_switches(self, value: float | None) -> str:
        if self.last[:1] == "#":
            return "A comment starts with a semicolon. A mark follows its value without a blank, as in 0.2#1."
        if "#" in self.last and value is None:
            return "Only parameters take marks, written like 0.2#1 or 183*1#201."
        return ""

    def number(self, what: str, low: float = 0, high: float = LARGEST) -> float:
        return self.check(numbers.parse(self._take(), self.style), what, low=low, high=high)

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
            is_plain = len(values) == count and "_" not in "".join(words) and math.isfinite(sum(values))
            if is_plain and low <= min(values) and max(values) <= high:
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
