"""The text reader under every format: encodings, line ends, and errors that know file and line."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from icestools.core import limits
from icestools.core.arrays import inclusive
from icestools.errors import InputError, warn, warn_at_line
from icestools.formats.r_packing import is_r_file
from icestools.formats.text import numbers, separators, workbook
from icestools.formats.text.numbers import Style
from icestools.runs import files

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Spreadsheets pad short lines with their separator.
_PADDING = " \t,;"
# Zero-width marks, from web pages and from files that were joined.
_INVISIBLE = "[\ufeff\u200b\u200e\u200f\u2060]"


def decode(data: bytes, path: Path) -> str:
    """Text with plain line ends, from any encoding that such files come in."""
    text, _, after_end = _characters(data).lstrip("\ufeff").partition("\x1a")
    text = text.rstrip("\0")
    if 0 < text.count("\0") < len(text) / 50 and text.replace("\0", "").isascii():
        up_to_nul = text[: text.index("\0") + 1]
        line = Line(path, len(up_to_nul.splitlines()), "")
        raise line.error(
            "text", "The file may be damaged. Check this line and remove the character.", "a NUL character"
        )
    if "\0" in text or workbook.is_workbook(data):
        raise InputError(
            f"{path}: expected a text file, found binary data, such as a workbook.\nSave it as text or CSV."
        )
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if any(map(numbers.starts_with_number, after_end.replace("\x1a", "").splitlines())):
        Line(path, text.count("\n") + 1, "").warn(
            "a DOS end-of-file mark (Ctrl-Z) ends the file here. Remove it if the numbers after it are to be read."
        )
    return text


def visible(text: str) -> str:
    """The text without zero-width marks."""
    return text if text.isascii() else re.sub(_INVISIBLE, "", text)


def _characters(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # In UTF-16 without a mark, nearly every other byte of a Latin text is 0.
    head = data[:400]
    many = 0.4 * len(head)
    for high_bytes, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        other_zeros = head.count(0) - high_bytes.count(0)
        if len(head) > 3 and high_bytes.count(0) > many and other_zeros < many:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Windows or DOS? Only names are at stake, so take the reading with the more plausible words.
        readings = (data.removeprefix(codecs.BOM_UTF8).decode(page, "replace") for page in ("cp1252", "cp850"))
        return max(readings, key=_plausibility)


def _plausibility(text: str) -> int:
    letters = len(re.findall("[\xc0-\xd6\xd8-\xf6\xf8-\xff]", text))
    punctuation = len(re.findall(r"(?<!\w)[\u2013\u2014\u2018\u201c\xb0]|[\u2019\u201d]|(?<=\d)\xa0", text))
    capitals_within_words = len(re.findall("[a-z][\xc0-\xde]", text))
    return letters + punctuation - capitals_within_words


@dataclass(frozen=True, eq=False)
class Line:
    """A line of a file, or a row of a workbook's `sheet`, numbered from 1. Its errors and warnings say where it is."""

    path: Path
    number: int
    text: str
    sheet: str | None = None

    @property
    def where(self) -> str:
        if self.sheet is not None:
            return workbook.place(self.path, self.sheet, self.number)
        return f"{self.path}, line {self.number}"

    @property
    def label(self) -> str:
        """The line as a title or a name, without the quotes and padding of a spreadsheet."""
        text = self.text.strip().strip(_PADDING)
        if len(text) > 1 and text[0] == text[-1] == '"':
            text = text[1:-1].replace('""', '"')
        return " ".join(text.split())

    @property
    def is_blank(self) -> bool:
        return not self.text.strip().strip(_PADDING + '"')

    def numbers(self, style: Style = Style.POINT) -> list[float]:
        """The numbers up to the first word. NA is NaN."""
        values = numbers.leading(self.text, style)
        if any(abs(value) > limits.LARGEST_VALUE for value in values):
            raise self.error(f"numbers below {limits.LARGEST_VALUE:g}", "Correct the value.")
        return values

    def integers(self, count: int, what: str) -> list[int]:
        values = self.numbers()[:count]
        if len(values) < count or not all(value.is_integer() for value in values):
            raise self.error(what, "Correct the line, or check that no line above it is missing.")
        return [int(value) for value in values]

    def years(self) -> range:
        first, last = self.integers(2, "the first and the last year")
        if not 0 <= first <= last <= 9999 or last - first >= limits.YEARS:
            raise self.error(f"a first and a later last year, at most {limits.YEARS} in all", "Correct them.")
        return inclusive(first, last)

    def ages(self) -> range:
        first, last = self.integers(2, "the first and the last age")
        if not 0 <= first <= last <= limits.AGES:
            raise self.error(f"a first and a last age from 0 to {limits.AGES}", "Correct them; years come before ages.")
        return inclusive(first, last)

    def error(self, expected: str, way_out: str, found: str | None = None) -> InputError:
        """What was `found` is the line itself unless it is given."""
        shown = self.text.strip()
        found = found or repr(shown if len(shown) <= 60 else shown[:57] + "...")
        return InputError(f"{self.where}: expected {expected}, found {found}.\n{way_out}")

    def warn(self, message: str, kind: str = "") -> None:
        """A fault that recurs in the file is one warning. A `kind` joins messages that differ in more than numbers."""
        warn_at_line(
            f"{self.where}: {message}",
            file=f"{self.path}:{self.sheet}",
            line=self.number,
            kind=kind or message,
            noun="line" if self.sheet is None else "row",
        )


@dataclass(frozen=True, eq=False)
class TextFile:
    """A decoded file, whose line ends are plain newlines; or a workbook's `sheet`, with tabs between its cells."""

    path: Path
    text: str
    sheet: str | None = None

    @classmethod
    def read(cls, path: Path) -> "TextFile":
        data = files.current().read(path)
        if workbook.is_workbook(data):
            sheet = workbook.read(data, path)
            if sheet.passed_over:
                warn(
                    f"{path}: sheet {sheet.name!r} is read, and not the hidden "
                    f"{', '.join(map(repr, sheet.passed_over))}. Write {path.name}:{sheet.name} to confirm."
                )
            return cls(path, sheet.text, sheet.name)
        if is_r_file(data):
            raise InputError(
                f"{path}: expected a text file, found an R file.\n"
                "Give an R file as the INPUT of a command that takes a stock, or as n, f, tuning or stock_recruit."
            )
        if files.split_sheet(path).sheet:
            raise InputError(f"{path}: expected a workbook, found a file without sheets.\nLeave out the sheet's name.")
        return cls(path, decode(data, path))

    @cached_property
    def lines(self) -> list[Line]:
        """Every line, blank ones too."""
        limits.require_within(self.text.count("\n"), limits.FILE_LINES, f"lines in {self.path}", "Check the file.")
        texts = visible(self.text).split("\n")
        return [Line(self.path, number, text, self.sheet) for number, text in enumerate(texts, 1)]

    @cached_property
    def filled(self) -> list[Line]:
        """The lines that are not blank, with plain separators."""
        texts = separators.plain([line.text for line in self.lines])
        lines = [
            line if line.text == text else replace(line, text=text)
            for line, text in zip(self.lines, texts, strict=True)
        ]
        return [line for line in lines if not line.is_blank]

    @cached_property
    def _has_title(self) -> bool:
        """If the first line is blank and numbers follow, that blank line was the title."""
        return bool(self.filled) and (self.filled[0].number == 1 or not numbers.is_numeric(self.filled[0].text))

    @cached_property
    def _body_start(self) -> int:
        if not self._has_title:
            return 0
        for index, line in enumerate(self.filled[1:], 1):
            if line.numbers():
                return index
        return len(self.filled)

    @property
    def title(self) -> str:
        return self.filled[0].label if self._has_title else ""

    def body(self) -> "Cursor":
        """The lines after the title, without blank ones. A title may be empty or run over several lines."""
        return Cursor(self, self.filled[self._body_start :])


class Cursor:
    """Hands out lines one by one, and says what was missing if they run out."""

    def __init__(self, file: TextFile, lines: Sequence[Line]) -> None:
        self.file = file
        self._lines = lines
        self._next = 0

    @property
    def rest(self) -> Sequence[Line]:
        return self._lines[self._next :]

    def peek(self, ahead: int = 0) -> Line | None:
        return self._lines[self._next + ahead] if self._next + ahead < len(self._lines) else None

    @property
    def last(self) -> Line:
        """The line handed out last."""
        return self._lines[self._next - 1] if self._next else self.file.lines[0]

    def take(self, what: str) -> Line:
        line = self.peek()
        if line is None and not self.file.text.strip():
            raise self.last.error("a title and data", "Check that this is the right file.", "an empty file")
        if line is None:
            raise self.last.error(what, "Check that the file is complete.", "the end of the file")
        self._next += 1
        return line

    def take_numeric(self) -> list[Line]:
        """All lines up to the next one that does not start with a number."""
        start = self._next
        while self._next < len(self._lines) and numbers.starts_with_number(self._lines[self._next].text):
            self._next += 1
        return list(self._lines[start : self._next])

    def give_back(self, count: int) -> None:
        self._next -= count


def one_line(text: str) -> str:
    """Text that is safe as the title line of a file."""
    return " ".join(text.replace("\x1a", " ").split())
