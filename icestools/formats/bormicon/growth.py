"""A stock's mean growth."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import GivenGrowth, Growth, GrowthEffects, GrowthFunction
from icestools.formats.bormicon.deck import Deck, reading
from icestools.formats.bormicon.growth_matrix import read_growth_matrix
from icestools.formats.bormicon.tokens import ANY, Tokens


def read_growth(tokens: Tokens, deck: Deck, *, area_count: int, groups: LengthGroups) -> Growth:
    number = tokens.integer_after("growthfunctionnumber", 1, 5)
    mean: GivenGrowth | GrowthFunction
    if number == 2:
        mean = _given(tokens, deck, area_count=area_count, group_count=len(groups))
    else:
        mean = _function(tokens, deck, number=number, groups=groups)
    with reading(deck.path_after(tokens, "growthimplementfile")) as file:
        return Growth(mean=mean, spreading=read_growth_matrix(file))


def _given(tokens: Tokens, deck: Deck, *, area_count: int, group_count: int) -> GivenGrowth:
    def table(what: str, low: float) -> Array:
        return deck.clock.table(Tokens(deck.path(tokens, f"an area's {what}")), what, group_count, low=low)

    tokens.expect("growthfiles")
    lengths, weights = [], []
    for _ in range(area_count):
        lengths.append(table("length increments", low=0))
        weights.append(table("weight increments", low=ANY))
    return GivenGrowth(length=np.stack(lengths, axis=1), weight=np.stack(weights, axis=1))


def _function(tokens: Tokens, deck: Deck, *, number: int, groups: LengthGroups) -> GrowthFunction:
    parameters = deck.parameters
    if number == 1:
        tokens.expect("growthparameters")
        p = parameters.read(tokens, "p0 to p3", 4)
        q = parameters.read(tokens, "q0 to q4", 5)
        return GrowthFunction(number=1, p=p, q=q)
    q = parameters.read_after(tokens, "Wgrowthparameters", 6)
    p = parameters.read_after(tokens, "Lgrowthparameters", 8 if number == 4 else 9)
    effects = None
    if number == 5:
        effects = GrowthEffects(
            year=parameters.read_after(tokens, "YearEffect", len(deck.clock.years)),
            step=parameters.read_after(tokens, "StepEffect", deck.clock.steps),
            area=parameters.read_after(tokens, "AreaEffect", len(deck.area_numbers)),
        )
    with reading(deck.path_after(tokens, "refweightfile")) as file:
        weights = read_reference_weights(file, groups.midpoints, "the growth groups")
    return GrowthFunction(number=number, p=p, q=q, reference_weights=weights, effects=effects)


def read_reference_weights(tokens: Tokens, midpoints: Array, of_what: str) -> Array:
    lengths: list[float] = []
    weights = []
    while not lengths or tokens.peek():
        length = tokens.number("a length")
        if lengths and length <= lengths[-1]:
            raise tokens.error(f"a length above {lengths[-1]:g}", "Give pairs of length and weight, by rising length.")
        lengths.append(length)
        weights.append(tokens.number("a reference weight"))
    if lengths[0] > midpoints[0] + 1e-9 or lengths[-1] < midpoints[-1] - 1e-9:
        raise tokens.error(
            f"lengths that span the midpoints of {of_what}, {midpoints[0]:g} to {midpoints[-1]:g}",
            "Add rows.",
            f"{lengths[0]:g} to {lengths[-1]:g}",
        )
    return np.interp(midpoints, lengths, weights)
