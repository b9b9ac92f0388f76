"""`icestools report`, and the report that any command writes when asked."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from icestools.commands import SUMMARIES
from icestools.commands.base import Command, Run
from icestools.commands.execution import FORMATS, REPORT, Delivery
from icestools.errors import InputError, warn
from icestools.formats import stored_run
from icestools.formats.text import TextFile
from icestools.report import document, views
from icestools.report.chart import Chart
from icestools.report.document import Part
from icestools.report.table import Statements, Table, label, significant
from icestools.report.text import as_text
from icestools.report.writing import report_files
from icestools.runs import files, log
from icestools.runs.figures import LABELS, Figures
from icestools.runs.result import Result
from icestools.settings.model import FLAG, Entry, Setting
from icestools.settings.values import TEXT

FORMAT = Setting(REPORT, "format", FORMATS, "The formats to write.", ["html"])
TITLE = Setting(REPORT, "title", TEXT, "The title of the document.")
_PLAIN_ROWS = 2000


def command(delivery: Delivery) -> Command:
    return Command(REPORT, "Tables and figures of stored runs.", (), (FORMAT, TITLE), partial(_work, delivery), True)


def _work(delivery: Delivery, run: Run) -> None:
    # One document is written, so --report on a rerun takes the place of the logged formats.
    if delivery.report:
        run.settings.entries[FORMAT.name] = Entry(list(delivery.report), FLAG)
    formats = run.settings[FORMAT]
    parts = [_part(path) for path in run.paths]
    run.about["title"] = write(run, parts, formats, delivery.templates, run.settings.get(TITLE))
    run.about["runs"] = [f"{part.title}: {part.run_id}" for part in parts]
    run.about["files"] = [f"report.{extension}" for extension in dict.fromkeys(formats)]
    for quantity, kind in (("tables", Table), ("figures", Chart)):
        counts = [sum(isinstance(item.block, kind) for item in part.items) for part in parts]
        run.figures.add(quantity, counts, name=range(1, len(parts) + 1))


def printed(result: Result, templates: Path | None) -> str:
    blocks = [Statements("Runs", result.about["runs"]), Statements("Files", result.about["files"])]
    return as_text(result.about["title"], result.run_id, blocks, templates)


def write(
    run: Run, parts: Sequence[Part], formats: Sequence[str], templates: Path | None, title: str | None = None
) -> str:
    """Add a report to the files of a run. Returns its title."""
    report = document.document(title, parts)
    # Templates come from the disk and stay out of the log: a log from someone else must not bring its own.
    with files.using(files.Files()):
        for name, content in report_files(report, list(dict.fromkeys(formats)), templates):
            run.write(name, content)
    return report.title


def part_of(result: Result) -> Part:
    return document.part(result.about["title"], result.run_id, views.reported(result))


def _part(path: Path) -> Part:
    disk = files.current()
    if disk.is_folder(path):
        return _stored(path)
    if path.name == stored_run.DESCRIPTION or path.name == stored_run.RESULTS:
        disk.read(path)
        return _stored(path.parent)
    text = TextFile.read(path).text
    if text.startswith(log.FIRST_LINE):
        return _beside_log(path, log.parse(text, path).run_id)
    if re.match(r'"?run_id\b', text):
        return _totals(path)
    from icestools.commands.foreign import read_foreign

    return part_of(read_foreign(path))


def _beside_log(path: Path, run_id: str) -> Part:
    part = _stored(path.parent) if files.current().is_file(path.parent / stored_run.RESULTS) else None
    if part is None or part.run_id != run_id:
        found = f"that of {part.run_id}" if part else "none"
        raise InputError(
            f"{path}: expected the {stored_run.RESULTS} of {run_id} beside this log, found {found}.\n"
            f"Make it again, with a report: icestools rerun {path} --report html"
        )
    return part


def _stored(folder: Path) -> Part:
    disk, description = files.current(), folder / stored_run.DESCRIPTION
    if not disk.is_file(folder / stored_run.RESULTS):
        raise InputError(
            f"{folder}: expected the folder of a run, found no {stored_run.RESULTS} in it.\n"
            "Name a folder that a command wrote, such as one under runs/, or a result file."
        )
    disk.require_inside(folder / stored_run.RESULTS)
    disk.require_inside(description)
    if not disk.is_file(description):
        return _totals(folder / stored_run.RESULTS)
    result = stored_run.read_run(folder)
    if result.command not in SUMMARIES:
        way_out = "Name the runs that it was made from." if result.command == REPORT else "Upgrade icestools."
        raise InputError(
            f"{description}: expected a run of {', '.join(SUMMARIES)}, found one of {result.command!r}.\n{way_out}"
        )
    try:
        return part_of(result)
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
    notes = [("", f"The first {_PLAIN_ROWS} of {len(totals)} rows.")] * (len(totals) > _PLAIN_ROWS)
    headings = [*(LABELS[place].capitalize() for place in columns), "Value"]
    return document.part(f"Results in {path.name}", run_id, [Table("totals", "Totals", headings, rows, notes)])
