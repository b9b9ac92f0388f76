"""The input of RCT3, as the legacy file or a CSV, and the predictions that `rct3` hands to a forecast."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.rct3.calibration import YearClass
from icestools.assessment.rct3.series import RecruitSeries, distinct_names
from icestools.core import limits
from icestools.core.arrays import Array
from icestools.formats.text import numbers, thousands
from icestools.formats.text.csv_text import from_text_cell, write_csv
from icestools.formats.text.delimited import Sheet, find_header, read_sheet
from icestools.formats.text.file import Line, TextFile, one_line
from icestools.formats.text.rows import missing_if_negative, row_text, style_for

INPUT_FILE = "rct3_input.txt"
PREDICTIONS_FILE = "rct3_predictions.csv"

_YEAR_KEYS = ("year_class", "yearclass", "yc", "cohort")
_VPA_KEYS = ("vpa", "recruits", "recruitment")
_PREDICTION_KEYS = ("year_class", "age", "vpa", "prediction", "internal_se", "external_se")
# A name in single quotes, in double quotes, or bare.
_NAME = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s,;]+)""")


@dataclass(frozen=True, eq=False)
class Predictions:
    """Predicted recruits and VPA values by year class. Both are at `age`, if that was stated."""

    age: int | None
    predicted: dict[int, float]
    vpa: dict[int, float]


def is_csv(file: TextFile) -> bool:
    """Whether the file is a CSV of series. A legacy file may have the same header row, but below its three counts."""
    found = find_header(file, _is_header)
    if found is None:
        return False
    above_header = file.lines[: found.line.number - 1]
    return not any(len(line.numbers()) == 3 for line in above_header)


def read_series(file: TextFile) -> RecruitSeries:
    return _read_csv(file) if is_csv(file) else _read_legacy(file)


def _is_header(keys: list[str]) -> bool:
    return any(key in _YEAR_KEYS for key in keys) and any(key in _VPA_KEYS for key in keys)


def _one_of(sheet: Sheet, keys: Sequence[str]) -> int:
    places = [place for place, key in enumerate(sheet.keys) if key in keys]
    if len(places) > 1:
        raise sheet.header.error(f"one column of {', '.join(keys)}", "Remove or rename the others.", "several")
    return places[0]


def _read_csv(file: TextFile) -> RecruitSeries:
    sheet = read_sheet(file, _is_header, "year_class, vpa and a column for each survey")
    year_column, vpa_column = _one_of(sheet, _YEAR_KEYS), _one_of(sheet, _VPA_KEYS)
    survey_columns = [
        place
        for place in range(len(sheet.keys))
        if place not in (year_column, vpa_column) and _holds_data(sheet, place)
    ]
    if not survey_columns or {"ssb", "prediction"} & set(sheet.keys):
        raise sheet.header.error("year_class, vpa and survey indices only", "Give each survey and age a column.")
    years = _year_classes([line for line, _ in sheet.rows], sheet.integers(year_column))
    order = np.argsort(years)
    return RecruitSeries(
        title=file.path.name,
        source=str(file.path),
        year_classes=sorted(years),
        vpa=sheet.numbers(vpa_column)[order],
        indices=np.column_stack([sheet.numbers(place) for place in survey_columns])[order],
        names=distinct_names([one_line(from_text_cell(sheet.headings[place])) for place in survey_columns]),
    )


def _holds_data(sheet: Sheet, place: int) -> bool:
    if sheet.keys[place]:
        return True
    # R writes its row names in a first column without a heading.
    return place > 0 and any(sheet.texts(place))


def _year_classes(lines: Sequence[Line], values: Sequence[float]) -> list[int]:
    years: list[int] = []
    for line, value in zip(lines, values, strict=True):
        if not 0 <= value <= 9999 or value != int(value) or value in years:
            raise line.error("a year class that has no other row", "Correct the year class.", f"{value:g}")
        years.append(int(value))
        if max(years) - min(years) >= limits.YEARS:
            raise line.error(f"year classes within {limits.YEARS} years", "Write them in full.", f"{value:g}")
    return years


def _read_legacy(file: TextFile) -> RecruitSeries:
    body = file.body()
    what = "the number of surveys, the number of year classes and the VPA column (or a CSV of year_class, vpa, ...)"
    counts = body.take(what)
    survey_count, row_count, vpa_column = counts.integers(3, what)
    if survey_count < 1 or row_count < 1 or vpa_column != 2 or len(counts.numbers()) > 3:
        raise counts.error(
            "the number of surveys, the number of year classes and 2, the VPA column",
            "Put a title above these counts, and the VPA values straight after the year class.",
        )
    rest = [line for line in body.rest if not line.text.lstrip().startswith(("#", "!"))]
    heading = None
    if rest and not _unquoted(rest[0]).numbers():
        heading = rest.pop(0)
    lines, below = [_unquoted(line) for line in rest[:row_count]], rest[row_count:]
    table = _table(lines, counts, survey_count=survey_count, row_count=row_count)
    for line in below:
        if len(_unquoted(line).numbers()) > 2:
            raise line.error(
                f"survey names after {row_count} year classes", f"Correct the count on line {counts.number}."
            )
    years = _year_classes(lines, table[:, 0].tolist())
    table = missing_if_negative(table[np.argsort(years)])
    if heading and len(below) < survey_count:
        names = _names_above(heading, below, survey_count)
    else:
        names = _names_below(counts, below, survey_count)
    return RecruitSeries(
        title=file.title or file.path.name,
        source=str(file.path),
        year_classes=sorted(years),
        vpa=table[:, 1],
        indices=table[:, 2:],
        names=distinct_names([one_line(name) for name in names]),
    )


def _unquoted(line: Line) -> Line:
    """The line without the quotes round its year class."""
    return replace(line, text=re.sub(r"^\s*'\s*(\d+)\s*'", r"\1", line.text))


def _table(lines: Sequence[Line], counts: Line, *, survey_count: int, row_count: int) -> Array:
    width = survey_count + 2
    style = style_for([line for line in lines if line.numbers()], width)
    rows = [line.numbers(style) for line in lines]
    recount = f"Correct the count on line {counts.number}, or add the missing rows."
    for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1):
        if not row:
            raise line.error(f"row {number} of {row_count} year classes", recount)
        if len(row) != width:
            words = [word for word in numbers.words(line.text, style) if numbers.parse(word, style) is None]
            raise line.error(
                f"{width} values: the year class, the VPA value and {survey_count} of surveys",
                f"Write -11 for a missing value and no thousands marks, or correct the count on line {counts.number}.",
                f"{len(row)} and then {words[0]!r}" if words and words[0] else str(len(row)),
            )
    if len(rows) < row_count:
        last_line = lines[-1] if lines else counts
        raise last_line.error(f"{row_count} year classes", recount, str(len(rows)))
    thousands.warn_of_points_in(lines, style)
    return np.array(rows)


def _names_above(heading: Line, below: Sequence[Line], count: int) -> list[str]:
    as_words = ["".join(parts) for parts in _NAME.findall(heading.text)]
    as_cells = [cell.strip(" \"'") for cell in re.split(r"[\t,;]", heading.label)]
    for names in (as_words, as_cells):
        # The year class and the VPA column may or may not have a heading.
        if len(names) in (count, count + 2) or (len(names) == count + 1 and names[0].lower() in _VPA_KEYS):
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


def write_series(series: RecruitSeries) -> str:
    """The series in the legacy layout."""
    table = np.column_stack([series.year_classes, series.vpa, series.indices])
    lines = [one_line(series.title), f"{len(series.names)} {len(table)} 2"]
    lines += [row_text(row, "-11") for row in table]
    lines += [f'"{name}"' for name in series.names]
    return "\n".join(lines) + "\n"


def write_predictions(series: RecruitSeries, predictions: Mapping[int, YearClass], age: int | None) -> str:
    """A row for every year class, since the VPA values let a forecast check the units and the age."""
    rows = []
    for year, vpa in zip(series.year_classes, series.vpa.tolist(), strict=True):
        figures = [math.nan, math.nan, math.nan]
        if year in predictions:
            figures = [predictions[year].recruitment, predictions[year].internal_se, predictions[year].external_se]
        rows.append([year, "" if age is None else age, vpa, *figures])
    return write_csv(_PREDICTION_KEYS, rows)


def read_predictions(file: TextFile) -> Predictions:
    what = f"year_class and prediction, as in the {PREDICTIONS_FILE} that rct3 writes"
    sheet = read_sheet(file, lambda keys: {"year_class", "prediction"} <= set(keys), what)
    sheet.refuse_other_columns(_PREDICTION_KEYS)
    years = _year_classes([line for line, _ in sheet.rows], sheet.integers("year_class"))
    ages = set(sheet.integers("age", limits.AGES)) if "age" in sheet.keys and any(sheet.texts("age")) else set()
    if len(ages) > 1:
        raise sheet.header.error("one age in all rows", "Correct the column age.", f"{len(ages)} ages")

    def known(key: str) -> dict[int, float]:
        if key not in sheet.keys:
            return {}
        values = sheet.numbers(key).tolist()
        return {year: value for year, value in zip(years, values, strict=True) if not math.isnan(value)}

    return Predictions(age=min(ages, default=None), predicted=known("prediction"), vpa=known("vpa"))
