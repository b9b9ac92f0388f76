"""`icestools example`."""

from pathlib import Path

import click

from icestools.cli import terminal
from icestools.commands import datasets


@click.command(
    params=[terminal.force_option()],
    help=f"Copy the standard data set NAME to DIR (default: a folder of its name): {', '.join(datasets.names())}.",
    epilog=terminal.examples(["example haddock", "stf haddock"]),
)
@click.argument("name", metavar="NAME", type=click.Choice(datasets.names()))
@click.argument("folder", metavar="[DIR]", type=terminal.FOLDER, required=False)
def command(name: str, folder: Path | None, force: bool) -> None:
    folder = folder or Path(name)
    datasets.copy_dataset(name, folder, terminal.consent(force))
    click.echo(f"Copied to {folder}. Its README.md says where the figures come from and what to run.")
