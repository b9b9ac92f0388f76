"""Tuning files: surveys and commercial series, each with effort and catch at age."""

import re
from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable, Survey, is_within_year
from icestools.errors import InputError
from icestools.formats.text import cut_short, numbers, rows, thousands
from icestools.formats.text.file import Cursor, Line, TextFile, one_line

# The second line holds the number of fleets plus this.
_COUNT_OFFSET = 100
_COUNT = f"{_COUNT_OFFSET} plus the number of fleets"
# SAM never reads that line, so in its file the line may hold anything.
_SAM_NAME = re.compile(r"(.*[_-])?survey(_raw)?\.dat", re.IGNORECASE)


def read_tuning(file: TextFile) -> tuple[Survey, ...]:
    """The fleets of the file. One whose first age is negative is a biomass index, as in SAM.

    The count on the second line decides how many are read, as in the Lowestoft programs. In SAM's survey.dat, and
    where that line holds no possible count, the fleets' headers decide.
    """
    cursor = file.body()
    line = cursor.take(_COUNT)
    count = _declared_count(line)
    if count is None and not (_is_header(cursor, 0) or _is_header(cursor, 1)):
        raise line.error(f"{_COUNT} (1 to {limits.FLEETS}), and then a fleet", "Check that this is a tuning file.")
    if count is None or _SAM_NAME.fullmatch(file.path.name):
        surveys = _by_headers(cursor, count)
        if len(surveys) != count:
            line.warn(
                f"expected {_COUNT}, found {line.label}. The file holds {len(surveys)}, and all are read, as SAM "
                f"would. If no fleet is lost or meant to be left out, write {_COUNT_OFFSET + len(surveys)} there."
            )
    else:
        surveys = [_survey(cursor, number, f" of {count}") for number in range(1, count + 1)]
    if _has_numbers_left(cursor):
        cursor.rest[0].warn(f"line {line.number} declares {count} fleets; what follows from here is not used.")
    return tuple(surveys)


def _declared_count(line: Line) -> int | None:
    values = line.numbers()
    if values and values[0].is_integer() and 0 < values[0] - _COUNT_OFFSET <= limits.FLEETS:
        return int(values[0]) - _COUNT_OFFSET
    return None


def _by_headers(cursor: Cursor, count: int | None) -> list[Survey]:
    """Numbers that make no whole fleet are an error, unless the `count` is complete without them."""
    surveys = [_survey(cursor, 1)]
    while _has_numbers_left(cursor):
        if len(surveys) == count and not (_is_header(cursor, 0) or _is_header(cursor, 1)):
            break
        limits.require_within(len(surveys) + 1, limits.FLEETS, f"fleets in {cursor.file.path}")
        surveys.append(_survey(cursor, len(surveys) + 1))
    return surveys


def _has_numbers_left(cursor: Cursor) -> bool:
    return any(numbers.is_numeric(line.text) for line in cursor.rest)


def _survey(cursor: Cursor, number: int, of_count: str = "") -> Survey:
    # FLR writes a blank line for an index without a name.
    name = f"Fleet {number}" if _is_header(cursor, 0) else cursor.take(f"the name of fleet {number}{of_count}").label
    years_line = cursor.take(f"the years of {name}")
    years = years_line.years()
    start, end = _timing(cursor.take(f"the fishing period of {name}"))
    ages_line = cursor.take(f"the ages of {name}")
    first_age, _ = ages_line.integers(2, "the first and the last age")
    ages = None if first_age < 0 else ages_line.ages()
    # Effort comes before the catches.
    width = 1 + (len(ages) if ages else 1)

    lines = _data_lines(cursor, len(years))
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


def _data_lines(cursor: Cursor, year_count: int) -> list[Line]:
    """The rows of a fleet. The next name may start with a digit; the header after it gives it away."""
    lines: list[Line] = []
    while (line := cursor.peek()) and numbers.starts_with_number(line.text) and not _is_header(cursor, 0):
        if _is_header(cursor, 1):
            is_last_row = len(lines) == year_count - 1 and len(line.numbers()) > 1
            has_blank_name = cursor.file.lines[line.number].is_blank
            if not (is_last_row and has_blank_name):
                break
        lines.append(cursor.take("a row"))
    return lines


def _is_header(cursor: Cursor, ahead: int) -> bool:
    """Whether the years, the fishing period and the ages of a fleet start so many lines ahead."""
    years, timing, ages = (cursor.peek(ahead + line) for line in range(3))
    if not (years and timing and ages):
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
    """NaN for the NA that FLR writes when an index has no period."""
    values = line.numbers(rows.style_for([line], 4))
    if len(values) < 4 or not is_within_year(values[2], values[3]):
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
            " ".join("NA" if np.isnan(value) else numbers.exact(value) for value in (1, 1, survey.start, survey.end)),
            f"{ages[0]} {ages[-1]}" if ages else "-1 -1",
            *map(rows.row_text, np.column_stack([survey.effort, survey.catch.values])),
        ]
    return "\n".join(lines) + "\n"
