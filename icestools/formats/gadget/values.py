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


class _Use(NamedTuple):
    name: str
    default: float | None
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
    return _Use(name, default, tokens.line)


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


class SwitchRegister:
    """Collects the switches of the values that are kept, in the order and spelling of their first use."""

    def __init__(self) -> None:
        self._indexes: dict[str, int] = {}
        self._names: list[str] = []
        self._defaults: dict[int, _Use] = {}

    @property
    def switches(self) -> Switches:
        values = np.full(len(self._names), _DEFAULT_OF_A_BARE_SWITCH)
        for index, use in self._defaults.items():
            values[index] = use.default
        return Switches(labels=tuple(self._names), values=values)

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
        arguments = tuple(self.keep(argument) for argument in written.arguments)
        try:
            return Operation(written.operator, arguments)
        except InputError as error:
            raise InputError(f"{written.line.where}: {error}\nCheck the formula's parentheses.") from None

    def _index(self, use: _Use) -> int:
        index = self._indexes.setdefault(use.name.lower(), len(self._names))
        if index == len(self._names):
            if index == limits.SWITCHES:
                raise use.line.error(f"at most {limits.SWITCHES:,} switches", "Use fewer.", f"one more, #{use.name}")
            self._names.append(use.name)
        if use.default is not None:
            first = self._defaults.setdefault(index, use)
            if first.default is not None and use.default != first.default:
                raise use.line.error(
                    f"the default {numbers.exact(first.default)} for #{use.name}, as in {first.line.where}",
                    "Give a switch one default. A number before # is no factor: for that, write (* 10 #name).",
                    numbers.exact(use.default),
                )
        return index
