"""The parameters and the docstring of a command's function, from the declarations of its settings."""

import keyword
import textwrap
from dataclasses import dataclass
from typing import Any

from icestools.commands.base import Command
from icestools.commands.delivery import FORMAT_NAMES
from icestools.settings.model import Setting

_WIDTH = 108


@dataclass(frozen=True)
class Keyword:
    """`annotation` is Python source, in the names of `api.types`."""

    name: str
    annotation: str
    help: str
    default: bool | None = None


_FOR_EVERY_COMMAND = (
    Keyword(
        "settings",
        "StrPath | Result | None",
        "The settings file, or a run folder or result that holds one. Default: the input's icestools.toml.",
    ),
    Keyword("out", "StrPath | None", "The folder for the results and the log. Without it, nothing is written."),
    Keyword("force", "bool", "Replace existing files there.", default=False),
    Keyword("report", "str | Sequence[str] | None", f"Also write a report there: any of {', '.join(FORMAT_NAMES)}."),
    Keyword("templates", "StrPath | None", "A folder of Jinja templates that replace the built-in ones."),
)
_FOR_SIMULATIONS = (
    Keyword("workers", "int | None", "Cores to use; the figures do not depend on it. Default: all, up to 4."),
    Keyword("scheduler", "str | None", "Simulate on the workers of this Dask scheduler, such as tcp://HOST:8786."),
)
_RESUME = Keyword(
    "resume",
    "bool",
    "Go on from the blocks that the same call saved before it was stopped. Without `out`, they are saved in runs/.",
    default=False,
)


def settings_by_keyword(command: Command[Any]) -> dict[str, Setting[Any]]:
    """Where two sections have one key, the keyword is the later one's, as the flag is."""
    return {keyword_name(setting.key): setting for setting in command.settings}


def keyword_name(key: str) -> str:
    return f"{key}_" if keyword.iskeyword(key) else key


def keywords(command: Command[Any]) -> list[Keyword]:
    """A setting's default is None, which means not given: the settings file comes next, and then the stated default."""
    found = [
        Keyword(name, _annotation(setting), _explanation(setting))
        for name, setting in settings_by_keyword(command).items()
    ]
    found += _FOR_EVERY_COMMAND
    if command.simulates:
        found += _FOR_SIMULATIONS
    if command.resumes:
        found.append(_RESUME)
    return found


def takes_series(setting: Setting[Any]) -> bool:
    return setting.kind.annotation.startswith("Mapping")


def _annotation(setting: Setting[Any]) -> str:
    return _optional(f"{setting.kind.annotation} | Series" if takes_series(setting) else setting.kind.annotation)


def _optional(annotation: str) -> str:
    """With None, and with each alternative once."""
    alternatives = [""]
    for part in annotation.split(" | "):
        is_open = alternatives[-1].count("[") > alternatives[-1].count("]")
        if is_open:
            alternatives[-1] += f" | {part}"
        else:
            alternatives.append(part)
    return " | ".join(dict.fromkeys([*alternatives[1:], "None"]))


def _explanation(setting: Setting[Any]) -> str:
    sentences = [setting.help]
    if setting.kind.words and not all(word in setting.help for word in setting.kind.words):
        sentences.append(f"Choices: {', '.join(setting.kind.words)}.")
    if setting.default is not None:
        sentences.append(f"Default: {setting.default!r}.")
    elif setting.otherwise:
        sentences.append(f"Default: {setting.otherwise}.")
    return " ".join(sentences)


def docstring(command: Command[Any]) -> str:
    introduction = (
        "Each setting is a keyword. One that is left out comes from the input's icestools.toml, or else has its "
        "default. Bad input raises `InputError`. Warnings are raised as `IcesWarning`, and kept in the result."
    )
    data = Keyword(
        "*data" if command.several_inputs else "data",
        "path, Stock, Result, DataFrame or dict of DataFrames",
        "The INPUT. A result stands for its run folder, a DataFrame for its CSV file, and a dict for "
        f"`Stock.from_frames`. Default: {command.default_input}.",
    )
    lines = [*_wrapped(command.help), "", *_wrapped(introduction), "", "Parameters", "----------"]
    for parameter in (data, *keywords(command)):
        lines.append(f"{parameter.name} : {parameter.annotation.removesuffix(' | None')}")
        lines += _wrapped(parameter.help, indent="    ")
    lines += ["", "Returns", "-------", command.result.__name__]
    lines += _wrapped(f"Its parts: {', '.join(command.result.part_names())}.", indent="    ")
    return "\n".join(lines)


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
