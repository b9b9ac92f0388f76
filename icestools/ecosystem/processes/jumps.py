"""Move fish along the length axis by jumps of 0, 1, ... groups."""

import numpy as np

from icestools.core.arrays import Array, Indices

# A matrix is cut into blocks of so many source groups, so that a fine grid does not cost its length squared.
_BLOCK_GROUPS = 64


class JumpMatrix:
    """A value for each source group and jump, held as a matrix from source group to landing group.

    One matrix product then moves all ages by all jumps. `shape` is (jump, set, area, length group).
    """

    def __init__(self, shape: tuple[int, ...]) -> None:
        jumps, *outer, self._groups = shape
        self._longest = jumps - 1
        self._blocks: list[tuple[slice, Array, Array]] = []
        for start in range(0, self._groups, _BLOCK_GROUPS):
            width = min(_BLOCK_GROUPS, self._groups - start)
            matrix, diagonals = _staggered((*outer, width, jumps))
            self._blocks.append((slice(start, start + width), matrix, np.moveaxis(diagonals, -1, 0)))

    def fill(self, by_jump: Array) -> None:
        """Set the values."""
        for sources, _, diagonals in self._blocks:
            diagonals[...] = by_jump[..., sources]

    def move(self, fish: Array) -> Array:
        """The sum of `fish` (..., set, area, age, length group) x the values, by landing group.

        The landing groups reach past the last length group by the longest jump.
        """
        if len(self._blocks) == 1:
            _, matrix, _ = self._blocks[0]
            return fish @ matrix
        landed = np.zeros((*fish.shape[:-1], self._groups + self._longest))
        for sources, matrix, _ in self._blocks:
            landed[..., sources.start : sources.stop + self._longest] += fish[..., sources] @ matrix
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
    """Where `parcels` (jump, ..., source group) land. The groups reach past the last by the longest jump."""
    jumps, *outer, groups = parcels.shape
    landed = np.zeros((*outer, groups + jumps - 1))
    for jump, parcel in enumerate(parcels):
        landed[..., jump : jump + groups] += parcel
    return landed


def stop_at_top(landed: Array, top_groups: Indices, group_count: int) -> Array:
    """By (..., age, length group): `landed` (..., age, landing group), with none past the top group of its age."""
    fish = landed[..., :group_count].copy()
    fish[..., -1] += landed[..., group_count:] @ np.ones(landed.shape[-1] - group_count)
    for age, top in enumerate(top_groups.tolist()):
        if top < group_count - 1:
            fish[..., age, top] = fish[..., age, top:].sum(axis=-1)
            fish[..., age, top + 1 :] = 0
    return fish
