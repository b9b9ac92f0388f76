"""Where Windows' shells differ: they leave ~, variables and wildcards to the program, and quote in their own way.

click would expand every argument there, titles and scenario names too. Here only paths are.
"""

import glob
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

IS_WINDOWS = sys.platform == "win32"


def _expanded(typed: str, *, wildcards: bool = True) -> list[str]:
    """The paths that an argument stands for."""
    if not IS_WINDOWS or os.path.lexists(typed):
        return [typed]
    pattern = os.path.expandvars(os.path.expanduser(typed))  # noqa: PTH111 (Path's own raises for an unknown user)
    if not wildcards:
        return [pattern]
    return sorted(glob.glob(pattern, recursive=True)) or [pattern]  # noqa: PTH207 (Path's own takes no full path)


class PathType(click.Path):
    """One path. Wildcards in it must match just one.

    A path to write to has no `wildcards`: a new folder run[1] must not be taken for an old one called run1.
    """

    def __init__(self, *, exists: bool = False, file_okay: bool = True, wildcards: bool = True) -> None:
        super().__init__(path_type=Path, exists=exists, file_okay=file_okay, readable=False)
        self._wildcards = wildcards

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, str):
            matches = _expanded(value, wildcards=self._wildcards)
            if len(matches) > 1:
                self.fail(f"expected one path, but {value} matches {len(matches)}.", param, ctx)
            value = matches[0]
        return super().convert(value, param, ctx)


def several_paths(name: str, *, metavar: str, required: bool) -> click.Argument:
    """An argument of any number of paths, such as *.txt."""

    def expand(ctx: click.Context, param: click.Parameter, arguments: Sequence[str]) -> tuple[Path, ...]:
        return tuple(Path(match) for typed in arguments for match in _expanded(typed))

    kind = click.Path(readable=False)
    return click.Argument([name], type=kind, nargs=-1, required=required, metavar=metavar, callback=expand)


def command_line(words: Sequence[str]) -> str:
    """The words as they would be typed on this system."""
    if IS_WINDOWS:
        return " ".join(map(_quoted_for_windows, words))
    return shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    if re.search(r"[&|<>^()]", word) and not re.search(r"[ \t]", word):
        # cmd acts on these signs, but list2cmdline quotes only a word with a blank.
        return '"' + subprocess.list2cmdline([" " + word]).removeprefix('" ')
    return subprocess.list2cmdline([word])
