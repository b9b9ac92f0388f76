"""The renewal file."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import Recruits, Renewal
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck
from icestools.formats.bormicon.tokens import ANY, Tokens

# A negative number of recruits counts as its size, so that an optimum found there can be written into the deck.
_LOWEST = (ANY, 0, 0, 0, ANY)


def read_renewal(tokens: Tokens, deck: Deck, areas: tuple[int, ...], ages: range) -> Renewal:
    normal = tokens.has("Normaldistribution")
    lengths = groups.grid(tokens)
    seen: dict[tuple[object, ...], int] = {}
    recruits = []
    while tokens.at_number():
        date = deck.clock.date(tokens, "recruits")
        area, age = deck.area(tokens, areas), groups.label(tokens, "an age", ages, "the stock")
        if (key := (date, area, age)) in seen:
            found = f"a second (the first is on line {seen[key]})"
            raise tokens.error("one row for each year, step, area and age", "Remove one, or join the two.", found)
        seen[key] = tokens.line.number
        tokens.within(len(seen) * len(lengths), limits.STATE_CELLS, "cells (rows x length groups)")
        shares = weights = None
        if normal:
            parameters = deck.marks.read(tokens, "number, mean length, sd, alpha and beta", 5, low=_LOWEST)
        else:
            part = _part(tokens, lengths)
            parameters = deck.marks.read(tokens, "the number of recruits", 1)
            shares, weights = (_padded(tokens, what, part, len(lengths)) for what in ("shares", "weights"))
        if date in deck.clock.places:
            recruits.append(Recruits(deck.clock.places[date], area, age, parameters, shares, weights))
    return Renewal(str(tokens.path), lengths, tuple(recruits))


def _part(tokens: Tokens, lengths: Lengths) -> range:
    """The length groups that a row covers."""
    distances = np.abs(lengths.edges[:-1] - tokens.number("the lowest length"))
    if distances.min() > 1e-6:
        raise tokens.error(f"the lower edge of a group of {lengths}", "Correct the length.")
    first = int(distances.argmin())
    return range(first, first + tokens.integer("the number of length groups", 1, len(lengths) - first))


def _padded(tokens: Tokens, what: str, part: range, size: int) -> Array:
    return np.pad(tokens.array(what, len(part)), (part.start, size - part.stop))
