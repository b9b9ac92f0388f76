"""One part of a report, from a run folder, a log or a result file."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from icestools.commands.registry import COMMANDS, REPORT
from icestools.commands.report.foreign import foreign_part
from icestools.commands.report.writing import part_of
from icestools.errors import InputError, warn
from icestools.formats import stored_run
from icestools.formats.text.file import TextFile
from icestools.report import document
from icestools.report.document import Part
from icestools.report.table import Table, label, significant
from icestools.runs import files, log
from icestools.runs.figures import LABELS, Figures
from icestools.runs.stored import StoredRun

_PLAIN_ROWS = 2000


@dataclass(frozen=True, eq=False)
class ReadRun:
    """A run's part of the report. Only a whole run of ours has the others."""

    part: Part
    stored: StoredRun | None = None
    folder: Path | None = None


def read_run(path: Path) -> ReadRun:
    disk = files.current()
    if disk.is_folder(path):
        return _stored(path)
    if path.name == stored_run.DESCRIPTION or path.name == stored_run.RESULTS:
        disk.read(path)
        return _stored(path.parent)
    text = TextFile.read(path).text
    if text.startswith(log.FIRST_LINE):
        return _beside_log(path, log.parse(text, path).run_id)
    if re.match(r',?"?run_id\b', text):
        return ReadRun(_totals(path))
    return ReadRun(foreign_part(path))


def _beside_log(path: Path, run_id: str) -> ReadRun:
    run = _stored(path.parent) if files.current().is_file(path.parent / stored_run.RESULTS) else None
    if run is None or run.part.run_id != run_id:
        found = f"that of {run.part.run_id}" if run else "none"
        raise InputError(
            f"{path}: expected the {stored_run.RESULTS} of {run_id} beside this log, found {found}.\n"
            f"Make it again, with a report: icestools rerun {path} --report html"
        )
    return run


def _stored(folder: Path) -> ReadRun:
    disk, description = files.current(), folder / stored_run.DESCRIPTION
    if not disk.is_file(folder / stored_run.RESULTS):
        raise InputError(
            f"{folder}: expected the folder of a run, found no {stored_run.RESULTS} in it.\n"
            "Name a folder that a command wrote, such as one under runs/, or a result file."
        )
    disk.require_inside(folder / stored_run.RESULTS)
    disk.require_inside(description)
    if not disk.is_file(description):
        return ReadRun(_totals(folder / stored_run.RESULTS))
    result = stored_run.read_run(folder)
    if result.command not in COMMANDS:
        way_out = "Name the runs that it was made from." if result.command == REPORT else "Upgrade icestools."
        raise InputError(
            f"{description}: expected a run of {', '.join(COMMANDS)}, found one of {result.command!r}.\n{way_out}"
        )
    if any("did not converge" in str(warning) for warning in result.warnings):
        warn(f"{folder} rests on a fit that did not converge; see the warnings in the report.")
    elif any("at a bound:" in str(warning).lower() for warning in result.warnings):
        warn(f"{folder} rests on a fit with a parameter at a bound; see the warnings in the report.")
    try:
        name = "" if files.is_in_memory(folder) else document.plain(folder.name)
        return ReadRun(replace(part_of(result), folder=name), result, folder)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        found = f"no entry {error}" if isinstance(error, KeyError) else f"one that does not fit its results ({error})"
        raise InputError(
            f"{description}: expected the whole description of a {result.command} run, found {found}.\n"
            "Rerun the run's log, which writes it again."
        ) from None


def _totals(path: Path) -> Part:
    """Without run.json there are no titles or units, so the figures are listed as they stand."""
    run_id, figures = stored_run.read_figures(TextFile.read(path))
    warn(f"{path} comes without its {stored_run.DESCRIPTION}, so the report has only a plain table of its totals.")
    age = LABELS.index("age")
    totals = [row for row in figures.rows.items() if not row[0][age]] or list(figures.rows.items())
    shown = Figures(totals[:_PLAIN_ROWS])
    columns = [place for place in range(len(LABELS)) if any(key[place] for key in shown.rows)]
    rows = [[*(label(key[place]) for place in columns), significant(value)] for key, value in shown.rows.items()]
    notes = []
    if len(totals) > _PLAIN_ROWS:
        notes.append(("", f"The first {_PLAIN_ROWS} of {len(totals)} rows."))
    headings = [*(LABELS[place].capitalize() for place in columns), "Value"]
    table = Table("totals", "Totals", headings=headings, rows=rows, notes=notes)
    return document.part(f"Results in {path.name}", run_id, [table])
