"""Parameters, and the switches that set their values (manual, sections 1.2 and 1.3)."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from icestools.core.arrays import Array, Indices, Mask, span
from icestools.ecosystem.description.formulas import Formula, FormulaBatch, Operation, Switch
from icestools.errors import InputError

Label = int | str
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class TimeVariable:
    """Each of `values` holds from its entry of `times`, which rise from 0, until the next."""

    times: tuple[int, ...]
    values: tuple[Formula, ...]

    def __post_init__(self) -> None:
        if self.times[:1] != (0,) or list(self.times) != sorted(set(self.times)) or len(self.times) != len(self.values):
            raise ValueError(f"Expected a value for each time, and times that rise from 0, found {self.times}.")

    def formula_at(self, time: int) -> Formula:
        """The value that holds at this time."""
        return self.values[bisect_right(self.times, time) - 1]


Value = Formula | TimeVariable


@dataclass(frozen=True, eq=False)
class Parameter:
    """An array in which each entry is a constant times any number of switches, or else a formula.

    Each of `factors` is (the entry's flat index, the switch's index). The switch's own value is not in `constant`.
    Each of `formulas` is (the entry's flat index, the formula or time variable that takes the constant's place).
    """

    constant: Array
    factors: tuple[tuple[int, int], ...] = ()
    formulas: tuple[tuple[int, Value], ...] = ()

    @classmethod
    def of(cls, values: Value | Sequence[Value] | Sequence[Sequence[Value]] | np.ndarray) -> "Parameter":
        """From one value, or from a list, nested list or object array of them, whose shape it takes."""
        cells = np.array(values, dtype=object)
        constant = np.zeros(cells.size)
        formulas: list[tuple[int, Value]] = []
        for entry, cell in enumerate(cells.flat):
            if isinstance(cell, Switch | Operation | TimeVariable):
                formulas.append((entry, cell))
            else:
                constant[entry] = cell
        return cls(constant=constant.reshape(cells.shape), formulas=tuple(formulas))

    @cached_property
    def change_times(self) -> tuple[int, ...]:
        """The times at which the values may differ from those before, beginning with 0."""
        variables = [value for _, value in self.formulas if isinstance(value, TimeVariable)]
        return tuple(sorted({0}.union(*(variable.times for variable in variables))))

    def at(self, sets: Array, time: int = 0) -> Array:
        """The values for `sets` (set, switch), with a first axis by set; its length is 1 if no switch is used."""
        count = len(sets) if self._uses_switches else 1
        values = np.repeat(self.constant[None], count, axis=0)
        for entry, switch in self.factors:
            values.reshape(count, -1)[:, entry] *= sets[:, switch]
        if self.formulas:
            batch = self._batches[bisect_right(self.change_times, time) - 1]
            values.reshape(count, -1)[:, self._formula_entries] = batch.at(sets[:count])
        return values

    @cached_property
    def _uses_switches(self) -> bool:
        return bool(self.factors) or any(batch.switches.size for batch in self._batches)

    @cached_property
    def _formula_entries(self) -> Indices:
        return np.array([entry for entry, _ in self.formulas], dtype=np.intp)

    @cached_property
    def _batches(self) -> list[FormulaBatch]:
        """The formulas that hold from each of `change_times`."""
        values = [value for _, value in self.formulas]
        return [
            FormulaBatch([each.formula_at(time) if isinstance(each, TimeVariable) else each for each in values])
            for time in (self.change_times if values else ())
        ]


def when_changed(parameters: Sequence[Parameter], compute: Callable[[int], _Result]) -> Callable[[int], _Result]:
    """A function of time that gives `compute(time)`, but calls it anew only when one of `parameters` has changed."""
    times = sorted({0}.union(*(parameter.change_times for parameter in parameters)))
    remembered = lru_cache(maxsize=1)(compute)
    return lambda time: remembered(times[bisect_right(times, time) - 1])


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
    """The switches in the order of their first use: the number or name that labels each, and its value in the model.

    `fallible` holds the model's operations that some values leave undefined, such as divisions, each with its file and
    line. An infinite mortality or L50 would give finite but senseless figures, so the figures alone cannot tell.
    """

    labels: tuple[Label, ...]
    values: Array
    fallible: dict[Operation, str] = field(default_factory=dict)

    @cached_property
    def _fallible_batch(self) -> FormulaBatch:
        return FormulaBatch(list(self.fallible))

    def undefined(self, sets: Array) -> Mask:
        """By (set, operation of `fallible`), whether it has no finite value."""
        return np.asarray(~np.isfinite(self._fallible_batch.at(sets)))

    def require_defined(self, values: Array) -> None:
        """An InputError names the first formula that has no finite value, and its switches."""
        for (operation, where), is_undefined in zip(
            self.fallible.items(), self.undefined(values[None])[0], strict=True
        ):
            if is_undefined:
                used = [f"{self.labels[index]} = {values[index]:g}" for index in FormulaBatch([operation]).switches]
                found = "a division by 0" if operation.operator == "/" else f"none for '{operation.operator}'"
                way_out = (
                    f"Correct the formula, or its switches: {', '.join(used)}." if used else "Correct the formula."
                )
                raise InputError(f"{where}: expected a formula with a finite value, found {found}.\n{way_out}")

    def named(self, chosen: Mask) -> str:
        """The `chosen` switches for a message: '1-3, 7', or 'Linf, k'."""
        labels = [label for label, is_chosen in zip(self.labels, chosen, strict=True) if is_chosen]
        numbers = [label for label in labels if isinstance(label, int)]
        return span(numbers) if len(numbers) == len(labels) else ", ".join(map(str, labels))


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
