"""A stock's length groups, and its reference weights."""

import math

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.aggregation import SAME_LENGTH
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.errors import InputError
from icestools.formats.bormicon.growth import read_reference_weights
from icestools.formats.bormicon.tokens import POSITIVE
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.likelihood_groups import read_lengths
from icestools.formats.gadget.tokens import Tokens, reading

# So that rounding in (maxlength - minlength) / dl does not lose the last group.
_ROUNDING = 1e-10


def read_grid(tokens: Tokens, default_width: float | None = None) -> LengthGroups:
    """Whole groups of width dl from minlength; a remainder below maxlength is dropped."""
    low = tokens.number_after("minlength")
    source = f"minlength to maxlength ({tokens.line.where})"
    high = tokens.number_after("maxlength")
    if default_width is None:
        width = tokens.number_after("dl", POSITIVE)
    else:
        width = tokens.number("dl", POSITIVE) if tokens.accept("dl") else default_width
    count = (high - low) / width + _ROUNDING
    if count < 1:
        found = f"{low:g} to {high:g} with dl {width:g}"
        raise tokens.error("room for a length group between minlength and maxlength", "Correct one of them.", found)
    tokens.require_at_most(np.floor(count), limits.LENGTH_GROUPS, "length groups")
    edges = low + width * np.arange(math.floor(count) + 1)
    if np.diff(edges).min() <= SAME_LENGTH:
        raise tokens.error(f"length groups wider than {SAME_LENGTH:g}", "Correct dl.", f"dl {width:g}")
    return LengthGroups(edges=edges, source=source)


def read_covering_groups(tokens: Tokens, deck: Deck, keyword: str, stock: LengthGroups) -> LengthGroups:
    """The groups of the length aggregation file after `keyword`, which may reach beyond the `stock`'s."""
    path = deck.path_after(tokens, keyword)
    edges = read_lengths(path).groups.edges
    if edges[0] > stock.edges[0] + SAME_LENGTH or edges[-1] < stock.edges[-1] - SAME_LENGTH:
        raise tokens.error(
            f"{keyword} that cover the stock's lengths, {stock.edges[0]:g} to {stock.edges[-1]:g}",
            f"Add groups to {path}.",
            f"{edges[0]:g} to {edges[-1]:g}",
        )
    return LengthGroups(edges=edges, source=f"{keyword} ({path})")


def read_prey_lengths(tokens: Tokens, deck: Deck, stock: LengthGroups) -> LengthGroups:
    groups = read_covering_groups(tokens, deck, "preylengths", stock)
    has_same_width = np.abs(groups.widths - stock.widths[0]).max() < SAME_LENGTH
    if has_same_width and groups.edges[0] < stock.edges[0] - SAME_LENGTH:
        tokens.line.warn(
            f"preylengths has the stock's dl but starts at {groups.edges[0]:g}, below its minlength "
            f"{stock.edges[0]:g}. Gadget then removes other fish than those caught and we do not, so its figures and "
            "fitted parameters differ from ours. For both to agree, start preylengths at minlength."
        )
    return groups


class ReferenceWeights:
    """The file after refweightfile. It need not exist unless it is used."""

    def __init__(self, tokens: Tokens, deck: Deck) -> None:
        keyword = tokens.expect("refweightfile")
        self._absence: InputError | None = None
        try:
            self._path = deck.path(tokens, keyword)
        except InputError as error:
            self._absence = error

    def at(self, groups: LengthGroups) -> Array:
        """Interpolated linearly at the midpoints."""
        if self._absence:
            raise self._absence
        with reading(self._path) as tokens:
            return read_reference_weights(tokens, groups.midpoints, groups.source)
