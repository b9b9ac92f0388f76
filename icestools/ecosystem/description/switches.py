"""Parameters, and the switches that set their values (manual, sections 1.2 and 1.3)."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, Mask


@dataclass(frozen=True, eq=False)
class Parameter:
    """An array in which each entry is a constant times any number of switches.

    Each of `factors` is (the entry's flat index, the switch's index). The switch's own value is not in `constant`.
    """

    constant: Array
    factors: tuple[tuple[int, int], ...] = ()

    def at(self, sets: Array) -> Array:
        """The values for `sets` (set, switch), with a first axis by set; its length is 1 if no switch is used."""
        values = np.repeat(self.constant[None], len(sets) if self.factors else 1, axis=0)
        for entry, switch in self.factors:
            values.reshape(len(sets), -1)[:, entry] *= sets[:, switch]
        return values


@dataclass(frozen=True, eq=False)
class Basis:
    """A value by (area, row) as `parameters` (area, function) times `basis` (row, function).

    Plain values have the identity as their basis.
    """

    parameters: Parameter
    basis: Array

    def at(self, sets: Array) -> Array:
        """The values for `sets` (set, switch), by (set, area, row)."""
        return self.parameters.at(sets) @ self.basis.T


@dataclass(frozen=True, eq=False)
class Switches:
    """The switches in the order of their first use: the number that labels each, and its value in the model."""

    labels: tuple[int, ...]
    values: Array


@dataclass(frozen=True, eq=False)
class ParameterSets:
    """`values` by (set, switch) to simulate. The rest is by switch, for an optimiser; a missing bound is infinite."""

    values: Array
    free: tuple[bool, ...]
    lower: Array
    upper: Array

    @classmethod
    def of_model(cls, switches: Switches) -> "ParameterSets":
        """One set of the model's own values, all free and without bounds."""
        count = len(switches.labels)
        return cls(
            values=switches.values[None],
            free=(True,) * count,
            lower=np.full(count, -np.inf),
            upper=np.full(count, np.inf),
        )

    @property
    def estimated(self) -> Mask:
        """By switch, whether an optimiser can move it: it is free, and has room between its bounds."""
        return np.asarray(np.array(self.free, dtype=bool) & (self.lower < self.upper))
