"""Tuning files: surveys and commercial series, each with effort and catch at age."""

import re
from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import span
from icestools.core.stock import AgeTable, Survey
from icestools.errors import InputError
from icestools.formats.text import numbers, rows, thousands
from icestools.formats.text.file import Cursor, Line, TextFile, one_line


def read_tuning(file: TextFile) -> tuple[Survey, ...]:
    cursor = file.body()
    what = "100 plus the number of fleets"
    line = cursor.take(what)
    count = line.integers(1, what)[0] - 100
    if not 0 < count <= limits.FLEETS:
        raise line.error(f"{what} (1 to {limits.FLEETS})", "Correct the number.")
    surveys = tuple(_survey(cursor, number, count) for number in range(1, count + 1))
    if any(numbers.is_numeric(rest.text) for rest in cursor.rest):
        cursor.rest[0].warn(f"line {line.number} declares {count} fleets; what follows from here is not used.")
    return surveys


def _survey(cursor: Cursor, number: int, count: int) -> Survey:
    name = cursor.take(f"the name of fleet {number} of {count}").label
    header = cursor.take(f"the years of {name}")
    years = header.years()
    start, end = _timing(cursor.take(f"the fishing period of {name}"))
    line = cursor.take(f"the ages of {name}")
    ages = None if line.integers(2, "the first and the last age")[0] < 0 else line.ages()
    width = 1 + (len(ages) if ages else 1)
    lines = _data_lines(cursor)
    style = rows.style_for(lines, width)
    parsed = [line.numbers(style) for line in lines]
    if parsed and len(parsed[0]) < width and len(lines) >= 2 * len(years):
        values, used = rows.fit(lines, rows.Shape(len(years), width, years, header))
    else:
        if len(lines) < len(years):
            raise InputError(
                f"{cursor.last.where}: {name} promises {len(years)} years ({span(years)}) but its table ends "
                f"after {len(lines)} rows.\nCorrect the years on line {header.number}, or add the missing rows."
            )
        used = len(years)
        if [row[:1] for row in parsed[:used]] == [[year] for year in years]:
            lines[0].warn(f"each row of {name} starts with its year; that column is left out.")
            parsed = [row[1:] for row in parsed]
        for row_line, row in zip(lines[:used], parsed, strict=False):
            if len(row) < width:
                raise rows.row_error(row_line, len(row), width)
        _check_surplus(lines[:used], [len(row) for row in parsed[:used]], width)
        thousands.warn_of_points_in(lines[:used], style)
        # Surplus columns are usual: people narrow the header to drop ages.
        values = rows.missing_if_negative(np.array([row[:width] for row in parsed[:used]]))
    if used < len(lines):
        lines[used].warn(f"{name} has more rows than {span(years)} needs; those from here on are not used.")
    catch = AgeTable(f"{cursor.file.path.name}:{number}", years, ages, values[:, 1:])
    return Survey(name, catch, values[:, 0], start, end)


def _check_surplus(lines: list[Line], counts: list[int], width: int) -> None:
    """Surplus columns are dropped, so the count of a row cannot show that its values have shifted."""
    for line in lines:
        cells = [cell.strip(' "') for cell in re.split(r"[\t;]", line.text.strip())]
        if len(cells) >= width and (spaced := next(filter(numbers.is_spaced, cells[:width]), None)):
            raise line.error("one number in each cell", rows.AMBIGUOUS_COMMAS, repr(spaced))
    usual = max(counts, key=counts.count)
    for line, count in zip(lines, counts, strict=True):
        if count != usual:
            line.warn(
                f"this row has {count} values where others have {usual}. The first {width} are used; "
                "check for an empty cell or a thousands mark."
            )
            return


def _data_lines(cursor: Cursor) -> list[Line]:
    """The rows of a fleet. The next name may start with a digit; the header after it gives it away."""
    lines: list[Line] = []
    while (line := cursor.peek()) and numbers.starts_with_number(line.text) and not _starts_fleet(cursor):
        lines.append(cursor.take("a row"))
    return lines


def _starts_fleet(cursor: Cursor) -> bool:
    name, years, timing, ages = (cursor.peek(ahead) for ahead in range(4))
    if not (name and years and timing and ages):
        return False
    ends = years.numbers()
    return (
        len(ends) == 2
        and 1000 < ends[0] <= ends[1] < 9999
        and all(end.is_integer() for end in ends)
        and len(timing.numbers()) >= 4
        and len(ages.numbers()) == 2
    )


def _timing(line: Line) -> tuple[float, float]:
    values = line.numbers(rows.style_for([line], 4))
    if len(values) < 4 or not 0 <= values[2] <= values[3] <= 1:
        raise line.error(
            "sex code, effort code, and the start and end of fishing as fractions of the year",
            "Write it like: 1 1 0.5 0.75",
        )
    return values[2], values[3]


def write_tuning(title: str, surveys: Sequence[Survey]) -> str:
    lines = [one_line(title), str(100 + len(surveys))]
    for survey in surveys:
        years, ages = survey.catch.years, survey.catch.ages
        lines += [
            one_line(survey.name),
            f"{years[0]} {years[-1]}",
            f"1 1 {numbers.exact(survey.start)} {numbers.exact(survey.end)}",
            f"{ages[0]} {ages[-1]}" if ages else "-1 -1",
            *map(rows.row_text, np.column_stack([survey.effort, survey.catch.values])),
        ]
    return "\n".join([*lines, ""])
