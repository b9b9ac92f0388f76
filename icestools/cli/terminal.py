"""What all commands share at the terminal: output flags, the question before replacing files, warnings."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from icestools.cli import shell
from icestools.cli.messages import printable
from icestools.cli.progress import ProgressBar, ProgressLines
from icestools.commands.delivery import FORMAT_NAMES, Delivery, report_formats
from icestools.commands.execution import Finished
from icestools.parallel.workers import Workers
from icestools.runs.output import Consent

FOLDER = shell.PathType(file_okay=False, wildcards=False)
ANY_PATH = shell.PathType()


def completing(words: Sequence[str]) -> Callable[[click.Context, click.Parameter, str], list[str]]:
    """Shell completion of a word, or of the last in a list with commas."""

    def complete(ctx: click.Context, param: click.Parameter, typed: str) -> list[str]:
        before, comma, last = typed.rpartition(",")
        return [before + comma + word for word in words if word.startswith(last) and word not in before.split(",")]

    return complete


def force_option() -> click.Option:
    return click.Option(["--force"], is_flag=True, help="Replace existing files without asking.")


def report_option() -> click.Option:
    return click.Option(
        ["--report"],
        metavar="FORMAT,...",
        multiple=True,
        help=f"Also write a report with tables and figures: any of {', '.join(FORMAT_NAMES)}.",
        shell_complete=completing(FORMAT_NAMES),
    )


def output_options() -> list[click.Parameter]:
    return [
        click.Option(["--out"], type=FOLDER, metavar="DIR", help="The folder for the results.  [default: runs/RUN_ID]"),
        force_option(),
        click.Option(
            ["--templates"],
            type=shell.PathType(exists=True, file_okay=False),
            metavar="DIR",
            help="A folder of Jinja templates that replace the built-in ones of the same name.",
        ),
    ]


def worker_options() -> list[click.Parameter]:
    cores = "Cores to use; the figures do not depend on it.  [default: all, up to 4]"
    cluster = "Simulate on the workers of this Dask scheduler instead, such as tcp://HOST:8786."
    return [
        click.Option(["--workers"], type=int, metavar="N", help=cores),
        click.Option(["--scheduler"], metavar="ADDRESS", help=cluster),
    ]


def resume_option() -> click.Option:
    return click.Option(
        ["--resume"], is_flag=True, help="Go on from the blocks that the same command saved before it was stopped."
    )


def consent(force: bool) -> Consent:
    """Files are replaced with --force, or after a yes at the terminal."""

    def ask(folder: Path, names: list[str]) -> bool:
        if force:
            return True
        if sys.stdin is None or not sys.stdin.isatty():
            return False
        return click.confirm(printable(f"Replace {', '.join(names)} in {folder}?"), err=True)

    return ask


@contextmanager
def delivering(flags: dict[str, Any]) -> Iterator[Delivery]:
    """Take the delivery options out of `flags`. Warnings come last, where they are seen, even after a failure."""
    display = ProgressBar() if sys.stderr is not None and sys.stderr.isatty() else ProgressLines()
    words = ["icestools", *sys.argv[1:]]
    resuming = words if "--resume" in words else [*words, "--resume"]
    delivery = Delivery(
        out=flags.pop("out"),
        keep=True,
        consent=consent(flags.pop("force")),
        templates=flags.pop("templates"),
        report=report_formats(",".join(flags.pop("report", ()))),
        workers=Workers(count=flags.pop("workers", None), progress=display, scheduler=flags.pop("scheduler", None)),
        resume=flags.pop("resume", False),
        how_to_resume=f"To go on, run:\n  {shell.command_line(resuming)}",
        say=lambda message: display.say(printable(message)),
        command_line=shell.command_line(words),
    )
    try:
        with closing(display):
            yield delivery
    except KeyboardInterrupt as interrupt:
        folder = delivery.saved_in
        if not hasattr(interrupt, "__notes__"):  # One says how to resume.
            interrupt.add_note(f"The run is saved in {folder}" if folder else "Nothing was written.")
        raise
    finally:
        _show_warnings(delivery)


def _show_warnings(delivery: Delivery) -> None:
    """Each is shown once."""
    while delivery.warnings:
        click.echo(printable(f"Warning: {delivery.warnings.pop(0)}"), err=True)


def show(finished: Finished) -> None:
    """Print the tables, and say where the files are."""
    where = printable(f"Results and log: {finished.result.folder}")
    if finished.warns_first:
        _show_warnings(finished.run.delivery)
        click.echo(err=True)
    try:
        is_screen = sys.stdout is not None and sys.stdout.isatty()
        click.echo(printable(finished.for_screen() if is_screen else finished.printed), nl=False)
    except BrokenPipeError:
        raise
    except (OSError, KeyboardInterrupt) as error:
        # The files are in place by now. Closing drops what Python would try to print again at exit.
        with suppress(OSError):
            sys.stdout.close()
        cause = error.strerror if isinstance(error, OSError) else "stopped"
        raise click.ClickException(
            f"The tables were not all printed ({cause}), but the run is saved.\n{where}"
        ) from None
    click.echo(f"\n{where}", err=True)


def examples(lines: Sequence[str], data: str = "") -> str:
    """`data` is the standard data set in whose folder the lines work."""
    start = [f"icestools example {data}", f"cd {data}"] if data else []
    return "\b\nExamples:\n  " + "\n  ".join([*start, *(f"icestools {line}" for line in lines)])
