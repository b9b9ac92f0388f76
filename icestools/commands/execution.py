"""Run any command: gather its settings, record its inputs, and leave results, log and files together."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from pathlib import Path
from typing import Any

import numpy as np

from icestools.commands import SUMMARIES
from icestools.commands.base import Command, Run, load
from icestools.commands.workers import Workers
from icestools.errors import InputError, UsageError, collecting_warnings, warn
from icestools.formats import stored_run
from icestools.formats.text import TextFile
from icestools.frozen import frozen_value
from icestools.report import views
from icestools.runs import files, log
from icestools.runs.output import Consent, Output, first_few, new_run_id
from icestools.runs.result import Result
from icestools.settings import sources, values
from icestools.settings.model import Entry, Setting, Settings

REPORT = "report"
FORMAT_NAMES = ("html", "docx", "xlsx", "md", "tex", "txt")
FORMATS = replace(values.list_of(values.choice(*FORMAT_NAMES)), expected=f"any of {', '.join(FORMAT_NAMES)}")


def report_formats(given: str | Sequence[str] | None) -> tuple[str, ...]:
    """What --report asks for, checked."""
    return FORMATS.parse(Setting(REPORT, REPORT, FORMATS, "").checked(given)) if given else ()


@frozen_value
class Delivery:
    """How results are handed over. None of this changes a figure, so none of it is replayed from a log.

    With `keep` and no `out`, files go to a new folder under runs/. `warnings` fills as the run goes,
    so that the caller has them even if it fails. `report` holds the formats of a report to write.
    `functions` are the exception: they stand behind settings given as "python", and a log cannot hold them.
    """

    out: Path | None = None
    keep: bool = False
    consent: Consent = lambda folder, names: False
    templates: Path | None = None
    report: tuple[str, ...] = ()
    workers: Workers = field(default_factory=Workers)
    functions: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    command_line: str = ""
    warnings: list[str] = field(default_factory=list)

    def output(self, run_id: str) -> Output | None:
        folder = self.out or (Path("runs", run_id) if self.keep else None)
        return Output(folder, self.consent) if folder else None


@frozen_value
class Finished:
    result: Result
    printed: str


def execute(
    command: Command, paths: Sequence[Path], flags: Mapping[str, Any], settings_file: Path | None, delivery: Delivery
) -> Finished:
    if len(paths) > 1 and not command.several_inputs:
        raise UsageError(f"{command.name} takes one input, not {len(paths)}.")
    if delivery.workers.count and not command.simulates:
        raise UsageError(f"{command.name} has no use for workers.")
    inputs = tuple(map(command.locate, paths or [Path(command.default_input)]))
    disk = files.Files()
    with files.using(disk):
        if settings_file is None:
            settings_file = disk.find(inputs[0] if disk.is_folder(inputs[0]) else inputs[0].parent, sources.FILE_NAME)
        entries = sources.from_file(settings_file) if settings_file else {}
    return _run(command, inputs, sources.with_flags(entries, command.settings, flags), disk, delivery)


def report(paths: Sequence[Path], flags: Mapping[str, Any], delivery: Delivery) -> Finished:
    """Make a report of stored runs. It is a run like any other, but reads no settings file."""
    from icestools.commands import reporting

    if not paths:
        raise UsageError("report takes at least one run: a folder that a command wrote, or a result file.")
    command = reporting.command(delivery)
    return _run(command, tuple(paths), sources.with_flags({}, command.settings, flags), files.Files(), delivery)


def repeat(path: Path, delivery: Delivery) -> tuple[Finished, bool, str]:
    """Run a log again. Returns the new run, whether its figures agree, and a sentence that says so."""
    if path.is_dir():
        logs = sorted(path.glob("*.log"))
        if len(logs) != 1:
            raise InputError(f"{path}: expected one log in this folder, found {len(logs)}.\nName the log file.")
        files.Files().require_inside(path := logs[0])
    old = log.parse(TextFile.read(path).text, path)
    if old.command not in (*SUMMARIES, REPORT) or not old.arguments:
        raise InputError(f"{path}: expected a known command and its input, found {old.command!r}.\nUpgrade icestools.")
    recorded = files.RecordedFiles(old.folder, old.contents)
    inputs = tuple(map(Path, old.arguments))
    if old.command == REPORT:
        from icestools.commands import reporting

        command = reporting.command(delivery)
        entries = {
            setting.name: Entry(setting.checked(logged["value"], str(path)), str(logged.get("from")))
            for setting in command.settings
            if "value" in (logged := old.settings.get(setting.name, {}))
        }
    else:
        command, entries = load(old.command), sources.from_log(old.settings, path)
    finished = _run(command, inputs, entries, recorded, delivery, path)
    return finished, *log.compare(old, finished.result.figures)


def _run(
    command: Command,
    inputs: tuple[Path, ...],
    entries: Mapping[str, Entry],
    source: files.Files,
    delivery: Delivery,
    replayed: Path | None = None,
) -> Finished:
    if delivery.workers.scheduler and not command.simulates:
        raise UsageError(f"{command.name} does not simulate, so it has no use for a scheduler.")
    run_id = new_run_id(command.name)
    output = delivery.output(run_id)
    if output is None and (delivery.report or command.name == REPORT):
        raise UsageError("A report needs a folder to be written to. Give one with out=.")
    settings = Settings(command.settings, entries)
    run = Run(run_id, command.name, inputs, settings, output, delivery.workers, delivery.functions)
    log_name = f"{command.name}.log"
    known_names = [stored_run.RESULTS, log_name, *(f"report.{extension}" for extension in delivery.report)]
    with output.staged(known_names) if output else contextlib.nullcontext():
        with files.using(source), collecting_warnings(delivery.warnings):
            _work(command, run)
        result = run.result(delivery.warnings)
        printed = _present(run, result, delivery)
        if output:
            run.write(stored_run.RESULTS, stored_run.write_results(result))
            run.write(stored_run.DESCRIPTION, stored_run.write_description(result))
            run.write(log_name, log.render(_log_of(run, result, source, output, delivery), printed))
            leftovers = _leftover_warnings(output)
            output.publish([str(replayed)] if replayed else source.seen)
            delivery.warnings.extend(leftovers)
    return Finished(result, printed)


def _leftover_warnings(output: Output) -> list[str]:
    """Most files carry no run id, so those of a replaced run would pass for this one's."""
    earlier = (name for each in (*SUMMARIES, REPORT) for name in log.output_names(output.folder / f"{each}.log"))
    left = [name for name in dict.fromkeys(earlier) if name not in output.names and (output.folder / name).is_file()]
    if not left:
        return []
    return [f"{output.folder} still holds {first_few(left)} of an earlier run. They are not results of this one."]


def _work(command: Command, run: Run) -> None:
    try:
        # An overflow must never turn into a figure.
        with np.errstate(over="raise"):
            command.work(run)
    except (FloatingPointError, OverflowError):
        raise InputError(
            f"{run.path}: expected figures of a usual size, but the calculation overflowed.\n"
            "Look for a value in the wrong units or with a stray exponent."
        ) from None
    except MemoryError:
        raise InputError("The run needs more memory than there is.\nAsk for fewer years or scenarios.") from None
    if unused := run.settings.without_effect(command.name):
        warn(f"With this input and these settings, {', '.join(unused)} had no effect.")


def _present(run: Run, result: Result, delivery: Delivery) -> str:
    """Write the report, if one is asked for, and return what the run prints."""
    if delivery.report or run.command == REPORT:
        # Loaded only now: the libraries behind a report take longer to start than most runs take.
        from icestools.commands import reporting

        if run.command == REPORT:
            return reporting.printed(result, delivery.templates)
        reporting.write(run, [reporting.part_of(result)], delivery.report, delivery.templates)
    return views.printed(result, delivery.templates)


def _log_of(run: Run, result: Result, source: files.Files, output: Output, delivery: Delivery) -> log.Log:
    folder = files.Files().full_name(output.folder)
    return log.Log(
        run_id=run.id,
        command=run.command,
        command_line=delivery.command_line,
        folder=source.folder,
        arguments=tuple(path.as_posix() for path in run.paths),
        versions=log.versions(),
        settings=run.settings.for_log(),
        warnings=result.warnings,
        outputs={f"{folder}/{name}": checksum for name, checksum in zip(output.names, output.checksums(), strict=True)},
        figure_count=len(result.figures.rows),
        figure_digest=log.digest(result.figures),
        main_figures=log.main_figures(result.figures),
        contents=source.seen,
    )
