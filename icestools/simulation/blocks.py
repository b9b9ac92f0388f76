"""Simulations run in blocks of a fixed size, so that a seed gives the same figures however they are spread."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from icestools.core.arrays import Indices
from icestools.simulation.streams import Stream

T = TypeVar("T")
U = TypeVar("U")

# Changing this changes the figures that a seed gives, and so breaks the reruns of stored logs.
BLOCK_SIZE = 2500

# Told the name of a stage, how many of its parts are done, and how many there are.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Block:
    """The simulations from `start`, `size` of them. A longer one has the random numbers of the usual ones in it."""

    seed: int
    start: int
    size: int

    def stream(self, name: str) -> Stream:
        """Each source of chance has its own stream: switching one on leaves the others' numbers as they were."""
        own = range(self.start, self.start + self.size)
        return Stream(self.seed, name, [own[first : first + BLOCK_SIZE] for first in range(0, self.size, BLOCK_SIZE)])

    @property
    def numbers(self) -> Indices:
        """The place of each simulation in the whole run, from 0."""
        return np.arange(self.start, self.start + self.size)

    @property
    def place(self) -> slice:
        return slice(self.start, self.start + self.size)


def blocks_of(seed: int, count: int, size: int = BLOCK_SIZE) -> list[Block]:
    return [Block(seed, start, min(size, count - start)) for start in range(0, count, size)]


@contextmanager
def block_arithmetic() -> Iterator[None]:
    """NumPy's settings for a block: an overflow raises, and a value by age meets the simulations where they lie.

    With its usual buffer, NumPy first copies such a value out over several rows, which doubles the time.
    """
    with np.errstate(over="raise"):
        np.setbufsize(1024)  # It ends with the errstate.
        yield


class Runner(Protocol):
    def map(self, function: Callable[[T], U], items: Sequence[T], stage: str, seconds: float = 0.02) -> Iterator[U]:
        """The results in order, with only a few held at a time. `seconds` is a first guess at one item's cost."""

    def release(self) -> None:
        """No more work will come, so the workers can wind down while the results are summed up."""
