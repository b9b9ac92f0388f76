"""Simulations run in blocks of a fixed size, so that a seed gives the same figures however they are spread."""

import contextvars
import os
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from icestools.core.arrays import Indices

T = TypeVar("T")
U = TypeVar("U")

# Changing this changes the figures that a seed gives, and so breaks the reruns of stored logs.
BLOCK_SIZE = 2000

# Told the name of a stage, how many of its parts are done, and how many there are.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Block:
    """The simulations from `start`, `size` of them."""

    seed: int
    start: int
    size: int

    def stream(self, name: str) -> np.random.Generator:
        """Each source of chance has its own stream: switching one on leaves the others' numbers as they were."""
        child = np.random.SeedSequence(self.seed, spawn_key=(self.start, zlib.crc32(name.encode())))
        return np.random.Generator(np.random.SFC64(child))

    @property
    def numbers(self) -> Indices:
        """The place of each simulation in the whole run, from 0."""
        return np.arange(self.start, self.start + self.size)

    @property
    def place(self) -> slice:
        return slice(self.start, self.start + self.size)


def blocks_of(seed: int, count: int, size: int = BLOCK_SIZE) -> list[Block]:
    return [Block(seed, start, min(size, count - start)) for start in range(0, count, size)]


class Runner(Protocol):
    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str) -> Iterator[U]:
        """The results in order, with only a few held at a time."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Threads:
    """Workers on this machine. NumPy releases the interpreter lock, and threads need no start-up or copying."""

    workers: int = 1
    progress: Progress | None = None

    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str) -> Iterator[U]:
        alone = min(self.workers, len(items)) <= 1
        for done, result in enumerate(map(function, items) if alone else self._spread(function, items), 1):
            if self.progress and stage:
                self.progress(stage, done, len(items))
            yield result

    def _spread(self, function: Callable[[T], U], items: Sequence[T]) -> Iterator[U]:
        pool = ThreadPoolExecutor(self.workers)
        pending: deque[Future[U]] = deque()
        try:
            for item in items:
                # The context carries NumPy's error state and the run's warnings.
                pending.append(pool.submit(contextvars.copy_context().run, function, item))
                if len(pending) > self.workers:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)
