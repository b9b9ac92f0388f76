"""The Aberdeen files: SUM (stock summary) and SEN (forecast inputs with their CVs)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span
from icestools.core.stock import Summary, SummaryColumn
from icestools.errors import InputError
from icestools.formats.text import numbers, rows
from icestools.formats.text.file import Cursor, Line, TextFile, one_line

SCALED = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "bycatch")
MEAN_F = ("f", "f_landings", "f_discards", "f_bycatch")
_COLUMNS = 1 + len(SCALED) + len(MEAN_F)


def read_summary(file: TextFile) -> Summary:
    cursor = file.body()
    line = cursor.peek()
    if line is None or line.numbers() != [_COLUMNS]:
        raise (line or file.lines[0]).error(
            f"{_COLUMNS}, the number of columns, under the title",
            "This is not an Aberdeen SUM file: other programs use .sum for other layouts. Give N and F instead.",
        )
    cursor.take("the number of columns")
    cursor.take("the three category flags").integers(3, "three category flags")
    cursor.take("the label of the year column")
    header = _parameters(cursor, 2)
    years = header.years()
    described: list[tuple[str, float, range | None]] = []
    recruit_age = 0
    for key in (*SCALED, *MEAN_F):
        label = " ".join(cursor.take(f"the label of the {key} column").label.replace('"', " ").split())
        line = _parameters(cursor, 1 if key in SCALED[1:] else 2)
        if key in MEAN_F:
            described.append((label, 1.0, line.ages()))
            continue
        if key == "recruitment":
            recruit_age = line.integers(1, "the recruitment age and the scale")[0]
        scale = line.numbers()[key == "recruitment"]
        if not (scale >= 0 and 0 <= recruit_age <= limits.AGES):
            raise line.error("a scale such as 1000, after the age for recruits", "Correct the line.")
        described.append((label, scale or 1.0, None))
    lines = cursor.take_numeric()
    table, used = rows.fit(lines, rows.Shape(len(years), _COLUMNS, years, header), cursor.peek())
    for row, year, found in zip(lines, years, table[:, 0], strict=False):
        if found != year:
            raise row.error(f"the row of {year}", f"Correct the row, or the years on line {header.number}.")
    if used < len(lines):
        lines[used].warn(f"the header has {span(years)}; the rows from here on are not used.")
    columns = {
        key: SummaryColumn(label, values, scale, ages)
        for key, (label, scale, ages), values in zip((*SCALED, *MEAN_F), described, table.T[1:], strict=True)
    }
    return Summary(file.path.name, file.title, years, recruit_age, columns)


def _parameters(cursor: Cursor, count: int) -> Line:
    """A column's parameters, which may stand on one line or on several."""
    what = f"{count} number{'s' * (count > 1)} under the label"
    line = cursor.take(what)
    # 000 is no number of its own, so a scale of 1,000 is not 1.
    line = Line(line.path, line.number, re.sub(r"(?<=\d)[, ](?=000\b)", "", line.text))
    if len(line.numbers()) == 1 < count:
        line = Line(line.path, line.number, f"{line.numbers()[0]!r} {cursor.take(what).text}")
    if len(line.numbers()) < count:
        raise line.error(what, "Each column needs a label line and a parameter line.")
    return line


def write_summary(summary: Summary) -> str:
    unused = SummaryColumn("Not used", np.zeros(len(summary.years)))
    columns = {key: summary.columns.get(key, unused) for key in (*SCALED, *MEAN_F)}
    flags = (int(np.nansum(columns[key].values) > 0) for key in ("landings", "discards", "bycatch"))
    lines = [one_line(summary.title), str(_COLUMNS), " ".join(map(str, flags))]
    lines += ["Year", f"{summary.years[0]} {summary.years[-1]}"]
    for key, column in columns.items():
        ages, scale = column.ages or range(1), numbers.exact(column.scale)
        own = f"{summary.recruit_age} {scale}" if key == "recruitment" else scale
        lines += [one_line(column.label), f"{ages[0]} {ages[-1]}" if key in MEAN_F else own]
    table = np.column_stack([summary.years, *(column.values for column in columns.values())])
    return "\n".join([*lines, *map(rows.row_text, table), ""])


@dataclass(frozen=True, eq=False)
class SenFile:
    """`by_age` and `cv_by_age` are keyed by label (N, sH, WS...); `by_year` by label (R, HF, K), then year."""

    title: str
    first_year: int
    years: int
    ages: range
    fbar_ages: range | None
    by_age: Mapping[str, Array]
    cv_by_age: Mapping[str, Array]
    by_year: Mapping[str, Mapping[int, float]]


_BY_AGE = {label.upper(): label for label in ("N", "sH", "sD", "sI", "WH", "WD", "WI", "WS", "M", "MT")}
_ENTRY = re.compile(r"""\s*['"]?(N|S[HDI]|W[HDIS]|MT|M|R|HF|K) *(\d{1,4}) *['"]?[\s,;]+(.*)""", re.IGNORECASE)


def read_sen(file: TextFile) -> SenFile:
    cursor = file.body()
    what = "first age, last age, first forecast year and the number of years"
    head = cursor.take(what)
    ages, (_, _, first_year, years) = head.ages(), head.integers(4, what)
    flags = cursor.take("the three category flags").integers(3, "three category flags")
    entries = []
    for line in cursor.rest:
        if match := _ENTRY.match(line.text):
            entries.append((match[1].upper(), int(match[2]), Line(line.path, line.number, match[3])))
    style = rows.style_for([line for _, _, line in entries], 2)
    by_age = {label: np.full((2, len(ages)), np.nan) for label in _BY_AGE.values()}
    by_year: dict[str, dict[int, float]] = {"R": {}, "HF": {}, "K": {}}
    seen = set()
    for label, suffix, line in entries:
        value, cv, *_ = *line.numbers(style), np.nan, np.nan
        if not value >= 0 or (label, suffix) in seen or len(line.numbers(style)) > 2:
            raise line.error(f"one value of 0 or more and its CV for {label}{suffix}", "Correct the line.")
        seen.add((label, suffix))
        if label in by_year:
            by_year[label][first_year + (suffix - first_year) % 100] = value
        elif suffix in ages:
            by_age[_BY_AGE[label]][:, suffix - ages.start] = value, cv
        else:
            raise line.error(f"an age of {span(ages)}", f"Correct it or line {head.number}.", f"{label}{suffix}")
    flagged = [kind + letter for letter, flag in zip("HDI", flags, strict=True) if flag for kind in "sW"]
    needed = ["N", *flagged, "WS", "M", "MT"]
    for label in needed:
        if missing := np.array(ages)[np.isnan(by_age[label][0])].tolist():
            raise InputError(
                f"{file.path}: expected a line for {label} at each age of {span(ages)}, found none for age "
                f"{span(missing)}.\nAdd it, or correct the ages and flags on lines {head.number}-{head.number + 1}."
            )
    if unused := [label for label in by_age if label not in needed and (by_age[label][0] > 0).any()]:
        head.warn(f"the category flags on the next line leave out {', '.join(unused)}; those values are not used.")
    trailer = [line for line in cursor.rest if line.number > entries[-1][2].number]
    values, cvs = ({label: by_age[label][row] for label in needed} for row in (0, 1))
    return SenFile(file.title, first_year, years, ages, _fbar_ages(trailer, ages), values, cvs, by_year)


def _fbar_ages(trailer: list[Line], ages: range) -> range | None:
    """The Fbar ages stand just above the data years."""
    for above, line in pairwise(trailer):
        ends, years = above.numbers(), line.numbers()
        if len(ends) == len(years) == 2 and years[0] > 1000 and all(end in ages for end in ends):
            return inclusive(int(ends[0]), int(ends[1])) or None
    return None
