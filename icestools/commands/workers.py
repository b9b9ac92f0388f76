"""Where a command's blocks run. It changes no figure, so it is never taken from a settings file or a log."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from icestools.errors import UsageError

if TYPE_CHECKING:
    from icestools.simulation.blocks import Runner

MOST_WORKERS = 256
# Each worker is a process with its own memory.
_DEFAULT_MOST = 4


@dataclass(frozen=True)
class Workers:
    count: int | None = None
    progress: Callable[[str, int, int], None] | None = None

    def __post_init__(self) -> None:
        if self.count is not None and not 1 <= self.count <= MOST_WORKERS:
            raise UsageError(f"--workers: expected a whole number from 1 to {MOST_WORKERS}, found {self.count}.")

    @contextmanager
    def runner(self) -> Iterator["Runner"]:
        """What runs the blocks of a simulation."""
        from icestools.simulation.processes import Processes, available_cores

        with Processes(self.count or min(available_cores(), _DEFAULT_MOST), self.progress) as processes:
            yield processes
