"""Write large files and take their checksums on another thread, while the run goes on."""

import hashlib
from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

# A slow disk holds the run back once this much is waiting.
_WAITING_BYTES = 50_000_000


class Spool:
    """A failure to write is raised by a later call."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._waiting: deque[tuple[Future[None], int]] = deque()
        self._hashes: dict[Path, hashlib._Hash] = {}

    def append(self, path: Path, pieces: Sequence[bytes]) -> None:
        self._waiting.append((self._thread.submit(self._write, path, pieces), sum(map(len, pieces))))
        while self._waiting and (self._waiting[0][0].done() or sum(s for _, s in self._waiting) > _WAITING_BYTES):
            self._waiting.popleft()[0].result()

    def _write(self, path: Path, pieces: Sequence[bytes]) -> None:
        if path not in self._hashes:
            with path.open("rb") as begun:
                self._hashes[path] = hashlib.file_digest(begun, "sha256")
        with path.open("ab") as file:
            for piece in pieces:
                file.write(piece)
                self._hashes[path].update(piece)

    def checksums(self) -> dict[Path, str]:
        """Wait until all is written."""
        while self._waiting:
            self._waiting.popleft()[0].result()
        return {path: checksum.hexdigest() for path, checksum in self._hashes.items()}

    def stop(self) -> None:
        """Drop what is still waiting. No file is open afterwards."""
        self._thread.shutdown(cancel_futures=True)
