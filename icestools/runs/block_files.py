"""A finished block as a file: NumPy's npz without pickle, so plain data. Its `layout` says how the arrays nest."""

import json
import os
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.runs.moving import retrying
from icestools.simulation.blocks import BlockResult


@dataclass(frozen=True, eq=False)
class PackedBlock:
    """A result, taken apart. The `arrays` are its own, not copies."""

    layout: Mapping[str, Any]
    arrays: Mapping[str, NDArray[Any]]

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(array.nbytes for array in self.arrays.values())

    def write(self, path: Path, label: str) -> None:
        """Whole or not at all. `label` says which block of which run it is."""
        layout = np.frombuffer(json.dumps({**self.layout, "label": label}).encode("ascii"), np.uint8)
        aside = path.with_name(f"{path.name}.{os.urandom(3).hex()}.part")
        try:
            with aside.open("wb") as file:
                np.savez(file, layout=layout, **self.arrays)  # type: ignore[arg-type]
            retrying(lambda: aside.replace(path))
        finally:
            aside.unlink(missing_ok=True)


def packed(result: BlockResult[Any]) -> PackedBlock:
    """The value may nest named tuples, dicts by text and lists."""
    arrays: dict[str, NDArray[Any]] = {}

    def added(array: NDArray[Any]) -> str:
        name = str(len(arrays))
        arrays[name] = array
        return name

    def layout_of(value: Any) -> list[Any]:
        if value is None or type(value) in (bool, int, float, str):
            return ["plain", value]
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return ["array", added(value)]
        if isinstance(value, bytes):
            return ["bytes", added(np.frombuffer(value, np.uint8))]
        if isinstance(value, list):
            return ["list", [layout_of(part) for part in value]]
        if isinstance(value, dict) and all(isinstance(key, str) for key in value):
            return ["dict", {key: layout_of(part) for key, part in value.items()}]
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return [type(value).__name__, [layout_of(part) for part in value]]
        raise TypeError(f"a {type(value).__name__} is not plain data")

    return PackedBlock({"warnings": result.warnings, "value": layout_of(result.value)}, arrays)


def read_block(path: Path, label: str, tuples: Iterable[type]) -> BlockResult[Any] | None:
    """None if the file is missing, damaged or has another `label`. It can hold only the named `tuples` given here."""
    try:
        with path.open("rb") as file:
            with zipfile.ZipFile(file) as archive:
                if archive.testzip() is not None:
                    return None
            file.seek(0)
            with np.load(file, allow_pickle=False) as arrays:
                layout = json.loads(arrays["layout"].tobytes())
                if layout["label"] != label:
                    return None
                value = _value(layout["value"], arrays, {kind.__name__: kind for kind in tuples})
        return BlockResult(value, [str(message) for message in layout["warnings"]])
    except Exception:  # A damaged archive can give any error.
        return None


def _value(layout: list[Any], arrays: Mapping[str, NDArray[Any]], tuples: Mapping[str, type]) -> Any:
    kind, content = layout
    if kind == "plain":
        return content
    if kind == "array":
        return arrays[content]
    if kind == "bytes":
        return arrays[content].tobytes()
    if kind == "dict":
        return {key: _value(part, arrays, tuples) for key, part in content.items()}
    parts = [_value(part, arrays, tuples) for part in content]
    return parts if kind == "list" else tuples[kind](*parts)
