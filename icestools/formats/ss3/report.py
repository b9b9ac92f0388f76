"""The text of a Report.sso: its version, its definitions and its tables."""

import gzip
import io
import re
import zlib
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError, warn
from icestools.formats.text.file import Line, decode
from icestools.runs import files

_GZIP = b"\x1f\x8b"
_START_BYTES = 200
_VERSION = re.compile(r"\W*(?:#|SS-)V(3\.\d\d)")
_END_OF_TABLE = re.compile(r"\n[ \t#]*(?:\n|\Z)")
# Notes stand between a heading and the names of the columns.
_MOST_NOTES = 30
# The first releases of 3.30 had other names for some columns.
_OLD_COLUMNS = {"gender": "sex", "year": "yr"}
_FULL_REPORT = "Give the Report.sso of a finished run, with detailed output switched on in starter.ss."


def is_report(path: Path) -> bool:
    """Whether a file, gzipped or not, starts as those of Stock Synthesis do."""
    disk = files.current()
    if not disk.is_file(path):
        return False
    start = disk.read(path)
    if start.startswith(_GZIP):
        try:
            start = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16).decompress(start, _START_BYTES)
        except zlib.error:
            return False
    # What is left of any byte order mark, and of UTF-16, is the plain text.
    return bool(_VERSION.match(start[:_START_BYTES].replace(b"\0", b"").decode("ascii", "ignore")))


@dataclass(frozen=True, eq=False)
class Table:
    """A table of the report. `columns` are in lower case, and each row has its line number and its cells."""

    name: str
    header: Line
    columns: list[str]
    rows: list[tuple[int, list[str]]]

    def place(self, column: str) -> int:
        if column not in self.columns:
            raise self.header.error(f"the column {column} in {self.name}", _FULL_REPORT)
        return self.columns.index(column)

    def where(self, column: str, value: str) -> "Table":
        """The rows with this value. A table without the column has no other kind of row."""
        if column not in self.columns:
            return self
        place = self.place(column)
        return replace(self, rows=[row for row in self.rows if row[1][place : place + 1] in ([value], [])])

    def integers(self, column: str) -> list[int]:
        values = self.numbers([self.place(column)])[:, 0]
        for (number, cells), value in zip(self.rows, values.tolist(), strict=True):
            if not value.is_integer():
                raise self._line(number, cells).error(f"a whole number under {column}", _FULL_REPORT)
        return [int(value) for value in values.tolist()]

    def at_age(self, ages: range) -> Array:
        """By (row, age)."""
        if self.ages() != ages:
            raise self.header.error(f"the ages 0-{ages[-1]} in {self.name}, as in NUMBERS_AT_AGE", _FULL_REPORT)
        return self.numbers([self.place(str(age)) for age in ages])

    def ages(self) -> range:
        labels = [column for column in self.columns if column.isdigit()]
        if set(labels) != {str(age) for age in range(len(labels))} or not 1 < len(labels) <= limits.AGES:
            raise self.header.error(f"2 to {limits.AGES} ages that rise by one from 0", _FULL_REPORT)
        return range(len(labels))

    def numbers(self, places: list[int]) -> Array:
        """By (row, place). None may be missing or negative."""
        values = np.empty((len(self.rows), len(places)))
        for row, (number, cells) in enumerate(self.rows):
            # A row of TIME_SERIES may lack its last columns, which are not read.
            if len(cells) <= max(places) or ("0" in self.columns and len(cells) != len(self.columns)):
                expected = f"{len(self.columns)} cells in this row of {self.name}"
                raise self._line(number, cells).error(expected, _FULL_REPORT, str(len(cells)))
            values[row] = [_number(cells[place]) for place in places]
        for row, column in np.argwhere(~((values >= 0) & (values < limits.LARGEST_VALUE)))[:1]:
            number, cells = self.rows[row]
            raise self._line(number, cells).error(
                f"a number of 0 or more under {self.columns[places[column]]} in {self.name}",
                "Check that the model converged, and that the file is as Stock Synthesis wrote it.",
                repr(cells[places[column]][:30]),
            )
        return values

    def _line(self, number: int, cells: list[str]) -> Line:
        return Line(self.header.path, number, " ".join(cells))


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan


@dataclass(frozen=True, eq=False)
class Report:
    """Only the tables that are asked for are split into cells: they are a small part of a large report."""

    path: Path
    text: str

    @classmethod
    def read(cls, path: Path) -> "Report":
        text = decode(_unpacked(path), path)
        version = _VERSION.match(text)
        if version is None or version[1] != "3.30":
            raise Line(path, 1, text[:_START_BYTES]).error(
                "a report of Stock Synthesis 3.30",
                "Convert the model with ss_trans and run it again, or save it as an FLStock with the R package ss3om.",
                f"version {version[1]}" if version else None,
            )
        return cls(path, text)

    def stated(self, name: str) -> float | None:
        """The number after a name in DEFINITIONS."""
        match = re.search(rf"\n[ \t]*{re.escape(name)}:?[ \t]+(\d{{1,9}}(?:\.\d*)?)\s", self.text)
        return float(match[1]) if match else None

    def table(self, name: str, first_column: str) -> Table:
        found = self.optional_table(name, first_column)
        if found is None:
            raise InputError(f"{self.path}: expected the table {name}, found none.\n{_FULL_REPORT}")
        return found

    def optional_table(self, name: str, first_column: str) -> Table | None:
        """In the list of contents the name stands behind Y or N, and so is no heading."""
        heading = re.search(rf"\n[ \t]*(?i:{re.escape(name)})(?=\s)", self.text)
        if heading is None:
            return None
        end = _END_OF_TABLE.search(self.text, heading.end())
        lines = self.text[heading.start() + 1 : end.start() if end else None].split("\n")
        limits.require_within(len(lines), limits.FILE_LINES, f"lines in {name} of {self.path}", "Check the file.")
        first_number = self.text.count("\n", 0, heading.start()) + 2
        rows = [(number, line.split()) for number, line in enumerate(lines, first_number)]
        for place, (number, cells) in enumerate(rows[:_MOST_NOTES]):
            columns = [_OLD_COLUMNS.get(cell.lower(), cell.lower()) for cell in cells]
            # A note may mention a column too, but does not start with it or name the season's as well.
            if set(columns if "seas" in columns else columns[:1]) & set(first_column.split("|")):
                table = Table(name, Line(self.path, number, lines[place]), columns, rows[place + 1 :])
                if end is None or end[0] == "\n":
                    self._warn_if_cut(table)
                return table
        raise Line(self.path, first_number, lines[0]).error(f"the names of columns under {name}", _FULL_REPORT, "none")

    def _warn_if_cut(self, table: Table) -> None:
        """For a table that the file ends in. Years that are cut off would take the rows of an earlier one."""
        last_year = self.stated("End_year")
        if last_year is None or "yr" not in table.columns or not table.rows:
            return
        (year,) = replace(table, rows=table.rows[-1:]).integers("yr")
        if year < last_year:
            warn(
                f"{self.path} ends inside {table.name}, at {year} in a model that runs to {last_year:.0f}. The later "
                "years take the last row that there is. If the file is cut short, copy it again."
            )


def _unpacked(path: Path) -> bytes:
    data = files.current().read(path)
    if not data.startswith(_GZIP):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except (EOFError, OSError, zlib.error):
        raise InputError(
            f"{path}: expected a whole gzip file, found one that is cut short or damaged.\nCopy it again."
        ) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{path}: expected at most {limits.FILE_BYTES:,} bytes when unpacked, found more.\n"
            "Check that it is the right file."
        )
    return data
