"""`icestools report`."""

from pathlib import Path
from typing import Any

import click

from icestools.cli import shell, terminal
from icestools.commands.delivery import FORMAT_NAMES
from icestools.commands.execution import report

_EXAMPLES = [
    "stf --out forecast",
    "ypr --out per-recruit",
    'report forecast per-recruit --format html,docx --title "Haddock 1998" --out wg',
]


@click.command(
    params=[shell.several_paths("runs", metavar="RUN...", required=True), *terminal.output_options()],
    epilog=terminal.examples(_EXAMPLES, "haddock"),
)
@click.option(
    "--format",
    "--report",
    "formats",
    metavar="FORMAT,...",
    multiple=True,
    shell_complete=terminal.completing(FORMAT_NAMES),
    help=f"Any of {', '.join(FORMAT_NAMES)}.  [default: html]",
)
@click.option("--title", metavar="TEXT", help="The title of the document.  [default: the run's, or the stock's name]")
def command(runs: tuple[Path, ...], formats: tuple[str, ...], title: str | None, **flags: Any) -> None:
    """Write the tables and figures of stored runs as one document.

    RUN is a run folder, its results.csv or its log; or a forecast, yield-per-recruit or SUM file of another program.
    """
    with terminal.delivering(flags) as delivery:
        terminal.show(report(runs, {"format": ",".join(formats) or None, "title": title}, delivery))
