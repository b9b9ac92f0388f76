"""The input of RCT3, as the legacy file or a CSV, and the predictions that `rct3` hands to a forecast."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.formats.text import numbers, thousands
from icestools.formats.text.csv_text import from_text_cell, write_csv
from icestools.formats.text.delimited import Sheet, find_header, read_sheet
from icestools.formats.text.file import Line, TextFile, one_line
from icestools.formats.text.rows import missing_if_negative, row_text, style_for

INPUT_FILE = "rct3_input.txt"
PREDICTIONS_FILE = "rct3_predictions.csv"
MEAN = "VPA mean"

_YEAR_KEYS = ("year_class", "yearclass", "yc", "cohort")
_VPA_KEYS = ("vpa", "recruits", "recruitment")
_PREDICTION_KEYS = ("year_class", "age", "vpa", "prediction", "internal_se", "external_se")
_NAME = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s,;]+)""")


@dataclass(frozen=True, eq=False)
class Series:
    """`vpa` by year class and `indices` by (year class, survey); NaN is missing."""

    title: str
    year_classes: list[int]
    vpa: Array
    indices: Array
    names: list[str]


@dataclass(frozen=True, eq=False)
class Predictions:
    """By year class, both at `age`, if that was stated."""

    age: int | None
    predicted: dict[int, float]
    vpa: dict[int, float]


def distinct(names: Sequence[str]) -> list[str]:
    """Names that can label results: a repeated one gets a number."""
    taken = [MEAN]
    for place, given in enumerate(names, 1):
        name = one_line(given) or f"Survey {place}"
        while name in taken:
            name = f"{name} ({place})"
        taken.append(name)
    return taken[1:]


def is_csv(file: TextFile) -> bool:
    """A legacy file may have the same header row, but below its counts."""
    found = find_header(file, _is_header)
    return found is not None and not any(len(line.numbers()) == 3 for line in file.lines[: found[0].number - 1])


def read_series(file: TextFile) -> Series:
    return _read_csv(file) if is_csv(file) else _read_legacy(file)


def _is_header(keys: list[str]) -> bool:
    return any(key in _YEAR_KEYS for key in keys) and any(key in _VPA_KEYS for key in keys)


def _one_of(sheet: Sheet, keys: Sequence[str]) -> int:
    places = [place for place, key in enumerate(sheet.keys) if key in keys]
    if len(places) > 1:
        raise sheet.header.error(f"one column of {', '.join(keys)}", "Remove or rename the others.", "several")
    return places[0]


def _read_csv(file: TextFile) -> Series:
    sheet = read_sheet(file, _is_header, "year_class, vpa and a column for each survey")
    year, vpa = _one_of(sheet, _YEAR_KEYS), _one_of(sheet, _VPA_KEYS)
    # R writes its row names in a first column without a heading.
    columns = [p for p, key in enumerate(sheet.keys) if p not in (year, vpa) and (key or (p and any(sheet.texts(p))))]
    if not columns or {"ssb", "prediction"} & set(sheet.keys):
        raise sheet.header.error("year_class, vpa and survey indices only", "Give each survey and age a column.")
    years = _year_classes([line for line, _ in sheet.rows], sheet.integers(year))
    table = np.column_stack([sheet.numbers(place) for place in (vpa, *columns)])[np.argsort(years)]
    names = distinct([from_text_cell(sheet.headings[place]) for place in columns])
    return Series(file.path.name, sorted(years), table[:, 0], table[:, 1:], names)


def _year_classes(lines: Sequence[Line], values: Sequence[float]) -> list[int]:
    years: list[int] = []
    for line, value in zip(lines, values, strict=True):
        if not 0 <= value <= 9999 or value != int(value) or value in years:
            raise line.error("a year class that has no other row", "Correct the year class.", f"{value:g}")
        years.append(int(value))
        if max(years) - min(years) >= limits.YEARS:
            raise line.error(f"year classes within {limits.YEARS} years", "Write them in full.", f"{value:g}")
    return years


def _read_legacy(file: TextFile) -> Series:
    body = file.body()
    what = "the number of surveys, the number of year classes and the VPA column (or a CSV of year_class, vpa, ...)"
    header = body.take(what)
    count, length, column = header.integers(3, what)
    if count < 1 or length < 1 or column != 2 or len(header.numbers()) > 3:
        raise header.error(
            "the number of surveys, the number of year classes and 2, the VPA column",
            "Put a title above these counts, and the VPA values straight after the year class.",
        )
    rest = [line for line in body.rest if not line.text.lstrip().startswith(("#", "!"))]
    heading = rest.pop(0) if rest and not _unquoted(rest[0]).numbers() else None
    lines, below = [_unquoted(line) for line in rest[:length]], rest[length:]
    table = _table(lines, header, count, length)
    if surplus := next((line for line in below if len(_unquoted(line).numbers()) > 2), None):
        raise surplus.error(f"survey names after {length} year classes", f"Correct the count on line {header.number}.")
    years = _year_classes(lines, table[:, 0].tolist())
    table = missing_if_negative(table[np.argsort(years)])
    names = distinct(_names(header, heading, below, count))
    return Series(file.title or file.path.name, sorted(years), table[:, 1], table[:, 2:], names)


def _unquoted(line: Line) -> Line:
    return replace(line, text=re.sub(r"^\s*'\s*(\d+)\s*'", r"\1", line.text))


def _table(lines: Sequence[Line], header: Line, count: int, length: int) -> Array:
    style = style_for([line for line in lines if line.numbers()], count + 2)
    rows = [line.numbers(style) for line in lines]
    recount = f"Correct the count on line {header.number}, or add the missing rows."
    for done, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if not row:
            raise line.error(f"row {done + 1} of {length} year classes", recount)
        if len(row) != count + 2:
            word = next((word for word in numbers.words(line.text, style) if numbers.parse(word, style) is None), None)
            raise line.error(
                f"{count + 2} values: the year class, the VPA value and {count} of surveys",
                f"Write -11 for a missing value and no thousands marks, or correct the count on line {header.number}.",
                f"{len(row)}{f' and then {word!r}' if word else ''}",
            )
    if len(rows) < length:
        raise (lines[-1] if lines else header).error(f"{length} year classes", recount, str(len(rows)))
    thousands.warn_of_points_in(lines, style)
    return np.array(rows)


def _names(header: Line, heading: Line | None, below: Sequence[Line], count: int) -> list[str]:
    if heading and len(below) < count:
        cells = [cell.strip(" \"'") for cell in re.split(r"[\t,;]", heading.label)]
        for words in (["".join(parts) for parts in _NAME.findall(heading.text)], cells):
            # The year class and the VPA column may or may not have a heading.
            if len(words) in (count, count + 2) or (len(words) == count + 1 and words[0].lower() in _VPA_KEYS):
                if below:
                    below[0].warn("the header row names the surveys, so the text from here on is not used.")
                return words[-count:]
        raise heading.error(f"the names of {count} surveys", "Put a name with blanks in quotes.")
    if len(below) < count:
        header.warn(f"{count} surveys, but {len(below)} names below the table; the surveys are numbered instead.")
        return [""] * count
    if len(below) > count:
        below[count].warn(f"the text after the names of the {count} surveys is not used.")
    return [line.label.strip("'") for line in below[:count]]


def write_series(series: Series) -> str:
    table = np.column_stack([series.year_classes, series.vpa, series.indices])
    head = [one_line(series.title), f"{len(series.names)} {len(table)} 2"]
    return "\n".join([*head, *(row_text(row, "-11") for row in table), *(f'"{name}"' for name in series.names), ""])


def write_predictions(series: Series, age: int | None, figures: Array) -> str:
    """`figures` by year class: prediction, internal and external s.e. The VPA values let a forecast check the units."""
    rows = zip(series.year_classes, series.vpa.tolist(), figures.tolist(), strict=True)
    return write_csv(_PREDICTION_KEYS, ([year, "" if age is None else age, vpa, *row] for year, vpa, row in rows))


def read_predictions(file: TextFile) -> Predictions:
    what = f"year_class and prediction, as in the {PREDICTIONS_FILE} that rct3 writes"
    sheet = read_sheet(file, lambda keys: {"year_class", "prediction"} <= set(keys), what)
    sheet.refuse_other_columns(_PREDICTION_KEYS)
    years = _year_classes([line for line, _ in sheet.rows], sheet.integers("year_class"))
    ages = set(sheet.integers("age", limits.AGES)) if "age" in sheet.keys and any(sheet.texts("age")) else set()
    if len(ages) > 1:
        raise sheet.header.error("one age in all rows", "Correct the column age.", f"{len(ages)} ages")

    def known(key: str) -> dict[int, float]:
        values = sheet.numbers(key).tolist() if key in sheet.keys else []
        return {year: value for year, value in zip(years, values, strict=False) if not math.isnan(value)}

    return Predictions(min(ages, default=None), known("prediction"), known("vpa"))
