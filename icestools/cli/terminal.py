"""What all commands share at the terminal: output flags, the question before replacing files, warnings."""

import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from icestools.cli.progress import Bar
from icestools.commands.delivery import FORMAT_NAMES, Delivery, report_formats
from icestools.commands.execution import Finished
from icestools.parallel.workers import Workers
from icestools.runs.output import Consent

FOLDER = click.Path(path_type=Path, file_okay=False, readable=False)
ANY_PATH = click.Path(path_type=Path, readable=False)


def completing(words: Sequence[str]) -> Callable[[click.Context, click.Parameter, str], list[str]]:
    """Shell completion of a word, or of the last in a list with commas."""

    def complete(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
        before, comma, last = typed.rpartition(",")
        return [before + comma + word for word in words if word.startswith(last) and word not in before.split(",")]

    return complete


def force_option() -> click.Option:
    return click.Option(["--force"], is_flag=True, help="Replace existing files without asking.")


def delivery_options(with_report: bool = True) -> list[click.Parameter]:
    text = f"Also write a report with tables and figures: any of {', '.join(FORMAT_NAMES)}."
    formats = completing(FORMAT_NAMES)
    return [
        *[click.Option(["--report"], metavar="FORMAT,...", multiple=True, help=text, shell_complete=formats)]
        * with_report,
        click.Option(["--out"], type=FOLDER, metavar="DIR", help="The folder for the results.  [default: runs/RUN_ID]"),
        force_option(),
        click.Option(
            ["--templates"],
            type=click.Path(path_type=Path, exists=True, file_okay=False),
            metavar="DIR",
            help="A folder of Jinja templates that replace the built-in ones of the same name.",
        ),
    ]


def worker_options() -> list[click.Parameter]:
    text = "Cores to use; the figures do not depend on it.  [default: all, up to 4]"
    cluster = "Simulate on the workers of this Dask scheduler instead, such as tcp://HOST:8786."
    return [
        click.Option(["--workers"], type=int, metavar="N", help=text),
        click.Option(["--scheduler"], metavar="ADDRESS", help=cluster),
    ]


def consent(force: bool) -> Consent:
    def ask(folder: Path, names: list[str]) -> bool:
        question = f"Replace {', '.join(names)} in {folder}?"
        return force or (sys.stdin is not None and sys.stdin.isatty() and click.confirm(question, err=True))

    return ask


@contextmanager
def delivering(flags: dict[str, Any]) -> Iterator[Delivery]:
    """Take the delivery options out of `flags`. Warnings come last, where they are seen, even after a failure."""
    stack = ExitStack()
    bar = Bar(stack) if sys.stderr is not None and sys.stderr.isatty() else None
    delivery = Delivery(
        out=flags.pop("out"),
        keep=True,
        consent=consent(flags.pop("force")),
        templates=flags.pop("templates"),
        report=report_formats(",".join(flags.pop("report", ()))),
        workers=Workers(flags.pop("workers", None), bar, flags.pop("scheduler", None)),
        command_line=shlex.join(["icestools", *sys.argv[1:]]),
    )
    try:
        with stack:
            yield delivery
    finally:
        for message in delivery.warnings:
            click.echo(f"Warning: {message}", err=True)


def show(finished: Finished) -> None:
    where = f"Results and log: {finished.result.folder}"
    try:
        click.echo(finished.printed, nl=False)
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
