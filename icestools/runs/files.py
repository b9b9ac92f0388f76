"""The only door to input files. It records what a run reads, and plays that back for a rerun."""

import posixpath
import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from icestools.core import limits
from icestools.errors import InputError

# Only after such an extension does a colon start the name of a sheet or an R object, so that of C:\ never does.
_WITH_SHEET = re.compile(r"(.+\.(?:xls[xmb]?|ods|rdata|rda|rds)):([^:]*)", re.IGNORECASE)


class FileAndSheet(NamedTuple):
    file: Path
    sheet: str | None


def split_sheet(path: Path) -> FileAndSheet:
    """The two parts of FILE.xlsx:SHEET, or of FILE.RData:NAME. Any other path has no sheet."""
    match = _WITH_SHEET.fullmatch(path.name)
    return FileAndSheet(path.with_name(match[1]), match[2] or None) if match else FileAndSheet(path, None)


def _composed(name: str) -> str:
    """An accented letter is one character on Windows, and often a letter and a mark on a Mac."""
    return unicodedata.normalize("NFC", name)


def folded(name: str) -> str:
    """A name as it is compared when neither letter case nor the form of its accents counts."""
    return _composed(name).lower()


def is_in_memory(path: Path) -> bool:
    """Whether a path is, or lies in, a folder that `Files.hold` made."""
    return any(re.fullmatch(r"<.+>", part) for part in path.parts)


class Files:
    """Files on disk, and any that are `held` in memory. `seen` has those that were read. Both are by full path."""

    def __init__(self) -> None:
        self.folder = Path.cwd().as_posix()
        self.held: dict[str, bytes] = {}
        self.seen: dict[str, bytes] = {}

    def hold(self, name: str, contents: Mapping[str, bytes]) -> Path:
        """Make a folder in memory, such as <stock>, with these files. No folder on Windows has such a name."""
        folder, count = Path(f"<{name}>"), 1
        while self._names_held_in(folder):
            count += 1
            folder = Path(f"<{name} {count}>")
        self.held.update({self.full_name(folder / file_name): data for file_name, data in contents.items()})
        return folder

    def _names_held_in(self, folder: Path) -> list[str]:
        prefix = self.full_name(folder).rstrip("/") + "/"
        return sorted({name.removeprefix(prefix).split("/")[0] for name in self.held if name.startswith(prefix)})

    def full_name(self, path: Path) -> str:
        name = path.as_posix()
        # A drive letter counts on every platform, so that a Windows log reruns elsewhere.
        return posixpath.normpath(name if re.match(r"[A-Za-z]:/", name) else posixpath.join(self.folder, name))

    def as_stored(self, path: Path) -> Path:
        """The file or folder that a path means: without a sheet, and with accents in the form that its name has."""
        path = split_sheet(path).file
        if str(path).isascii() or path == path.parent or self._has_file(path) or self._has_folder(path):
            return path
        folder = self.as_stored(path.parent)
        alike = [name for name in self._listing(folder) if _composed(name) == _composed(path.name)]
        return folder / (alike[0] if len(alike) == 1 else path.name)

    def read(self, path: Path) -> bytes:
        """The whole file, whichever sheet the path names."""
        path = self.as_stored(path)
        name = self.full_name(path)
        if name not in self.seen:
            self.seen[name] = self.held[name] if name in self.held else self._load(path)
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
        return self._has_file(self.as_stored(path))

    def is_folder(self, path: Path) -> bool:
        return self._has_folder(self.as_stored(path))

    def names_in(self, folder: Path) -> list[str]:
        return self._listing(self.as_stored(folder))

    def _has_file(self, path: Path) -> bool:
        try:
            return self.full_name(path) in self.held or path.is_file()
        except OSError:
            return False

    def _has_folder(self, path: Path) -> bool:
        try:
            return bool(self._names_held_in(path)) or path.is_dir()
        except OSError:
            return False

    def require_inside(self, path: Path) -> None:
        """A run folder may be someone else's, so a link in it must not lead to the user's other files."""
        path = self.as_stored(path)
        if self.full_name(path) in self.held:
            return
        if self.is_file(path) and path.resolve().parent != path.parent.resolve():
            raise InputError(f"{path}: expected a file, found a link out of its folder.\nCopy the file itself there.")

    def _listing(self, folder: Path) -> list[str]:
        if is_in_memory(folder):
            return self._names_held_in(folder)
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
        whole = folder / written.replace("\\", "/")
        if self.is_file(whole):
            return whole
        file, sheet = split_sheet(Path(parts[-1]))
        if sheet:
            parts[-1] = file.name
        found = self._any_case(folder, parts) or self._any_case(folder, parts[-1:])
        return found.with_name(f"{found.name}:{sheet}") if found and sheet else found

    def _any_case(self, folder: Path, parts: list[str]) -> Path | None:
        for part in parts:
            names = self.names_in(folder)
            if part in (*names, ".", ".."):
                alike = [part]
            else:
                alike = [name for name in names if _composed(name) == _composed(part)]
                alike = alike or [name for name in names if folded(name) == folded(part)]
            if len(alike) > 1:
                raise InputError(
                    f"{folder / part}: {' and '.join(alike)} differ only in letter case or the form of an accent.\n"
                    "Write the name of the one you mean exactly."
                )
            if not alike:
                return None
            folder /= alike[0]
        return folder if self.is_file(folder) else None


class RecordedFiles(Files):
    """The files held in a log. The disk is never touched."""

    def __init__(self, folder: str, contents: Mapping[str, bytes]) -> None:
        super().__init__()
        self.folder, self.held = folder, dict(contents)

    def _load(self, path: Path) -> bytes:
        raise InputError(f"{path}: the log does not hold this file.\nUse the log as it was written.")

    def _has_file(self, path: Path) -> bool:
        return self.full_name(path) in self.held

    def _has_folder(self, path: Path) -> bool:
        return bool(self._names_held_in(path))

    def _listing(self, folder: Path) -> list[str]:
        return self._names_held_in(folder)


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
