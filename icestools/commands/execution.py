"""Run any command: gather its settings, record its inputs, and leave results, log and files together."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from icestools.commands import settings_file
from icestools.commands.base import Command, Run, load
from icestools.commands.delivery import Delivery
from icestools.commands.inherited_marks import inherit_marks
from icestools.commands.registry import COMMANDS, REPORT
from icestools.commands.result import Result
from icestools.commands.resuming import Saving
from icestools.core.overflow import ArithmeticFlags, noting_flags
from icestools.errors import InputError, UsageError, collecting_warnings, warn
from icestools.formats import stored_run
from icestools.formats.text.file import TextFile
from icestools.report import screen
from icestools.report.text import as_text
from icestools.runs import files, log
from icestools.runs.figures import Figures
from icestools.runs.output import Output, first_few, new_run_id
from icestools.runs.plain import to_plain
from icestools.settings.model import Entry, Settings
from icestools.settings.stock import warn_of_marks


@dataclass(frozen=True)
class Finished:
    """A run's result, and the text that the command line prints of it.

    `run` has its settings as they ended, and all its files. With `warns_first`, the warnings go before the text.
    """

    result: Result
    printed: str
    run: Run
    warns_first: bool = False

    def for_screen(self) -> str:
        """What a terminal shows: long tables shortened, and the answer last. A user's template gets them whole."""
        result, views = self.result, self.result.views
        if self.run.delivery.templates or views is None:
            return self.printed
        blocks = screen.for_screen(views.printed(result), views.headlines(result))
        return as_text(result.about["title"], result.run_id, blocks)


class Repeated(NamedTuple):
    """The new run, whether its figures agree with the log's, and a sentence that says so."""

    finished: Finished
    agree: bool
    verdict: str


def execute(
    command: Command[Any],
    paths: Sequence[Path],
    flags: Mapping[str, Any],
    settings_path: Path | None,
    delivery: Delivery,
    source: files.Files | None = None,
) -> Finished:
    """Run a command on the files of `source`, by default those on disk."""
    if len(paths) > 1 and not command.several_inputs:
        raise UsageError(f"{command.name} takes one input, not {len(paths)}.")
    if delivery.workers.count and not command.simulates:
        raise UsageError(f"{command.name} has no use for workers.")
    inputs = tuple(map(command.locate, paths or [Path(command.default_input)]))
    source = source or files.Files()
    with files.using(source):
        entries = settings_file.for_input(inputs[0], settings_path)
        entries = settings_file.with_flags(entries, command.settings, flags)
    return _run(command, inputs, entries=entries, source=source, delivery=delivery)


def report(
    paths: Sequence[Path], flags: Mapping[str, Any], delivery: Delivery, source: files.Files | None = None
) -> Finished:
    """Make a report of stored runs. It is a run like any other, but reads no settings file."""
    if not paths:
        raise UsageError("report takes at least one run: a folder that a command wrote, or a result file.")
    command = load(REPORT)
    entries = settings_file.with_flags({}, command.settings, flags)
    return _run(command, tuple(paths), entries=entries, source=source or files.Files(), delivery=delivery)


def repeat(path: Path, delivery: Delivery) -> Repeated:
    """Run a log again. `path` is the log, or a folder that holds just one."""
    path = files.Files().as_stored(path)
    if path.is_dir():
        logs = sorted(path.glob("*.log"))
        if len(logs) != 1:
            raise InputError(f"{path}: expected one log in this folder, found {len(logs)}.\nName the log file.")
        path = logs[0]
        files.Files().require_inside(path)
    old = log.parse(TextFile.read(path).text, path)
    if old.command not in (*COMMANDS, REPORT) or not old.arguments:
        raise InputError(f"{path}: expected a known command and its input, found {old.command!r}.\nUpgrade icestools.")
    command = load(old.command)
    of_steps = [setting for step in command.steps for setting in load(step).settings]
    entries = settings_file.former_defaults([*of_steps, *command.settings], old.release)
    entries |= settings_file.former_years(old.settings, command.settings, old.release)
    entries |= settings_file.from_log(old.settings, command.settings, path)
    recorded = files.RecordedFiles(old.folder, old.contents)
    inputs = tuple(map(Path, old.arguments))
    finished = _run(command, inputs, entries=entries, source=recorded, delivery=delivery, replayed=path)
    agree, verdict = log.compare(old, finished.result.figures)
    return Repeated(finished=finished, agree=agree, verdict=verdict)


def execute_step(
    command: Command[Any],
    inputs: Sequence[Path],
    *,
    entries: Mapping[str, Entry],
    source: files.Files,
    delivery: Delivery,
) -> Finished:
    """Run a command as a step of another, which has gathered its settings."""
    return _run(command, tuple(inputs), entries=entries, source=source, delivery=delivery)


def _run(
    command: Command[Any],
    inputs: tuple[Path, ...],
    *,
    entries: Mapping[str, Entry],
    source: files.Files,
    delivery: Delivery,
    replayed: Path | None = None,
) -> Finished:
    if delivery.workers.scheduler and not command.simulates:
        raise UsageError(f"{command.name} does not simulate, so it has no use for a scheduler.")
    if delivery.resume and not command.resumes:
        raise UsageError(f"{command.name} saves no blocks, so it has nothing to resume.")
    run_id = new_run_id(command.name)
    output = delivery.output(run_id)
    if output is None and (delivery.report or command.name == REPORT):
        raise UsageError("A report needs a folder to be written to. Give one with out=.")
    settings = Settings(command.settings, entries)
    saving = Saving(command=command.name, paths=inputs, settings=settings, source=source, delivery=delivery)
    run = Run(
        id=run_id,
        command=command.name,
        paths=inputs,
        settings=settings,
        output=output,
        delivery=delivery,
        saving=saving,
    )
    log_name = f"{command.name}.log"
    known_names = [stored_run.RESULTS, log_name, *(f"report.{extension}" for extension in delivery.report)]
    with output.staged(known_names) if output else contextlib.nullcontext(), saving.keeping_if_stopped():
        with files.using(source), collecting_warnings(delivery.warnings):
            result = _calculate(command, run)
        if delivery.report and command.name != REPORT:
            # Loaded only now: the libraries behind a report take longer to start than most runs take.
            from icestools.commands.report import writing

            writing.write_document(run, [writing.part_of(result)], delivery.report)
        printed = as_text(result.about["title"], run_id, command.views.printed(result), delivery.templates)
        if output:
            run.write(stored_run.RESULTS, stored_run.write_results(result))
            run.write(stored_run.DESCRIPTION, stored_run.write_description(result))
            run.write(log_name, log.render(_log_of(run, result, source, output), printed))
            leftovers = _leftover_warnings(output)
            output.publish([str(replayed)] if replayed else source.seen)
            delivery.warnings.extend(leftovers)
    return Finished(result, printed, run, warns_first=bool(command.steps))


def _calculate(command: Command[Any], run: Run) -> Result:
    inherit_marks(run.settings)
    try:
        with noting_flags() as flags:
            description = command.run(run)
        _judge_overflow(run.figures, flags)
    except OverflowError:
        raise InputError(
            f"{run.path}: expected figures of a usual size, but the calculation overflowed.\n"
            "Look for a value in the wrong units or with a stray exponent."
        ) from None
    except MemoryError:
        raise InputError("The run needs more memory than there is.\nAsk for fewer years or scenarios.") from None
    warn_of_marks(run.settings)
    unused = run.settings.without_effect(command.name)
    if unused:
        warn(f"With this input and these settings, {', '.join(unused)} had no effect.")
    return command.result(
        command=command.name,
        run_id=run.id,
        figures=run.figures,
        about=to_plain(description),
        warnings=tuple(run.delivery.warnings),
        folder=run.output.folder if run.output else None,
        files=dict(run.files),
        views=command.views,
    )


def _judge_overflow(figures: Figures, flags: ArithmeticFlags) -> None:
    flags.judge(has_infinity=bool(figures.infinite), has_nan=any(map(math.isnan, figures.rows.values())))
    if figures.infinite:
        warn(
            f"Some values of {first_few(figures.infinite)} are infinite, and are left empty. "
            "Look for a value in the wrong units or with a stray exponent."
        )


def _leftover_warnings(output: Output) -> list[str]:
    """Most files carry no run id, so those of a replaced run would pass for this one's."""
    logs = [output.folder / f"{command}.log" for command in (*COMMANDS, REPORT)]
    earlier = [name for path in logs for name in log.output_names(path)]
    left = [
        name
        for name in dict.fromkeys(earlier)
        if name not in output.names and files.Files().is_file(output.folder / name)
    ]
    if not left:
        return []
    return [f"{output.folder} still holds {first_few(left)} of an earlier run. They are not results of this one."]


def _log_of(run: Run, result: Result, source: files.Files, output: Output) -> log.Log:
    folder = files.Files().full_name(output.folder)
    return log.Log(
        run_id=run.id,
        command=run.command,
        command_line=run.delivery.command_line,
        folder=source.folder,
        arguments=tuple(path.as_posix() for path in run.paths),
        versions=log.versions(),
        settings=run.settings.for_log(),
        warnings=result.warnings,
        outputs={f"{folder}/{name}": checksum for name, checksum in output.checksums().items()},
        figure_count=len(result.figures.rows),
        figure_digest=log.digest(result.figures),
        main_figures=log.main_figures(result.figures),
        contents=source.seen,
    )
