"""Run blocks on the workers of a Dask scheduler.

Everything travels as bytes that only the workers unpack, so the scheduler needs no icestools and nobody a shared disk.
"""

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
from importlib import import_module
from typing import Any, TypeVar

import cloudpickle
import numpy as np

from icestools.errors import InputError, warn
from icestools.simulation.blocks import Progress
from icestools.version import __version__

T = TypeVar("T")
U = TypeVar("U")

CONNECT_SECONDS = 5.0
# Long enough for workers that were started together with the run, or that Dask is restarting.
WORKER_SECONDS = 30.0
_LOOK_SECONDS = 0.25

# What happened, its details, the worker's address, and its version of NumPy.
_Answer = tuple[str, Any, str, str]


def _task() -> Callable[[bytes, bytes, str], _Answer]:
    """A nested function is sent as code. It uses nothing of this module, so it can report that icestools is missing."""

    def icestools_block(function: bytes, item: bytes, version: str) -> tuple[str, Any, str, str]:
        import traceback
        from importlib import import_module

        worker = import_module("distributed").get_worker().address
        # Checked with every block, since workers may join at any time.
        try:
            found, numpy = import_module("icestools.version").__version__, import_module("numpy")
        except ImportError as error:
            return "missing", str(error), worker, ""
        if found != version:
            return "version", found, worker, ""
        try:
            call, argument = pickle.loads(function), pickle.loads(item)
        except Exception as error:
            return "unpacking", f"{type(error).__name__}: {error}", worker, ""
        try:
            with import_module("icestools.simulation.blocks").block_arithmetic():
                return "done", cloudpickle.dumps(call(argument)), worker, numpy.__version__
        except Exception as error:
            error.add_note(f"On the worker {worker}:\n{traceback.format_exc()}")
            try:
                pickle.loads(packed := cloudpickle.dumps(error))
            except Exception:
                packed = cloudpickle.dumps(RuntimeError(traceback.format_exc()))
            return "raised", packed, worker, numpy.__version__

    return icestools_block


def _unpacked(answer: _Answer) -> Any:
    outcome, details, worker, numpy = answer
    if outcome in ("missing", "version"):
        found = details if outcome == "version" else f"none that loads ({details})"
        raise InputError(
            f"Worker {worker}: expected icestools {__version__}, found {found}.\n"
            "Install this version for every worker, and start them again."
        )
    if outcome == "unpacking":
        raise InputError(
            f"Worker {worker} could not load the work ({details}).\n"
            "Give it the same Python and packages as here, and any module that your own rule comes from."
        )
    if numpy != np.__version__:
        warn(f"Some workers have NumPy {numpy}, not {np.__version__} as here. Figures may differ from a local run's.")
    if outcome == "raised":
        raise pickle.loads(details)
    return pickle.loads(details)


class Cluster:
    """A `Runner` on a Dask client. Get one from `connected`."""

    def __init__(self, client: Any, address: str, progress: Progress | None = None) -> None:
        self._client, self._address, self._progress = client, address, progress
        self._threads: dict[str, int] = {}
        self._looked = 0.0

    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str, seconds: float = 0.02) -> Iterator[U]:
        try:
            packed = cloudpickle.dumps(function)
        except (TypeError, pickle.PicklingError) as error:
            raise InputError(
                f"The work cannot be sent to the cluster ({error}).\n"
                "Keep open files, locks and connections out of your own rule, or run without a scheduler."
            ) from None
        name, task = uuid.uuid4().hex, _task()
        self._look()
        # A task rather than scattered data: the scheduler keeps it, so it outlives the workers that hold it.
        shared = self._submit(bytes, packed, key=f"icestools_function-{name}")
        flying: deque[tuple[Any, str]] = deque()
        load: Counter[str] = Counter()
        try:
            for done in range(len(items)):
                self._look()
                for place in range(done + len(flying), min(len(items), done + 2 * sum(self._threads.values()))):
                    # Left to itself, Dask would pile the blocks on the first worker that holds the function.
                    worker = min(self._threads, key=lambda address: load[address] / self._threads[address])
                    future = self._submit(
                        task,
                        shared,
                        cloudpickle.dumps(items[place]),
                        __version__,
                        key=f"icestools_block-{name}-{place}",
                        workers=[worker],
                        allow_other_workers=True,
                    )
                    flying.append((future, worker))
                    load[worker] += 1
                result: U = _unpacked(self._answer(flying[0][0]))
                load[flying.popleft()[1]] -= 1
                if self._progress:
                    self._progress(stage, done + 1, len(items))
                yield result
        finally:
            if flying and self._client.status == "running":
                with suppress(Exception):  # The failure that brought us here is the one to report.
                    self._client.cancel([future for future, _ in flying])

    def release(self) -> None:
        """The workers are the cluster's, and go on."""

    def _submit(self, *call: Any, **options: Any) -> Any:
        with self._talking(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(*call, **options)

    def _answer(self, future: Any) -> _Answer:
        """Dask waits for ever when no worker is left, so a thread waits for the result while this one keeps watch."""
        box: queue.SimpleQueue[_Answer | BaseException] = queue.SimpleQueue()

        def fetch() -> None:
            try:
                box.put(future.result())
            except BaseException as error:
                box.put(error)

        threading.Thread(target=fetch, daemon=True).start()
        while True:
            try:
                answer = box.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                self._look()
                continue
            if not isinstance(answer, BaseException):
                return answer
            if isinstance(answer, import_module("distributed").KilledWorker):
                raise InputError(
                    f"Scheduler {self._address}: one block was running on several workers when they died.\n"
                    "Look in their logs; they may need more memory."
                )
            raise self._broken(answer)

    def _look(self) -> None:
        """Keep the list of workers fresh, and wait a while if it is empty."""
        start = time.monotonic()
        if self._threads and start - self._looked < _LOOK_SECONDS:
            return
        while True:
            with self._talking():
                found = self._client.nthreads()
            if found:
                self._threads, self._looked = found, time.monotonic()
                return
            if time.monotonic() - start >= WORKER_SECONDS:
                what = "all workers were lost, and none came" if self._threads else "no workers came"
                raise InputError(
                    f"Scheduler {self._address}: {what} within {WORKER_SECONDS:g} seconds.\n"
                    f"Start some with `dask worker {self._address}`, and run again."
                )
            time.sleep(_LOOK_SECONDS)

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Dask has no common class for a lost connection.
            raise self._broken(error) from None

    def _broken(self, error: BaseException) -> InputError:
        return InputError(
            f"Scheduler {self._address}: the connection was lost or the work was dropped ({_brief(error)}).\n"
            "Check that it still runs, with the same Python and Dask as here and on the workers."
        )


def _brief(error: BaseException) -> str:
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
                f"({_brief(error)}).\nUse the address that `dask scheduler` prints after 'Scheduler at'."
            ) from None
        try:
            yield Cluster(client, address, progress)
        finally:
            with suppress(Exception):
                client.close(timeout=CONNECT_SECONDS)
