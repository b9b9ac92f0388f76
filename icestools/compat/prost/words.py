"""Prost's files are streams of words in a fixed order. Lines matter only to comments and to our messages."""

import re
from collections import Counter, deque

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, percent_warning
from icestools.formats.text import deck_words, numbers
from icestools.formats.text.file import Line, TextFile
from icestools.runs import files

# As the lowest value of a number: it may be negative.
ANY = -limits.LARGEST_VALUE

_INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)
_KEYWORDS_BEFORE_NAMES = ("name", "population", "recruitment", "management", "file")
_ROW_CUT_BY_SEMICOLON = re.compile(r"^[^;\n]*\d;[-\d].*", re.MULTILINE)


class Words:
    """A reader that takes the words of a file one by one.

    Most methods take a keyword and then its value. Those called `bare_...`, and `values` and `table`, take only the
    value; their `what` names it in messages. A `way_out` ends the error if the value is wrong.

    `last` and `line` are the word taken last and its line. `hints` has the way out for words that come out of turn.
    """

    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.last = ""
        self.line = file.lines[0]
        self.hints: dict[str, str] = {}
        words_by_line, self._style = deck_words.split(file, _KEYWORDS_BEFORE_NAMES)
        self._remaining = deque((word, line) for line, words in words_by_line for word in words)
        self._taken_count = 0
        # The optional keywords that could have come next.
        self._optional: list[str] = []
        self._lines_of_values: list[Line] = []

    def _take(self) -> str:
        """The empty word stands for the end of the file."""
        if self._remaining:
            self.last, self.line = self._remaining.popleft()
        else:
            self.last = ""
        self._optional = []
        self._taken_count += 1
        return self.last

    def error(self, expected: str, way_out: str) -> InputError:
        """An error about the word taken last."""
        # A row cut short by a semicolon shows only at a later word.
        cut_row = _ROW_CUT_BY_SEMICOLON.search(self.file.text)
        suspect_text = cut_row[0] if cut_row else self.line.text
        way_out = deck_words.advice(way_out, self.last, suspect_text, self._taken_count == 1)
        return self.line.error(expected, way_out, repr(self.last[:60]) if self.last else "the end of the file")

    def accept(self, keyword: str) -> bool:
        """Take an optional keyword if it comes next."""
        if self._remaining and self._remaining[0][0].lower() == keyword.lower():
            self._take()
            return True
        self._optional.append(keyword)
        return False

    def expect(self, *keywords: str, way_out: str | None = None) -> str:
        """Take one of the keywords, and return it as spelt here."""
        possible = [*self._optional, *keywords]
        word = self._take()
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

    def yes_or_no(self, keyword: str) -> bool:
        self.expect(keyword)
        return self.expect("yes", "no") == "yes"

    def word(self, keyword: str) -> str:
        self.expect(keyword)
        if not self._take():
            raise self.error(f"a word after {keyword}", "Check that the file is complete.")
        return self.last

    def named_file(self, keyword: str) -> TextFile:
        """The file whose name follows the keyword, from this file's folder."""
        name = self.word(keyword)
        path = files.current().find(self.file.path.parent, name)
        if path is None:
            raise self.error(
                f"the name of a file that exists after {keyword}",
                f"Put the file beside {self.file.path.name}, or correct the name; it may hold no blanks.",
            )
        return TextFile.read(path)

    def bare_integer(self, what: str, low: int, high: int, *, way_out: str = "Correct it.") -> int:
        word = self._take()
        if not (_INTEGER.fullmatch(word) and low <= int(word) <= high):
            expected = str(low) if low == high else f"a whole number from {low} to {high}"
            raise self.error(f"{expected} for {what}", way_out)
        return int(word)

    def integer(self, keyword: str, low: int, high: int, *, way_out: str = "Correct it.") -> int:
        self.expect(keyword)
        return self.bare_integer(keyword, low, high, way_out=way_out)

    def values(
        self, what: str, count: int, low: float = 0.0, *, high: float = limits.LARGEST_VALUE, way_out: str = ""
    ) -> Array:
        values: list[float] = []
        self._lines_of_values = []
        for _ in range(count):
            value = numbers.parse(self._take(), self._style)
            if value is None and count > 1:
                expected = f"{count} numbers for {what}, but only {len(values)} came"
                raise self.error(expected, way_out or "Add the others.")
            if value is None or not low <= value <= high:
                advice = way_out if count == 1 and way_out else "Correct it."
                raise self.error(f"{_number_between(low, high, value)} for {what}", advice)
            values.append(value + 0.0)  # No negative zero.
            self._lines_of_values.append(self.line)
        return np.array(values, dtype=float)

    def table(self, what: str, shape: tuple[int, int], *, high: float, way_out: str) -> Array:
        """Values of 0 or more, by (row, age)."""
        row_count, age_count = shape
        try:
            return self.values(what, row_count * age_count, high=high, way_out=way_out).reshape(shape)
        finally:  # If values are missing, this shows where.
            _warn_of_shift(Counter(self._lines_of_values), what, age_count)

    def bare_number(self, what: str, low: float = 0.0, high: float = limits.LARGEST_VALUE) -> float:
        return float(self.values(what, 1, low=low, high=high)[0])

    def number(self, keyword: str, low: float = 0.0, high: float = limits.LARGEST_VALUE) -> float:
        self.expect(keyword)
        return self.bare_number(keyword, low, high)

    def percent(self, keyword: str, *, out_of_reach: int) -> float:
        """The size of a change, in percent. A message offers `out_of_reach` as the way to say none."""
        self.expect(keyword)
        way_out = f"Give the size of the change in percent, without a sign; for none, {out_of_reach}."
        value = float(self.values(keyword, 1, way_out=way_out)[0])
        warning = percent_warning(keyword, value)
        if warning:
            self.line.warn(warning, "a share for a percentage")
        return value

    def vector(self, keyword: str, count: int, low: float = 0.0) -> Array:
        self.expect(keyword)
        return self.values(keyword, count, low=low)

    def close(self) -> None:
        """Prost passes over the rest of a file in silence, which hides a misspelt option or a surplus row."""
        possible = f" Only {' or '.join(self._optional)} could follow." if self._optional else ""
        word = self._take()
        # A closing "end" is how decks get round Prost's crash at the end of a density file.
        is_closing_end = word.lower() == "end" and not self._remaining
        if word and not is_closing_end:
            self.line.warn(f"{word[:60]!r} and all that follows is not read, as in Prost.{possible}")


def _warn_of_shift(counts: Counter[Line], what: str, age_count: int) -> None:
    """Rows may be wrapped or joined. But where most lines are one row, a line across two shows a slip.

    `counts` has the number of values on each line of a table.
    """
    if 2 * list(counts.values()).count(age_count) < len(counts):
        return
    taken = 0
    for line, count in counts.items():
        column = taken % age_count
        if column == 0:
            last_in_step = line
        is_whole_rows = column == 0 and count % age_count == 0
        if column + count > age_count and not is_whole_rows:
            last_in_step.warn(
                f"this line of {what} has {counts[last_in_step]} numbers, where most have {age_count}, one for each "
                "age. As in Prost, those after it are read into other ages. Check the line.",
                kind="a shifted row",
            )
            return
        taken += count


def _number_between(low: float, high: float, found: float | None) -> str:
    """What was expected, naming only the bounds that matter."""
    if high < limits.LARGEST_VALUE or (found is not None and abs(found) > limits.LARGEST_VALUE):
        return f"a number from {low:g} to {high:g}"
    return f"a number of {low:g} or more" if low > ANY else "a number"
