"""The input of RCT3, as the legacy file or a CSV, and the predictions that `rct3` hands to a forecast."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from icestools.assessment.rct3.calibration import YearClass
from icestools.assessment.rct3.series import RecruitSeries, distinct_names
from icestools.core import limits
from icestools.formats.survey_table import VPA_KEYS, RowWords, distinct_years, read_survey_table
from icestools.formats.text.csv_text import from_text_cell, write_csv
from icestools.formats.text.delimited import Sheet, find_header, read_sheet
from icestools.formats.text.file import TextFile, one_line
from icestools.formats.text.rows import row_text

INPUT_FILE = "rct3_input.txt"
PREDICTIONS_FILE = "rct3_predictions.csv"

_YEAR_KEYS = ("year_class", "yearclass", "yc", "cohort")
_PREDICTION_KEYS = ("year_class", "age", "vpa", "prediction", "internal_se", "external_se")
_YEAR_CLASSES = RowWords(one="year class", several="year classes", csv_columns="year_class, vpa, ...")


@dataclass(frozen=True, eq=False)
class Predictions:
    """Predicted recruits and VPA values by year class. Both are at `age`, if that was stated.

    `log_se` is the larger of a prediction's internal and external s.e., where the file has any.
    """

    age: int | None
    predicted: dict[int, float]
    vpa: dict[int, float]
    log_se: dict[int, float] = field(default_factory=dict)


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
    return any(key in _YEAR_KEYS for key in keys) and any(key in VPA_KEYS for key in keys)


def _one_of(sheet: Sheet, keys: Sequence[str]) -> int:
    places = [place for place, key in enumerate(sheet.keys) if key in keys]
    if len(places) > 1:
        raise sheet.header.error(f"one column of {', '.join(keys)}", "Remove or rename the others.", "several")
    return places[0]


def _read_csv(file: TextFile) -> RecruitSeries:
    sheet = read_sheet(file, _is_header, "year_class, vpa and a column for each survey")
    year_column, vpa_column = _one_of(sheet, _YEAR_KEYS), _one_of(sheet, VPA_KEYS)
    survey_columns = [
        place
        for place in range(len(sheet.keys))
        if place not in (year_column, vpa_column) and _holds_data(sheet, place)
    ]
    if not survey_columns or {"ssb", "prediction"} & set(sheet.keys):
        raise sheet.header.error("year_class, vpa and survey indices only", "Give each survey and age a column.")
    years = distinct_years([line for line, _ in sheet.rows], sheet.integers(year_column), _YEAR_CLASSES)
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


def _read_legacy(file: TextFile) -> RecruitSeries:
    table = read_survey_table(file, _YEAR_CLASSES)
    return RecruitSeries(
        title=file.title or file.path.name,
        source=str(file.path),
        year_classes=table.years,
        vpa=table.vpa,
        indices=table.indices,
        names=distinct_names(table.names),
    )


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
    years = distinct_years([line for line, _ in sheet.rows], sheet.integers("year_class"), _YEAR_CLASSES)
    ages = set(sheet.integers("age", limits.AGES)) if "age" in sheet.keys and any(sheet.texts("age")) else set()
    if len(ages) > 1:
        raise sheet.header.error("one age in all rows", "Correct the column age.", f"{len(ages)} ages")

    def known(key: str) -> dict[int, float]:
        if key not in sheet.keys:
            return {}
        values = sheet.numbers(key).tolist()
        return {year: value for year, value in zip(years, values, strict=True) if not math.isnan(value)}

    internal, external = known("internal_se"), known("external_se")
    log_se = {year: max(internal.get(year, 0), external.get(year, 0)) for year in sorted({*internal, *external})}
    return Predictions(age=min(ages, default=None), predicted=known("prediction"), vpa=known("vpa"), log_se=log_se)
