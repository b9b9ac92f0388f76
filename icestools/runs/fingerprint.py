"""All that the figures of a run depend on. Saved blocks serve only a run with the same."""

import hashlib
import json
import posixpath
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from importlib import metadata
from pathlib import Path

import numpy as np

from icestools.runs.output import RUN_ID, first_few
from icestools.version import __version__

_CODE = "code"


@dataclass(frozen=True, kw_only=True)
class Fingerprint:
    """Texts by name: the versions of the `software`, the `settings` in effect, and the SHA-256 of the `inputs`."""

    software: Mapping[str, str]
    settings: Mapping[str, str]
    inputs: Mapping[str, str]

    @property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(asdict(self), sort_keys=True).encode("ascii")).hexdigest()

    def differences(self, saved: "Fingerprint") -> list[str]:
        """In words, how this run differs from a saved one."""
        found = []
        for name in _differing(self.software, saved.software):
            if name != _CODE:
                found.append(f"{name} was {saved.software.get(name)} and is {self.software.get(name)}")
            elif self.software["icestools"] == saved.software.get("icestools"):
                found.append("the code of icestools has changed")
        if inputs := _differing(self.inputs, saved.inputs):
            found.append(f"the input differs in {first_few(inputs)}")
        for name in _differing(self.settings, saved.settings):
            was, now = (each.settings.get(name, "not set")[:60] for each in (saved, self))
            found.append(f"{name.rpartition('.')[2]} was {was} and is {now}")
        return found


def _differing(first: Mapping[str, str], second: Mapping[str, str]) -> list[str]:
    return [name for name in {**first, **second} if first.get(name) != second.get(name)]


def software() -> dict[str, str]:
    """The code counts too, since a copy that is being worked on keeps its version."""
    code = hashlib.sha256()
    for path in sorted(Path(__file__).resolve().parents[1].rglob("*.py"), key=Path.as_posix):
        code.update(path.read_bytes())
    return {
        "icestools": __version__,
        "NumPy": np.__version__,
        "SciPy": metadata.version("scipy"),
        _CODE: code.hexdigest(),
    }


def input_checksums(contents: Mapping[str, bytes], folder: str) -> dict[str, str]:
    """Of files by their full paths. Those in the working `folder` are named from there, so that it may be moved."""
    checksums: dict[str, str] = {}
    for path, data in contents.items():
        name = without_run_ids(path.removeprefix(posixpath.join(folder, "")))
        # Files of two runs of one command now have one name, and both count.
        checksums[name] = checksums.get(name, "") + hashlib.sha256(re.sub(RUN_ID.encode(), b"", data)).hexdigest()
    return checksums


def without_run_ids(text: str) -> str:
    """An assessment that a script makes again has a new id, and the same figures."""
    return re.sub(RUN_ID, r"\1 run", text)
