"""What the components have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from icestools.core.arrays import Array, span
from icestools.ecosystem.description.lengths import Lengths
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

    `what` names the values of a `Score`, and `axes` label what follows their time.
    """

    what: str
    times: Sequence[int]
    axes: Sequence[Sequence[str]]
    sample: Callable[[], Array]
    score: Callable[[Array], Score]

    @property
    def cells(self) -> list[str]:
        """A different label for each cell. An axis of one group is named only if all are."""
        axes = [axis for axis in self.axes if len(axis) > 1] or self.axes[-1:]
        labels = [", ".join(parts) for parts in product(*axes)]
        return labels if len(set(labels)) == len(labels) else [f"{n}: {label}" for n, label in enumerate(labels, 1)]


def area_labels(state: State, areas: Groups) -> list[str]:
    return [f"area {span(state.world.area_numbers[area] for area in group)}" for group in areas]


def group_labels(groups: Groups | Lengths, what: str = "length") -> list[str]:
    if isinstance(groups, Lengths):
        return [f"{what} {low:g}-{high:g}" for low, high in zip(groups.edges, groups.edges[1:], strict=False)]
    return [f"age {span(group)}" for group in groups]


def total(terms: Array) -> Array:
    """By set."""
    return np.asarray(terms.reshape(len(terms), -1).sum(axis=1))
