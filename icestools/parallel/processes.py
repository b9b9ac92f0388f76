"""Run blocks on several cores: in this process, and in helper processes once that looks worth their start.

Threads gain nothing here, since NumPy's steps on one block are too short. `multiprocessing` would import the
user's script again in each worker, and could not send a rule that was defined in a notebook.
"""

import contextlib
import io
import pickle
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from types import FunctionType
from typing import IO, Any, Generic, TypeVar, cast

from icestools.errors import InputError
from icestools.parallel.helper import keep_freed_memory
from icestools.parallel.launch import helper_process
from icestools.simulation.blocks import Progress, block_arithmetic

T = TypeVar("T")
U = TypeVar("U")

# About twice what a helper needs to start.
_WORTH_SECONDS = 0.3
_SHARED = ("icestools", "numpy", "builtins", "functools")


class _OwnCode(pickle.Pickler):
    """Refuses functions and classes that a helper might not find under their names."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, FunctionType | type) and (thing.__module__ or "").partition(".")[0] not in _SHARED:
            raise pickle.PicklingError
        return NotImplemented


def _packed(function: Callable[..., Any]) -> bytes:
    try:
        _OwnCode(buffer := io.BytesIO(), protocol=5).dump(function)
    except (AttributeError, pickle.PicklingError):
        import cloudpickle  # Slow to load, so only for a user's own code.

        return cast(bytes, cloudpickle.dumps(function))
    return buffer.getvalue()


class _Helper:
    def __init__(self) -> None:
        self.process = helper_process()
        self._to, self._from = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        self._is_ready, self._lock = False, threading.Lock()

    def work(self, job: "_Job[Any, Any]", packed: bytes | None) -> None:
        """Take items until none is left. After any failure the item goes back, and this process meets it itself."""
        place = None
        try:
            with self._lock:
                self._is_ready = self._is_ready or pickle.load(self._from)[0]
                while (place := job.claim(wait=True)) is not None:
                    pickle.dump((packed, job.items[place]), self._to)
                    self._to.flush()
                    packed, (worked, result) = None, pickle.load(self._from)
                    if not worked:
                        break
                    job.deliver(place, result)
        except (EOFError, OSError, ValueError, MemoryError, pickle.UnpicklingError):
            self.process.kill()
        if place is not None:
            job.give_back(place)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self._to, self._from):
            with contextlib.suppress(OSError):
                pipe.close()


class _Job(Generic[T, U]):
    """Items that workers claim in order, never more than `window` ahead of the one that is wanted next."""

    def __init__(self, items: Sequence[T], window: int) -> None:
        self.items, self._window = items, window
        self._open, self._wanted = list(range(len(items)))[::-1], 0
        self._results: dict[int, U] = {}
        self._changed = threading.Condition()

    def claim(self, wait: bool) -> int | None:
        with self._changed:
            while self._open and self._open[-1] >= self._wanted + self._window:
                if not wait:
                    return None
                self._changed.wait()
            return self._open.pop() if self._open else None

    def deliver(self, place: int, result: U) -> None:
        with self._changed:
            self._results[place] = result
            self._changed.notify_all()

    def give_back(self, place: int) -> None:
        with self._changed:
            self._open = sorted([*self._open, place], reverse=True)
            self._changed.notify_all()

    def next_result(self, function: Callable[[T], U]) -> U:
        """Work on open items until the wanted one is there."""
        while True:
            with self._changed:
                if self._wanted in self._results:
                    self._wanted += 1
                    self._changed.notify_all()
                    return self._results.pop(self._wanted - 1)
                if (place := self.claim(wait=False)) is None:
                    self._changed.wait(0.1)  # With a time limit, Ctrl-C gets through on Windows too.
                    continue
            with block_arithmetic():
                self.deliver(place, function(self.items[place]))

    def cancel(self) -> None:
        with self._changed:
            self._open = []
            self._changed.notify_all()


class Processes:
    """A `Runner` of up to `workers` processes, this one included. Use it in a `with`, which ends the helpers."""

    def __init__(self, workers: int, progress: Progress | None = None) -> None:
        self._workers, self._progress = workers, progress
        self._helpers: list[_Helper] = []
        self._busy_seconds = 0.0
        keep_freed_memory()

    def __enter__(self) -> "Processes":
        return self

    def __exit__(self, *failure: object) -> None:
        for helper in self._helpers:
            helper.stop()

    def release(self) -> None:
        for helper in self._helpers:
            helper.process.kill()

    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str, seconds: float = 0.02) -> Iterator[U]:
        job: _Job[T, U] = _Job(items, 2 * self._workers)
        shared = self._workers == 1
        try:
            for done in range(1, len(items) + 1):
                left = len(items) - done
                if not shared and left and self._busy_seconds + left * seconds > _WORTH_SECONDS:
                    shared = True
                    self._share(job, function, left)
                start = time.perf_counter()
                result = job.next_result(function)
                seconds = time.perf_counter() - start
                self._busy_seconds += seconds
                if self._progress:
                    self._progress(stage, done, len(items))
                yield result
        finally:
            job.cancel()

    def _share(self, job: _Job[T, U], function: Callable[[T], U], most: int) -> None:
        try:
            self._helpers += [_Helper() for _ in range(min(self._workers - 1, most) - len(self._helpers))]
        except OSError as error:
            raise InputError(f"A worker process could not be started ({error}).\nRun with --workers 1.") from None
        try:
            packed = _packed(function)
        except (TypeError, pickle.PicklingError):
            return  # A user's rule holds something that cannot leave this process.
        for helper in self._helpers:
            threading.Thread(target=helper.work, args=(job, packed), daemon=True).start()
