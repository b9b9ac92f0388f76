"""Values: a number, a switch such as #k or 0.2#k, or a formula such as (* 0.001 #k). They are parsed, never run."""

import re
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.formulas import MAX_DEPTH, OPERATORS, Formula, Operation, Switch
from icestools.ecosystem.description.switches import Switches
from icestools.errors import InputError
from icestools.formats.bormicon.tokens import ANY
from icestools.formats.gadget.tokens import Tokens
from icestools.formats.text import numbers
from icestools.formats.text.file import Line

_NAME = re.compile(r"[\w.]+")
_DEFAULT_OF_A_BARE_SWITCH = 1.0
# These have no value for some arguments. An exp that overflows is left out: it is harmless within a logistic curve.
_FALLIBLE = ("/", "ln", "log10", "power", "**", "^")


class _Use(NamedTuple):
    name: str
    default: float
    line: Line


class _Call(NamedTuple):
    operator: str
    arguments: "tuple[Written, ...]"
    line: Line


# A value as it is written. Its switches become the deck's only if it is kept.
Written = float | _Use | _Call


def parse(tokens: Tokens, what: str, depth: int = 0) -> Written:
    """The next value."""
    word = tokens.word(f"a value for {what}")
    if word == "(":
        return _call(tokens, what, depth + 1)
    number, hash_sign, name = word.partition("#")
    default = numbers.parse(number, tokens.style) if number else None
    if number and default is None:
        way_out = "Write a number, #name or a formula such as (* 10 #name), and check that no value is missing."
        raise tokens.error(f"a value for {what}", way_out)
    if default is not None:
        tokens.check(default, what)
        if not hash_sign:
            return default
    if not _NAME.fullmatch(name):
        way_out = "A switch is written like #k or 0.2#k, without blanks. A comment starts with a semicolon."
        raise tokens.error("a name of letters, digits, _ and . after #", way_out)
    return _Use(name, _DEFAULT_OF_A_BARE_SWITCH if default is None else default, tokens.line)


def _call(tokens: Tokens, what: str, depth: int) -> _Call:
    line = tokens.line
    tokens.require_at_most(depth, MAX_DEPTH, "parentheses within each other")
    operator = tokens.choice("operator", OPERATORS)
    arguments = []
    while tokens.peek() != ")":
        if not at_value(tokens):
            found = repr(tokens.peek()[:60]) if tokens.peek() else "the end of the file"
            raise line.error(f"a value or ) in the formula for {what}", "Check its parentheses.", found)
        arguments.append(parse(tokens, what, depth))
    tokens.expect(")")
    return _Call(operator, tuple(arguments), line)


def at_value(tokens: Tokens) -> bool:
    word = tokens.peek()
    return word == "(" or "#" in word or numbers.parse(word, tokens.style) is not None


def operation(operator: str, arguments: tuple[Formula, ...], line: Line) -> Operation:
    try:
        return Operation(operator, arguments)
    except InputError as error:
        raise InputError(f"{line.where}: {error}\nCheck the formula's parentheses.") from None


class SwitchRegister:
    """Collects the switches of the values that are kept, in the order and spelling of their first use."""

    def __init__(self) -> None:
        self._indexes: dict[str, int] = {}
        self._first_uses: list[_Use] = []
        self._fallible: dict[Operation, str] = {}

    @property
    def switches(self) -> Switches:
        values = np.array([use.default for use in self._first_uses], dtype=float)
        return Switches(
            labels=tuple(use.name for use in self._first_uses), values=values, fallible=dict(self._fallible)
        )

    def read(self, tokens: Tokens, what: str, low: float = ANY) -> Formula:
        """`low` holds for a plain number."""
        written = parse(tokens, what)
        if isinstance(written, float):
            tokens.check(written, what, low=low)
        return self.keep(written)

    def keep(self, written: Written) -> Formula:
        if isinstance(written, _Use):
            return Switch(self._index(written))
        if not isinstance(written, _Call):
            return written
        kept = operation(written.operator, tuple(self.keep(argument) for argument in written.arguments), written.line)
        if kept.operator in _FALLIBLE:
            self._fallible.setdefault(kept, written.line.where)
        return kept

    def _index(self, use: _Use) -> int:
        index = self._indexes.setdefault(use.name.lower(), len(self._first_uses))
        if index == limits.SWITCHES:
            raise use.line.error(f"at most {limits.SWITCHES:,} switches", "Use fewer.", f"one more, #{use.name}")
        if index == len(self._first_uses):
            self._first_uses.append(use)
        first = self._first_uses[index]
        if use.default != first.default:
            raise use.line.error(
                f"the default {numbers.exact(first.default)} for #{use.name}, as in {first.line.where}",
                "Write the same number before # at every use; none means 1. For a factor, write (* 10 #name).",
                numbers.exact(use.default),
            )
        return index
