"""The Aberdeen files: SUM (stock summary) and SEN (forecast inputs with their CVs)."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span, span_where
from icestools.core.stock import Summary, SummaryColumn
from icestools.errors import InputError
from icestools.formats.prediction_zeros import warn_of_zeros
from icestools.formats.text import cut_short, numbers, rows, thousands
from icestools.formats.text.file import Cursor, Line, TextFile, one_line
from icestools.wording import plural

SCALED = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "bycatch")
MEAN_F = ("f", "f_landings", "f_discards", "f_bycatch")
_COLUMNS = 1 + len(SCALED) + len(MEAN_F)


class _Heading(NamedTuple):
    """A column's label and parameters: a scale, with an age for recruits; or the ages of a mean F."""

    label: str
    scale: float = 1.0
    recruit_age: int = 0
    ages: range | None = None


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
    headings = {key: _read_heading(cursor, key) for key in (*SCALED, *MEAN_F)}
    lines = cursor.take_numeric()
    table, used = rows.fit(lines, rows.Shape(len(years), _COLUMNS, years, header), cursor.peek())
    cut_short.warn_if_cut(file, lines[used - 1], table)
    for row, year, found in zip(lines, years, table[:, 0], strict=False):
        if found != year:
            raise row.error(f"the row of {year}", f"Correct the row, or the years on line {header.number}.")
    if used < len(lines):
        lines[used].warn(f"the header has {span(years)}; the rows from here on are not used.")
    columns = {
        key: SummaryColumn(label=heading.label, values=values, scale=heading.scale, ages=heading.ages)
        for (key, heading), values in zip(headings.items(), table.T[1:], strict=True)
    }
    recruit_age = headings["recruitment"].recruit_age
    return Summary(source=file.path.name, title=file.title, years=years, recruit_age=recruit_age, columns=columns)


def _read_heading(cursor: Cursor, key: str) -> _Heading:
    label = " ".join(cursor.take(f"the label of the {key} column").label.replace('"', " ").split())
    if key in MEAN_F:
        return _Heading(label, ages=_parameters(cursor, 2).ages())
    if key == "recruitment":
        line = _parameters(cursor, 2)
        age, scale = line.integers(1, "the recruitment age and the scale")[0], line.numbers()[1]
    else:
        line = _parameters(cursor, 1)
        age, scale = 0, line.numbers()[0]
    if not (scale >= 0 and 0 <= age <= limits.AGES):
        raise line.error("a scale such as 1000, after the age for recruits", "Correct the line.")
    return _Heading(label, scale=scale or 1.0, recruit_age=age)


def _parameters(cursor: Cursor, count: int) -> Line:
    """A column's parameters, which may stand on one line or on several."""
    what = f"{count} {plural('number', count)} under the label"
    line = cursor.take(what)
    # 000 is no number of its own, so a scale of 1,000 is not 1.
    line = Line(line.path, line.number, re.sub(r"(?<=\d)[, ](?=000\b)", "", line.text))
    if count > 1 and len(line.numbers()) == 1:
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
        if key in MEAN_F:
            ages = column.ages or range(1)
            parameters = f"{ages[0]} {ages[-1]}"
        elif key == "recruitment":
            parameters = f"{summary.recruit_age} {numbers.exact(column.scale)}"
        else:
            parameters = numbers.exact(column.scale)
        lines += [one_line(column.label), parameters]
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
_ENTRY = re.compile(
    r"""[\s'"]*(N|S[HDI]|W[HDIS]|MT|M|R|HF|K) *(\d{1,4})(?: *['"]){0,3}([\s,;][\s,;"]*)(.*)""", re.IGNORECASE
)
# By the label of each catch weight, that of its partial F.
_SELECTION_OF = {"WH": "sH", "WD": "sD", "WI": "sI"}


class _Entry(NamedTuple):
    """A line like 'sH3', 0.4, 0.1. `suffix` is an age, or the last digits of a year; `line` holds the numbers."""

    label: str
    suffix: int
    line: Line


def read_sen(file: TextFile) -> SenFile:
    cursor = file.body()
    what = "first age, last age, first forecast year and the number of years"
    head = cursor.take(what)
    ages = head.ages()
    first_year, years = head.integers(4, what)[2:]
    flags = cursor.take("the three category flags").integers(3, "three category flags")
    entries = _entries(cursor.rest)
    style = rows.style_for([entry.line for entry in entries], 2)
    if style is numbers.Style.POINT:
        thousands.warn_of_jumps([(line, numbers.words(line.text)[:1]) for label, _, line in entries if label == "N"])
    values = {label: np.full(len(ages), np.nan) for label in _BY_AGE.values()}
    cvs = {label: np.full(len(ages), np.nan) for label in _BY_AGE.values()}
    by_year: dict[str, dict[int, float]] = {"R": {}, "HF": {}, "K": {}}
    seen = set()
    for label, suffix, line in entries:
        found = line.numbers(style)
        if label in _SELECTION_OF and _is_no_value(line, found):
            continue
        if len(found) not in (1, 2) or not found[0] >= 0 or (label, suffix) in seen:
            raise line.error(f"one value of 0 or more and its CV for {label}{suffix}", "Correct the line.")
        seen.add((label, suffix))
        if label in by_year:
            year = first_year + (suffix - first_year) % 100  # The first year from then on that ends in these digits.
            by_year[label][year] = found[0]
        elif suffix in ages:
            values[_BY_AGE[label]][suffix - ages.start] = found[0]
            cvs[_BY_AGE[label]][suffix - ages.start] = found[1] if len(found) == 2 else np.nan
        else:
            raise line.error(f"an age of {span(ages)}", f"Correct it or line {head.number}.", f"{label}{suffix}")
    for weight, selection in _SELECTION_OF.items():
        # Fish that are never caught need no weight.
        values[weight][np.isnan(values[weight]) & (values[selection] == 0)] = 0.0
    needed = _needed_labels(flags)
    _check_labels(values, needed, head)
    warn_of_zeros(
        file.path.name, years=range(1), ages=ages, numbers=values["N"], m=values["M"][None], maturity=values["MT"][None]
    )
    trailer = [line for line in cursor.rest if line.number > entries[-1].line.number]
    return SenFile(
        title=file.title,
        first_year=first_year,
        years=years,
        ages=ages,
        fbar_ages=_fbar_ages(trailer, ages),
        by_age={label: values[label] for label in needed},
        cv_by_age={label: cvs[label] for label in needed},
        by_year=by_year,
    )


def _entries(lines: Sequence[Line]) -> list[_Entry]:
    entries = []
    for line in lines:
        match = _ENTRY.match(line.text)
        if match:
            # An empty cell must not make the CV after it the value.
            gap = r'[,;][\s"]*[,;]' if line.sheet is None else r"\t\t"
            is_empty = re.search(gap, match[3]) and len(numbers.leading(match[4])) < 2
            text = f"NA {match[4]}" if is_empty else match[4]
            entries.append(_Entry(match[1].upper(), int(match[2]), Line(line.path, line.number, text, line.sheet)))
    return entries


def _is_no_value(line: Line, found: Sequence[float]) -> bool:
    """Nothing after the label, NA or a negative value."""
    return line.is_blank or (bool(found) and not found[0] >= 0)


def _needed_labels(flags: Sequence[int]) -> list[str]:
    """The flags say whether there is human consumption, discarding and industrial by-catch."""
    labels = ["N"]
    for category, is_present in zip("HDI", flags, strict=True):
        if is_present:
            labels += [f"s{category}", f"W{category}"]
    return [*labels, "WS", "M", "MT"]


def _check_labels(values: Mapping[str, Array], needed: list[str], head: Line) -> None:
    ages = head.ages()
    for label in needed:
        is_missing = np.isnan(values[label])
        if is_missing.any():
            raise InputError(
                f"{head.path}: expected a value for {label} at each age of {span(ages)}, found none for age "
                f"{span_where(ages, is_missing)}.\n"
                f"Add it, or correct the ages and flags on lines {head.number}-{head.number + 1}."
            )
    unused = [label for label in values if label not in needed and (values[label] > 0).any()]
    if unused:
        head.warn(f"the category flags on the next line leave out {', '.join(unused)}; those values are not used.")


def _fbar_ages(trailer: list[Line], ages: range) -> range | None:
    """The Fbar ages stand just above the data years."""
    for above, line in pairwise(trailer):
        ends, years = above.numbers(), line.numbers()
        if len(ends) == len(years) == 2 and years[0] > 1000 and all(end in ages for end in ends):
            return inclusive(int(ends[0]), int(ends[1])) or None
    return None
