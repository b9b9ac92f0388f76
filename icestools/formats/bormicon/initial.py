"""A stock's initial conditions."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Initial, LengthMultiple, NormalLengths
from icestools.ecosystem.description.switches import Basis, Parameter
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, reading
from icestools.formats.bormicon.tokens import ANY, Tokens


def read_initial(tokens: Tokens, deck: Deck, area_count: int) -> Initial:
    tokens.expect("initialconditions")
    ages = groups.age_range(tokens)
    lengths = groups.grid(tokens)
    cells = area_count * len(ages) * len(lengths)
    tokens.require_at_most(cells, limits.STATE_CELLS, "cells (areas x ages x length groups)")
    age_multiple = deck.parameters.read_after(tokens, "agemultiple", len(ages))
    distribution = deck.parameters.read_after(tokens, "distribution", area_count, len(ages))
    shape = _shape(tokens, deck, area_count=area_count, age_count=len(ages), length_count=len(lengths))

    def table(what: str) -> Array:
        with reading(deck.path(tokens, f"an area's initial {what}")) as file:
            return file.array(f"{len(lengths)} rows (lengths) of {len(ages)} {what} (ages)", len(lengths), len(ages)).T

    numbers, weights = [], []
    for _ in range(area_count):
        numbers.append(table("numbers"))
        weights.append(table("weights"))
    return Initial(
        ages=ages,
        lengths=lengths,
        age_multiple=age_multiple,
        distribution=distribution,
        shape=shape,
        numbers=np.array(numbers),
        weights=np.array(weights),
    )


def _shape(
    tokens: Tokens, deck: Deck, *, area_count: int, age_count: int, length_count: int
) -> NormalLengths | LengthMultiple | None:
    """All that lies between the distribution and the names of the files."""

    def basis(keyword: str, rows: int) -> Basis:
        count = tokens.integer(f"the number of functions of {keyword}", 1, limits.LENGTH_GROUPS)
        parameters = deck.parameters.read(tokens, f"the parameters of {keyword}", area_count, count)
        return Basis(parameters=parameters, basis=tokens.array(f"the basis of {keyword}", rows, count, low=ANY))

    def plain(keyword: str) -> Basis:
        parameters = deck.parameters.read(tokens, keyword, area_count, age_count, low=0)
        return Basis(parameters=parameters, basis=np.eye(age_count))

    keyword = tokens.expect("meanlengths", "meanbasisfunc", "lengthmultiplebasisfunc", "files")
    shape: NormalLengths | LengthMultiple
    if keyword == "files":
        return None
    if keyword == "lengthmultiplebasisfunc":
        option = tokens.integer(f"the option of {keyword}", 1, 2)
        shape = LengthMultiple(option=option, z=basis(keyword, length_count))
    else:
        mean = plain(keyword) if keyword == "meanlengths" else basis(keyword, age_count)
        if tokens.expect("sdev", "sdevbasisfunc") == "sdev":
            factor = deck.parameters.read(tokens, "the factor of sdev", low=0)
            shape = NormalLengths(mean=mean, sd=plain("sdev"), factor=factor)
        else:
            shape = NormalLengths(mean=mean, sd=basis("sdevbasisfunc", age_count), factor=Parameter(np.array(1.0)))
    tokens.expect("files")
    return shape
