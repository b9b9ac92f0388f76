"""Length groups, and the way from one grouping to another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import InputError

_CLOSE = 1e-6


@dataclass(frozen=True, eq=False)
class Lengths:
    """Rising `edges`. `source` names the grouping for messages: "preylengths (cod, line 21)"."""

    edges: Array
    source: str

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def midpoints(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    def __str__(self) -> str:
        shown = [f"{edge:g}" for edge in self.edges]
        return f"{self.source}: {' '.join(shown if len(shown) < 9 else [*shown[:4], '...', *shown[-2:]])}"

    def _stray_edges(self, coarse: "Lengths") -> Array:
        inner = coarse.edges[(coarse.edges > self.edges[0]) & (coarse.edges < self.edges[-1])]
        return np.asarray(inner[np.abs(inner[:, None] - self.edges).min(axis=1) > _CLOSE])

    def _overlap(self, other: "Lengths") -> Array:
        common = np.minimum(self.edges[1:, None], other.edges[1:]) - np.maximum(self.edges[:-1, None], other.edges[:-1])
        shares = np.where(common > _CLOSE, common / np.diff(self.edges)[:, None], 0)
        if not shares.any():
            raise InputError(f"Expected length groups that overlap, found none.\n  {self}\n  {other}\nCorrect one.")
        return np.where(shares > 1 - _CLOSE, 1, shares)

    def within(self, coarse: "Lengths") -> Array:
        """(own group, coarse group): 1 where the first lies in the second."""
        if (stray := self._stray_edges(coarse)).size:
            raise InputError(
                f"Expected the edges of the first grouping to be edges of the second, found {stray[0]:g} inside a "
                f"group.\n  {coarse}\n  {self}\nMove that edge, or make the second grouping finer."
            )
        return self._overlap(coarse)

    def onto(self, other: "Lengths") -> Array:
        """(own group, other group): the share of the fish that goes there. Either grouping may be the finer."""
        return self.within(other) if other._stray_edges(self).size else self._overlap(other)
