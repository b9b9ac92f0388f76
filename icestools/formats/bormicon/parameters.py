"""Parameters such as 0.2#1 and 183*1#201. The manual calls the number after # a mark; it labels a switch."""

import math
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.switches import Parameter, Switches
from icestools.formats.bormicon.tokens import ANY, Tokens
from icestools.formats.text import numbers

LARGEST_SWITCH = 10**9


class _FirstUse(NamedTuple):
    order: int
    value: float
    where: str


class ParameterReader:
    """Reads parameters, and collects their switches in the order of their first use."""

    def __init__(self) -> None:
        self._first_uses: dict[int, _FirstUse] = {}

    @property
    def switches(self) -> Switches:
        values = np.array([use.value for use in self._first_uses.values()], dtype=float)
        return Switches(labels=tuple(self._first_uses), values=values)

    def read(self, tokens: Tokens, what: str, *shape: int, low: float | tuple[float, ...] = ANY) -> Parameter:
        """`low`, for all or for each, holds for the values in the deck."""
        count = math.prod(shape)
        constants, factors = [], []
        for entry in range(count):
            name = f"{what} (value {entry + 1} of {count})" if count > 1 else what
            constant = product = 1.0
            for factor in tokens.word(f"a number for {name}").split("*"):
                number, hash_sign, label = factor.partition("#")
                value = tokens.check(numbers.parse(number, tokens.style), name)
                product *= value
                if hash_sign:
                    factors.append((entry, self._switch_index(tokens, label, value)))
                else:
                    constant *= value
            tokens.check(product, name, low=low[entry] if isinstance(low, tuple) else low)
            constants.append(constant)
        return Parameter(constant=np.array(constants).reshape(shape), factors=tuple(factors))

    def read_after(self, tokens: Tokens, keyword: str, *shape: int, low: float = ANY) -> Parameter:
        return self.read(tokens, tokens.expect(keyword), *shape, low=low)

    def _switch_index(self, tokens: Tokens, text: str, value: float) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < len(str(LARGEST_SWITCH))):
            raise tokens.error("a whole number of up to 9 digits after #", "Write a marked value like 0.2#1.")
        label = int(text)
        if label not in self._first_uses:
            self._first_uses[label] = _FirstUse(order=len(self._first_uses), value=value, where=tokens.line.where)
        tokens.require_at_most(len(self._first_uses), limits.SWITCHES, "switches")
        first = self._first_uses[label]
        if value != first.value:
            raise tokens.error(
                f"the value {numbers.exact(first.value)} for mark {label}, as in {first.where}",
                "Give every use of a mark the same value, or use another mark.",
            )
        return first.order
