"""A stock's initial conditions."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.marked import Basis, Marked
from icestools.ecosystem.description.stocks import Initial, LengthMultiple, NormalLengths
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, reading
from icestools.formats.bormicon.tokens import ANY, Tokens


def read_initial(tokens: Tokens, deck: Deck, areas: int) -> Initial:
    def table(what: str) -> Array:
        with reading(deck.path(tokens, f"an area's initial {what}")) as file:
            return file.array(f"{len(lengths)} rows (lengths) of {len(ages)} {what} (ages)", len(lengths), len(ages)).T

    tokens.expect("initialconditions")
    ages, lengths = groups.age_range(tokens), groups.grid(tokens)
    tokens.within(areas * len(ages) * len(lengths), limits.STATE_CELLS, "cells (areas x ages x length groups)")
    age_multiple = deck.marks.after(tokens, "agemultiple", len(ages))
    distribution = deck.marks.after(tokens, "distribution", areas, len(ages))
    shape = _shape(tokens, deck, areas, len(ages), len(lengths))
    numbers, weights = np.stack([(table("numbers"), table("weights")) for _ in range(areas)], axis=1)
    return Initial(ages, lengths, age_multiple, distribution, shape, numbers, weights)


def _shape(tokens: Tokens, deck: Deck, areas: int, ages: int, lengths: int) -> NormalLengths | LengthMultiple | None:
    """All that lies between the distribution and the names of the files."""

    def basis(keyword: str, rows: int) -> Basis:
        count = tokens.integer(f"the number of functions of {keyword}", 1, limits.LENGTH_GROUPS)
        parameters = deck.marks.read(tokens, f"the parameters of {keyword}", areas, count)
        return Basis(parameters, tokens.array(f"the basis of {keyword}", rows, count, low=ANY))

    def plain(keyword: str) -> Basis:
        return Basis(deck.marks.read(tokens, keyword, areas, ages, low=0), np.eye(ages))

    keyword = tokens.expect("meanlengths", "meanbasisfunc", "lengthmultiplebasisfunc", "files")
    shape: NormalLengths | LengthMultiple
    if keyword == "files":
        return None
    if keyword == "lengthmultiplebasisfunc":
        shape = LengthMultiple(tokens.integer(f"the option of {keyword}", 1, 2), basis(keyword, lengths))
    else:
        mean = plain(keyword) if keyword == "meanlengths" else basis(keyword, ages)
        if tokens.expect("sdev", "sdevbasisfunc") == "sdev":
            factor = deck.marks.read(tokens, "the factor of sdev", low=0)
            shape = NormalLengths(mean, plain("sdev"), factor)
        else:
            shape = NormalLengths(mean, basis("sdevbasisfunc", ages), Marked(np.array(1.0)))
    tokens.expect("files")
    return shape
