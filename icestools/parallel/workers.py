"""Where a command's blocks run. It changes no figure, so it is never taken from a settings file or a log."""

import os
import re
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
_ADDRESS = r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})"


def available_cores() -> int:
    """Those that this process may use, where the system says so."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Workers:
    """`count` processes on this machine, by default one a core, or else the workers of a Dask `scheduler`."""

    count: int | None = None
    progress: Callable[[str, int, int], None] | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count is not None and not 1 <= self.count <= MOST_WORKERS:
            raise UsageError(f"--workers: expected a whole number from 1 to {MOST_WORKERS}, found {self.count}.")
        if self.scheduler is None:
            return
        if self.count is not None:
            raise UsageError("--workers counts this machine's cores, and --scheduler uses a cluster's. Give only one.")
        match = re.fullmatch(_ADDRESS, self.scheduler) if isinstance(self.scheduler, str) else None
        if not match or not 0 < int(match[1]) < 65536:
            raise UsageError(f"--scheduler: expected an address such as tcp://HOST:8786, found {self.scheduler!r}.")

    @contextmanager
    def runner(self, *, needs_scipy: bool = False) -> Iterator["Runner"]:
        """What runs the blocks of a simulation. A worker that `needs_scipy` is slower to start."""
        if self.scheduler:
            from icestools.parallel.cluster import connected

            with connected(self.scheduler, self.progress) as cluster:
                yield cluster
            return
        from icestools.parallel.processes import Processes

        count = self.count or min(available_cores(), _DEFAULT_MOST)
        with Processes(count, self.progress, needs_scipy=needs_scipy) as processes:
            yield processes
