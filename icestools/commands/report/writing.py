"""Add a report to the files of a run: that of `report`, or the one that any command writes when asked."""

from collections.abc import Sequence
from dataclasses import replace

from icestools.commands.base import Run, load
from icestools.report import document
from icestools.report.document import Part
from icestools.report.joining import joined
from icestools.report.writing import report_files
from icestools.runs import files
from icestools.runs.stored import StoredRun


def part_of(run: StoredRun) -> Part:
    views = load(run.command).views
    part = document.part(run.about["title"], run.run_id, views.reported(run))
    items = [replace(item, in_annex=views.is_for_annex(item.block)) for item in part.items]
    return replace(part, items=items, headlines=views.headlines(run), command=run.command)


def write_document(run: Run, parts: Sequence[Part], formats: Sequence[str], title: str | None = None) -> str:
    """Returns the document's title."""
    report = joined(title, parts) if len(parts) > 1 else document.document(title, parts)
    # Templates come from the disk and stay out of the log: a log from someone else must not bring its own.
    with files.using(files.Files()):
        written = report_files(report, list(dict.fromkeys(formats)), run.delivery.templates, run.workers.count)
        for name, content in written:
            run.write(name, content)
    return report.title
