"""The random numbers of one source of error. The last axis of every draw is the simulation."""

import math
import zlib
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array, Indices

if TYPE_CHECKING:
    from numpy.random import Generator

T = TypeVar("T")
Value = TypeVar("Value", bound=np.generic)
Shape = tuple[int, ...]


def generator(seed: int, start: int, name: str) -> "Generator":
    """The generator of the source of error `name`, for the simulations from `start` on."""
    child = np.random.SeedSequence(seed, spawn_key=(start, zlib.crc32(name.encode())))
    return np.random.Generator(np.random.SFC64(child))


class Stream:
    """Each of the `parts`, which are runs of simulations, draws from a generator of its own.

    A draw's `shape` is that of one simulation's values. Of all the parts' simulations, only the `kept` are returned.
    """

    def __init__(self, seed: int, name: str, parts: Sequence[range], kept: slice = slice(None)) -> None:
        self._seed, self._name, self._parts, self._kept = seed, name, parts, kept

    @cached_property
    def _generators(self) -> list[tuple["Generator", int]]:
        return [(generator(self._seed, part.start, self._name), len(part)) for part in self._parts]

    def _joined(self, draw: Callable[["Generator", Shape], NDArray[Value]], shape: Shape) -> NDArray[Value]:
        return self.join([draw(rng, (*shape, size)) for rng, size in self._generators])

    def join(self, parts: Sequence[NDArray[Value]]) -> NDArray[Value]:
        """The values of the kept simulations, from an array for each part."""
        whole = np.concatenate(parts, axis=-1) if len(parts) > 1 else parts[0]
        kept = whole[..., self._kept]
        return whole if kept.shape == whole.shape else kept.copy()

    def drawn_by(self, draw: Callable[["Generator", int], Array]) -> Array:
        """The values of a function that takes a generator and a number of simulations."""
        return self._joined(lambda rng, size: draw(rng, size[0]), ())

    def by_part(self, draw: Callable[["Generator", int], T]) -> list[T]:
        """As `drawn_by`, for what is no array: the result of each part. Pass the arrays in them to `join`."""
        return [draw(rng, size) for rng, size in self._generators]

    def normal(self, *shape: int) -> Array:
        """Standard normal values."""
        return self._joined(np.random.Generator.standard_normal, shape)

    def uniform(self, *shape: int) -> Array:
        """Values from 0 up to 1."""
        return self._joined(np.random.Generator.random, shape)

    def picks(self, choices: int, *shape: int) -> Indices:
        """Whole numbers from 0 up to `choices`, each as likely."""
        return self._joined(lambda rng, size: rng.integers(choices, size=size), shape)

    def bits(self, *shape: int) -> NDArray[np.uint16]:
        """Sixteen random bits a value, so that one step of the generator makes four values."""
        return self._joined(_bits, shape)


def _bits(rng: "Generator", shape: Shape) -> NDArray[np.uint16]:
    size = math.prod(shape)
    # The byte order is stated, so that every platform splits a word alike.
    words = rng.bit_generator.random_raw(math.ceil(size / 4)).astype("<u8", copy=False)
    bits: NDArray[np.uint16] = words.view("<u2")[:size].reshape(shape)
    return bits
