"""Parameter files: values and bounds of the switches, or several parameter sets; and params.out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.switches import ParameterSets, Switches
from icestools.errors import warn
from icestools.formats.bormicon.tokens import ANY
from icestools.formats.gadget.tokens import Tokens, reading
from icestools.formats.text.file import one_line
from icestools.formats.text.numbers import exact

_HEADER = ("switch", "value", "lower", "upper", "optimise")
# What Gadget itself writes for a switch without bounds.
_NO_BOUND = 9999.0
_MOST_NAMES_SHOWN = 20


class _Row(NamedTuple):
    value: float
    lower: float
    upper: float
    is_free: bool


def read_parameter_sets(path: Path, switches: Switches) -> ParameterSets:
    """A switch that the file does not list keeps the deck's default, and is not free."""
    sets, names = _read(path, switches)
    _warn_of_unmatched(path, switches, names)
    return sets


def read_without_deck(path: Path) -> tuple[tuple[str, ...], ParameterSets]:
    """The file's own switches, and their sets."""
    _, names = _read(path, Switches(labels=(), values=np.zeros(0)))
    labels = tuple(names.values())
    sets, _ = _read(path, Switches(labels=labels, values=np.ones(len(labels))))
    return labels, sets


def _read(path: Path, switches: Switches) -> tuple[ParameterSets, dict[str, str]]:
    """The sets; and by each of the file's names in lower case, its spelling there."""
    names: dict[str, str] = {}
    with reading(path) as tokens:
        read = _read_sets if tokens.at("switches") else _read_rows
        return read(tokens, switches, names), names


def _keys(switches: Switches) -> list[str]:
    return [str(label).lower() for label in switches.labels]


def _read_name(tokens: Tokens, names: dict[str, str]) -> str:
    name = tokens.word("the name of a switch")
    if name.startswith("#"):
        raise tokens.error("the name of a switch", "Leave out the #. A comment starts with a semicolon.")
    if name.lower() in names:
        raise tokens.error("each switch once", "Remove the repeat. Case is ignored.", f"{name} twice")
    names[name.lower()] = name
    tokens.require_at_most(len(names), limits.SWITCHES, "switches")
    return name


def _read_value(tokens: Tokens, name: str) -> float:
    if tokens.accept("random"):
        raise tokens.unsupported(f"the value 'random' of {name}", "Give a number.")
    return tokens.number(f"the value of {name}", ANY)


def _read_rows(tokens: Tokens, switches: Switches, names: dict[str, str]) -> ParameterSets:
    if not tokens.at("switch"):
        tokens.word("the header of a parameter file")
        raise tokens.error(
            f"the header '{' '.join(_HEADER)}', or 'switches' and their names",
            "Add the header, and start each comment with a semicolon.",
        )
    for heading in _HEADER:
        tokens.expect(heading)
    given = {}
    while tokens.peek():
        name = _read_name(tokens, names)
        given[name.lower()] = _read_row(tokens, name)
    rows = [
        given.get(key, _Row(value=default, lower=-np.inf, upper=np.inf, is_free=False))
        for key, default in zip(_keys(switches), switches.values, strict=True)
    ]
    return ParameterSets(
        values=np.array([[row.value for row in rows]], dtype=float),
        free=tuple(row.is_free for row in rows),
        lower=np.array([row.lower for row in rows], dtype=float),
        upper=np.array([row.upper for row in rows], dtype=float),
    )


def _read_row(tokens: Tokens, name: str) -> _Row:
    row = _Row(
        value=_read_value(tokens, name),
        lower=tokens.number(f"the lower bound of {name}", ANY),
        upper=tokens.number(f"the upper bound of {name}", ANY),
        is_free=bool(tokens.integer(f"optimise of {name}", 0, 1)),
    )
    bounds = f"{exact(row.lower)} and {exact(row.upper)}"
    if row.lower > row.upper:
        raise tokens.error(f"the lower bound of {name} before its upper", "Correct the bounds.", bounds)
    if not row.lower <= row.value <= row.upper:
        expected = f"a value of {name} between its bounds {bounds}"
        raise tokens.error(expected, "Correct the value, or widen the bounds.", exact(row.value))
    return row


def _read_sets(tokens: Tokens, switches: Switches, names: dict[str, str]) -> ParameterSets:
    with tokens.one_line():
        tokens.expect("switches")
        while not names or tokens.peek():
            _read_name(tokens, names)
    rows: list[list[float]] = []
    while not rows or tokens.peek():
        with tokens.one_line():
            rows.append([_read_value(tokens, name) for name in names.values()])
        tokens.require_at_most(len(rows), limits.PARAMETER_SETS, "parameter sets")
    tokens.require_at_most(len(rows) * len(switches.labels), limits.STATE_CELLS, "values (parameter sets x switches)")
    given = dict(zip(names, np.array(rows).T, strict=True))
    values = np.tile(switches.values, (len(rows), 1))
    for column, key in enumerate(_keys(switches)):
        if key in given:
            values[:, column] = given[key]
    return replace(ParameterSets.of_model(switches), values=values, free=tuple(key in given for key in _keys(switches)))


def _warn_of_unmatched(path: Path, switches: Switches, names: dict[str, str]) -> None:
    keys = _keys(switches)
    unknown = [name for key, name in names.items() if key not in keys]
    if unknown:
        warn(f"{path}: the deck has no switch {_some(unknown)}. Those values are not used; check the spelling.")
    lacking = [
        f"{label} ({exact(default)})"
        for key, label, default in zip(keys, switches.labels, switches.values, strict=True)
        if key not in names
    ]
    if lacking:
        warn(
            f"{path} lacks the switch {_some(lacking)}. Each keeps the deck's default, shown in brackets, and is not "
            "optimised. Add it to the file if that is not meant."
        )


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def write_parameters(switches: Switches, sets: ParameterSets, values: Array, comments: Sequence[str]) -> str:
    """A parameter file that Gadget and Rgadget read: `values`, and the rest as in `sets`."""
    lines = [*(f"; {one_line(comment)}" for comment in comments), "\t".join(_HEADER)]
    for label, value, lower, upper, is_free in zip(
        switches.labels, values, sets.lower, sets.upper, sets.free, strict=True
    ):
        if np.isfinite([lower, upper]).all():
            cells = (value, lower, upper, int(is_free))
        else:
            bound = max(_NO_BOUND, 2 * abs(value))
            cells = (value, -bound, bound, 0)
        lines.append("\t".join([str(label), *map(exact, cells)]))
    return "\n".join(lines) + "\n"
