"""Fit lines of numbers to the counts that a header promises, or say why they do not fit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, span
from icestools.errors import InputError
from icestools.formats.text import numbers, thousands
from icestools.formats.text.file import Line
from icestools.formats.text.numbers import Style
from icestools.wording import plural

AMBIGUOUS_COMMAS = "Save the file with decimal points and without thousands marks."


@dataclass(frozen=True, eq=False)
class Shape:
    """`rows` of `width` values, as promised on the `header` line. `years` may label the rows.

    `large` is false for weights and rates, which never need a thousands mark.
    """

    rows: int
    width: int
    years: range
    header: Line
    large: bool = True

    @property
    def promise(self) -> str:
        """The number of rows, in words."""
        return f"{self.rows} years ({span(self.years)})" if self.rows == len(self.years) else "one row"


@dataclass(frozen=True, eq=False)
class _Reading:
    """One way to read the lines as a table. If `labelled`, each row began with its year, which is left out."""

    style: Style
    values: list[list[float]]
    lines_used: int
    labelled: bool


def fit(lines: Sequence[Line], shape: Shape, after: Line | None = None) -> tuple[Array, int]:
    """The table, with negative values as NaN, and how many lines it took.

    Rows may wrap or start with their year, and commas may be decimal marks, if exactly one such
    reading fits. `after` is the line that ended the run of numbers.
    """
    styles = [*numbers.styles_of(line.text for line in lines), Style.POINT]
    parsed = {style: [line.numbers(style) for line in lines] for style in styles}
    attempts = [_read(parsed[style], shape, style) for style in styles]
    readings = [reading for reading in attempts if reading]
    readings = [reading for reading in readings if reading.lines_used == len(lines)] or readings
    if not readings:
        likeliest = parsed[styles[0]]
        if not _has_older_ages(lines, likeliest, shape=shape, styles=styles):
            raise _misfit(lines, likeliest, shape=shape, after=after)
        lines[0].warn(f"rows hold {len(likeliest[0])} values for {shape.width} ages; the first {shape.width} are used.")
        _check_points(lines[: shape.rows], shape, styles[0])
        return missing_if_negative(np.array(likeliest[: shape.rows])[:, : shape.width]), shape.rows
    reading = readings[0]
    for other in readings[1:]:
        if not np.array_equal(other.values, reading.values, equal_nan=True):
            line = next(line for line in lines if "," in line.text)
            raise line.error(
                "numbers that can be read in one way",
                AMBIGUOUS_COMMAS,
                f"a table that fits both with {reading.style.value} and with {other.style.value}",
            )
    _check_points(lines[: reading.lines_used], shape, reading.style)
    if reading.labelled:
        lines[0].warn("each row starts with its year; that column is left out.")
    return missing_if_negative(np.array(reading.values)), reading.lines_used


def _check_points(lines: Sequence[Line], shape: Shape, style: Style) -> None:
    if shape.large or style is Style.COMMA:
        thousands.warn_of_points_in(lines, style)


def _has_older_ages(lines: Sequence[Line], parsed: list[list[float]], *, shape: Shape, styles: list[Style]) -> bool:
    """People narrow the header to drop ages. That shows as long rows of one length, which nothing else explains."""
    table = parsed[: shape.rows]
    if len(table) < shape.rows or len({len(row) for row in table}) > 1 or not 1 < shape.width < len(table[0]):
        return False
    first = np.array([row[0] for row in table])
    has_labels = first[0] in shape.years or (len(first) > 1 and (np.diff(first) == 1).all())
    # A group of three digits after a short number may be the rest of it, as in 12 345.
    has_spaced_thousands = all(
        re.search(r"(?<![\d.,])\d{1,3} \d{3}(?!\d)", line.text) and "\t" in line.text for line in lines
    )
    has_ambiguous_commas = len(styles) > 2
    has_stray_commas = len(styles) == 1 and any(re.search(r"\d,\d.*\s\d", line.text) for line in lines)
    return not (has_labels or has_spaced_thousands or has_ambiguous_commas or has_stray_commas)


def missing_if_negative(values: Array) -> Array:
    """These files write -1 for a missing value."""
    return np.where(values < 0, np.nan, values)


def _read(parsed: list[list[float]], shape: Shape, style: Style) -> _Reading | None:
    plain = _join_lines(parsed, shape.rows, shape.width)
    if len(plain.rows) >= shape.rows:
        return _Reading(style=style, values=plain.rows, lines_used=plain.lines_used, labelled=False)
    labelled = _join_lines(parsed, shape.rows, shape.width + 1)
    if len(labelled.rows) >= shape.rows and [row[0] for row in labelled.rows] == list(shape.years[: shape.rows]):
        values = [row[1:] for row in labelled.rows]
        return _Reading(style=style, values=values, lines_used=labelled.lines_used, labelled=True)
    # A single column may be written across.
    if shape.width == 1 and len(parsed) < shape.rows and sum(map(len, parsed)) == shape.rows:
        values = [[value] for row in parsed for value in row]
        return _Reading(style=style, values=values, lines_used=len(parsed), labelled=False)
    return None


class _Joined(NamedTuple):
    rows: list[list[float]]
    lines_used: int


def _join_lines(parsed: list[list[float]], count: int, width: int) -> _Joined:
    """Join lines into at most `count` rows. Every row must end exactly at a line end."""
    rows: list[list[float]] = []
    row: list[float] = []
    first_row_wraps = False
    for lines_used, values in enumerate(parsed, 1):
        wraps = bool(row)
        row = row + values
        if not values or len(row) > width:
            break
        if len(row) < width:
            continue
        # Two short rows that happen to add up are no wrapped row: a wrapped table wraps throughout.
        if not rows:
            first_row_wraps = wraps
        elif wraps != first_row_wraps:
            break
        rows.append(row)
        row = []
        if len(rows) == count:
            return _Joined(rows, lines_used)
    return _Joined(rows, len(parsed))


def _misfit(lines: Sequence[Line], parsed: list[list[float]], *, shape: Shape, after: Line | None) -> InputError:
    if not lines:
        return (after or shape.header).error(
            f"a table of {shape.promise}", "Add the values.", None if after else "no values after the header"
        )
    complete = _join_lines(parsed, shape.rows, shape.width).rows
    has_only_complete_rows = sum(map(len, parsed)) == len(complete) * shape.width and all(parsed)
    if has_only_complete_rows:
        stop = f" Line {after.number} ({after.label[:30]!r}) does not start with a number." if after else ""
        return InputError(
            f"{lines[-1].where}: the header promises {shape.promise} but the table ends after {len(complete)} "
            f"rows.{stop}\nCorrect the years on line {shape.header.number}, or add the missing rows."
        )
    line, values = next(pair for pair in zip(lines, parsed, strict=True) if len(pair[1]) != shape.width)
    return row_error(line, len(values), shape.width)


def row_error(line: Line, found: int, width: int) -> InputError:
    """Say why a row has the wrong number of values."""
    fields = numbers.words(line.text)
    word = next((field for field in fields if numbers.parse(field) is None), None)
    count = f"{found} followed by {word!r}, which is no number" if word and found < width else str(found)
    if word and found < width and re.fullmatch(r"\d+([.']\d{3})+(\.\d*)?", word):
        way_out = AMBIGUOUS_COMMAS
    elif found < width:
        way_out = "Complete the row, with -1 for a missing value, or correct the ages in the header."
    elif "," in line.text:
        way_out = f"Correct the row or the header's ages. If the commas are not separators: {AMBIGUOUS_COMMAS}"
    else:
        way_out = "Correct the header's ages, or remove the surplus (row labels, totals, thousands marks)."
    return line.error(f"{width} {plural('value', width)}", way_out, count)


def style_for(lines: Sequence[Line], width: int) -> Style:
    """What commas mean in rows that hold `width` values or more."""
    styles = numbers.styles_of(line.text for line in lines)
    with_commas = [line for line in lines if "," in line.text]
    fitting = [style for style in styles if any(len(line.numbers(style)) >= width for line in with_commas)]
    if len(fitting) > 1:
        raise with_commas[0].error(
            "numbers that can be read in one way", AMBIGUOUS_COMMAS, "commas that may be decimal or thousands marks"
        )
    if not styles:
        _refuse_stray_commas(lines, width)
    if not fitting and styles and all(len(numbers.words(line.text, Style.COMMA)) > 1 for line in lines):
        # Too short with decimal commas; reading them as separators would only hide that.
        return styles[0] if any(len(line.numbers()) != width for line in lines) else Style.POINT
    return fitting[0] if fitting else Style.POINT


def _refuse_stray_commas(lines: Sequence[Line], width: int) -> None:
    """In a row that is full without its commas, splitting at one would shift the values after it."""
    if width <= 1:
        return
    for line in lines:
        fields = numbers.words(line.text, Style.COMMA) if "," in line.text else []
        if len(fields) < width:
            continue
        for field in fields[:width]:
            if "," in field and numbers.parse(field, Style.COMMA) is not None:
                raise line.error("one kind of decimal mark", AMBIGUOUS_COMMAS, f"{field!r} among other kinds")


def row_text(values: Array, missing: str = "-1") -> str:
    """A line that reads back as exactly these values."""
    return " ".join(missing if np.isnan(value) else numbers.exact(value) for value in values)
