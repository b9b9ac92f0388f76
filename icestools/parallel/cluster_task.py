"""What a Dask worker is sent for one block, and what its answer means.

Everything travels as bytes that only the workers unpack, so the scheduler needs no icestools and nobody a shared disk.
Versions are checked with every block, since workers may join at any time.
"""

import pickle
import platform
from functools import cache
from typing import Any

import cloudpickle
import numpy as np

from icestools.errors import InputError, warn
from icestools.version import __version__

# Plain data, which a worker without icestools can make: "outcome", "details", "worker", and its version of "numpy".
Answer = dict[str, Any]

# A pickled function is bytecode, which crashes any other Python. A worker that has only just joined can be given a
# block before we have seen its version, so this guard goes first, as source text.
_GUARDED_CALL = """(
    loads(task)(function, item, version)
    if python_version().split(".")[:2] == python.split(".")[:2]
    else {"outcome": "python", "details": python_version(), "worker": get_worker().address}
)"""


def call(shared_function: object, item: object) -> tuple[Any, ...]:
    """The function and arguments to submit for one block. `shared_function` is the future of the packed function."""
    from distributed import get_worker

    names = {
        "loads": pickle.loads,
        "python_version": platform.python_version,
        "get_worker": get_worker,
        "task": _packed_task(),
        "function": shared_function,
        "item": cloudpickle.dumps(item),
        "version": __version__,
        "python": platform.python_version(),
    }
    return eval, _GUARDED_CALL, names


@cache
def _packed_task() -> bytes:
    """A nested function is sent as code. It uses nothing of this module, so it can report that icestools is missing."""

    def run_block(packed_function: bytes, packed_item: bytes, version: str) -> dict[str, Any]:
        import traceback
        from importlib import import_module

        worker = import_module("distributed").get_worker().address
        try:
            found = import_module("icestools.version").__version__
            numpy = import_module("numpy").__version__
        except ImportError as error:
            return {"outcome": "version", "details": f"none that loads ({error})", "worker": worker}
        if found != version:
            return {"outcome": "version", "details": found, "worker": worker}
        try:
            function, item = pickle.loads(packed_function), pickle.loads(packed_item)
        except Exception as error:
            return {"outcome": "unpacking", "details": f"{type(error).__name__}: {error}", "worker": worker}
        try:
            result = import_module("icestools.simulation.blocks").work_on(function, item)
            return {"outcome": "done", "details": cloudpickle.dumps(result), "worker": worker, "numpy": numpy}
        except Exception as error:
            error.add_note(f"On the worker {worker}:\n{traceback.format_exc()}")
            try:
                packed_error = cloudpickle.dumps(error)
                pickle.loads(packed_error)
            except Exception:
                packed_error = cloudpickle.dumps(RuntimeError(traceback.format_exc()))
            return {"outcome": "raised", "details": packed_error, "worker": worker, "numpy": numpy}

    packed: bytes = cloudpickle.dumps(run_block)
    return packed


def require_same_python(who: str, found: str) -> None:
    """Only the first two parts of the version have to agree."""
    expected, found = (".".join(version.split(".")[:2]) for version in (platform.python_version(), found))
    if found != expected:
        raise InputError(
            f"{who}: expected Python {expected} as here, found {found}.\n"
            "Use one version of Python here, for the scheduler and for every worker."
        )


def unpack(answer: Answer) -> Any:
    """The block's result, or its error raised here."""
    outcome, details, worker = answer["outcome"], answer["details"], answer["worker"]
    if outcome == "python":
        require_same_python(f"Worker {worker}", details)
    if outcome == "version":
        raise InputError(
            f"Worker {worker}: expected icestools {__version__}, found {details}.\n"
            "Install this version for every worker, and start them again."
        )
    if outcome == "unpacking":
        raise InputError(
            f"Worker {worker} could not load the work ({details}).\n"
            "Give it the same Python and packages as here, and any module that your own rule comes from."
        )
    if answer["numpy"] != np.__version__:
        warn(
            f"Some workers have NumPy {answer['numpy']}, not {np.__version__} as here. "
            "Figures may differ from a local run's."
        )
    if outcome == "raised":
        raise pickle.loads(details)
    return pickle.loads(details).received()
