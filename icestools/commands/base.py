"""What a command is, and what it is given while it runs."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from icestools.commands.workers import Workers
from icestools.frozen import frozen_value
from icestools.runs.figures import Figures
from icestools.runs.output import Output
from icestools.runs.result import Result
from icestools.settings.model import Setting, Settings


@dataclass
class Run:
    """A command fills `figures` and `about` (which needs a "title"), and writes its own files.

    `output` is None when nothing is to be written. `functions` are the caller's own, by the key of their setting.
    """

    id: str
    command: str
    paths: tuple[Path, ...]
    settings: Settings
    output: Output | None
    workers: Workers = field(default_factory=Workers)
    functions: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    figures: Figures = field(default_factory=Figures)
    about: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return self.paths[0]

    def write(self, name: str, content: str | bytes) -> None:
        if self.output is not None:
            with self.output.open(name) as file:
                file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)

    def append(self, name: str, *pieces: bytes) -> None:
        """Write a large file bit by bit."""
        if self.output is not None:
            self.output.append(name, *pieces)

    def result(self, warnings: Sequence[str] = ()) -> Result:
        folder = self.output.folder if self.output else None
        return Result(self.command, self.id, self.figures, plain(self.about), tuple(warnings), folder)


@frozen_value
class Command:
    """`examples` are command lines for the help, without the program's name. One that `simulates` takes workers.

    `locate` applies the environment to an input before it is logged, so that a rerun does not depend on that.
    """

    name: str
    description: str
    examples: tuple[str, ...]
    settings: tuple[Setting[Any], ...]
    work: Callable[[Run], None]
    several_inputs: bool = False
    simulates: bool = False
    default_input: str = "index.txt"
    locate: Callable[[Path], Path] = Path


def load(name: str) -> Command:
    command: Command = import_module(f"icestools.commands.{name}").COMMAND
    return command


def plain(value: Any) -> Any:
    """What JSON can hold, so that a stored run shows the same tables as a fresh one."""
    if isinstance(value, float):  # Most are, so they come first.
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    return value
