"""Save the blocks of a long run as they finish, and find them again."""

import shutil
import threading
import time
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any

from icestools.runs.block_files import PackedBlock, packed, read_block
from icestools.runs.unfinished import Unfinished
from icestools.simulation.blocks import BlockResult

# A run is saved once it has gone on long enough to judge its speed, and looks like taking LONG_SECONDS.
JUDGING_SECONDS = 2.0
LONG_SECONDS = 10.0
# Until then its blocks are held, up to so many bytes. More than that in so short a time is quickly made again.
_HELD_BYTES = 16_000_000
# Quick blocks of a large grid could otherwise fill a disk, and leave no room for the results.
MOST_BYTES = 2_000_000_000
_SPARE_BYTES = 500_000_000


class SavedBlocks:
    """A `BlockStore` in the folder of an unfinished run.

    `locate` gives that run, and is called only when it is needed. With `resume` the blocks there are used, and saving
    starts at once. `tuples` are the named tuples that results hold. `say` prints a line, which is not a warning: the
    warnings of a run do not depend on how it was saved.
    """

    def __init__(
        self, locate: Callable[[], Unfinished], *, resume: bool, tuples: Sequence[type], say: Callable[[str], None]
    ) -> None:
        self._locate, self._resume, self._tuples, self._say = locate, resume, tuples, say
        self.count = 0
        self.saved: set[int] = set()
        self._is_long = resume
        self._is_closed = False
        self._held: dict[int, PackedBlock] = {}
        self._arrived = self._bytes = 0
        self._started_at = time.monotonic()
        self._lock = threading.Lock()

    @cached_property
    def run(self) -> Unfinished:
        return self._locate()

    def begin(self, count: int) -> Collection[int]:
        self.count, self._started_at = count, time.monotonic()
        if not self._resume:
            return set()
        there = [number for number in range(count) if self.run.block_path(number).exists()]
        self.saved = {number for number in there if self.load(number)}
        if there:
            damaged = len(there) - len(self.saved)
            again = f" Damaged, and done again: {damaged}." if damaged else ""
            self._say(f"Resuming from {self.run.folder}: {len(self.saved)} of {count} blocks are done.{again}")
        return set(self.saved)

    def load(self, number: int) -> BlockResult[Any] | None:
        return read_block(self.run.block_path(number), self._label(number), self._tuples)

    def save(self, number: int, result: BlockResult[Any]) -> None:
        with self._lock:
            if self._is_closed:
                return
            self._arrived += 1
            seconds = time.monotonic() - self._started_at
            self._is_long |= seconds >= JUDGING_SECONDS and seconds * self.count / self._arrived >= LONG_SECONDS
            try:
                block = packed(result)
                if self._is_long or sum(each.size for each in (block, *self._held.values())) <= _HELD_BYTES:
                    self._held[number] = block
                while self._is_long and self._held:
                    self._write(*self._held.popitem())
            except (OSError, TypeError) as error:
                self._is_closed = True
                self._say(f"The run goes on, but no more blocks are saved for --resume: {error}.")

    def _write(self, number: int, block: PackedBlock) -> None:
        self._bytes += block.size
        if self._bytes > MOST_BYTES:
            raise OSError(f"they would take more than {MOST_BYTES / 1e9:g} GB")
        self.run.create()
        if shutil.disk_usage(self.run.folder).free < block.size + _SPARE_BYTES:
            raise OSError("the disk is nearly full")
        block.write(self.run.block_path(number), self._label(number))
        self.saved.add(number)

    def _label(self, number: int) -> str:
        return f"block {number} of {self.count} of {self.run.fingerprint.digest}"

    def close(self, *, is_finished: bool) -> None:
        """Save no more. The folder stays only if the run is unfinished and there is something in it."""
        with self._lock:
            self._is_closed = True
            self._held.clear()
            if "run" in vars(self) and (is_finished or not self.run.block_count):
                self.run.remove()
