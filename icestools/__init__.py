"""The standard tools of fish stock assessment. Each command is a function here: `icestools.stf("index.txt")`.

Numbers of fish are in thousands, their weights in kg, and catches and biomass in tonnes.
"""

from importlib import import_module

from icestools.commands import registry
from icestools.errors import IcesWarning, InputError
from icestools.version import __version__

# The other names are loaded on first use, so that `icestools --help` does not wait for NumPy and pandas.
# __init__.pyi shows them to editors and type checkers.
_MODULES = {
    "Result": "icestools.commands.result",
    "Stock": "icestools.api.stock",
    "read_stock": "icestools.api.reading",
    "rerun": "icestools.api.runs",
    "write_report": "icestools.api.runs",
    **{registry.result_class_name(name): f"icestools.commands.{name}.result" for name in registry.COMMANDS},
}

__all__ = ["IcesWarning", "InputError", "__version__"]
__all__ += [*_MODULES, *registry.COMMANDS]


def __getattr__(name: str) -> object:
    if name in registry.COMMANDS:
        return import_module("icestools.api.functions").command_function(name)
    if name in _MODULES:
        return getattr(import_module(_MODULES[name]), name)
    raise AttributeError(f"module 'icestools' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
