"""Make the flags and the help of a command from its declared settings."""

import textwrap
from pathlib import Path
from typing import Any

import click

from icestools.cli import shell, terminal
from icestools.commands.base import Command, load
from icestools.commands.execution import execute
from icestools.runs import toml_text
from icestools.settings.model import Setting
from icestools.settings.values import SWITCH
from icestools.wording import plural

# With more flags than this, --help only names those that are shared with other commands.
_LONG_HELP = 60
_HELP_ALL = "help_all"


def _as_typed(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(_as_typed, value))
    return toml_text.value(value).strip('"')


class _SettingOption(click.Option):
    def __init__(self, setting: Setting[Any]) -> None:
        default = setting.otherwise if setting.default is None else _as_typed(setting.default)
        is_switch = setting.kind is SWITCH
        names = [setting.key, f"{setting.flag}/--no-{setting.flag[2:]}" if is_switch else setting.flag]
        if setting.short:
            names.append(setting.short)
        super().__init__(
            names,
            help=f"{setting.help}  [default: {default}]" if default else setting.help,
            metavar=None if is_switch else setting.kind.metavar,
            multiple=setting.repeatable,
            default=None,
            type=terminal.ANY_PATH if setting.is_file else None,
            shell_complete=terminal.completing(setting.kind.words) if setting.kind.words else None,
        )
        self.section = setting.section


def _show_all_help(ctx: click.Context, param: click.Parameter, asked: bool) -> None:
    if asked:
        ctx.meta[_HELP_ALL] = True
        click.echo(ctx.get_help())
        ctx.exit()


class _Command(click.Command):
    allow_extra_args = True  # So that the error can name the way out.

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        extra = super().parse_args(ctx, args)
        if extra and not ctx.resilient_parsing:
            ctx.fail(
                f"Got unexpected extra {plural('argument', len(extra))} ({' '.join(extra)})\n"
                "Write a list as A,B,C and a grid as FROM:TO:STEP, without blanks; put a name with blanks in quotes."
            )
        return extra

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Flags are grouped under the section of icestools.toml that holds their keys."""
        groups: dict[str, list[tuple[str, str]]] = {}
        named: dict[str, list[str]] = {}
        is_brief = any(option.name == _HELP_ALL for option in self.params) and _HELP_ALL not in ctx.meta
        for option in self.get_params(ctx):
            if is_brief and isinstance(option, _SettingOption) and option.section != self.name:
                named.setdefault(option.section, []).append(option.opts[0])
                continue
            record = option.get_help_record(ctx) if isinstance(option, click.Option) else None
            if record:
                heading = f"Settings of [{option.section}]" if isinstance(option, _SettingOption) else "Options"
                groups.setdefault(heading, []).append(record)
        for heading, records in groups.items():
            with formatter.section(heading):
                formatter.write_dl(records)
        for section, flags in named.items():
            with formatter.section(f"Settings of [{section}], which --help-all explains"):
                for line in textwrap.wrap(" ".join(flags), formatter.width - 2, break_on_hyphens=False):
                    formatter.write(f"  {line}\n")


def _parameters(command: Command[Any]) -> list[click.Parameter]:
    if command.several_inputs:
        inputs = shell.several_paths("inputs", metavar="[INPUT]...", required=False)
    else:
        inputs = click.Argument(["inputs"], type=terminal.ANY_PATH, required=False, metavar="[INPUT]")
    parameters: list[click.Parameter] = [inputs]
    parameters += [_SettingOption(setting) for setting in command.settings if setting.has_flag]
    parameters.append(
        click.Option(
            ["--settings"],
            type=terminal.ANY_PATH,
            metavar="FILE",
            help="The settings file, or a run folder that holds one.  [default: icestools.toml beside INPUT]",
        )
    )
    parameters += [terminal.report_option(), *terminal.output_options()]
    if command.simulates:
        parameters += terminal.worker_options()
    if command.resumes:
        parameters.append(terminal.resume_option())
    if len(parameters) > _LONG_HELP:
        parameters.append(
            click.Option(
                ["--help-all"],
                is_flag=True,
                is_eager=True,
                expose_value=False,
                callback=_show_all_help,
                help="Explain every flag and exit.",
            )
        )
    return parameters


def click_command(name: str) -> click.Command:
    """The command line of a command of the registry."""
    command = load(name)

    def call(inputs: Path | tuple[Path, ...] | None, settings: Path | None, **flags: Any) -> None:
        paths = (inputs,) if isinstance(inputs, Path) else inputs or ()
        with terminal.delivering(flags) as delivery:
            given = {key: value for key, value in flags.items() if value != ()}
            terminal.show(execute(command, paths, flags=given, settings_path=settings, delivery=delivery))

    default_input = "this folder" if command.default_input == "." else command.default_input
    return _Command(
        name,
        params=_parameters(command),
        callback=call,
        help=f"{command.help} INPUT defaults to {default_input}.",
        epilog=terminal.examples(command.examples, command.example_data),
    )
