"""Fish stock assessment tools. Each command is also a function here: `icestools.stf("index.txt")`."""

from icestools.errors import IcesWarning, InputError
from icestools.version import __version__

TYPE_CHECKING = False  # Not typing's own, which would hold up the start of a helper process.
if TYPE_CHECKING:
    from icestools.api import (
        check,
        eqsim,
        hcr,
        mtp,
        multispecies,
        prepare,
        rct3,
        refpts,
        rerun,
        sr,
        stf,
        vpa,
        write_report,
        xsa,
        ypr,
    )
    from icestools.commands.result import Result

__all__ = [
    "IcesWarning",
    "InputError",
    "Result",
    "__version__",
    "check",
    "eqsim",
    "hcr",
    "mtp",
    "multispecies",
    "prepare",
    "rct3",
    "refpts",
    "rerun",
    "sr",
    "stf",
    "vpa",
    "write_report",
    "xsa",
    "ypr",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `icestools --help` does not wait for NumPy.
    if name not in __all__:
        raise AttributeError(f"module 'icestools' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module("icestools.api"), name)
