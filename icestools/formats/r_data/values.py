"""R's values, as far as data need them.

They form a tree: R shares only symbols and environments between values, and an environment's contents are not kept.
So a walk through a value ends, and meets no more items than the file has.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class RValue:
    """Any value. The slots of an S4 object are its `attributes`. A helper takes a malformed attribute as absent."""

    attributes: Mapping[str, "RValue"] = field(default_factory=dict, repr=False)

    def attribute(self, name: str) -> "RValue":
        """The attribute or slot, or `NULL`."""
        return self.attributes.get(name, NULL)

    @property
    def classes(self) -> tuple[str, ...]:
        return labels(self.attribute("class"))

    @property
    def names(self) -> tuple[str, ...]:
        """One for each element, or none at all."""
        names = labels(self.attribute("names"))
        return names if len(names) == self.length else ()

    @property
    def length(self) -> int:
        return 0

    @property
    def dim(self) -> tuple[int, ...]:
        """The extents of a matrix or array, whose product is its length. A plain vector has none."""
        dim = self.attribute("dim")
        if not isinstance(dim, Numbers) or not 0 < dim.length <= _MOST_DIMENSIONS:
            return ()
        extents = dim.values.tolist()
        if not all(extent >= 0 and extent.is_integer() for extent in extents) or math.prod(extents) != self.length:
            return ()
        # An extent of 0 would hide others of any size.
        if math.prod(extent or 1 for extent in extents) > max(self.length, _LARGEST_EMPTY_ARRAY):
            return ()
        return tuple(int(extent) for extent in extents)

    @property
    def dimnames(self) -> tuple[tuple[str, ...], ...]:
        """For each of `dim`, a label for every place, or none at all."""
        dim, given = self.dim, self.attribute("dimnames")
        if not isinstance(given, RList) or given.length != len(dim):
            return ((),) * len(dim)
        return tuple(
            labels(item) if len(labels(item)) == extent else () for item, extent in zip(given.items, dim, strict=True)
        )


_MOST_DIMENSIONS = 32  # NumPy's limit
_LARGEST_EMPTY_ARRAY = 1_000_000


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Numbers(RValue):
    """Doubles, integers or logicals, all as floats in R's order. NA is NaN."""

    values: Array

    @property
    def length(self) -> int:
        return len(self.values)

    def array(self) -> Array:
        """The values in the shape of `dim`, indexed as in R."""
        return self.values.reshape(self.dim, order="F") if self.dim else self.values


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Strings(RValue):
    """A character vector. NA is None."""

    values: tuple[str | None, ...]

    @property
    def length(self) -> int:
        return len(self.values)


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class RList(RValue):
    """A list, pair list or data frame."""

    items: tuple[RValue, ...]

    @property
    def length(self) -> int:
        return len(self.items)

    def get(self, name: str) -> RValue:
        """The first item of exactly that name, or `NULL`."""
        names = self.names
        return self.items[names.index(name)] if name in names else NULL

    def named_items(self) -> list[tuple[str, RValue]]:
        """Each item with its name, which is empty if it has none."""
        return list(zip(self.names or [""] * self.length, self.items, strict=True))


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Symbol(RValue):
    name: str


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Other(RValue):
    """A value of which only the attributes are kept. Its `kind` is a word such as S4, function or environment."""

    kind: str


NULL = Other(kind="NULL")


def labels(value: RValue) -> tuple[str, ...]:
    """The texts of a character vector, with NA as empty. Any other value has none."""
    return tuple(text or "" for text in value.values) if isinstance(value, Strings) else ()
