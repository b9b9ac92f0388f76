"""The `icestools` program. A command's code is loaded only when it is called."""

import io
import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from icestools.cli.start import program as program  # Where the scripts of older installations look for it.
from icestools.commands.registry import COMMANDS
from icestools.errors import InputError, UsageError, suggestion
from icestools.version import __version__

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

# Commands that take no settings file. Each is a module here with a `command`.
_TOOLS = {
    "report": "Tables and figures of stored runs, as HTML, Word, Excel and more.",
    "rerun": "Repeat a run from its log, and compare the figures.",
    "example": "Copy out a standard data set.",
    "verify": "Check this installation against published and other programs' figures.",
}
_ALL = {name: listing.summary for name, listing in COMMANDS.items()} | _TOOLS
INTERRUPTED = 130


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_ALL)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # The arrays are small; idle BLAS threads only slow the start and crowd worker processes.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        if cmd_name in COMMANDS:
            from icestools.cli.generated import click_command

            return click_command(cmd_name)
        if cmd_name in _TOOLS:
            command: click.Command = import_module(f"icestools.cli.{cmd_name}").command
            return command
        if ctx.resilient_parsing:
            return None
        raise click.UsageError(f"There is no command {cmd_name!r}. {suggestion(cmd_name, list(_ALL))}", ctx)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list["CompletionItem"]:
        """Unlike click's own, this loads no command."""
        from click.shell_completion import CompletionItem

        names = [CompletionItem(name, help=text) for name, text in _ALL.items() if name.startswith(incomplete)]
        return names + click.Command.shell_complete(self, ctx, incomplete)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_ALL.items()))

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # Piped output is UTF-8 whatever the code page; a terminal shows what it can.
                stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
        try:
            return super().invoke(ctx)
        except UsageError as error:
            raise click.UsageError(str(error)) from None
        except InputError as error:
            raise click.ClickException(str(error)) from None
        except KeyboardInterrupt:
            click.echo("\nStopped. Nothing was written.", err=True)
            ctx.exit(INTERRUPTED)


@click.group(
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="\b\nExample:\n  icestools example haddock\n  icestools stf haddock",
)
@click.version_option(__version__, prog_name="icestools")
def main() -> None:
    """Fish stock assessment tools that chain. Not an official ICES product.

    Numbers of fish are in thousands, their weights in kg, and catches and biomass in tonnes.
    """
