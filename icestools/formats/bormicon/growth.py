"""A stock's mean growth."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import GivenGrowth, Growth, GrowthFunction
from icestools.formats.bormicon.deck import Deck, reading
from icestools.formats.bormicon.growth_matrix import read_growth_matrix
from icestools.formats.bormicon.tokens import ANY, Tokens


def read_growth(tokens: Tokens, deck: Deck, areas: int, groups: Lengths) -> Growth:
    number = tokens.integer_after("growthfunctionnumber", 1, 5)
    mean = _given(tokens, deck, areas, len(groups)) if number == 2 else _function(tokens, deck, number, groups)
    with reading(deck.path_after(tokens, "growthimplementfile")) as file:
        return Growth(mean, read_growth_matrix(file))


def _given(tokens: Tokens, deck: Deck, areas: int, groups: int) -> GivenGrowth:
    def table(what: str, low: float) -> Array:
        return deck.clock.table(Tokens(deck.path(tokens, f"an area's {what}")), what, groups, low)

    tokens.expect("growthfiles")
    pairs = [(table("length increments", 0), table("weight increments", ANY)) for _ in range(areas)]
    length, weight = np.stack(pairs, axis=2)
    return GivenGrowth(length, weight)


def _function(tokens: Tokens, deck: Deck, number: int, groups: Lengths) -> GrowthFunction:
    marks = deck.marks
    if number == 1:
        tokens.expect("growthparameters")
        return GrowthFunction(1, marks.read(tokens, "p0 to p3", 4), marks.read(tokens, "q0 to q4", 5))
    q = marks.after(tokens, "Wgrowthparameters", 6)
    p = marks.after(tokens, "Lgrowthparameters", 8 if number == 4 else 9)
    effects = None
    if number == 5:
        effects = (
            marks.after(tokens, "YearEffect", len(deck.clock.years)),
            marks.after(tokens, "StepEffect", deck.clock.steps),
            marks.after(tokens, "AreaEffect", len(deck.area_numbers)),
        )
    with reading(deck.path_after(tokens, "refweightfile")) as file:
        return GrowthFunction(number, p, q, _reference_weights(file, groups.midpoints), effects)


def _reference_weights(tokens: Tokens, midpoints: Array) -> Array:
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
            f"lengths that span the growth groups' midpoints, {midpoints[0]:g} to {midpoints[-1]:g}",
            "Add rows.",
            f"{lengths[0]:g} to {lengths[-1]:g}",
        )
    return np.interp(midpoints, lengths, weights)
