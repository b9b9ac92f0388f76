"""`icestools report`."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.commands.base import Command, Run
from icestools.commands.delivery import FORMATS
from icestools.commands.registry import REPORT
from icestools.commands.report.comparing import with_comparisons
from icestools.commands.report.reading import read_run
from icestools.commands.report.writing import write_document
from icestools.commands.result import Result
from icestools.report.chart import Chart
from icestools.report.descriptions import Description, RunData
from icestools.report.run_views import Views
from icestools.report.table import Statements, Table
from icestools.settings.model import FLAG, Entry, Setting
from icestools.settings.values import TEXT

FORMAT = Setting(REPORT, "format", FORMATS, "The formats to write.", default=["html"])
TITLE = Setting(REPORT, "title", TEXT, "The title of the document.")


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportDescription(Description):
    runs: Sequence[str]
    files: Sequence[str]


def _run(run: Run) -> ReportDescription:
    # One document is written, so --report on a rerun takes the place of the logged formats.
    if run.delivery.report:
        run.settings.entries[FORMAT.name] = Entry(list(run.delivery.report), FLAG)
    formats = run.settings[FORMAT]
    runs = [read_run(path) for path in run.paths]
    parts = [each.part for each in runs]
    title = write_document(run, with_comparisons(runs, run.id), formats, run.settings.get(TITLE))
    for quantity, kind in (("tables", Table), ("figures", Chart)):
        counts = [sum(isinstance(item.block, kind) for item in part.items) for part in parts]
        run.figures.add(quantity, counts, name=range(1, len(parts) + 1))
    return ReportDescription(
        title=title,
        runs=[f"{part.title}: {part.run_id}" for part in parts],
        files=[f"report.{extension}" for extension in dict.fromkeys(formats)],
    )


def _contents(result: RunData[ReportDescription]) -> list[Statements]:
    return [Statements("Runs", result.description.runs), Statements("Files", result.description.files)]


COMMAND = Command(
    name=REPORT,
    help="Tables and figures of stored runs.",
    examples=(),
    settings=(FORMAT, TITLE),
    run=_run,
    views=Views(description=ReportDescription, main=_contents, full=_contents),
    result=Result,
    several_inputs=True,
)
