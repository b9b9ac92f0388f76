"""The entry point of the process. It loads nothing slow before a helper process is on its way."""

import atexit
import gc
import os
import sys

# What a helper process loads while this one does, by simulating command.
_PRELOADED = {
    "mtp": "icestools.commands.mtp.agepro_blocks",
    "hcr": "icestools.compat.prost.files",
    "eqsim": "icestools.reference_points.equilibrium",
    "refpts": "icestools.reference_points.equilibrium",
}


def _runs_alone(words: list[str]) -> bool:
    """A guess from the raw words, made before they can be parsed; a wrong one costs only time."""
    text = f" {' '.join(words).replace('=', ' ')} "
    return any(f" {flag} " in text for flag in ("--workers 1", "--scheduler", "--help", "-h"))


def _run(words: list[str]) -> None:
    if words and words[0] in _PRELOADED and not _runs_alone(words):
        from icestools.parallel.launch import start_early

        start_early(_PRELOADED[words[0]])
    from icestools.cli.main import main

    main(prog_name="icestools")


def _leave_at_once() -> None:
    """After a success, spare Python the taking apart of every module, which is a twentieth of a short run."""
    try:
        for stream in (sys.stdout, sys.stderr):
            stream.flush()
    except (AttributeError, OSError, ValueError):
        return  # Python's own exit reports it.
    os._exit(0)


def program() -> None:
    # Registered first, so that it runs after all other clean-up.
    atexit.register(_leave_at_once)
    # A run is short and makes few reference cycles; hunting for them would take a tenth of its time.
    gc.set_threshold(200_000)
    has_succeeded = False
    try:
        _run(sys.argv[1:])
    except SystemExit as end:
        has_succeeded = end.code == 0
        raise
    finally:
        if not has_succeeded:
            atexit.unregister(_leave_at_once)
