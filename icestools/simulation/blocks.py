"""Simulations run in blocks of a fixed size, so that a seed gives the same figures however they are spread."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from icestools.core.arrays import Array, Indices
from icestools.core.overflow import noting_flags
from icestools.errors import collecting_warnings, warn
from icestools.simulation.streams import Stream

T = TypeVar("T")
U = TypeVar("U")

# Changing this changes the figures that a seed gives, and so breaks the reruns of stored logs.
BLOCK_SIZE = 2500

# Told the name of a stage, how many of its parts are done, and how many there are; also as a stage starts.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Block:
    """The simulations from `start`, `size` of them. A longer one has the random numbers of the usual ones in it.

    A small one is cut `out_of` a run of so many simulations, and has its share of the random numbers of the usual
    block that it lies in. So the size of the blocks changes no draw, and stored replicates stay evenly spread.
    """

    seed: int
    start: int
    size: int
    out_of: int | None = None

    def stream(self, name: str) -> Stream:
        """Each source of error has its own stream: switching one on leaves the others' numbers as they were."""
        stop = self.start + self.size
        first, last = (
            (self.start, stop) if self.out_of is None else (self.start // BLOCK_SIZE * BLOCK_SIZE, self.out_of)
        )
        parts = [range(start, min(start + BLOCK_SIZE, last)) for start in range(first, stop, BLOCK_SIZE)]
        return Stream(self.seed, name, parts, kept=slice(self.start - first, stop - first))

    @property
    def numbers(self) -> Indices:
        """The place of each simulation in the whole run, from 0."""
        return np.arange(self.start, self.start + self.size)

    @property
    def place(self) -> slice:
        """Where the block lies on the simulation axis of the whole run."""
        return slice(self.start, self.start + self.size)


def blocks_of(seed: int, count: int, size: int = BLOCK_SIZE) -> list[Block]:
    """`count` simulations in blocks of `size`; the last may be shorter."""
    return [Block(seed=seed, start=start, size=min(size, count - start)) for start in range(0, count, size)]


def small_blocks_of(seed: int, count: int, size: int) -> list[Block]:
    """Like `blocks_of`, but every simulation keeps the random numbers that it has in blocks of the usual size."""
    return [replace(block, out_of=count) for block in blocks_of(seed, count, size)]


@dataclass(frozen=True)
class BlockResult(Generic[U]):
    """What a block gave, and the warnings that it raised, perhaps in another process."""

    value: U
    warnings: list[str]

    def received(self) -> U:
        """The value. The warnings are passed on to the current run."""
        for message in self.warnings:
            warn(message)
        return self.value


def work_on(function: Callable[[T], U], item: T) -> BlockResult[U]:
    """Run one block, in the same way here, in a worker or on a cluster. Raises OverflowError if it overflowed."""
    warnings: list[str] = []
    with collecting_warnings(warnings), noting_flags() as flags:
        # With its usual buffer, NumPy copies a value by age out over several rows of simulations before it uses it,
        # which doubles the time. The setting ends with the `with`.
        np.setbufsize(1024)
        value = function(item)
        if flags.maybe_overflowed:
            arrays = list(_float_arrays(value))
            flags.judge(
                has_infinity=any(np.isinf(array).any() for array in arrays),
                has_nan=any(np.isnan(array).any() for array in arrays),
            )
    return BlockResult(value, warnings)


def _float_arrays(value: object) -> Iterator[Array]:
    """All the floating-point numbers in a result, however they are nested."""
    if isinstance(value, np.ndarray | np.floating | float):
        array = np.asarray(value)
        if array.dtype.kind == "f":
            yield array
    elif is_dataclass(value):
        yield from _float_arrays([getattr(value, field.name) for field in fields(value)])
    elif isinstance(value, Mapping):
        yield from _float_arrays(list(value.values()))
    elif isinstance(value, list | tuple):
        for part in value:
            yield from _float_arrays(part)


class BlockStore(Protocol):
    """Keeps finished blocks by their number, so that a run that was stopped can go on."""

    def begin(self, count: int) -> Collection[int]:
        """Which of the run's `count` blocks are there already."""

    def load(self, number: int) -> BlockResult[Any] | None:
        """None if it is missing or damaged."""

    def save(self, number: int, result: BlockResult[Any]) -> None:
        """May be called from any thread, and never fails."""


class Runner(Protocol):
    """Whatever runs the blocks: this machine's cores, or a cluster."""

    is_local: bool

    def map(
        self,
        function: Callable[[T], U],
        items: Sequence[T],
        stage: str,
        seconds: float = 0.02,
        store: BlockStore | None = None,
    ) -> Iterator[U]:
        """The results in order, with only a few held at a time. `seconds` is a first guess at one item's cost.

        What the `store` holds is not done again, and it is given the rest as they finish.
        """
