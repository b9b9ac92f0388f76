"""The only door to input files. It records what a run reads, and plays that back for a rerun."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from icestools.core import limits
from icestools.errors import InputError


class Files:
    """Files on disk. `seen` holds the bytes of each one read, by full path."""

    def __init__(self) -> None:
        self.folder = Path.cwd().as_posix()
        self.seen: dict[str, bytes] = {}

    def full_name(self, path: Path) -> str:
        name = path.as_posix()
        # A drive letter counts on every platform, so that a Windows log reruns elsewhere.
        return posixpath.normpath(name if re.match(r"[A-Za-z]:/", name) else posixpath.join(self.folder, name))

    def read(self, path: Path) -> bytes:
        name = self.full_name(path)
        if name not in self.seen:
            self.seen[name] = self._load(path)
        return self.seen[name]

    def _load(self, path: Path) -> bytes:
        if not self.is_file(path):
            found = "a folder" if self.is_folder(path) else "nothing of that name"
            raise InputError(f"{path}: expected a file, found {found}.\nCheck the name and the folder.")
        try:
            size = path.stat().st_size
            limits.require_within(size, limits.FILE_BYTES, f"bytes in {path}", "Check that it is the right file.")
            return path.read_bytes()
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}).\nClose it in other programs and check its permissions."
            ) from None

    def is_file(self, path: Path) -> bool:
        try:
            return path.is_file()
        except OSError:
            return False

    def is_folder(self, path: Path) -> bool:
        try:
            return path.is_dir()
        except OSError:
            return False

    def require_inside(self, path: Path) -> None:
        """A run folder may be someone else's, so a link in it must not lead to the user's other files."""
        if self.is_file(path) and path.resolve().parent != path.parent.resolve():
            raise InputError(f"{path}: expected a file, found a link out of its folder.\nCopy the file itself there.")

    def names_in(self, folder: Path) -> list[str]:
        try:
            return sorted(entry.name for entry in folder.iterdir())
        except (OSError, ValueError):
            return []

    def find(self, folder: Path, written: str) -> Path | None:
        """The file that a name inside another file means.

        The whole name relative to `folder`, else its last part; each in exact case, then in any case.
        """
        parts = [part for part in re.split(r"[/\\]", written) if part]
        if not parts:
            return None
        if self.is_file(whole := folder / written.replace("\\", "/")):
            return whole
        return self._any_case(folder, parts) or self._any_case(folder, parts[-1:])

    def _any_case(self, folder: Path, parts: list[str]) -> Path | None:
        for part in parts:
            names = self.names_in(folder)
            alike = [part] if part in (*names, ".", "..") else [n for n in names if n.lower() == part.lower()]
            if len(alike) > 1:
                raise InputError(
                    f"{folder / part}: {' and '.join(alike)} differ only in letter case.\n"
                    "Write the name of the one you mean exactly."
                )
            if not alike:
                return None
            folder /= alike[0]
        return folder if self.is_file(folder) else None


class RecordedFiles(Files):
    """The files held in a log. The disk is never touched."""

    def __init__(self, folder: str, contents: Mapping[str, bytes]) -> None:
        self.folder, self.seen, self.contents = folder, {}, contents

    def _load(self, path: Path) -> bytes:
        if not self.is_file(path):
            raise InputError(f"{path}: the log does not hold this file.\nUse the log as it was written.")
        return self.contents[self.full_name(path)]

    def is_file(self, path: Path) -> bool:
        return self.full_name(path) in self.contents

    def is_folder(self, path: Path) -> bool:
        return bool(self.names_in(path))

    def require_inside(self, path: Path) -> None:
        """A log holds no links."""

    def names_in(self, folder: Path) -> list[str]:
        prefix = self.full_name(folder).rstrip("/") + "/"
        return sorted({name[len(prefix) :].split("/")[0] for name in self.contents if name.startswith(prefix)})


_active: ContextVar[Files | None] = ContextVar("files", default=None)


def current() -> Files:
    """The files of the run in progress; outside a run, the disk."""
    return _active.get() or Files()


@contextmanager
def using(files: Files) -> Iterator[None]:
    token = _active.set(files)
    try:
        yield
    finally:
        _active.reset(token)
