"""Values that may depend on switches."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Marked:
    """An array in which each entry is a constant times any number of switches.

    A factor is (the entry's flat place, the switch's place). The switch's own value is not in `constant`.
    """

    constant: Array
    factors: tuple[tuple[int, int], ...] = ()

    def at(self, sets: Array) -> Array:
        """The values for `sets` (set, switch), with a first axis by set; its length is 1 if nothing is marked."""
        values = np.repeat(self.constant[None], len(sets) if self.factors else 1, axis=0)
        for place, switch in self.factors:
            values.reshape(len(sets), -1)[:, place] *= sets[:, switch]
        return values


@dataclass(frozen=True, eq=False)
class Basis:
    """A value by (area, row) as `parameters` (area, c) times `basis` (row, c). Plain values have the identity."""

    parameters: Marked
    basis: Array

    def at(self, sets: Array) -> Array:
        return self.parameters.at(sets) @ self.basis.T


@dataclass(frozen=True, eq=False)
class Switches:
    """The marks in the order of their first use, and the model's own value of each."""

    marks: tuple[int, ...]
    values: Array


@dataclass(frozen=True, eq=False)
class Trials:
    """`sets` (set, switch) to simulate. The rest is by switch, for an optimiser; a missing bound is infinite."""

    sets: Array
    free: tuple[bool, ...]
    lower: Array
    upper: Array
