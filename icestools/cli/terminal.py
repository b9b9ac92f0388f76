"""What all commands share at the terminal: output flags, the question before replacing files, warnings."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from icestools.cli import shell
from icestools.cli.messages import printable
from icestools.cli.progress import ProgressBar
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
    stack = ExitStack()
    bar = ProgressBar(stack) if sys.stderr is not None and sys.stderr.isatty() else None
    delivery = Delivery(
        out=flags.pop("out"),
        keep=True,
        consent=consent(flags.pop("force")),
        templates=flags.pop("templates"),
        report=report_formats(",".join(flags.pop("report", ()))),
        workers=Workers(count=flags.pop("workers", None), progress=bar, scheduler=flags.pop("scheduler", None)),
        command_line=shell.command_line(["icestools", *sys.argv[1:]]),
    )
    try:
        with stack:
            yield delivery
    except KeyboardInterrupt as interrupt:
        folder = delivery.saved_in
        interrupt.add_note(f"The run is saved in {folder}" if folder else "Nothing was written.")
        raise
    finally:
        for message in delivery.warnings:
            click.echo(printable(f"Warning: {message}"), err=True)


def show(finished: Finished) -> None:
    """Print the tables, and say where the files are."""
    where = printable(f"Results and log: {finished.result.folder}")
    try:
        click.echo(printable(finished.printed), nl=False)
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
