"""results.csv and run.json: the two files from which every table and figure of a run is made."""

import json
from collections.abc import Iterable
from itertools import repeat
from operator import itemgetter
from pathlib import Path

from icestools.errors import InputError
from icestools.formats.text.csv_text import csv_cell, from_text_cell, write_csv
from icestools.formats.text.file import TextFile
from icestools.runs.figures import LABELS, Figures
from icestools.runs.stored import StoredRun

RESULTS = "results.csv"
DESCRIPTION = "run.json"
FORMAT = 1


def write_results(result: StoredRun) -> str:
    # Whole columns at a time: there can be a million rows, with few different labels.
    names, rows = result.figures.columns(), result.figures.rows
    columns: list[Iterable[str]] = [repeat(csv_cell(result.run_id))]
    for name in names:
        labels = list(map(itemgetter(LABELS.index(name)), rows))
        escaped = {label: cell for label in set(labels) if (cell := csv_cell(label)) != label}
        columns.append([escaped.get(label, label) for label in labels] if escaped else labels)
    values = "\n".join([*map(repr, rows.values()), ""]).replace(".0\n", "\n").replace("nan", "").split("\n")[:-1]
    lines = map(",".join, zip(*columns, values, strict=False))
    return write_csv(["run_id", *names, "value"], []) + "\n".join([*lines, ""])


def write_description(result: StoredRun) -> str:
    facts = {"run_id": result.run_id, "format": FORMAT, "command": result.command, "warnings": result.warnings}
    return json.dumps(facts | {"about": result.about}, allow_nan=False) + "\n"


def is_results_header(keys: list[str]) -> bool:
    return {"run_id", "quantity", "value"} <= set(keys)


def read_figures(file: TextFile) -> tuple[str, Figures]:
    """The run id and the figures of a results.csv."""
    from icestools.formats.text.delimited import read_sheet

    sheet = read_sheet(file, is_results_header, "run_id, quantity and value")
    blank = [""] * len(sheet.rows)
    labels = [map(from_text_cell, sheet.texts(name)) if name in sheet.keys else blank for name in LABELS]
    values = sheet.numbers("value", signed=True).tolist()
    return sheet.texts("run_id")[0], Figures(zip(zip(*labels, strict=True), values, strict=True))


def read_run(folder: Path) -> StoredRun:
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
        return StoredRun(str(facts["command"]), run_id, figures, dict(facts["about"]), tuple(facts["warnings"]), folder)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: expected a run's description, found: {error}.\nRerun the run's log.") from None
