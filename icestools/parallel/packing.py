"""Pack a function for another process, together with the user's own modules as they are now.

Left to itself, cloudpickle sends only the name of a function that can be imported. A worker would then read its file
again, and so miss `my_rules.RATE = 0.4` in the script, or see an edit that a notebook has not reloaded.
"""

import io
import sys
from types import ModuleType
from typing import Any

import cloudpickle


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, item: object) -> Any:
        """A module is made first and filled after, since cloudpickle's own way fails on two that hold each other."""
        if type(item) is ModuleType and item.__name__ in cloudpickle.list_registry_pickle_by_value():
            contents = {name: value for name, value in vars(item).items() if name != "__builtins__"}
            return ModuleType, (item.__name__,), contents
        return super().reducer_override(item)


def pack(function: object) -> bytes:
    """Raises whatever pickling does, if the function holds something such as an open file."""
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in _own_modules() if module.__name__ not in registered]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        packed = io.BytesIO()
        _Pickler(packed).dump(function)
        return packed.getvalue()
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _own_modules() -> list[ModuleType]:
    """The loaded modules of all packages that are plain Python and not installed."""
    libraries = {"icestools", "__main__", *sys.stdlib_module_names}
    candidates: list[tuple[str, ModuleType]] = []
    for name, module in sys.modules.copy().items():
        package = name.partition(".")[0]
        if package in libraries or not isinstance(module, ModuleType):
            continue
        file = vars(module).get("__file__")
        if not isinstance(file, str):
            continue
        if not file.endswith(".py") or "site-packages" in file or "dist-packages" in file:
            libraries.add(package)
        elif module.__name__ == name:
            candidates.append((package, module))
    return [module for package, module in candidates if package not in libraries]
