"""What the components have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

import numpy as np

from icestools.core.arrays import Array, span
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups
from icestools.ecosystem.state import State

Kind = Literal[
    "survey indices",
    "catch distribution",
    "stock distribution",
    "catch statistics",
    "stomach content",
    "understocking",
    "penalty",
]
AxisName = Literal["area", "age", "length", "stock", "fit", "predator", "prey"]


@dataclass(frozen=True, eq=False)
class Axis:
    """One way in which a component's cells are grouped. Only an axis of lengths has `lengths`, and of ages `ages`."""

    name: AxisName
    labels: tuple[str, ...]
    lengths: LengthGroups | None = None
    ages: Groups | None = None

    def __len__(self) -> int:
        return len(self.labels)


@dataclass(frozen=True, eq=False)
class SurveyLines:
    """ln index = intercept + slope ln abundance, for each cell of the first set."""

    slopes: Array
    intercepts: Array


@dataclass(frozen=True, eq=False)
class Score:
    """`value` by set; `observed` by (time, ...) and `fitted` by (set, time, ...), NaN where there are no data.

    `residuals` gives an array by (set, term) whose squares add up to `value`, but for a constant of the data.
    """

    value: Array
    observed: Array
    fitted: Array
    residuals: Callable[[], Array]
    lines: SurveyLines | None = None

    @classmethod
    def of_squares(cls, residuals: Array, *, observed: Array, fitted: Array) -> "Score":
        """The sum of the squares of `residuals` (set, ...)."""
        terms = residuals.reshape(len(residuals), -1)
        return cls(value=sum_by_set(terms**2), observed=observed, fitted=fitted, residuals=lambda: terms)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`sample` is called at `times` and gives an array by (set, ...). `score` gets them by (set, time, ...).

    `quantity` names the values of a `Score`, and `axes` are what follows their time.
    """

    kind: Kind
    quantity: str
    times: Sequence[int]
    axes: Sequence[Axis]
    sample: Callable[[], Array]
    score: Callable[[Array], Score]


def cell_labels(axes: Sequence[Axis]) -> list[str]:
    """A different label for each cell. Axes of one group are left out, unless all are such."""
    shown = [axis for axis in axes if len(axis) > 1] or axes[-1:]
    labels = [", ".join(parts) for parts in product(*(axis.labels for axis in shown))]
    if len(set(labels)) < len(labels):
        return [f"{number}: {label}" for number, label in enumerate(labels, 1)]
    return labels


def area_axis(state: State, areas: Groups) -> Axis:
    """With labels as in "area 1-2"."""
    return Axis("area", tuple(f"area {span(state.world.area_numbers[area] for area in group)}" for group in areas))


def age_axis(ages: Groups) -> Axis:
    """With labels as in "age 3-5"."""
    return Axis("age", tuple(f"age {span(group)}" for group in ages), ages=ages)


def length_axis(lengths: LengthGroups) -> Axis:
    """With labels as in "length 10-20"."""
    return Axis("length", length_labels(lengths, "length"), lengths)


def length_labels(lengths: LengthGroups, what: str) -> tuple[str, ...]:
    """As in "`what` 10-20"."""
    return tuple(f"{what} {low:g}-{high:g}" for low, high in pairwise(lengths.edges))


def sum_by_set(terms: Array) -> Array:
    """The sum over all axes but the first."""
    return np.asarray(terms.reshape(len(terms), -1).sum(axis=1))
