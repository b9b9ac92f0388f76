"""The `icestools` program. A command's code is loaded only when it is called."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from icestools.cli.messages import INTERRUPTED, printable
from icestools.commands.registry import COMMANDS, Listing, Stage
from icestools.errors import InputError, UsageError, suggestion
from icestools.runs.termination import cleaning_up_on_termination
from icestools.version import __version__

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

# Commands that take no settings file. Each is a module here with a `command`.
_TOOLS = {
    "example": Listing(Stage.DATA, "Copy out a standard data set."),
    "report": Listing(Stage.RUNS, "Tables and figures of stored runs, as HTML, Word, Excel and more."),
    "rerun": Listing(Stage.RUNS, "Repeat a run from its log, and compare the figures."),
    "verify": Listing(Stage.RUNS, "Check this installation against published and other programs' figures."),
}
_ALL = COMMANDS | _TOOLS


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

        commands = [CompletionItem(name, help=_ALL[name].summary) for name in _ALL if name.startswith(incomplete)]
        return commands + click.Command.shell_complete(self, ctx, incomplete)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _ALL))
        for stage in Stage:
            rows = [(name.ljust(width), listing.summary) for name, listing in _ALL.items() if listing.stage is stage]
            with formatter.section(stage):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # Piped output is UTF-8 whatever the code page; a terminal shows what it can.
                stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
        with cleaning_up_on_termination():
            try:
                return super().invoke(ctx)
            except UsageError as error:
                raise click.UsageError(printable(str(error))) from None
            except InputError as error:
                raise click.ClickException(printable(str(error))) from None
            except BrokenPipeError:
                raise  # click ends quietly.
            except OSError as error:
                raise click.ClickException(printable(f"The system reports: {error}.")) from None
            except KeyboardInterrupt as interrupt:
                notes = getattr(interrupt, "__notes__", [])
                click.echo(printable(" ".join(["\nStopped.", *notes])), err=True)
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


def program() -> None:
    """The entry point of the process."""
    try:
        main(prog_name="icestools", windows_expand_args=False)  # cli/shell.py expands the paths alone.
    finally:
        # Spares Python a last search of all modules for reference cycles, which is a tenth of a short run.
        gc.freeze()
