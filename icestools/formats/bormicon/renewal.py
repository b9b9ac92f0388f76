"""The renewal file."""

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Recruits, Renewal
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.clock import Date
from icestools.formats.bormicon.deck import Deck
from icestools.formats.bormicon.tokens import ANY, Tokens

# A negative number of recruits counts as its size, so that an optimum found there can be written into the deck.
_LOWEST = (ANY, 0, 0, 0, ANY)


def read_renewal(tokens: Tokens, deck: Deck, *, areas: tuple[int, ...], ages: range) -> Renewal:
    is_normal = tokens.accept("Normaldistribution")
    lengths = groups.grid(tokens)
    line_numbers: dict[tuple[Date, int, int], int] = {}
    recruits = []
    while tokens.at_number():
        date = deck.clock.date(tokens, "recruits")
        area = deck.area(tokens, areas)
        age = groups.label(tokens, "an age", known=ages, listed_in="the stock")
        key = (date, area, age)
        if key in line_numbers:
            found = f"a second (the first is on line {line_numbers[key]})"
            raise tokens.error("one row for each year, step, area and age", "Remove one, or join the two.", found)
        line_numbers[key] = tokens.line.number
        tokens.require_at_most(len(line_numbers) * len(lengths), limits.STATE_CELLS, "cells (rows x length groups)")
        shares = weights = None
        if is_normal:
            parameters = deck.parameters.read(tokens, "number, mean length, sd, alpha and beta", 5, low=_LOWEST)
        else:
            covered = _covered_groups(tokens, lengths)
            parameters = deck.parameters.read(tokens, "the number of recruits", 1)
            padding = (covered.start, len(lengths) - covered.stop)
            shares = np.pad(tokens.array("shares", len(covered)), padding)
            weights = np.pad(tokens.array("weights", len(covered)), padding)
        if date in deck.clock.time_index:
            time = deck.clock.time_index[date]
            recruits.append(
                Recruits(time=time, area=area, age=age, parameters=parameters, shares=shares, weights=weights)
            )
    return Renewal(source=str(tokens.path), lengths=lengths, recruits=tuple(recruits))


def _covered_groups(tokens: Tokens, lengths: LengthGroups) -> range:
    """The length groups that a row covers."""
    distances = np.abs(lengths.edges[:-1] - tokens.number("the lowest length"))
    if distances.min() > 1e-6:
        raise tokens.error(f"the lower edge of a group of {lengths}", "Correct the length.")
    first = int(distances.argmin())
    return range(first, first + tokens.integer("the number of length groups", 1, len(lengths) - first))
