"""What a command is, and what it is given while it runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from icestools.commands.delivery import Delivery
from icestools.commands.result import Result
from icestools.errors import collecting_warnings
from icestools.parallel.workers import Workers
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.runs.figures import Figures
from icestools.runs.output import Output
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun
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
    figures: Figures = field(default_factory=Figures)
    files: dict[str, bytes] = field(default_factory=dict)
    about: dict[str, Any] = field(default_factory=dict)  # TRANSITIONAL

    @property
    def path(self) -> Path:
        return self.paths[0]

    @property
    def workers(self) -> Workers:
        return self.delivery.workers

    def write(self, name: str, content: str | bytes) -> None:
        self.files[name] = content.encode("utf-8", "replace") if isinstance(content, str) else content
        if self.output is not None:
            with self.output.open(name) as file:
                file.write(self.files[name])

    def append(self, name: str, *pieces: bytes) -> None:
        """Write a large file bit by bit. It is not kept in memory."""
        if self.output is not None:
            self.output.append(name, *pieces)


@dataclass(frozen=True)
class Views(Generic[D]):
    """A command's tables and charts: `main` is what it prints, and `full` is its report."""

    description: type[D]
    main: Callable[[RunData[D]], Sequence[Table | Statements]]
    full: Callable[[RunData[D]], Sequence[Block]]

    def printed(self, run: StoredRun) -> Sequence[Table | Statements]:
        # A view leaves out the quantities that a run lacks, so looking for them is no cause for a warning.
        with collecting_warnings([]):
            return self.main(self._data(run))

    def reported(self, run: StoredRun) -> list[Block]:
        with collecting_warnings([]):
            blocks = list(self.full(self._data(run)))
        if run.warnings:
            blocks.append(Statements("Warnings", run.warnings))
        return blocks

    def _data(self, run: StoredRun) -> RunData[D]:
        return RunData(run.figures, from_plain(self.description, run.about), run.warnings)


@dataclass(frozen=True, kw_only=True)
class Command(Generic[D]):
    """`run` reads the input, calls the method, adds the figures, and returns their description.

    `examples` are command lines for the help, without the program's name; they work in the standard data set
    `example_data`. A command that `simulates` takes workers. `locate` applies the environment to an input before it
    is logged, so that a rerun does not depend on that.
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
    default_input: str = "index.txt"
    locate: Callable[[Path], Path] = Path


def load(name: str) -> Command[Any]:
    """A command of the registry, or `report`."""
    command: Command[Any] = import_module(f"icestools.commands.{name}.command").COMMAND
    return command
