"""What a command is, and what it is given while it runs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from icestools.commands.delivery import Delivery
from icestools.commands.result import Result
from icestools.commands.resuming import Saving
from icestools.parallel.workers import Workers
from icestools.report.descriptions import Description
from icestools.report.run_views import Views
from icestools.runs.figures import Figures
from icestools.runs.output import Output
from icestools.settings.model import Setting, Settings

D = TypeVar("D", bound=Description)


@dataclass
class Run:
    """A command adds to `figures`, and writes its own files. `output` is None when nothing goes to disk.

    `files` keeps what `write` was given, so that the result can be the input of another command without a folder.
    """

    id: str
    command: str
    paths: tuple[Path, ...]
    settings: Settings
    output: Output | None
    delivery: Delivery = field(default_factory=Delivery)
    saving: Saving | None = None
    figures: Figures = field(default_factory=Figures)
    files: dict[str, bytes] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return self.paths[0]

    @property
    def workers(self) -> Workers:
        return self.delivery.workers

    def write(self, name: str, content: str | bytes) -> None:
        self.files[name] = content.encode("utf-8", "replace") if isinstance(content, str) else content
        if self.output is not None:
            self.output.write(name, self.files[name])

    def append(self, name: str, *pieces: bytes) -> None:
        """Write a large file bit by bit. It is not kept in memory."""
        if self.output is not None:
            self.output.append(name, *pieces)


@dataclass(frozen=True, kw_only=True)
class Command(Generic[D]):
    """`run` reads the input, calls the method, adds the figures, and returns their description.

    `examples` are command lines for the help, without the program's name; they work in the standard data set
    `example_data`. A command that `simulates` takes workers, and one that `resumes` saves its blocks. `locate` applies
    the environment to an input before it is logged, so that a rerun does not depend on that. `steps` are the other
    commands that it may run.
    """

    name: str
    help: str
    examples: tuple[str, ...]
    settings: tuple[Setting[Any], ...]
    run: Callable[[Run], D]
    views: Views[D]
    result: type[Result]
    example_data: str = "haddock"
    several_inputs: bool = False
    simulates: bool = False
    resumes: bool = False
    default_input: str = "index.txt"
    locate: Callable[[Path], Path] = Path
    steps: tuple[str, ...] = ()


def load(name: str) -> Command[Any]:
    """A command of the registry, or `report`."""
    command: Command[Any] = import_module(f"icestools.commands.{name}.command").COMMAND
    return command
