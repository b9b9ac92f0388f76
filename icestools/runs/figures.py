"""The figures of a run: one number for each set of labels, as in results.csv."""

import math
from collections.abc import Collection, Iterable, Iterator
from itertools import product
from operator import itemgetter
from typing import TYPE_CHECKING, TypeGuard, cast

import numpy as np
from numpy.typing import ArrayLike

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import suggestion, warn

if TYPE_CHECKING:
    import pandas as pd

LABELS = ("scenario", "name", "year", "step", "area", "age", "quantity", "statistic")
Key = tuple[str, ...]
Label = str | int | float | None
Labels = Label | Collection[Label]

_PLACE = {label: place for place, label in enumerate(LABELS)}
# Infinite by right: the likelihood of a perfect fit, an AICc with too few points, and the error of a change in catch
# after a catch of next to nothing.
_MAY_BE_INFINITE = {"log_likelihood", "aicc", "delta_aicc", "iav_se"}


def label_text(label: Label) -> str:
    """A label as results.csv has it."""
    if label is None:
        return ""
    return f"{label:.12g}" if isinstance(label, float) else str(label)


def is_axis(labels: Labels) -> TypeGuard[Collection[Label]]:
    """Whether these are several labels rather than one."""
    return not (labels is None or isinstance(labels, str | int | float | np.number))


def _require_label(name: str) -> None:
    if name not in _PLACE:
        raise TypeError(f"There is no label {name!r}. {suggestion(name, list(LABELS))}")


def _expand(labels: dict[str, Labels]) -> tuple[Iterator[Key], tuple[int, ...]]:
    """Every key that the labels stand for, and the shape that their sequences span."""
    choices, shape = [], []
    for value in labels.values():
        if is_axis(value):
            choices.append([label_text(item) for item in value])
            shape.append(len(value))
        else:
            choices.append([label_text(cast(Label, value))])
    for name in labels:
        _require_label(name)
    # Each combination ends with an empty label, which stands for all those that were not given.
    position = {name: place for place, name in enumerate(labels)}
    in_column_order = itemgetter(*(position.get(name, -1) for name in LABELS))
    return map(in_column_order, product(*choices, [""])), tuple(shape)


class Figures:
    """Labels are text; an empty one means total or not applicable. NaN means missing or not defined.

    An infinite value is stored as NaN too, and `infinite` names the quantities where that was not to be expected.
    """

    def __init__(self, rows: Iterable[tuple[Key, float]] = ()) -> None:
        self.rows: dict[Key, float] = dict(rows)
        self.infinite: list[str] = []
        self._quantities = dict.fromkeys(key[_PLACE["quantity"]] for key in self.rows)

    def __repr__(self) -> str:
        return f"<Figures: {len(self.rows)} rows of {', '.join(self._quantities)}>"

    def has(self, quantity: str) -> bool:
        return quantity in self._quantities

    def _warn_if_unknown(self, quantity: str) -> None:
        if not self.has(quantity):
            warn(f"This run has no quantity {quantity!r}, so it is NaN. {suggestion(quantity, list(self._quantities))}")

    def add(self, quantity: str, values: ArrayLike, **labels: Labels) -> None:
        """Add an array. Labels given as sequences name its axes, in the order they are written.

        `add("ssb", ssb, year=years, scenario=names)` takes an array by (year, scenario).
        """
        keys, shape = _expand({**labels, "quantity": quantity})
        expected = len(self.rows) + math.prod(shape)
        limits.require_within(expected, limits.RESULT_ROWS, "rows of results", "Ask for fewer scenarios or years.")
        cells = np.broadcast_to(np.asarray(values, dtype=float), shape)
        may_be_infinite = quantity in _MAY_BE_INFINITE or str(labels.get("statistic")) in _MAY_BE_INFINITE
        if np.isinf(cells).any() and not may_be_infinite and quantity not in self.infinite:
            self.infinite.append(quantity)
        stored = np.where(np.isfinite(cells), cells + 0.0, np.nan)  # Adding 0 turns -0.0 into 0.0.
        self.rows.update(zip(keys, stored.ravel().tolist(), strict=True))
        self._quantities[quantity] = None
        if len(self.rows) != expected:
            raise ValueError(f"{quantity} was added twice under the same labels")

    def include(self, other: "Figures") -> None:
        """Add all the rows of `other`, whose labels must be new."""
        expected = len(self.rows) + len(other.rows)
        self.rows |= other.rows
        self._quantities |= other._quantities
        if len(self.rows) != expected:
            raise ValueError("figures were included twice under the same labels")

    def array(self, quantity: str, **labels: Labels) -> Array:
        """The reverse of `add`. Rows that do not exist are NaN, with a warning if there are none of the quantity."""
        self._warn_if_unknown(quantity)
        keys, shape = _expand({**labels, "quantity": quantity})
        return np.array([self.rows.get(key, math.nan) for key in keys]).reshape(shape)

    def value(self, quantity: str, **labels: Label) -> float:
        """One figure, as `array` would give it."""
        self._warn_if_unknown(quantity)
        key = [""] * len(LABELS)
        for name, label in (*labels.items(), ("quantity", quantity)):
            _require_label(name)
            if is_axis(label):
                warn(f"value takes one {name}, so this is NaN. For several, use array.")
            key[_PLACE[name]] = label_text(label)
        return self.rows.get(tuple(key), math.nan)

    def labels(self, column: str, **fixed: Label) -> list[str]:
        """The labels that occur in a column, in order, among the rows that have the `fixed` ones."""
        wanted = [(_PLACE[name], label_text(label)) for name, label in fixed.items()]
        matching = (key for key in self.rows if all(key[place] == text for place, text in wanted))
        found = dict.fromkeys(key[_PLACE[column]] for key in matching)
        return [label for label in found if label]

    def columns(self) -> list[str]:
        """The label columns in use; quantity and statistic always are."""
        always = ("quantity", "statistic")
        return [name for name in LABELS if name in always or any(map(itemgetter(_PLACE[name]), self.rows))]

    def to_frame(self) -> "pd.DataFrame":
        """One row a figure, with whole numbers for years, steps and ages."""
        import pandas as pd

        frame = pd.DataFrame(list(self.rows), columns=list(LABELS))[self.columns()]
        for name in {"year", "step", "age"} & set(frame.columns):
            frame[name] = pd.array([int(text) if text else None for text in frame[name]], dtype="Int64")
        return frame.assign(value=list(self.rows.values()))
