"""`icestools rerun`."""

from pathlib import Path
from typing import Any

import click

from icestools.cli import terminal
from icestools.cli.messages import printable
from icestools.commands.execution import repeat


@click.command(
    params=[terminal.report_option(), *terminal.output_options(), *terminal.worker_options(), terminal.resume_option()],
    epilog=terminal.examples(["stf --out forecast", "rerun forecast/stf.log --out again"], "haddock"),
)
@click.argument("log", type=terminal.ANY_PATH)
def command(log: Path, **flags: Any) -> None:
    """Repeat a run from its LOG alone, and say whether the figures agree. Exit status 1 if they do not."""
    with terminal.delivering(flags) as delivery:
        repeated = repeat(log, delivery)
        terminal.show(repeated.finished)
    click.echo(printable(repeated.verdict))
    if not repeated.agree:
        click.get_current_context().exit(1)
