"""Tables of plain words and numbers with one cell a row, read by whole columns for speed."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Indices
from icestools.errors import InputError
from icestools.formats.bormicon.clock import Clock
from icestools.formats.bormicon.tokens import LARGEST, range_in_words
from icestools.formats.text import deck_words, numbers
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

# The index of a row's time, area or label if the reader does not want it.
UNWANTED = -1
_LARGEST_INTEGER = 10**9
_COMMENT = re.compile(";.*")
_GLUED_COMMENT = re.compile(r";(?<=\d;)-?\d")


class Table:
    """A file whose words fill the named `columns` row by row. Each method gives one entry for each row."""

    def __init__(self, path: Path, columns: Sequence[str]) -> None:
        self.path = path
        self.columns = tuple(columns)
        self._file = TextFile.read(path)
        limits.require_within(self._file.text.count("\n"), limits.FILE_LINES, f"lines in {path}", "Check the file.")
        self._style = Style.POINT
        text = _COMMENT.sub("", self._file.text)
        if text.isascii() and "," not in text and '"' not in text and not _GLUED_COMMENT.search(self._file.text):
            by_line = [line.split() for line in text.split("\n")]
        else:
            lines, self._style = deck_words.split(self._file)
            by_line = [[] for _ in self._file.lines]
            for line, words in lines:
                by_line[line.number - 1] = words
        self._widths = list(map(len, by_line))
        self._words = list(chain.from_iterable(by_line))
        self._require_whole_rows()

    def __len__(self) -> int:
        return len(self._words) // len(self.columns)

    def _require_whole_rows(self) -> None:
        """A row may run over several lines, but lines of another width than most are taken for a slip."""
        width = len(self.columns)
        counts = Counter(count for count in self._widths if count)
        usual = max(counts, key=counts.__getitem__, default=width)
        is_wrapped = usual < width and len(self._words) % width == 0 and (len(counts) > 1 or width % usual == 0)
        odd = [index for index, count in enumerate(self._widths) if count % width]
        if odd and not is_wrapped:
            line = self._file.lines[odd[0]]
            way_out = deck_words.advice("Correct the row, or check that this is the right file.", "", line.text, False)
            raise line.error(f"{width} columns ({', '.join(self.columns)})", way_out, str(self._widths[odd[0]]))

    @cached_property
    def _line_ends(self) -> Indices:
        return np.cumsum(self._widths)

    def line(self, row: int) -> Line:
        """The line on which a row starts."""
        return self._file.lines[int(np.searchsorted(self._line_ends, row * len(self.columns), side="right"))]

    def error(self, row: int, column: str, expected: str, way_out: str = "Correct the value.") -> InputError:
        word, line = self.words(column)[row], self.line(row)
        way_out = deck_words.advice(way_out, word, line.text, is_first=row == 0 and column == self.columns[0])
        return line.error(f"{expected} for {column}", way_out, repr(word[:60]))

    def words(self, column: str) -> list[str]:
        return self._words[self.columns.index(column) :: len(self.columns)]

    def _parsed(self, column: str) -> Array:
        """NaN where a word is no number."""
        words = self.words(column)
        if self._style is Style.POINT and "_" not in "".join(words):
            with suppress(ValueError):
                return np.array(list(map(float, words)), dtype=float)
        return np.array([numbers.parse(word, self._style) for word in words], dtype=float)

    def numbers(self, column: str, low: float = 0, high: float = LARGEST) -> Array:
        values = self._parsed(column)
        wrong = np.flatnonzero(~((values >= low) & (values <= high)))
        if wrong.size:
            is_huge = abs(values[wrong[0]]) > LARGEST
            expected = f"a number below {LARGEST:g}" if is_huge else f"a number {range_in_words(low, high)}"
            raise self.error(int(wrong[0]), column, expected)
        return values

    def integers(self, column: str) -> Indices:
        values = self._parsed(column)
        wrong = np.flatnonzero(~((np.abs(values) <= _LARGEST_INTEGER) & (values == np.round(values))))
        if wrong.size:
            raise self.error(int(wrong[0]), column, "a whole number")
        return values.astype(np.intp)

    def indexes(self, column: str, labels: Sequence[str]) -> Indices:
        """The place in `labels` of each row's label, in any case; or UNWANTED."""
        places = {label.lower(): place for place, label in enumerate(labels)}
        words = self.words(column)
        by_word = {word: places.get(word.lower(), UNWANTED) for word in set(words)}
        return np.array([by_word[word] for word in words], dtype=np.intp)

    def times(self, clock: Clock) -> Indices:
        """From the columns year and step, the index in the simulated times; or UNWANTED."""
        years, steps = self.integers("year"), self.integers("step")
        first_year, first_step = clock.times[0]
        times = (years - first_year) * clock.steps + steps - first_step
        is_simulated = (steps >= 1) & (steps <= clock.steps) & (times >= 0) & (times < len(clock.times))
        return np.where(is_simulated, times, UNWANTED)
