"""Prost's files are streams of words in a fixed order. Lines matter only to comments and to our messages."""

import re
from collections import Counter

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, percent_warning
from icestools.formats.text import deck_words, numbers
from icestools.formats.text.file import Line, TextFile
from icestools.runs import files

_INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)
_NAMED = ("name", "population", "recruitment", "management", "file")
ANY = -limits.LARGEST_VALUE


class Words:
    """`line` and `last` are those of the word taken last. `hints` has the way out for words that come out of turn."""

    def __init__(self, file: TextFile) -> None:
        self.file, self.line, self.last = file, file.lines[0], ""
        found, self._style = deck_words.split(file, _NAMED)
        self._rest, self._taken = ((word, line) for line, words in found for word in words), 0
        self._next = next(self._rest, None)
        self._passed: list[str] = []
        self._said: set[str] = set()
        self.hints: dict[str, str] = {}
        self._lines_of_values: list[Line] = []

    def _take(self) -> str:
        """The empty word stands for the end of the file."""
        self.last, self.line = self._next or ("", self.line)
        self._next, self._passed = next(self._rest, None), []
        self._taken += 1
        return self.last

    def error(self, expected: str, way_out: str) -> InputError:
        """About the word taken last."""
        # A row cut short by a semicolon shows only at a later word.
        cut = re.search(r"^[^;\n]*\d;[-\d].*", self.file.text, re.MULTILINE)
        way_out = deck_words.advice(way_out, self.last, cut[0] if cut else self.line.text, self._taken == 1)
        return self.line.error(expected, way_out, repr(self.last[:60]) if self.last else "the end of the file")

    def warn_once(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            self.line.warn(message)

    def has(self, keyword: str) -> bool:
        """Take an optional keyword if it comes next."""
        if self._next and self._next[0].lower() == keyword.lower():
            return bool(self._take())
        self._passed.append(keyword)
        return False

    def expect(self, *keywords: str, way_out: str | None = None) -> str:
        """Take one of the keywords, and return it as spelt here."""
        possible, word = [*self._passed, *keywords], self._take()
        for keyword in keywords:
            if word.lower() == keyword.lower():
                return keyword
        if not word:
            way_out = "Check that the file is complete."
        elif numbers.parse(word, self._style) is not None:
            way_out = way_out or "Check for a missing keyword, or for too many numbers before this."
        else:
            way_out = self.hints.get(word.lower(), deck_words.ORDER)
        raise self.error(" or ".join(possible), way_out)

    def says_yes(self, keyword: str) -> bool:
        self.expect(keyword)
        return self.expect("yes", "no") == "yes"

    def word(self, keyword: str) -> str:
        self.expect(keyword)
        if not self._take():
            raise self.error(f"a word after {keyword}", "Check that the file is complete.")
        return self.last

    def named_file(self, keyword: str) -> TextFile:
        name = self.word(keyword)
        path = files.current().find(self.file.path.parent, name)
        if path is None:
            raise self.error(
                f"the name of a file that exists after {keyword}",
                f"Put the file beside {self.file.path.name}, or correct the name; it may hold no blanks.",
            )
        return TextFile.read(path)

    def bare_integer(self, what: str, low: int, high: int, way_out: str = "Correct it.") -> int:
        if not (_INTEGER.fullmatch(self._take()) and low <= int(self.last) <= high):
            raise self.error(f"{low if low == high else f'a whole number from {low} to {high}'} for {what}", way_out)
        return int(self.last)

    def integer(self, keyword: str, low: int, high: int, way_out: str = "Correct it.") -> int:
        self.expect(keyword)
        return self.bare_integer(keyword, low, high, way_out)

    def values(
        self, what: str, count: int, low: float = 0.0, high: float = limits.LARGEST_VALUE, way_out: str = ""
    ) -> Array:
        found, self._lines_of_values = np.empty(count), []
        for place in range(count):
            value = numbers.parse(self._take(), self._style)
            if value is None and count > 1:
                raise self.error(f"{count} numbers for {what}, but only {place} came", way_out or "Add the others.")
            if value is None or not low <= value <= high:
                advice = way_out if count == 1 and way_out else "Correct it."
                raise self.error(f"a number {_bounds(low, high, value)}for {what}", advice)
            found[place] = value + 0.0  # No negative zero.
            self._lines_of_values.append(self.line)
        return found

    def table(self, what: str, rows: int, ages: int, high: float, way_out: str) -> Array:
        try:
            return self.values(what, rows * ages, 0, high, way_out).reshape(rows, ages)
        finally:  # If values are missing, this shows where.
            _warn_of_shift(Counter(self._lines_of_values), what, ages)

    def bare_number(self, what: str, low: float = 0.0, high: float = limits.LARGEST_VALUE, way_out: str = "") -> float:
        return float(self.values(what, 1, low, high, way_out)[0])

    def number(self, keyword: str, low: float = 0.0, high: float = limits.LARGEST_VALUE) -> float:
        return self.bare_number(self.expect(keyword), low, high)

    def percent(self, keyword: str, never: int) -> float:
        """As a share. `never` is a value that is out of reach."""
        way_out = f"Give the size of the change in percent, without a sign; for none, {never}."
        value = self.bare_number(self.expect(keyword), way_out=way_out)
        if doubt := percent_warning(keyword, value):
            self.line.warn(doubt)
        return value / 100

    def vector(self, keyword: str, count: int, low: float = 0.0, high: float = limits.LARGEST_VALUE) -> Array:
        return self.values(self.expect(keyword), count, low, high)

    def close(self) -> None:
        """Prost passes over the rest of a file in silence, which hides a misspelt option or a surplus row."""
        possible = f" Only {' or '.join(self._passed)} could follow." if self._passed else ""
        # A closing "end" is how decks get round Prost's crash at the end of a density file.
        if self._take() and (self.last.lower() != "end" or self._next):
            self.line.warn(f"{self.last[:60]!r} and all that follows is not read, as in Prost.{possible}")


def _warn_of_shift(counts: Counter[Line], what: str, ages: int) -> None:
    """Rows may be wrapped or joined. But where most lines are one row, a line across two shows a slip."""
    if 2 * list(counts.values()).count(ages) < len(counts):
        return
    taken = 0
    for line, count in counts.items():
        if not taken % ages:
            last_in_step = line
        if taken % ages + count > ages and (taken % ages or count % ages):
            last_in_step.warn(
                f"this line of {what} has {counts[last_in_step]} numbers, where most have {ages}, one for each age. "
                "As in Prost, those after it are read into other ages. Check the line."
            )
            return
        taken += count


def _bounds(low: float, high: float, value: float | None) -> str:
    if high < limits.LARGEST_VALUE or (value is not None and abs(value) > limits.LARGEST_VALUE):
        return f"from {low:g} to {high:g} "
    return f"of {low:g} or more " if low > ANY else ""
