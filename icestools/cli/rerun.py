"""`icestools rerun`."""

from pathlib import Path
from typing import Any

import click

from icestools.cli import terminal
from icestools.commands.execution import repeat


@click.command(
    params=[*terminal.delivery_options(), *terminal.worker_options()],
    epilog=terminal.examples(["stf --out forecast", "rerun forecast/stf.log --out again"], "haddock"),
)
@click.argument("log", type=terminal.ANY_PATH)
def command(log: Path, **flags: Any) -> None:
    """Repeat a run from its LOG alone, and say whether the figures agree. Exit status 1 if they do not."""
    with terminal.delivering(flags) as delivery:
        finished, agree, verdict = repeat(log, delivery)
        terminal.show(finished)
    click.echo(verdict)
    if not agree:
        click.get_current_context().exit(1)
