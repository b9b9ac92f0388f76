"""The lines of one block, with errors that name file, line and keyword."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.compat.agepro.commas import style_of
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.matrix import read_matrix
from icestools.formats.text import numbers, rows
from icestools.formats.text.file import Cursor, Line, TextFile
from icestools.runs import files
from icestools.wording import plural


@dataclass(frozen=True)
class Field:
    """What a number is, and which values it may take. With `positive` it may not be 0."""

    what: str
    low: float = 0
    high: float = math.inf
    whole: bool = False
    positive: bool = False

    def admits(self, value: float) -> bool:
        if self.positive and value == 0:
            return False
        if self.whole and not value.is_integer():
            return False
        return self.low <= value <= self.high

    @property
    def expected(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.high < math.inf:
            return f"{self.what} as {kind} from {self.low:.10g} to {self.high:.10g}"
        if self.low == -math.inf:
            return f"{self.what} as {kind}"
        if self.positive:
            return f"{self.what} as {kind} above 0"
        return f"{self.what} as {kind} of {self.low:g} or more"


def whole(what: str, low: float, high: float = math.inf) -> Field:
    return Field(what, low, high, whole=True)


def signed(what: str) -> Field:
    return Field(what, -math.inf)


def positive(what: str) -> Field:
    return Field(what, positive=True)


def error_at(line: Line, keyword: str, *, expected: str, found: str | None, way_out: str) -> InputError:
    return line.error(f"in [{keyword}] {expected}", way_out, found)


def warn_at(line: Line, keyword: str, message: str, kind: str = "") -> None:
    """A fault that recurs, in any block, is one warning that lists the lines."""
    line.warn(f"in [{keyword}] {message}", kind or message)


@dataclass(frozen=True, eq=False)
class Block:
    """`cursor` hands out the lines of the whole file that are not blank."""

    keyword: str
    cursor: Cursor

    def error(self, expected: str, found: str | None, way_out: str = "Correct the value.") -> InputError:
        """About the line that was read last."""
        return error_at(self.cursor.last, self.keyword, expected=expected, found=found, way_out=way_out)

    def warn(self, message: str, kind: str = "") -> None:
        warn_at(self.cursor.last, self.keyword, message, kind)

    def line(self, what: str) -> Line:
        return self.cursor.take(f"in [{self.keyword}] {what}")

    def _numbers(self, count: int, what: str, spare: int = 0) -> list[float]:
        expected = f"{count} {plural('number', count)} ({what})"
        line = self.line(expected)
        try:
            style = style_of(line, self.cursor.file, count + spare)
            values = line.numbers(style)
        except InputError as error:
            raise InputError(str(error).replace(": expected ", f": expected in [{self.keyword}] ", 1)) from None
        if len(values) < count:
            words = numbers.words(line.text, style)
            found = str(len(values))
            if len(words) > len(values):
                found += f" and then {words[len(values)][:40]!r}"
            raise self.error(
                expected,
                found if values else None,
                "Complete the line, or check the sizes in [GENERAL] and that no line above is missing or split.",
            )
        if len(values) > count + spare:
            self.warn(f"the line has {len(values)} numbers; only the first {count} are used ({what}).", "surplus")
        return values[:count]

    def fields(self, *fields: Field, spare: int = 0) -> list[float]:
        """A line of different things. `spare` more may follow unremarked."""
        values = self._numbers(len(fields), ", ".join(field.what for field in fields), spare)
        for field, value in zip(fields, values, strict=True):
            if not field.admits(value):
                raise self.error(field.expected, f"{value:.10g}")
        return values

    def number(self, field: Field) -> float:
        """A line of one value."""
        return self.fields(field)[0]

    def integer(self, field: Field) -> int:
        return int(self.number(field))

    def integers(self, *fields: Field) -> list[int]:
        return [int(value) for value in self.fields(*fields)]

    def row(self, count: int, field: Field) -> Array:
        values = self._numbers(count, field.what)
        for place, value in enumerate(values, 1):
            if not field.admits(value):
                raise self.error(f"each of the {field.expected}", f"{value:.10g} in place {place}")
        return np.array(values)

    def rows(self, lines: int, count: int, field: Field) -> Array:
        return np.array([self.row(count, field) for _ in range(lines)]).reshape(lines, count)

    def shares(self, count: int, what: str, rest: str) -> Array:
        """Probabilities that should add up to 1. `rest` names what takes any remainder."""
        values = self.row(count, Field(what, 0, 1))
        total = values.sum()
        if count > 1 and abs(total - 1) > 1e-3:
            effect = f"the rest goes to {rest}" if total < 1 else "the last of them are cut short"
            self.warn(f"the {what} add up to {total:g}, not 1; {effect}.", what)
        return values

    def file(self) -> tuple[str, Path]:
        """A file name as written, and the file that it means."""
        line, disk = self.line("a file name"), files.current()
        name = line.text.strip().strip(' \t,;"')
        direct, beside = Path(name), disk.find(line.path.parent, name)
        if disk.is_file(direct):
            if beside and disk.read(beside) != disk.read(direct):
                self.warn(f"{disk.full_name(direct)} is used, as AGEPRO would, and not the different {beside}.")
            return name, direct
        if beside is None:
            bare = re.split(r"[/\\]", name)[-1]
            raise self.error(
                "the name of a file",
                f"{name[:200]!r}, which does not exist",
                f"Put {bare[:200]} beside {line.path.name}, or correct the name.",
            )
        return name, beside

    def matrix(self, path: Path, width: int, most_rows: int | None = None) -> Array:
        """The rows of the file that the last line named."""
        try:
            file = TextFile.read(path)
            table = read_matrix(file, width, most_rows=most_rows, surplus=True)
        except InputError as error:
            raise InputError(f"{error} It is the file of [{self.keyword}] ({self.cursor.last.where}).") from None
        self._warn_of_surplus(file, width, len(table))
        return table

    def _warn_of_surplus(self, file: TextFile, width: int, used: int) -> None:
        """The file may be large, so only the first row of each length is read again."""
        numeric = [line for line in file.lines if numbers.starts_with_number(line.text)]
        if len(numeric) > used:
            self.warn(
                f"the count is {used} rows, but {file.path} has {len(numeric)}. As in AGEPRO, the others are not used; "
                "raise the count to use them."
            )
        first_by_length: dict[int, Line] = {}
        for line in numeric[:used]:
            first_by_length.setdefault(len(line.text.replace(",", " ").replace(";", " ").split()), line)
        for line in first_by_length.values():
            found = len(line.numbers(rows.style_for([line], width)))
            if found > width:
                line.warn(f"the row has {found} numbers; [{self.keyword}] uses the first {width}. Check the ages.")
                return
