"""Switch files: parameter sets to simulate, or start values and bounds for an optimiser."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.switches import Label, ParameterSets, Switches
from icestools.formats.bormicon.deck import reading
from icestools.formats.bormicon.parameters import LARGEST_SWITCH
from icestools.formats.bormicon.tokens import ANY, Tokens
from icestools.formats.text.numbers import exact

_COLUMNS = ("switches", "values", "optimize", "lowerbound", "upperbound")


def read_parameter_sets(path: Path, switches: Switches) -> ParameterSets:
    """A switch that the file does not list keeps the deck's value, and is not free."""
    with reading(path) as tokens:
        if tokens.at_number():
            return _sets(tokens, switches, list(switches.labels))
        with tokens.one_line(whole=False):
            columns = _header(tokens)
        if columns != ["switches"]:
            return _by_column(tokens, switches, columns)
        labels: list[Label] = []
        with tokens.one_line():
            while not labels or tokens.peek():
                labels.append(_label(tokens, switches, labels))
        return _sets(tokens, switches, labels)


def write_switches(switches: Switches, sets: ParameterSets, values: Array) -> str:
    """A switch file in columns: `values` as the start, and the rest as in `sets`."""
    lines = ["\t".join(_COLUMNS)]
    for row in zip(map(int, switches.labels), values, sets.free, sets.lower, sets.upper, strict=True):
        lines.append("\t".join(exact(value) for value in row))
    return "\n".join(lines) + "\n"


def _header(tokens: Tokens) -> list[str]:
    columns = [tokens.expect(*_COLUMNS)]
    while tokens.peek() and not tokens.at_number():
        column = tokens.expect(*_COLUMNS)
        if column in columns:
            raise tokens.error("each column once", "Remove the repeat.")
        columns.append(column)
    return columns


def _label(tokens: Tokens, switches: Switches, taken: list[Label]) -> int:
    label = tokens.integer("a mark", 0, LARGEST_SWITCH)
    tokens.require_at_most(len(taken) + 1, limits.SWITCHES, "switches")
    if label in taken:
        raise tokens.error("each mark once", "Remove the repeat.", f"{label} twice")
    if label not in switches.labels:
        tokens.line.warn(f"the deck has no mark {label}, so it is skipped.")
    return label


def _sets(tokens: Tokens, switches: Switches, labels: list[Label]) -> ParameterSets:
    rows: list[Array] = []
    while not rows or tokens.peek():
        with tokens.one_line():
            row = tokens.numbers("a parameter set", ANY)
        if len(row) != len(labels):
            way_out = "Put each parameter set on one line. To give only some marks, start the file with 'switches'."
            raise tokens.error(f"{len(labels)} values, one for each mark", way_out, str(len(row)))
        rows.append(row)
        tokens.require_at_most(len(rows), limits.PARAMETER_SETS, "parameter sets")
    tokens.require_at_most(len(rows) * len(switches.labels), limits.STATE_CELLS, "values (parameter sets x switches)")
    given = dict(zip(labels, np.array(rows).T, strict=True))
    values = np.tile(switches.values, (len(rows), 1))
    for column, label in enumerate(switches.labels):
        if label in given:
            values[:, column] = given[label]
    free = tuple(label in given for label in switches.labels)
    return replace(ParameterSets.of_model(switches), values=values, free=free)


def _by_column(tokens: Tokens, switches: Switches, columns: list[str]) -> ParameterSets:
    labels: list[Label] = []
    rows: list[dict[str, float]] = []
    while tokens.peek() or (switches.labels and not rows):
        row = {"optimize": 1.0}
        with tokens.one_line():
            for column in columns:
                if column == "switches":
                    labels.append(_label(tokens, switches, labels))
                else:
                    row[column] = _cell(tokens, column)
        if row.get("lowerbound", -math.inf) > row.get("upperbound", math.inf):
            raise tokens.line.error("a lowerbound no higher than the upperbound", "Correct the bounds.")
        rows.append(row)
    if "switches" not in columns:
        labels = list(switches.labels)
        if len(rows) != len(labels):
            way_out = "To give only some marks, add a column 'switches'."
            raise tokens.error(f"{len(labels)} lines, one for each mark", way_out, str(len(rows)))
    given = dict(zip(labels, rows, strict=True))
    by_switch = [given.get(label, {}) for label in switches.labels]
    values = [row.get("values", default) for row, default in zip(by_switch, switches.values, strict=True)]
    return ParameterSets(
        values=np.array([values], dtype=float),
        free=tuple(bool(row.get("optimize", 0)) for row in by_switch),
        lower=np.array([row.get("lowerbound", -math.inf) for row in by_switch]),
        upper=np.array([row.get("upperbound", math.inf) for row in by_switch]),
    )


def _cell(tokens: Tokens, column: str) -> float:
    if column == "optimize":
        return tokens.integer(column, 0, 1)
    if column == "lowerbound" and tokens.accept("-inf"):
        return -math.inf
    if column == "upperbound" and (tokens.accept("inf") or tokens.accept("+inf")):
        return math.inf
    return tokens.number(column, ANY)
