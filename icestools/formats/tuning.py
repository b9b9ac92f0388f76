"""Tuning files: surveys and commercial series, each with effort and catch at age."""

import re
from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable, Survey
from icestools.errors import InputError
from icestools.formats.text import cut_short, numbers, rows, thousands
from icestools.formats.text.file import Cursor, Line, TextFile, one_line

# The second line holds the number of fleets plus this.
_COUNT_OFFSET = 100


def read_tuning(file: TextFile) -> tuple[Survey, ...]:
    """Every fleet of the file. One whose first age is negative is a biomass index, as in SAM."""
    cursor = file.body()
    what = f"{_COUNT_OFFSET} plus the number of fleets"
    line = cursor.take(what)
    count = line.integers(1, what)[0] - _COUNT_OFFSET
    if not 0 < count <= limits.FLEETS:
        raise line.error(f"{what} (1 to {limits.FLEETS})", "Correct the number.")
    surveys = tuple(_survey(cursor, number, count) for number in range(1, count + 1))
    if any(numbers.is_numeric(rest.text) for rest in cursor.rest):
        cursor.rest[0].warn(f"line {line.number} declares {count} fleets; what follows from here is not used.")
    return surveys


def _survey(cursor: Cursor, number: int, count: int) -> Survey:
    name = cursor.take(f"the name of fleet {number} of {count}").label
    years_line = cursor.take(f"the years of {name}")
    years = years_line.years()
    start, end = _timing(cursor.take(f"the fishing period of {name}"))
    ages_line = cursor.take(f"the ages of {name}")
    first_age, _ = ages_line.integers(2, "the first and the last age")
    ages = None if first_age < 0 else ages_line.ages()
    # Effort comes before the catches.
    width = 1 + (len(ages) if ages else 1)

    lines = _data_lines(cursor)
    if len(lines) < len(years):
        raise InputError(
            f"{cursor.last.where}: {name} promises {len(years)} years ({span(years)}) but its table ends "
            f"after {len(lines)} rows.\nCorrect the years on line {years_line.number}, or add the missing rows."
        )
    style = rows.style_for(lines, width)
    rows_are_wrapped = len(lines[0].numbers(style)) < width and len(lines) >= 2 * len(years)
    if rows_are_wrapped:
        values, lines_used = rows.fit(lines, rows.Shape(len(years), width, years, years_line))
    else:
        lines_used = len(years)
        values = _one_row_a_year(lines[:lines_used], name=name, years=years, width=width, style=style)
    if rows_are_wrapped or len(lines[lines_used - 1].numbers(style)) == width:
        cut_short.warn_if_cut(cursor.file, lines[lines_used - 1], values)
    if lines_used < len(lines):
        lines[lines_used].warn(f"{name} has more rows than {span(years)} needs; those from here on are not used.")
    catch = AgeTable(source=f"{cursor.file.path.name}:{number}", years=years, ages=ages, values=values[:, 1:])
    return Survey(name=name, catch=catch, effort=values[:, 0], start=start, end=end)


def _one_row_a_year(lines: list[Line], *, name: str, years: range, width: int, style: numbers.Style) -> Array:
    table = [line.numbers(style) for line in lines]
    if [row[:1] for row in table] == [[year] for year in years]:
        lines[0].warn(f"each row of {name} starts with its year; that column is left out.")
        table = [row[1:] for row in table]
    for line, row in zip(lines, table, strict=True):
        if len(row) < width:
            raise rows.row_error(line, len(row), width)
    _check_surplus(lines, [len(row) for row in table], width)
    thousands.warn_of_points_in(lines, style)
    # Surplus columns are usual: people narrow the header to drop ages.
    return rows.missing_if_negative(np.array([row[:width] for row in table]))


def _check_surplus(lines: list[Line], counts: list[int], width: int) -> None:
    """Surplus columns are dropped, so the count of a row cannot show that its values have shifted."""
    for line in lines:
        cells = [cell.strip(' "') for cell in re.split(r"[\t;]", line.text.strip())]
        spaced = [cell for cell in cells[:width] if numbers.is_spaced(cell)]
        if spaced and len(cells) >= width:
            raise line.error("one number in each cell", rows.AMBIGUOUS_COMMAS, repr(spaced[0]))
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
    while _starts_row(cursor.peek()) and not _starts_fleet(cursor):
        lines.append(cursor.take("a row"))
    return lines


def _starts_row(line: Line | None) -> bool:
    return line is not None and numbers.starts_with_number(line.text)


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
    _sex, _effort_code, start, end = values[:4]
    return start, end


def write_tuning(title: str, surveys: Sequence[Survey]) -> str:
    """The text of a tuning file, at full precision."""
    lines = [one_line(title), str(_COUNT_OFFSET + len(surveys))]
    for survey in surveys:
        years, ages = survey.catch.years, survey.catch.ages
        lines += [
            one_line(survey.name),
            f"{years[0]} {years[-1]}",
            f"1 1 {numbers.exact(survey.start)} {numbers.exact(survey.end)}",
            f"{ages[0]} {ages[-1]}" if ages else "-1 -1",
            *map(rows.row_text, np.column_stack([survey.effort, survey.catch.values])),
        ]
    return "\n".join(lines) + "\n"
