"""Formulas over switches: a tree of numbers, switches and operations, which NumPy works out for a batch of sets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array, Indices
from icestools.errors import InputError

# Real models nest about five deep. The limit keeps a walk through the tree far from Python's recursion limit.
MAX_DEPTH = 50


def _subtract(first: Array, *others: Array) -> Array:
    return reduce(np.subtract, others, first) if others else -first


def _divide(first: Array, *others: Array) -> Array:
    return reduce(np.divide, others, first) if others else 1 / first


def _power(first: Array, exponent: Array | None = None) -> Array:
    return 10.0**first if exponent is None else first**exponent


class Operator(NamedTuple):
    """A function of one or more arguments; `most_arguments` is None if there is no limit."""

    function: Callable[..., Array]
    most_arguments: int | None


OPERATORS = {
    "+": Operator(lambda *terms: reduce(np.add, terms), None),
    "*": Operator(lambda *factors: reduce(np.multiply, factors), None),
    "-": Operator(_subtract, None),
    "/": Operator(_divide, None),
    "exp": Operator(np.exp, 1),
    # Outside their domain these two give 0, as in Gadget.
    "sqrt": Operator(lambda x: np.sqrt(np.maximum(x, 0)), 1),
    "log": Operator(lambda x: np.log(np.where(x <= 0, 1, x)), 1),
    "ln": Operator(np.log, 1),
    "log10": Operator(np.log10, 1),
    "sin": Operator(np.sin, 1),
    "cos": Operator(np.cos, 1),
    "abs": Operator(np.abs, 1),
    "power": Operator(_power, 2),
    "**": Operator(_power, 2),
    "^": Operator(_power, 2),
}


@dataclass(frozen=True)
class Switch:
    """The value of the switch with this index in `Switches.labels`."""

    index: int


@dataclass(frozen=True)
class Operation:
    """One of the `OPERATORS` on its arguments. A wrong name, count or depth is an InputError."""

    operator: str
    arguments: "tuple[Formula, ...]"
    depth: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.operator not in OPERATORS:
            raise InputError(f"The operator '{self.operator}' is not supported. Use one of {' '.join(OPERATORS)}.")
        count, most = len(self.arguments), OPERATORS[self.operator].most_arguments
        if count == 0 or (most is not None and count > most):
            expected = {None: "1 or more values", 1: "1 value", 2: "1 or 2 values"}[most]
            raise InputError(f"Expected {expected} after the operator '{self.operator}', found {count}.")
        depth = 1 + max((each.depth for each in self.arguments if isinstance(each, Operation)), default=0)
        if depth > MAX_DEPTH:
            raise InputError(f"Expected a formula at most {MAX_DEPTH} parentheses deep, found a deeper one.")
        object.__setattr__(self, "depth", depth)


Formula = float | Switch | Operation


class _Step(NamedTuple):
    """One operator on many operations at once. The indices are rows of the table of values."""

    function: Callable[..., Array]
    arguments: Indices
    results: Indices


class FormulaBatch:
    """Many formulas, arranged so that all operations of one depth and kind are a single NumPy call.

    Each distinct number, switch and operation is a row of a table of values, so a repeated part is worked out once.
    """

    def __init__(self, formulas: Sequence[Formula]) -> None:
        self._rows: dict[Formula, int] = {}
        self._results = np.array([self._row(formula) for formula in formulas], dtype=np.intp)
        self._numbers = np.array([0 if isinstance(part, Switch | Operation) else part for part in self._rows], float)
        switches = {row: part.index for part, row in self._rows.items() if isinstance(part, Switch)}
        self._switch_rows = np.array(list(switches), dtype=np.intp)
        self.switches = np.array(list(switches.values()), dtype=np.intp)
        self._steps = self._in_steps()

    def _row(self, formula: Formula) -> int:
        if formula not in self._rows:
            if isinstance(formula, Operation):
                for argument in formula.arguments:
                    self._row(argument)
            self._rows[formula] = len(self._rows)
        return self._rows[formula]

    def _in_steps(self) -> list[_Step]:
        alike: dict[tuple[int, str, int], list[Operation]] = defaultdict(list)
        for part in self._rows:
            if isinstance(part, Operation):
                alike[part.depth, part.operator, len(part.arguments)].append(part)
        return [
            _Step(
                function=OPERATORS[operator].function,
                arguments=np.array([[self._rows[argument] for argument in each.arguments] for each in operations]).T,
                results=np.array([self._rows[each] for each in operations]),
            )
            for (_, operator, _), operations in sorted(alike.items())
        ]

    def at(self, sets: Array) -> Array:
        """The values by (set, formula) for `sets` (set, switch). An overflow or a division by 0 gives inf or NaN."""
        table = np.repeat(self._numbers[:, None], len(sets), axis=1)
        table[self._switch_rows] = sets.T[self.switches]
        with np.errstate(all="ignore"):
            for step in self._steps:
                table[step.results] = step.function(*table[step.arguments])
        return table[self._results].T
