"""Fit lines of numbers to the counts that a header promises, or say why they do not fit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, span
from icestools.errors import InputError
from icestools.formats.text import numbers, thousands
from icestools.formats.text.file import Line
from icestools.formats.text.numbers import Style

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
        return f"{self.rows} years ({span(self.years)})" if self.rows == len(self.years) else "one row"


@dataclass(frozen=True, eq=False)
class _Reading:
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
    readings = [r for style in styles if (r := _read(parsed[style], shape, style))]
    readings = [r for r in readings if r.lines_used == len(lines)] or readings
    if not readings and (narrowed := _without_older_ages(lines, parsed[styles[0]], shape, styles)):
        _check_points(lines[: shape.rows], shape, styles[0])
        return narrowed
    if not readings:
        raise _misfit(lines, parsed[styles[0]], shape, after)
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


def _without_older_ages(
    lines: Sequence[Line], parsed: list[list[float]], shape: Shape, styles: list[Style]
) -> tuple[Array, int] | None:
    """People narrow the header to drop ages. That shows as rows of one length that do not start with a label."""
    table = parsed[: shape.rows]
    if len(table) < shape.rows or len({len(row) for row in table}) > 1 or not 1 < shape.width < len(table[0]):
        return None
    first = np.array([row[0] for row in table])
    labelled = first[0] in shape.years or (len(first) > 1 and (np.diff(first) == 1).all())
    # A group of three digits after a short number may be the rest of it, as in 12 345.
    grouped = all(re.search(r"(?<![\d.,])\d{1,3} \d{3}(?!\d)", line.text) and "\t" in line.text for line in lines)
    if (
        labelled
        or grouped
        or len(styles) > 2
        or (len(styles) == 1 and any(re.search(r"\d,\d.*\s\d", x.text) for x in lines))
    ):
        return None
    lines[0].warn(f"rows hold {len(table[0])} values for {shape.width} ages; the first {shape.width} are used.")
    return missing_if_negative(np.array(table)[:, : shape.width]), shape.rows


def missing_if_negative(values: Array) -> Array:
    return np.where(values < 0, np.nan, values)


def _read(parsed: list[list[float]], shape: Shape, style: Style) -> _Reading | None:
    for labelled in (False, True):
        rows, used = _gather(parsed, shape.rows, shape.width + labelled)
        if len(rows) < shape.rows:
            continue
        if not labelled:
            return _Reading(style, rows, used, False)
        if [row[0] for row in rows] == list(shape.years[: shape.rows]):
            return _Reading(style, [row[1:] for row in rows], used, True)
    if shape.width == 1 and len(parsed) < shape.rows == sum(map(len, parsed)):
        return _Reading(style, [[value] for row in parsed for value in row], len(parsed), False)
    return None


def _gather(parsed: list[list[float]], count: int, width: int) -> tuple[list[list[float]], int]:
    """Join lines into rows. Every row must end exactly at a line end."""
    rows: list[list[float]] = []
    row: list[float] = []
    wrapped = set()
    for used, values in enumerate(parsed, 1):
        if len(row) + len(values) == width:
            wrapped.add(bool(row))
        row = row + values
        # Two short rows that happen to add up are no wrapped row: a wrapped table wraps throughout.
        if len(row) > width or not values or len(wrapped) > 1:
            break
        if len(row) == width:
            rows.append(row)
            row = []
            if len(rows) == count:
                return rows, used
    return rows, len(parsed)


def _misfit(lines: Sequence[Line], parsed: list[list[float]], shape: Shape, after: Line | None) -> InputError:
    if not lines:
        return (after or shape.header).error(
            f"a table of {shape.promise}", "Add the values.", None if after else "no values after the header"
        )
    done, _ = _gather(parsed, shape.rows, shape.width)
    whole = sum(map(len, parsed)) == len(done) * shape.width and all(parsed)
    if whole:
        stop = f" Line {after.number} ({after.label[:30]!r}) does not start with a number." if after else ""
        return InputError(
            f"{lines[-1].where}: the header promises {shape.promise} but the table ends after {len(done)} "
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
    return line.error(f"{width} value{'s' * (width > 1)}", way_out, count)


def style_for(lines: Sequence[Line], width: int) -> Style:
    """What commas mean in rows that hold `width` values or more."""
    styles = numbers.styles_of(line.text for line in lines)
    fitting = [s for s in styles if any("," in line.text and len(line.numbers(s)) >= width for line in lines)]
    if len(fitting) > 1:
        raise next(line for line in lines if "," in line.text).error(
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
    for line in lines:
        fields = numbers.words(line.text, Style.COMMA) if "," in line.text and width > 1 else []
        if len(fields) >= width:
            for field in fields[:width]:
                if numbers.parse(field, Style.COMMA) is not None and "," in field:
                    raise line.error("one kind of decimal mark", AMBIGUOUS_COMMAS, f"{field!r} among other kinds")


def row_text(values: Array, missing: str = "-1") -> str:
    return " ".join(missing if np.isnan(value) else numbers.exact(value) for value in values)
