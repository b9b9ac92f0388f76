"""Run blocks on several cores: in this process, and in worker processes once that looks worth their start.

Why not a library:
- Threads gain nothing, since NumPy's steps on one block are too short.
- `multiprocessing` imports the user's script again in each worker, and cannot send a rule from a notebook.
- loky (3.7) waits for ever if a worker is killed while it sends a result, and ours are megabytes long. It also
  takes 0.3 s more of processor time to start, a third of a usual run.
"""

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Self, TypeVar

from icestools.errors import InputError
from icestools.parallel.backlog import Backlog
from icestools.parallel.memory import keep_freed_memory
from icestools.parallel.packing import pack
from icestools.parallel.runner import Arrival, OrderedRunner
from icestools.parallel.worker_process import WorkerError, WorkerProcess
from icestools.simulation.blocks import BlockResult, Progress, work_on

T = TypeVar("T")
U = TypeVar("U")

# About twice what a worker needs to start.
_WORTH_SECONDS = 0.3
# Likewise for one that must import SciPy's linear algebra, and gets only a few long items.
_WORTH_SECONDS_WITH_SCIPY = 1.5


class Processes(OrderedRunner):
    """A `Runner` of up to `count` processes, this one included. Use it in a `with`, which ends the workers."""

    is_local = True

    def __init__(self, count: int, progress: Progress | None = None, *, needs_scipy: bool = False) -> None:
        super().__init__(progress)
        self._count = count
        self._worth_seconds = _WORTH_SECONDS_WITH_SCIPY if needs_scipy else _WORTH_SECONDS
        # Each worker has one thread here, which sends it items and waits for its answers.
        self._workers: dict[WorkerProcess, ThreadPoolExecutor] = {}
        self._busy_seconds = 0.0
        self._backlogs: list[Backlog[BlockResult[Any]]] = []
        keep_freed_memory()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        for worker in self._workers:
            worker.kill()
        for backlog in self._backlogs:
            backlog.cancel()
        for worker, thread in self._workers.items():
            thread.shutdown(cancel_futures=True)
            worker.close()

    def _results(
        self, function: Callable[[T], U], items: Sequence[T], seconds: float, arrived: Arrival | None
    ) -> Generator[BlockResult[U], None, None]:
        backlog: Backlog[BlockResult[Any]] = Backlog(len(items), window=2 * self._count, arrived=arrived)
        self._backlogs.append(backlog)
        can_share = self._count > 1
        try:
            for done in range(1, len(items) + 1):
                left = len(items) - done
                if can_share and left and self._busy_seconds + left * seconds > self._worth_seconds:
                    self._share(backlog, function, items, wanted=min(self._count - 1, left))
                    can_share = False
                start = time.perf_counter()
                result = backlog.next_result(lambda number: work_on(function, items[number]))
                seconds = time.perf_counter() - start
                self._busy_seconds += seconds
                yield result
        finally:
            backlog.cancel()
            self._backlogs.remove(backlog)

    def _share(
        self, backlog: Backlog[BlockResult[Any]], function: Callable[[T], U], items: Sequence[T], *, wanted: int
    ) -> None:
        """Start workers until there are as many as `wanted`, and set them all to work."""
        try:
            packed_function = pack(function)
        except Exception:
            return  # A user's rule holds something that cannot leave this process, such as an open file.
        try:
            while len(self._workers) < wanted:
                self._workers[WorkerProcess()] = ThreadPoolExecutor(max_workers=1)
        except OSError as error:
            raise InputError(f"A worker process could not be started ({error}).\nRun with --workers 1.") from None
        for worker, thread in self._workers.items():
            thread.submit(_keep_busy, worker, backlog, packed_function, items)


def _keep_busy(
    worker: WorkerProcess, backlog: Backlog[BlockResult[Any]], packed_function: bytes, items: Sequence[object]
) -> None:
    """Send a worker items until none is left.

    If it fails or dies, its item goes back. This process then makes up for it, or meets the same error itself.
    """
    with suppress(WorkerError):
        worker.load(packed_function)
        for number in iter(backlog.claim, None):
            try:
                backlog.deliver(number, worker.run(items[number]))
            except WorkerError:
                backlog.give_back(number)
                return
