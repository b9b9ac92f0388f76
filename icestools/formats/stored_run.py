"""results.csv and run.json: the two files from which every table and figure of a run is made."""

import json
import math
from operator import itemgetter
from pathlib import Path

from icestools.errors import InputError
from icestools.formats.text.csv_text import csv_cell, from_text_cell, join_rows
from icestools.formats.text.delimited import read_sheet
from icestools.formats.text.file import TextFile
from icestools.runs.figures import LABELS, Figures
from icestools.runs.stored import StoredRun

RESULTS = "results.csv"
DESCRIPTION = "run.json"
FORMAT = 1


def write_results(result: StoredRun) -> str:
    """The text of results.csv."""
    # Whole columns at a time: there can be a million rows, with few different labels.
    rows = result.figures.rows
    names = result.figures.columns()
    columns = [[csv_cell(result.run_id)] * len(rows)]
    for name in names:
        labels = list(map(itemgetter(LABELS.index(name)), rows))
        cells = {label: csv_cell(label) for label in set(labels)}
        columns.append([cells[label] for label in labels])
    columns.append(["" if math.isnan(value) else repr(value).removesuffix(".0") for value in rows.values()])
    header = ",".join(["run_id", *names, "value"])
    return join_rows([header, *map(",".join, zip(*columns, strict=True))])


def write_description(result: StoredRun) -> str:
    """The text of run.json."""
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


def read_warnings(path: Path) -> list[str]:
    """The warnings in a run.json."""
    try:
        return [str(warning) for warning in json.loads(TextFile.read(path).text)["warnings"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        # Another program's file of that name may lie beside an input.
        return []


def read_command(path: Path) -> str | None:
    """The command that wrote a run.json; None if it is no such file of ours."""
    try:
        return str(json.loads(TextFile.read(path).text)["command"])
    except (ValueError, LookupError, TypeError, RecursionError):
        return None


def read_run(folder: Path) -> StoredRun:
    """The run whose results.csv and run.json lie in `folder`."""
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
        return StoredRun(
            command=str(facts["command"]),
            run_id=run_id,
            figures=figures,
            about=dict(facts["about"]),
            warnings=tuple(facts["warnings"]),
            folder=folder,
        )
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: expected a run's description, found: {error}.\nRerun the run's log.") from None
