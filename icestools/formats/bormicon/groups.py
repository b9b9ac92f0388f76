"""Groupings: lengths, ages and areas."""

from collections.abc import Callable, Collection

import numpy as np

from icestools.core import limits
from icestools.core.arrays import inclusive, span
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

LARGEST_LABEL = 10**9


def _source(tokens: Tokens, keyword: str) -> str:
    return f"{keyword} ({tokens.line.where})"


def grid(tokens: Tokens) -> LengthGroups:
    """Groups of one width: minlength, maxlength and dl."""
    low = tokens.number_after("minlength")
    source = _source(tokens, "minlength to maxlength")
    high = tokens.number_after("maxlength")
    if high <= low:
        raise tokens.error(f"a maxlength above the minlength {low:g}", "Correct one of them.")
    count = (high - low) / tokens.number_after("dl", POSITIVE)
    tokens.require_at_most(count, limits.LENGTH_GROUPS, "length groups")
    if count < 0.5 or abs(count - round(count)) > 1e-4:
        raise tokens.error(f"a dl that divides the range from {low:g} to {high:g}", "Change dl or maxlength.")
    return LengthGroups(edges=np.linspace(low, high, round(count) + 1), source=source)


def edges(tokens: Tokens, keyword: str, most: int = limits.LENGTH_GROUPS) -> LengthGroups:
    source = _source(tokens, tokens.expect(keyword))
    values = tokens.numbers(keyword)
    tokens.require_at_most(len(values) - 1, most, f"length groups in {keyword}")
    if len(values) < 2:
        raise tokens.error(f"two or more edges after {keyword}", "Give both ends of each group.", "one")
    falls = np.flatnonzero(np.diff(values) <= 0)
    if falls.size:
        found = f"{values[falls[0] + 1]:g} after {values[falls[0]]:g}"
        raise tokens.error(f"rising edges after {keyword}", "Correct them.", found)
    return LengthGroups(edges=values, source=source)


def age_range(tokens: Tokens) -> range:
    first = tokens.integer_after("minage", 0, limits.AGES)
    return inclusive(first, tokens.integer_after("maxage", first, limits.AGES))


def label(tokens: Tokens, what: str, known: Collection[int] | None = None, listed_in: str = "") -> int:
    """A number that names something: one of `known`, which are `listed_in` some file or list."""
    value = tokens.integer(what, -LARGEST_LABEL, LARGEST_LABEL)
    if known is not None and value not in known:
        raise tokens.error(f"{what} of {listed_in} ({span(known) or 'none'})", f"Correct it, or add it to {listed_in}.")
    return value


def new_label(tokens: Tokens, what: str, taken: Collection[int]) -> int:
    value = label(tokens, what)
    if value in taken:
        raise tokens.error(f"{what} that has not been used above", "Remove or renumber one of the two.")
    return value


def distinct(tokens: Tokens, read_one: Callable[[], int]) -> tuple[int, ...]:
    """One or more of what `read_one` reads, up to the next word."""
    values = {read_one(): None}
    while tokens.at_number():
        value = read_one()
        if value in values:
            raise tokens.error("each number once in this list", "Remove the repeat.", f"{tokens.last} twice")
        values[value] = None
    return tuple(values)


def by_line(tokens: Tokens, read_one: Callable[[], int]) -> Groups:
    """A group on each line, up to the next word, which may follow on the last of these lines."""
    found: list[tuple[int, ...]] = []
    while not found or tokens.at_number():
        with tokens.one_line(whole=False):
            found.append(distinct(tokens, read_one))
    return tuple(found)
