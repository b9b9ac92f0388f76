"""Marked values, such as 0.2#1 and 183*1#201, and the switches that they make up."""

import math

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.marked import Marked, Switches
from icestools.formats.bormicon.tokens import ANY, Tokens
from icestools.formats.text import numbers

LARGEST_MARK = 10**9


class Marks:
    """Collects the switches in the order of their first use."""

    def __init__(self) -> None:
        self._seen: dict[int, tuple[int, float, str]] = {}

    @property
    def switches(self) -> Switches:
        return Switches(tuple(self._seen), np.array([value for _, value, _ in self._seen.values()], dtype=float))

    def _place(self, tokens: Tokens, written: str, value: float) -> int:
        if not (written.isascii() and written.isdigit() and len(written) < len(str(LARGEST_MARK))):
            raise tokens.error("a whole number of up to 9 digits after #", "Write a marked value like 0.2#1.")
        mark = int(written)
        place, first, where = self._seen.setdefault(mark, (len(self._seen), value, tokens.line.where))
        tokens.within(len(self._seen), limits.SWITCHES, "switches")
        if value != first:
            raise tokens.error(
                f"the value {numbers.exact(first)} for mark {mark}, as in {where}",
                "Give every use of a mark the same value, or use another mark.",
            )
        return place

    def read(self, tokens: Tokens, what: str, *shape: int, low: float | tuple[float, ...] = ANY) -> Marked:
        """`low`, for all or for each, holds for the values in the deck."""
        count = math.prod(shape)
        constants, factors = [], []
        for place in range(count):
            name = f"{what} (value {place + 1} of {count})" if count > 1 else what
            constant = product = 1.0
            for factor in tokens.word(f"a number for {name}").split("*"):
                written, marked, mark = factor.partition("#")
                value = tokens.check(numbers.parse(written, tokens.style), name)
                product *= value
                if marked:
                    factors.append((place, self._place(tokens, mark, value)))
                else:
                    constant *= value
            tokens.check(product, name, low[place] if isinstance(low, tuple) else low)
            constants.append(constant)
        return Marked(np.array(constants).reshape(shape), tuple(factors))

    def after(self, tokens: Tokens, keyword: str, *shape: int, low: float = ANY) -> Marked:
        return self.read(tokens, tokens.expect(keyword), *shape, low=low)
