"""The entry point of the process. It loads nothing slow before a helper process is on its way."""

import gc
import sys

# What a helper process loads while this one does, by simulating command.
_PRELOADED = {
    "mtp": "icestools.commands.mtp.agepro_blocks",
    "hcr": "icestools.formats.prost.files",
    "eqsim": "icestools.simulation.equilibrium",
    "refpts": "icestools.simulation.equilibrium",
}


def _runs_alone(words: list[str]) -> bool:
    """A guess from the raw words, made before they can be parsed; a wrong one costs only time."""
    text = f" {' '.join(words).replace('=', ' ')} "
    return any(f" {flag} " in text for flag in ("--workers 1", "--scheduler", "--help", "-h"))


def program() -> None:
    # A run is short and makes few reference cycles; hunting for them would take a tenth of its time.
    gc.set_threshold(200_000)
    words = sys.argv[1:]
    if words and words[0] in _PRELOADED and not _runs_alone(words):
        from icestools.simulation.launch import start_early

        start_early(_PRELOADED[words[0]])
    from icestools.cli.main import main

    try:
        main(prog_name="icestools")
    finally:
        gc.freeze()
