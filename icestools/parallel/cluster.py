"""Run blocks on the workers of a Dask scheduler."""

import logging
import pickle
import queue
import threading
import time
import uuid
import warnings
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any, TypeVar

import cloudpickle

from icestools.errors import InputError, warn
from icestools.parallel import cluster_task
from icestools.parallel.packing import pack
from icestools.simulation.blocks import Progress

T = TypeVar("T")
U = TypeVar("U")

CONNECT_SECONDS = 5.0
# Long enough for workers that were started together with the run, or that Dask is restarting.
WORKER_SECONDS = 30.0
_REFRESH_SECONDS = 0.25


@dataclass(frozen=True)
class _SentBlock:
    future: Any
    worker: str


class Cluster:
    """A `Runner` on a Dask client. Get one from `connected`."""

    is_local = False

    def __init__(self, client: Any, address: str, progress: Progress | None = None) -> None:
        self._client = client
        self._address = address
        self._progress = progress
        self._threads: dict[str, int] = {}  # By the worker's address.
        self._refreshed_at = 0.0

    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str, seconds: float = 0.02) -> Iterator[U]:
        packed_function = _packed(function)
        job = uuid.uuid4().hex
        self._refresh_workers()
        # A task rather than scattered data: the scheduler keeps it, so it outlives the workers that hold it.
        shared_function = self._submit(bytes, packed_function, key=f"icestools_function-{job}")
        under_way: deque[_SentBlock] = deque()
        try:
            for done in range(len(items)):
                self._refresh_workers()
                window_end = min(len(items), done + 2 * sum(self._threads.values()))
                for number in range(done + len(under_way), window_end):
                    worker = self._least_busy(under_way)
                    call = cluster_task.call(shared_function, items[number])
                    key = f"icestools_block-{job}-{number}"
                    future = self._submit(*call, key=key, workers=[worker], allow_other_workers=True)
                    under_way.append(_SentBlock(future, worker))
                result: U = cluster_task.unpack(self._wait_for(under_way[0].future))
                under_way.popleft()
                if self._progress:
                    self._progress(stage, done + 1, len(items))
                yield result
        finally:
            if under_way and self._client.status == "running":
                with suppress(Exception):  # The failure that brought us here is the one to report.
                    self._client.cancel([block.future for block in under_way])

    def _least_busy(self, under_way: Sequence[_SentBlock]) -> str:
        """Left to itself, Dask would pile the blocks on the first worker that holds the function."""
        load = Counter(block.worker for block in under_way)
        return min(self._threads, key=lambda worker: load[worker] / self._threads[worker])

    def _submit(self, *call: Any, **options: Any) -> Any:
        with self._reporting_failures(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(*call, **options)

    def _wait_for(self, future: Any) -> cluster_task.Answer:
        """Dask waits for ever when no worker is left, so a thread waits for the result while this one keeps watch."""
        mailbox: queue.SimpleQueue[cluster_task.Answer | BaseException] = queue.SimpleQueue()

        def fetch() -> None:
            try:
                mailbox.put(future.result())
            except BaseException as error:
                mailbox.put(error)

        threading.Thread(target=fetch, daemon=True).start()
        while True:
            try:
                answer = mailbox.get(timeout=_REFRESH_SECONDS)
            except queue.Empty:
                self._refresh_workers()
                continue
            if not isinstance(answer, BaseException):
                return answer
            if isinstance(answer, import_module("distributed").KilledWorker):
                raise InputError(
                    f"Scheduler {self._address}: one block was running on several workers when they died.\n"
                    "Look in their logs; they may need more memory."
                )
            raise self._connection_error(answer)

    def _refresh_workers(self) -> None:
        """Keep the list of workers fresh, and wait a while if it is empty."""
        start = time.monotonic()
        if self._threads and start - self._refreshed_at < _REFRESH_SECONDS:
            return
        while True:
            with self._reporting_failures():
                threads = self._client.nthreads()
            if threads.keys() - self._threads.keys():
                self._compare_pythons()
            if threads:
                self._threads = threads
                self._refreshed_at = time.monotonic()
                return
            if time.monotonic() - start >= WORKER_SECONDS:
                what = "all workers were lost, and none came" if self._threads else "no workers came"
                raise InputError(
                    f"Scheduler {self._address}: {what} within {WORKER_SECONDS:g} seconds.\n"
                    f"Start some with `dask worker {self._address}`, and run again."
                )
            time.sleep(_REFRESH_SECONDS)

    def _compare_pythons(self) -> None:
        with self._reporting_failures():
            versions = self._client.get_versions()
        cluster_task.require_same_python(f"Scheduler {self._address}", versions["scheduler"]["host"]["python"])
        for worker, found in versions["workers"].items():
            cluster_task.require_same_python(f"Worker {worker}", found["host"]["python"])

    @contextmanager
    def _reporting_failures(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Dask has no common class for a lost connection.
            raise self._connection_error(error) from None

    def _connection_error(self, error: BaseException) -> InputError:
        return InputError(
            f"Scheduler {self._address}: the connection was lost or the work was dropped ({_first_line(error)}).\n"
            "Check that it still runs, with the same Python and Dask as here and on the workers."
        )


def _packed(function: object) -> bytes:
    with suppress(Exception):  # A user's module may hold anything.
        return pack(function)
    try:
        by_name: bytes = cloudpickle.dumps(function)
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"The work cannot be sent to the cluster ({error}).\n"
            "Keep open files, locks and connections out of your own rule, or run without a scheduler."
        ) from None
    warn(
        "The module of your own rule cannot be sent to the cluster, so the workers import their copy of it. "
        "They do not see what was changed in it here."
    )
    return by_name


def _first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


@contextmanager
def connected(address: str, progress: Progress | None = None) -> Iterator[Cluster]:
    """Leaving closes the client, upon which the scheduler drops whatever is left of its work."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            "--scheduler needs Dask, which is not installed.\n"
            'Install icestools with its extra `cluster`: pip install ".[cluster]" in its folder.'
        ) from None
    with ExitStack() as stack:
        # Dask logs tracebacks for what is either survived or reported here in plain words.
        for logger in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", category=import_module("distributed.versions").VersionMismatchWarning)
                client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise InputError(
                f"Scheduler {address}: expected a Dask scheduler, but reached none in {CONNECT_SECONDS:g} seconds "
                f"({_first_line(error)}).\nUse the address that `dask scheduler` prints after 'Scheduler at'."
            ) from None
        try:
            yield Cluster(client, address, progress)
        finally:
            with suppress(Exception):
                client.close(timeout=CONNECT_SECONDS)
