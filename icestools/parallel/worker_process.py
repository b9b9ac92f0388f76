"""A worker process on this machine: `WorkerProcess` is the main process's end, and `serve` the worker's.

The worker is sent a function, and then items, one at a time. Each message has one answer.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import IO, Any, BinaryIO, cast

from icestools.parallel.memory import keep_freed_memory
from icestools.simulation.blocks import BlockResult, work_on

# The arguments are the main process's sys.path. The user's script is never imported.
_START = "import sys; sys.path[:] = sys.argv[1:]; from icestools.parallel.worker_process import serve; serve()"
_GREETING = b"icestools worker ready\n"
_LOAD, _RUN = "load", "run"


class WorkerError(Exception):
    """The worker has died, or could not do what it was sent."""


class WorkerProcess:
    """Starts at once, without waiting for the worker to be ready. Only one thread at a time may send it work."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)
        self._has_greeted = False

    def load(self, packed_function: bytes) -> None:
        """Wait until the worker has started and has imported all that the function needs."""
        if not self._has_greeted:
            # Whatever the installation prints as Python starts is passed over.
            self._has_greeted = any(line.endswith(_GREETING) for line in self._answers)
        self._ask(_LOAD, packed_function)

    def run(self, item: object) -> BlockResult[Any]:
        """What the loaded function makes of an item."""
        result: BlockResult[Any] = self._ask(_RUN, item)
        return result

    def _ask(self, request: str, content: object) -> Any:
        try:
            pickle.dump((request, content), self._requests)
            self._requests.flush()
            has_succeeded, answer = pickle.load(self._answers)
        except Exception as error:  # A pipe that broke half way can give any error.
            self.kill()
            raise WorkerError from error
        if not has_succeeded:
            raise WorkerError
        return answer

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        """End the worker, and wait until it is gone."""
        self.kill()
        self._process.wait()
        for pipe in (self._requests, self._answers):
            with contextlib.suppress(OSError):
                pipe.close()


def serve() -> None:
    """Answer until the pipe closes, which it does however the main process ends."""
    requests, answers = _private_pipes()
    _widen(answers)
    keep_freed_memory()
    answers.write(_GREETING)
    answers.flush()
    function: Callable[[Any], Any]
    with contextlib.suppress(EOFError):
        while True:
            request, content = pickle.load(requests)
            try:
                if request == _LOAD:
                    function = pickle.loads(content)
                    answer: tuple[bool, object] = (True, None)
                else:
                    answer = (True, work_on(function, content))
            except Exception:
                answer = (False, None)
            pickle.dump(answer, answers, protocol=5)
            answers.flush()


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes off standard input and output, which a user's rule, or a program that it starts, may use."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    os.close(nowhere)
    return requests, answers


def _widen(pipe: BinaryIO) -> None:
    """Answers are megabytes long, and take several times as long through Linux's usual 64 KiB.

    A user may have only so many wide pipes. One that is refused still works.
    """
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
