"""Move files all together or not at all, and wait for those that another program holds for a moment."""

import contextlib
import errno
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

# On Windows, a virus scanner or a search index locks a file just after it is written.
RETRY_SECONDS = 5.0
_PAUSE_SECONDS = 0.05


def is_lock(error: OSError) -> bool:
    """Whether this is how a file that is open in another program shows."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def retrying(action: Callable[[], T]) -> T:
    """Do something to a file, again and again for a few seconds while it is locked."""
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            return action()
        except OSError as error:
            if not is_lock(error) or time.monotonic() >= deadline:
                raise
        time.sleep(_PAUSE_SECONDS)


class Moves:
    """Moves, and the folders made for them, that can be undone."""

    def __init__(self) -> None:
        self._moves: list[tuple[Path, Path]] = []
        self._new_folders: list[Path] = []

    def make_folder(self, folder: Path) -> None:
        missing = [path for path in (folder, *folder.parents) if not path.exists()]
        self._new_folders += reversed(missing)
        retrying(lambda: folder.mkdir(parents=True, exist_ok=True))

    def move(self, origin: Path, target: Path) -> None:
        self.make_folder(target.parent)
        self._moves.append((origin, target))  # First, so that Ctrl-C cannot come between the move and its record.
        retrying(lambda: origin.replace(target))

    def undo(self) -> None:
        while self._moves:
            self._move_back(*self._moves.pop())
        while self._new_folders:
            with contextlib.suppress(OSError):  # Someone else has put a file in it.
                self._new_folders.pop().rmdir()

    def _move_back(self, origin: Path, target: Path) -> None:
        if not os.path.lexists(origin):
            retrying(lambda: target.replace(origin))
