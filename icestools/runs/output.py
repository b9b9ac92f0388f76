"""The output folder. Files are written beside it first and moved in together, whole or not at all."""

import contextlib
import hashlib
import os
import re
import time
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from icestools.errors import InputError
from icestools.version import __version__

if TYPE_CHECKING:
    from icestools.runs.spool import Spool

Consent = Callable[[Path, list[str]], bool]

_LOCK = ".icestools-lock"
_LOCK_SECONDS = 10
_LARGE_BYTES = 200_000
_REPLACED = ".icestools-replaced"
# Refused on every platform, so that a run can be copied and rerun anywhere.
_UNFIT_NAME = re.compile(
    r'[\\:*?"<>|\x00-\x1f]|[. ]$|^$|^\.icestools-'
    r"|^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9\xb9\xb2\xb3]) *(\.|$)",
    re.IGNORECASE,
)


def new_run_id(command: str) -> str:
    """Program, version, command, UTC time and a random part; a valid file name on Windows."""
    when = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
    return f"icestools-{__version__}-{command}-{when}-{os.urandom(3).hex()}"


def first_few(names: list[str]) -> str:
    return ", ".join(names[:5]) + " and more" * (len(names) > 5)


class Output:
    """`consent` is asked, with the folder and the names, before existing files are replaced."""

    def __init__(self, folder: Path, consent: Consent) -> None:
        self.folder, self._consent = folder, consent
        self.names: list[str] = []
        self._allowed: set[str] = set()
        self._stage: Path | None = None
        self._spool: Spool | None = None

    @contextlib.contextmanager
    def staged(self, known_names: Collection[str] = ()) -> Iterator[None]:
        """Hold the files of a run. Trouble with `known_names` or the folder shows before the work starts."""
        try:
            if self.folder.exists() and not self.folder.is_dir():
                raise InputError(f"{self.folder}: expected a folder, found a file.\nChoose another --out.")
            self._ask(known_names)
            home = next(path for path in (self.folder, *self.folder.absolute().parents) if path.exists())
            self._stage = home / f".icestools-partial-{os.urandom(6).hex()}"
            self._stage.mkdir()
            yield
        except OSError as error:
            raise InputError(
                f"{self.folder}: the results cannot be written ({error.strerror or error}). Nothing was changed.\n"
                "Free some space, close the files in other programs, or choose another folder with --out."
            ) from None
        finally:
            if self._spool:
                self._spool.stop()
            if self._stage is not None and self._stage.exists():
                import shutil

                shutil.rmtree(self._stage, ignore_errors=True)

    def path(self, name: str) -> Path:
        """Where a file of this run lies until the run is complete. A / in the name makes a subfolder."""
        if self._stage is None:
            raise RuntimeError("files are written inside Output.staged()")
        if any(map(_UNFIT_NAME.search, name.split("/"))):
            raise InputError(
                f"Expected a plain name for an output file, found {name!r}.\n"
                "Choose one that Windows allows too: no device such as CON, no colon, and no dot at the end."
            )
        return self._stage / name

    def open(self, name: str) -> BinaryIO:
        path = self.path(name)
        if name not in self.names:
            self.names.append(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("wb")

    def append(self, name: str, *pieces: bytes) -> None:
        """Add to a file, or begin it. From the first large addition on, this goes on in the background."""
        if name not in self.names:
            self.open(name).close()
        if self._spool is None and sum(map(len, pieces)) > _LARGE_BYTES:
            from icestools.runs.spool import Spool

            self._spool = Spool()
        if self._spool:
            self._spool.append(self.path(name), pieces)
        else:
            with self.path(name).open("ab") as file:
                file.writelines(pieces)

    def checksums(self) -> list[str]:
        """Of the files so far."""
        spooled = self._spooled()
        return [spooled.get(self.path(name)) or self._checksum(name) for name in self.names]

    def _spooled(self) -> dict[Path, str]:
        return self._spool.checksums() if self._spool else {}

    def _checksum(self, name: str) -> str:
        with self.path(name).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def publish(self, inputs: Collection[str] = ()) -> None:
        """Move the files into the folder. None of `inputs`, the run's own, is ever replaced."""
        self._spooled()
        stage = self.path("-").parent
        for name in self.names:
            target = self.folder / name
            if target.is_dir() or (
                target.exists() and any(Path(path).exists() and target.samefile(path) for path in inputs)
            ):
                raise InputError(
                    f"{target} is a folder or an input of this run, and would be replaced.\n"
                    "Choose another folder with --out."
                )
        if not self.folder.exists():
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(OSError):  # Another run made the folder first: merge into it.
                stage.rename(self.folder)
                return
            self.folder.mkdir(exist_ok=True)
        self._ask(self.names)
        with self._locked():
            self._ask(self.names)
            self._swap(stage)

    def _ask(self, names: Collection[str]) -> None:
        taken = [name for name in names if name not in self._allowed and (self.folder / name).exists()]
        if taken and not self._consent(self.folder, taken):
            raise InputError(
                f"{self.folder} already holds {first_few(taken)}.\n"
                "Choose another folder with --out, or replace the files with --force."
            )
        self._allowed.update(taken)

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        lock, deadline = self.folder / _LOCK, time.monotonic() + _LOCK_SECONDS
        while True:
            try:
                lock.mkdir()
                break
            except FileExistsError:
                if time.monotonic() > deadline:
                    raise InputError(
                        f"Another run is writing to {self.folder}.\nWait for it; if there is none, delete {lock}."
                    ) from None
                time.sleep(0.05)
        try:
            yield
        finally:
            lock.rmdir()

    def _swap(self, stage: Path) -> None:
        """Exchange old files for new, and put everything back if one move fails."""
        kept = stage / _REPLACED
        moves: list[tuple[Path, Path]] = []
        try:
            for name in self.names:
                target = self.folder / name
                for move in ((target, kept / name), (stage / name, target)):
                    if os.path.lexists(move[0]):
                        move[1].parent.mkdir(parents=True, exist_ok=True)
                        moves.append(move)
                        move[0].replace(move[1])
        except BaseException:
            self._stage = None  # It holds the only copy of the old files, so it stays until they are back.
            try:
                for origin, moved in reversed(moves):
                    if not os.path.lexists(origin):
                        moved.replace(origin)
            except (OSError, KeyboardInterrupt):
                raise InputError(
                    f"{self.folder}: the files could be neither replaced nor put back.\n"
                    f"The old ones that are missing are in {kept}; move them back."
                ) from None
            self._stage = stage
            raise
