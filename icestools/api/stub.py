"""Write icestools/__init__.pyi, from which editors and type checkers know the functions.

After changing a command or a setting, run `python -m icestools.api.stub`. A test fails until you do.
"""

import inspect
import textwrap
from pathlib import Path
from typing import Any

import icestools
from icestools.api import signatures
from icestools.commands.base import Command, load
from icestools.commands.registry import COMMANDS

PATH = Path(__file__).resolve().parents[1] / "__init__.pyi"

_HEAD = """\
# Made from the declarations of the commands and their settings by `python -m icestools.api.stub`. Do not edit.

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

"""


def stub() -> str:
    imports = [
        "icestools.api.types import Input, Matrix, Series, StrPath, Table",
        "icestools.version import __version__ as __version__",
    ]
    for name in icestools.__all__:
        value = getattr(icestools, name)
        if name not in COMMANDS and (inspect.isclass(value) or inspect.isfunction(value)):
            imports.append(f"{value.__module__} import {name} as {name}")
    lines = [f"from {text}" for text in sorted(imports)]
    lines += ["", "__all__ = [", *(f'    "{name}",' for name in sorted(icestools.__all__)), "]"]
    for name in COMMANDS:
        lines += ["", *_function(load(name))]
    return _HEAD + "\n".join(lines) + "\n"


def _function(command: Command[Any]) -> list[str]:
    parameters = ["*data: Input"] if command.several_inputs else ["data: Input | None = None", "/", "*"]
    parameters += [f"{each.name}: {each.annotation} = {each.default}" for each in signatures.keywords(command)]
    docstring = signatures.docstring(command).replace("\\", "\\\\")
    return [
        f"def {command.name}(",
        *(f"    {parameter}," for parameter in parameters),
        f") -> {command.result.__name__}:",
        textwrap.indent(f'"""{docstring}\n"""', "    "),
    ]


if __name__ == "__main__":
    PATH.write_text(stub(), encoding="utf-8", newline="\n")
