"""What the components have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from icestools.core.arrays import Array, span
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups
from icestools.ecosystem.state import State


@dataclass(frozen=True, eq=False)
class Score:
    """`value` by set; `observed` by (time, ...) and `fitted` by (set, time, ...), NaN where there are no data."""

    value: Array
    observed: Array
    fitted: Array


@dataclass(frozen=True, eq=False)
class Comparison:
    """`sample` is called at `times` and gives an array by (set, ...). `score` gets them by (set, time, ...).

    `quantity` names the values of a `Score`, and `axes` label what follows their time.
    """

    quantity: str
    times: Sequence[int]
    axes: Sequence[Sequence[str]]
    sample: Callable[[], Array]
    score: Callable[[Array], Score]

    @property
    def cells(self) -> list[str]:
        """A different label for each cell. Axes of one group are left out, unless all are such."""
        axes = [axis for axis in self.axes if len(axis) > 1] or self.axes[-1:]
        labels = [", ".join(parts) for parts in product(*axes)]
        if len(set(labels)) < len(labels):
            return [f"{number}: {label}" for number, label in enumerate(labels, 1)]
        return labels


def area_labels(state: State, areas: Groups) -> list[str]:
    """As in "area 1-2"."""
    return [f"area {span(state.world.area_numbers[area] for area in group)}" for group in areas]


def age_labels(ages: Groups) -> list[str]:
    """As in "age 3-5"."""
    return [f"age {span(group)}" for group in ages]


def length_labels(lengths: LengthGroups, what: str = "length") -> list[str]:
    """As in "length 10-20"."""
    return [f"{what} {low:g}-{high:g}" for low, high in pairwise(lengths.edges)]


def sum_by_set(terms: Array) -> Array:
    """The sum over all axes but the first."""
    return np.asarray(terms.reshape(len(terms), -1).sum(axis=1))
