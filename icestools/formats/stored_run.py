"""results.csv and run.json: the two files from which every table and figure of a run is made."""

import json
from functools import cache
from operator import itemgetter
from pathlib import Path

from icestools.errors import InputError
from icestools.formats.delimited import csv_cell, from_text_cell, read_sheet, write_csv
from icestools.formats.numbers import exact
from icestools.formats.text import TextFile
from icestools.runs.figures import LABELS, Figures
from icestools.runs.result import Result

RESULTS = "results.csv"
DESCRIPTION = "run.json"
FORMAT = 1


def write_results(result: Result) -> str:
    columns = result.figures.columns()
    in_use = itemgetter(*map(LABELS.index, columns))
    # Written directly, since there can be a million rows with few different labels.
    cell = cache(csv_cell)
    start = cell(result.run_id)
    rows = (
        f"{start},{','.join(map(cell, in_use(key)))},{'' if value != value else exact(value)}\n"
        for key, value in result.figures.rows.items()
    )
    return write_csv(["run_id", *columns, "value"], []) + "".join(rows)


def write_description(result: Result) -> str:
    facts = {"run_id": result.run_id, "format": FORMAT, "command": result.command, "warnings": result.warnings}
    return json.dumps(facts | {"about": result.about}, allow_nan=False) + "\n"


def is_results_header(keys: list[str]) -> bool:
    return {"run_id", "quantity", "value"} <= set(keys)


def read_figures(file: TextFile) -> tuple[str, Figures]:
    """The run id and the figures of a results.csv."""
    sheet = read_sheet(file, is_results_header, "run_id, quantity and value")
    blank = [""] * len(sheet.rows)
    labels = [map(from_text_cell, sheet.texts(name)) if name in sheet.keys else blank for name in LABELS]
    values = sheet.numbers("value", signed=True).tolist()
    return sheet.texts("run_id")[0], Figures(zip(zip(*labels, strict=True), values, strict=True))


def read_run(folder: Path) -> Result:
    run_id, figures = read_figures(TextFile.read(folder / RESULTS))
    path = folder / DESCRIPTION
    try:
        facts = json.loads(TextFile.read(path).text)
        if facts["format"] > FORMAT:
            raise InputError(f"{path}: expected format {FORMAT} or older, found {facts['format']}.\nUpgrade icestools.")
        if facts["run_id"] != run_id:
            raise InputError(
                f"{path}: expected the description of {run_id}, found that of {facts['run_id']}.\n"
                "Keep the files of a run together, or rerun its log."
            )
        return Result(str(facts["command"]), run_id, figures, dict(facts["about"]), tuple(facts["warnings"]), folder)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: expected a run's description, found: {error}.\nRerun the run's log.") from None
