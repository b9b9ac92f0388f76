"""`icestools.write_report` and `icestools.rerun`."""

from collections.abc import Sequence
from pathlib import Path

from icestools.api import in_memory
from icestools.api.running import call_text, delivery_of, passing_on_warnings
from icestools.api.types import StrPath
from icestools.commands import execution
from icestools.commands.result import Result
from icestools.errors import InputError, UsageError
from icestools.formats.text.file import TextFile
from icestools.runs.files import Files
from icestools.runs.log import parse as parse_log


# Not `report`: icestools.report is a package, and would hide a function of that name.
def write_report(
    *runs: StrPath | Result,
    out: StrPath,
    format: str | Sequence[str] | None = None,
    title: str | None = None,
    templates: StrPath | None = None,
    force: bool = False,
) -> Result:
    """Write the tables and figures of results, or of stored runs, as one document in the folder `out`.

    `format` is any of html (the default), docx, xlsx, md, tex and txt. `templates` is a folder of Jinja templates that
    replace the built-in ones. Existing files are replaced only with `force`.
    """
    source = Files()
    paths = [in_memory.input_path(run, source) for run in runs]
    values = {"format": format, "title": title}
    delivery = delivery_of(call=call_text("write_report", paths, values), out=out, force=force, templates=templates)
    with passing_on_warnings(delivery.warnings):
        return execution.report(paths, values, delivery, source).result


def rerun(
    log: StrPath | Result,
    *,
    out: StrPath | None = None,
    force: bool = False,
    report: str | Sequence[str] | None = None,
    templates: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> tuple[Result, bool]:
    """Repeat a run from its log alone. Returns the new result, and whether its figures agree with the log's.

    `log` is the log file, its folder, or a result that was made with `out`. The keywords are those of any command.
    """
    path = _log_of(log) if isinstance(log, Result) else in_memory.as_path(log, "log")
    delivery = delivery_of(
        call=call_text("rerun", [path], {}),
        out=out,
        force=force,
        templates=templates,
        report=report,
        workers=workers,
        scheduler=scheduler,
        resume=resume,
    )
    with passing_on_warnings(delivery.warnings):
        finished, agree, _ = execution.repeat(path, delivery)
    return finished.result, agree


def _log_of(result: Result) -> Path:
    if result.folder is None:
        raise UsageError(f"This result has no log. Call {result.command} with out= to write one.")
    path = result.working_folder / result.folder / f"{result.command}.log"
    logged = parse_log(TextFile.read(path).text, path).run_id
    if logged != result.run_id:
        raise InputError(
            f"{path}: expected the log of {result.run_id}, found that of {logged}, which has replaced it.\n"
            "To repeat the later run, give its folder."
        )
    return path
