"""The folder of an unfinished run: a description of the run, and a file for each finished block."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from icestools.runs.fingerprint import Fingerprint
from icestools.runs.moving import retrying

_DESCRIPTION = "unfinished.json"
_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Unfinished:
    """`asked` is a checksum of what the user gave, and `drawn` has the seed that the run chose, by its setting."""

    folder: Path
    fingerprint: Fingerprint
    asked: str
    drawn: dict[str, int]

    def block_path(self, number: int) -> Path:
        return self.folder / f"block-{number}.npz"

    @property
    def block_count(self) -> int:
        return sum(1 for _ in self.folder.glob("block-*.npz"))

    def create(self) -> None:
        """Make the folder and the description, unless they are there."""
        path = self.folder / _DESCRIPTION
        if path.exists():
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        content = {"format": _FORMAT, "fingerprint": asdict(self.fingerprint), "asked": self.asked, "drawn": self.drawn}
        with path.open("w", encoding="utf-8") as file:
            json.dump(content, file, indent=1)
            # A block that a power cut damages is done again, but without this file all would be lost.
            file.flush()
            os.fsync(file.fileno())

    def remove(self) -> None:
        """Only our own files go."""
        with suppress(OSError):
            for path in [*self.folder.glob("block-*.npz*"), self.folder / _DESCRIPTION]:
                retrying(path.unlink)
            self.folder.rmdir()


def new_folder(home: Path, command: str) -> Path:
    """A name that no other run has."""
    return home / f"unfinished-{command}-{os.urandom(4).hex()}"


def unfinished_in(home: Path, command: str) -> list[Unfinished]:
    """The unfinished runs of a command that can be read, with the furthest first."""
    found = []
    for path in sorted(home.glob(f"unfinished-{command}-*/{_DESCRIPTION}")):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            if not path.parent.is_symlink():
                found.append(_read(path))
    return sorted(found, key=lambda run: -run.block_count)


def _read(path: Path) -> Unfinished:
    content = json.loads(path.read_text(encoding="utf-8"))
    drawn = dict(content["drawn"])
    if content["format"] != _FORMAT or not all(type(seed) is int and 0 <= seed < 2**63 for seed in drawn.values()):
        raise ValueError(path)
    parts = {part: {name: str(text) for name, text in texts.items()} for part, texts in content["fingerprint"].items()}
    return Unfinished(folder=path.parent, fingerprint=Fingerprint(**parts), asked=str(content["asked"]), drawn=drawn)
