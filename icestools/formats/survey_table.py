"""The layout that RCT3's input and ICA's SSB indices share: three counts, then a year, a VPA value and surveys."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.formats.text import numbers, thousands
from icestools.formats.text.file import Line, TextFile, one_line
from icestools.formats.text.numbers import Style
from icestools.formats.text.rows import missing_if_negative, style_for

VPA_KEYS = ("vpa", "recruits", "recruitment")
# A name in single quotes, in double quotes, or bare.
_NAME = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s,;]+)""")


@dataclass(frozen=True, kw_only=True)
class RowWords:
    """What messages call the rows, and the columns of the CSV that may take the file's place."""

    one: str
    several: str
    csv_columns: str


@dataclass(frozen=True, eq=False, kw_only=True)
class SurveyTable:
    """`indices` are by (year, survey), in rising years. Negative values are NaN, and a name may be empty."""

    years: list[int]
    vpa: Array
    indices: Array
    names: list[str]


def distinct_years(lines: Sequence[Line], values: Sequence[float], words: RowWords) -> list[int]:
    years: list[int] = []
    for line, value in zip(lines, values, strict=True):
        if not 0 <= value <= 9999 or value != int(value) or value in years:
            raise line.error(f"a {words.one} that has no other row", f"Correct the {words.one}.", f"{value:g}")
        years.append(int(value))
        if max(years) - min(years) >= limits.YEARS:
            raise line.error(f"{words.several} within {limits.YEARS} years", "Write them in full.", f"{value:g}")
    return years


def read_survey_table(file: TextFile, words: RowWords, *, is_relative: bool = False) -> SurveyTable:
    """If it `is_relative`, points that may all mark thousands get no warning, as only its unit is at stake."""
    body = file.body()
    what = f"the number of surveys, the number of {words.several} and the VPA column (or a CSV of {words.csv_columns})"
    counts = body.take(what)
    survey_count, row_count, vpa_column = counts.integers(3, what)
    if survey_count < 1 or row_count < 1 or vpa_column != 2 or len(counts.numbers()) > 3:
        raise counts.error(
            f"the number of surveys, the number of {words.several} and 2, the VPA column",
            f"Put a title above these counts, and the VPA values straight after the {words.one}.",
        )
    rest = [line for line in body.rest if not line.text.lstrip().startswith(("#", "!"))]
    heading = None
    if rest and not _unquoted(rest[0]).numbers():
        heading = rest.pop(0)
    lines, below = [_unquoted(line) for line in rest[:row_count]], rest[row_count:]
    style = style_for([line for line in lines if line.numbers()], survey_count + 2)
    table = _table(lines, counts, words, style=style, survey_count=survey_count, row_count=row_count)
    if is_relative and style is Style.POINT:
        thousands.warn_of_jumps([(line, numbers.words(line.text)) for line in lines], keys=["year", ""])
    else:
        thousands.warn_of_points_in(lines, style)
    for line in below:
        if len(_unquoted(line).numbers()) > 2:
            raise line.error(
                f"survey names after {row_count} {words.several}", f"Correct the count on line {counts.number}."
            )
    years = distinct_years(lines, table[:, 0].tolist(), words)
    table = missing_if_negative(table[np.argsort(years)])
    if heading and len(below) < survey_count:
        names = _names_above(heading, below, survey_count)
    else:
        names = _names_below(counts, below, survey_count)
    return SurveyTable(years=sorted(years), vpa=table[:, 1], indices=table[:, 2:], names=list(map(one_line, names)))


def _unquoted(line: Line) -> Line:
    """The line without the quotes round its year."""
    return replace(line, text=re.sub(r"^\s*'\s*(\d+)\s*'", r"\1", line.text))


def _table(
    lines: Sequence[Line], counts: Line, words: RowWords, *, style: Style, survey_count: int, row_count: int
) -> Array:
    width = survey_count + 2
    rows = [line.numbers(style) for line in lines]
    recount = f"Correct the count on line {counts.number}, or add the missing rows."
    for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1):
        if not row:
            raise line.error(f"row {number} of {row_count} {words.several}", recount)
        if len(row) != width:
            texts = [word for word in numbers.words(line.text, style) if numbers.parse(word, style) is None]
            raise line.error(
                f"{width} values: the {words.one}, the VPA value and {survey_count} of surveys",
                f"Write -11 for a missing value and no thousands marks, or correct the count on line {counts.number}.",
                f"{len(row)} and then {texts[0]!r}" if texts and texts[0] else str(len(row)),
            )
    if len(rows) < row_count:
        last_line = lines[-1] if lines else counts
        raise last_line.error(f"{row_count} {words.several}", recount, str(len(rows)))
    return np.array(rows)


def _names_above(heading: Line, below: Sequence[Line], count: int) -> list[str]:
    as_words = ["".join(parts) for parts in _NAME.findall(heading.text)]
    as_cells = [cell.strip(" \"'") for cell in re.split(r"[\t,;]", heading.label)]
    for names in (as_words, as_cells):
        # The year and the VPA column may or may not have a heading.
        if len(names) in (count, count + 2) or (len(names) == count + 1 and names[0].lower() in VPA_KEYS):
            if below:
                below[0].warn("the header row names the surveys, so the text from here on is not used.")
            return names[-count:]
    raise heading.error(f"the names of {count} surveys", "Put a name with blanks in quotes.")


def _names_below(counts: Line, below: Sequence[Line], count: int) -> list[str]:
    if len(below) < count:
        counts.warn(f"{count} surveys, but {len(below)} names below the table; the surveys are numbered instead.")
        return [""] * count
    if len(below) > count:
        below[count].warn(f"the text after the names of the {count} surveys is not used.")
    return [line.label.strip("'") for line in below[:count]]
