"""Switch files: parameter sets to simulate, or start values and bounds for an optimiser."""

import math
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.marked import Switches, Trials
from icestools.formats.bormicon.deck import reading
from icestools.formats.bormicon.marks import LARGEST_MARK
from icestools.formats.bormicon.tokens import ANY, Tokens
from icestools.formats.text.numbers import exact

_COLUMNS = ("switches", "values", "optimize", "lowerbound", "upperbound")


def read_trials(path: Path, switches: Switches) -> Trials:
    """A mark that the file does not list keeps the deck's value, and is not free."""
    with reading(path) as tokens:
        if tokens.at_number():
            return _sets(tokens, switches, list(switches.marks))
        with tokens.one_line(whole=False):
            columns = _header(tokens)
        if columns != ["switches"]:
            return _by_column(tokens, switches, columns)
        marks: list[int] = []
        with tokens.one_line():
            while not marks or tokens.peek():
                marks.append(_mark(tokens, switches, marks))
        return _sets(tokens, switches, marks)


def write_switches(switches: Switches, trials: Trials, values: Array) -> str:
    """A switch file in columns, with `values` as the start."""
    rows = zip(switches.marks, values, trials.free, trials.lower, trials.upper, strict=True)
    return "".join("\t".join(row) + "\n" for row in [_COLUMNS, *(map(exact, row) for row in rows)])


def _header(tokens: Tokens) -> list[str]:
    columns = [tokens.expect(*_COLUMNS)]
    while tokens.peek() and not tokens.at_number():
        if (column := tokens.expect(*_COLUMNS)) in columns:
            raise tokens.error("each column once", "Remove the repeat.")
        columns.append(column)
    return columns


def _mark(tokens: Tokens, switches: Switches, taken: list[int]) -> int:
    mark = tokens.integer("a mark", 0, LARGEST_MARK)
    tokens.within(len(taken) + 1, limits.SWITCHES, "switches")
    if mark in taken:
        raise tokens.error("each mark once", "Remove the repeat.", f"{mark} twice")
    if mark not in switches.marks:
        tokens.line.warn(f"the deck has no mark {mark}, so it is skipped.")
    return mark


def _sets(tokens: Tokens, switches: Switches, marks: list[int]) -> Trials:
    rows: list[Array] = []
    while not rows or tokens.peek():
        with tokens.one_line():
            row = tokens.numbers("a parameter set", ANY)
        if len(row) != len(marks):
            way_out = "Put each parameter set on one line. To give only some marks, start the file with 'switches'."
            raise tokens.error(f"{len(marks)} values, one for each mark", way_out, str(len(row)))
        rows.append(row)
        tokens.within(len(rows), limits.PARAMETER_SETS, "parameter sets")
    tokens.within(len(rows) * len(switches.marks), limits.STATE_CELLS, "values (parameter sets x switches)")
    sets, given = np.tile(switches.values, (len(rows), 1)), dict(zip(marks, np.array(rows).T, strict=True))
    for place, mark in enumerate(switches.marks):
        sets[:, place] = given.get(mark, switches.values[place])
    unbounded = np.full(len(switches.marks), math.inf)
    return Trials(sets, tuple(mark in given for mark in switches.marks), -unbounded, unbounded)


def _by_column(tokens: Tokens, switches: Switches, columns: list[str]) -> Trials:
    def column(name: str, defaults: Array | float) -> Array:
        pairs = zip(switches.marks, np.broadcast_to(defaults, len(switches.marks)), strict=True)
        return np.array([given.get(mark, {}).get(name, default) for mark, default in pairs], dtype=float)

    marks: list[int] = []
    rows: list[dict[str, float]] = []
    while tokens.peek() or (switches.marks and not rows):
        with tokens.one_line():
            row = {name: _cell(tokens, name, switches, marks) for name in columns}
        if row.get("lowerbound", -math.inf) > row.get("upperbound", math.inf):
            raise tokens.line.error("a lowerbound no higher than the upperbound", "Correct the bounds.")
        rows.append({"optimize": 1.0} | row)
    if "switches" not in columns:
        marks = list(switches.marks)
        if len(rows) != len(marks):
            way_out = "To give only some marks, add a column 'switches'."
            raise tokens.error(f"{len(marks)} lines, one for each mark", way_out, str(len(rows)))
    given = dict(zip(marks, rows, strict=True))
    free = tuple(map(bool, column("optimize", 0)))
    lower, upper = column("lowerbound", -math.inf), column("upperbound", math.inf)
    return Trials(column("values", switches.values)[None], free, lower, upper)


def _cell(tokens: Tokens, column: str, switches: Switches, marks: list[int]) -> float:
    if column == "switches":
        marks.append(_mark(tokens, switches, marks))
        return marks[-1]
    if column == "optimize":
        return tokens.integer(column, 0, 1)
    if column == "lowerbound" and tokens.has("-inf"):
        return -math.inf
    if column == "upperbound" and (tokens.has("inf") or tokens.has("+inf")):
        return math.inf
    return tokens.number(column, ANY)
