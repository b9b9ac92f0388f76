"""Run blocks on the workers of a Dask scheduler."""

import logging
import pickle
import queue
import threading
import time
import uuid
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

import cloudpickle

from icestools.errors import InputError, collecting_warnings, warn
from icestools.parallel import cluster_task
from icestools.parallel.packing import pack
from icestools.parallel.runner import Arrival, OrderedRunner
from icestools.simulation.blocks import BlockResult, Progress

T = TypeVar("T")
U = TypeVar("U")

CONNECT_SECONDS = 5.0
# Long enough for workers that were started together with the run, or that Dask is restarting.
WORKER_SECONDS = 30.0
_REFRESH_SECONDS = 0.25


class _SentBlock:
    """Dask waits for ever when no worker is left, so a thread waits for the result while the main one keeps watch.

    The `mailbox` gets the result, or the error to raise.
    """

    def __init__(self, future: Any, worker: str, explain: Callable[[BaseException], InputError]) -> None:
        self.future, self.worker = future, worker
        self.mailbox: queue.SimpleQueue[BlockResult[Any] | BaseException] = queue.SimpleQueue()
        self._explain = explain

    def start_fetching(self, arrived: Callable[[BlockResult[Any]], None] | None = None) -> None:
        def fetch() -> None:
            try:
                result = self._result()
                if arrived:
                    arrived(result)
                self.mailbox.put(result)
            except BaseException as error:
                self.mailbox.put(error)

        threading.Thread(target=fetch, daemon=True).start()

    def _result(self) -> BlockResult[Any]:
        try:
            answer = self.future.result()
        except BaseException as error:
            raise self._explain(error) from None
        messages: list[str] = []
        with collecting_warnings(messages):
            return BlockResult(cluster_task.unpack(answer), messages)


class Cluster(OrderedRunner):
    """A `Runner` on a Dask client. Get one from `connected`."""

    is_local = False

    def __init__(self, client: Any, address: str, progress: Progress | None = None) -> None:
        super().__init__(progress)
        self._client = client
        self._address = address
        self._threads: dict[str, int] = {}  # By the worker's address.
        self._refreshed_at = 0.0

    def _results(
        self, function: Callable[[T], U], items: Sequence[T], seconds: float, arrived: Arrival | None
    ) -> Generator[BlockResult[U], None, None]:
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
                    under_way.append(_SentBlock(future, worker, self._explain))
                    if arrived:
                        under_way[-1].start_fetching(partial(arrived, number))
                if not arrived:  # Results then stay on the workers until they are due, which spares memory here.
                    under_way[0].start_fetching()
                result = self._wait_for(under_way[0])
                under_way.popleft()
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

    def _wait_for(self, block: _SentBlock) -> BlockResult[Any]:
        """However long the block takes, so long as there is a scheduler with a worker."""
        while True:
            try:
                answer = block.mailbox.get(timeout=_REFRESH_SECONDS)
            except queue.Empty:
                self._refresh_workers()
                continue
            if isinstance(answer, BaseException):
                raise answer
            return answer

    def _explain(self, error: BaseException) -> InputError:
        if isinstance(error, import_module("distributed").KilledWorker):
            return InputError(
                f"Scheduler {self._address}: one block was running on several workers when they died.\n"
                "Look in their logs; they may need more memory."
            )
        return self._connection_error(error)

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
