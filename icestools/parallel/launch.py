"""Start helper processes. Nothing heavy is imported here, so that one can start while this process still loads."""

import atexit
import os
import subprocess
import sys

_START = (
    "import gc, sys; gc.set_threshold(200_000); sys.path[:] = sys.argv[2:]; __import__(sys.argv[1]); "
    "from icestools.parallel.helper import serve; serve()"
)
_waiting: list["subprocess.Popen[bytes]"] = []


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _launch(module: str) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-c", _START, module, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        pipesize=1 << 20,
    )


def start_early(module: str) -> None:
    """Have one helper load `module` on an idle core, in case the run wants it."""
    if available_cores() > 1:
        try:
            _waiting.append(process := _launch(module))
        except OSError:
            return
        atexit.register(process.wait)
        atexit.register(process.kill)


def helper_process() -> "subprocess.Popen[bytes]":
    return _waiting.pop() if _waiting else _launch("icestools")
