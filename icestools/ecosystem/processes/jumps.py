"""Move fish along the length axis by jumps of 0, 1, ... groups."""

import math
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, Indices

# Most of a matrix is 0. One too large for the processor's cache is cut into narrow blocks along its diagonal; for a
# small one the extra products would cost more than they save.
_MOST_CELLS_UNCUT = 50_000
_BLOCK_GROUPS = 24


class _Block(NamedTuple):
    """Views of one block of a matrix, by (set, area, source group, landing group).

    `by_jump` holds its diagonals. `overshoot` has the rows that can pass the last group, from that group's column on.
    """

    sources: slice
    landings: slice
    matrix: Array
    by_jump: Array
    overshoot: Array


class JumpMatrix:
    """A value for each source group and jump, held as a matrix from source group to landing group.

    One matrix product then moves all ages by all jumps. A jump past the last group lands in that group.
    `shape` is (jump, set, area, length group).
    """

    def __init__(self, shape: tuple[int, ...]) -> None:
        jumps, *outer, groups = shape
        self._blocks = []
        block_groups = groups if math.prod(outer) * groups**2 <= _MOST_CELLS_UNCUT else _BLOCK_GROUPS
        for start in range(0, groups, block_groups):
            remaining = groups - start
            rows = min(block_groups, remaining)
            matrix, diagonals = _staggered((*outer, rows, jumps))
            block = _Block(
                sources=slice(start, start + rows),
                landings=slice(start, start + rows + jumps - 1),
                matrix=matrix[..., :remaining],
                by_jump=np.moveaxis(diagonals, -1, 0),
                overshoot=matrix[..., max(remaining - jumps, 0) :, remaining - 1 :],
            )
            self._blocks.append(block)

    def fill(self, by_jump: Array) -> None:
        """Set the values."""
        for block in self._blocks:
            block.by_jump[...] = by_jump[..., block.sources]
            if block.overshoot.size:
                block.overshoot[..., 0] = np.add.reduce(block.overshoot, axis=-1)

    def move(self, fish: Array) -> Array:
        """The sum of `fish` (..., set, area, age, length group) x the values, by the group of landing."""
        if len(self._blocks) == 1:
            return fish @ self._blocks[0].matrix
        landed = np.zeros(fish.shape)
        for block in self._blocks:
            landed[..., block.landings] += fish[..., block.sources] @ block.matrix
        return landed


def _staggered(shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Two views of the same zeros: what is written at [..., i, j] of the second stands at [..., i, i + j] of the first.

    The second has `shape`. Read in rows that are one shorter, each row of an array starts one place later.
    """
    *outer, rows, columns = shape
    width = rows + columns - 1
    flat = np.zeros((*outer, rows * (width + 1)))
    return flat[..., : rows * width].reshape(*outer, rows, width), flat.reshape(*outer, rows, -1)[..., :columns]


def sum_by_landing_group(parcels: Array) -> Array:
    """Where `parcels` (jump, ..., source group) land. A jump past the last group lands in that group."""
    jumps, *outer, groups = parcels.shape
    landed = np.zeros((*outer, groups + jumps - 1))
    for jump, parcel in enumerate(parcels):
        landed[..., jump : jump + groups] += parcel
    landed[..., groups - 1] = landed[..., groups - 1 :] @ np.ones(jumps)
    return landed[..., :groups]


def stop_at_top(fish: Array, top_groups: Indices) -> None:
    """Put `fish` (..., age, length group) that have passed the top group of their age back into it."""
    last_group = fish.shape[-1] - 1
    for age, top in enumerate(top_groups.tolist()):
        if top < last_group:
            fish[..., age, top] = fish[..., age, top:].sum(axis=-1)
            fish[..., age, top + 1 :] = 0
