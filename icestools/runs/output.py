"""The output folder. Files are written beside it first and moved in together, whole or not at all."""

import contextlib
import errno
import hashlib
import os
import re
import shutil
import time
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from icestools.errors import InputError
from icestools.runs.moving import Moves, is_lock, retrying
from icestools.runs.termination import cleaning_up_on_termination, uninterrupted
from icestools.version import __version__

Consent = Callable[[Path, list[str]], bool]

_LOCK = ".icestools-lock"
_LOCK_SECONDS = 10
_PARTIAL = ".icestools-partial-"
_REPLACED = ".icestools-replaced"
# Refused on every platform, so that a run can be copied and rerun anywhere.
_UNFIT_NAME = re.compile(
    r'[\\:*?"<>|\x00-\x1f]|[. ]$|^$|^\.icestools-'
    r"|^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9\xb9\xb2\xb3]) *(\.|$)",
    re.IGNORECASE,
)
# What `new_run_id` makes. The group is the command.
RUN_ID = r"icestools-[0-9][\w.]*-([a-z0-9]+)-[0-9]{8}T[0-9]{6}Z-[0-9a-f]{6}"


def new_run_id(command: str) -> str:
    """Program, version, command, UTC time and a random part; a valid file name on Windows."""
    when = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
    return f"icestools-{__version__}-{command}-{when}-{os.urandom(3).hex()}"


def first_few(names: list[str]) -> str:
    listed = ", ".join(names[:5])
    return f"{listed} and more" if len(names) > 5 else listed


class Output:
    """The files of one run. Write them inside `staged`, and end with `publish`.

    `consent` is asked, with the folder and the names, before existing files are replaced.
    """

    def __init__(self, folder: Path, consent: Consent) -> None:
        self.folder = folder
        self.is_published = False
        self._consent = consent
        self._allowed: set[str] = set()
        self._stage: Path | None = None
        self._keeps_stage = False
        self._hashes: dict[str, hashlib._Hash] = {}

    @contextlib.contextmanager
    def staged(self, known_names: Collection[str] = ()) -> Iterator[None]:
        """Hold the files of a run. Trouble with `known_names` or the folder shows before the work starts."""
        with cleaning_up_on_termination():
            try:
                with self._writing():
                    if self.folder.exists() and not self.folder.is_dir():
                        raise InputError(f"{self.folder}: expected a folder, found a file.\nChoose another --out.")
                    self._ask(known_names)
                    home = next(path for path in (self.folder, *self.folder.absolute().parents) if path.exists())
                    self._stage = home / f"{_PARTIAL}{os.urandom(6).hex()}"
                    self._stage.mkdir()
                yield
            finally:
                with uninterrupted():
                    self._remove_stage()

    def _remove_stage(self) -> None:
        stage = self._stage
        if stage is not None and not self._keeps_stage and os.path.lexists(stage):
            with contextlib.suppress(OSError):
                retrying(lambda: shutil.rmtree(stage))

    @contextlib.contextmanager
    def _writing(self, name: str = "") -> Iterator[None]:
        """Only around our own writing: an OSError from elsewhere, such as a user's rule, is not the folder's fault."""
        try:
            yield
        except OSError as error:
            raise InputError(
                f"{self.folder / name}: the results cannot be written ({error.strerror or error}). "
                "Nothing was changed.\n"
                "Free some space, close the files in other programs, or choose another folder with --out."
            ) from None

    @property
    def _stage_folder(self) -> Path:
        if self._stage is None:
            raise RuntimeError("files are written inside Output.staged()")
        return self._stage

    def path(self, name: str) -> Path:
        """Where a file of this run lies until the run is complete. A / in the name makes a subfolder."""
        if any(_UNFIT_NAME.search(part) for part in name.split("/")):
            raise InputError(
                f"Expected a plain name for an output file, found {name!r}.\n"
                "Choose one that Windows allows too: no device such as CON, no colon, and no dot at the end."
            )
        return self._stage_folder / name

    def write(self, name: str, content: bytes) -> None:
        """Begin a file."""
        path = self.path(name)
        with self._writing(name):
            path.parent.mkdir(parents=True, exist_ok=True)
            retrying(lambda: path.write_bytes(content))
        self._hashes[name] = hashlib.sha256(content)

    def append(self, name: str, *pieces: bytes) -> None:
        """Add to a file, or begin it."""
        if name not in self._hashes:
            self.write(name, b"")
        with self._writing(name), retrying(lambda: self.path(name).open("ab")) as file:
            file.writelines(pieces)
        for piece in pieces:
            self._hashes[name].update(piece)

    @property
    def names(self) -> list[str]:
        """The files so far."""
        return list(self._hashes)

    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each file so far, by its name."""
        return {name: running.hexdigest() for name, running in self._hashes.items()}

    def publish(self, inputs: Collection[str] = ()) -> None:
        """Move the files into the folder. None of `inputs`, the run's own, is ever replaced.

        If they cannot be moved, the folder stays as it was, and they are kept in one that the error names.
        """
        try:
            self._protect(inputs)
            if not self.folder.exists() and self._become_folder():
                return
            self._ask(self.names)  # Before the lock, so that no other run waits for the answer.
            with self._locked():
                self._ask(self.names)
                self._exchange_files()
        except OSError as error:
            raise self._keep_results(error) from None

    def _protect(self, inputs: Collection[str]) -> None:
        input_paths = [Path(name) for name in inputs if os.path.exists(name)]  # noqa: PTH110 (it never raises)
        for name in self.names:
            target = self.folder / name
            if target.is_dir() or (target.exists() and any(target.samefile(path) for path in input_paths)):
                raise InputError(
                    f"{target} is a folder or an input of this run, and would be replaced.\n"
                    "Choose another folder with --out."
                )

    def _become_folder(self) -> bool:
        """Rename the stage. False if another run made the folder first."""
        try:
            with self._all_or_nothing() as moves:
                moves.move(self._stage_folder, self.folder)
        except OSError:
            if not self.folder.is_dir():
                raise
        return self.is_published

    def _exchange_files(self) -> None:
        with self._all_or_nothing() as moves:
            for name in self.names:
                target = self.folder / name
                if os.path.lexists(target):
                    moves.move(target, self._stage_folder / _REPLACED / name)
                moves.move(self._stage_folder / name, target)

    @contextlib.contextmanager
    def _all_or_nothing(self) -> Iterator[Moves]:
        moves = Moves()
        try:
            yield moves
            self.is_published = True
        except BaseException:
            with uninterrupted():
                self._undo(moves)
            raise

    def _undo(self, moves: Moves) -> None:
        self.is_published = False
        self._keeps_stage = True  # It holds the only copy of the old files until they are back.
        try:
            moves.undo()
        except (OSError, KeyboardInterrupt):
            raise InputError(
                f"{self.folder}: the files could be neither replaced nor put back.\n"
                f"The old ones that are missing are in {self._stage_folder / _REPLACED}; move them back."
            ) from None
        self._keeps_stage = False

    def _keep_results(self, error: OSError) -> InputError:
        """Save a finished run that cannot be moved in, and say where it is."""
        self._keeps_stage = True
        stage = self._stage_folder
        kept = stage.with_name(stage.name.replace(_PARTIAL, "unmoved-results-"))
        try:
            stage.rename(kept)
        except OSError:
            kept = stage
        culprit = self.folder
        if error.filename and Path(error.filename) != stage:
            culprit = Path(str(error.filename).replace(str(stage), str(kept)))
        way_out = "Close the program that holds it" if is_lock(error) else "Put that right"
        return InputError(
            f"{culprit}: the results cannot be moved into place ({error.strerror or error}). No file was replaced.\n"
            f"The finished run is kept in {kept}\n"
            f"{way_out}, and move the files to {self.folder}; or use them where they are."
        )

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
        """Keep other runs out of the folder."""
        lock = self.folder / _LOCK
        deadline = time.monotonic() + _LOCK_SECONDS
        is_ours = False
        try:
            while True:
                with uninterrupted(), contextlib.suppress(FileExistsError):
                    retrying(lock.mkdir)
                    is_ours = True
                if is_ours:
                    break
                if time.monotonic() > deadline:
                    reason = "another run is writing there; if there is none, delete this lock"
                    raise OSError(errno.EEXIST, reason, str(lock))
                time.sleep(0.05)
            yield
        finally:
            # The next run into this folder names a lock that is left.
            with uninterrupted(), contextlib.suppress(OSError):
                if is_ours:
                    retrying(lock.rmdir)
