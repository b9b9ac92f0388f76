"""Length groups, and the way from one grouping to another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import InputError

_TOLERANCE = 1e-6
_MOST_EDGES_SHOWN = 8


@dataclass(frozen=True, eq=False)
class LengthGroups:
    """Rising `edges`. `source` names the grouping for messages: "preylengths (cod, line 21)"."""

    edges: Array
    source: str

    def __len__(self) -> int:
        return len(self.edges) - 1

    def __str__(self) -> str:
        shown = [f"{edge:g}" for edge in self.edges]
        if len(shown) > _MOST_EDGES_SHOWN:
            shown = [*shown[:4], "...", *shown[-2:]]
        return f"{self.source}: {' '.join(shown)}"

    @cached_property
    def midpoints(self) -> Array:
        """The length of each group's fish."""
        return (self.edges[1:] + self.edges[:-1]) / 2

    @cached_property
    def widths(self) -> Array:
        """The range of lengths in each group: the manual's dl."""
        return np.diff(self.edges)

    def aggregation_to(self, coarse: "LengthGroups") -> Array:
        """By (group, coarse group): 1 where the first lies in the second. No coarse edge may split a group."""
        splitting = self._splitting_edges(coarse)
        if splitting.size:
            raise InputError(
                f"Expected the edges of the first grouping to be edges of the second, found {splitting[0]:g} inside a "
                f"group.\n  {coarse}\n  {self}\nMove that edge, or make the second grouping finer."
            )
        return self._overlap(coarse)

    def conversion_to(self, other: "LengthGroups") -> Array:
        """By (group, other group): the share of the fish that goes there. Either grouping may be the finer."""
        if other._splitting_edges(self).size:
            return self.aggregation_to(other)
        return self._overlap(other)

    def _splitting_edges(self, other: "LengthGroups") -> Array:
        """The edges of `other` that lie inside one of these groups."""
        inner = other.edges[(other.edges > self.edges[0]) & (other.edges < self.edges[-1])]
        return np.asarray(inner[np.abs(inner[:, None] - self.edges).min(axis=1) > _TOLERANCE])

    def _overlap(self, other: "LengthGroups") -> Array:
        common = np.minimum(self.edges[1:, None], other.edges[1:]) - np.maximum(self.edges[:-1, None], other.edges[:-1])
        shares = np.where(common > _TOLERANCE, common / self.widths[:, None], 0)
        if not shares.any():
            raise InputError(f"Expected length groups that overlap, found none.\n  {self}\n  {other}\nCorrect one.")
        return np.where(shares > 1 - _TOLERANCE, 1, shares)
