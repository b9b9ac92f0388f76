"""Catch files. Bormicon never finished their use, so they are checked and then left aside."""

from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, reading
from icestools.formats.bormicon.tokens import Tokens


def check_catch(tokens: Tokens, deck: Deck) -> None:
    shape = len(groups.age_range(tokens)), len(groups.grid(tokens))
    tokens.integer_after("numberofstocks", 1)
    areas = deck.areas(tokens, "areas")
    tokens.expect("filenames")
    for _ in areas:
        with reading(deck.path(tokens, "an area's catches")) as file:
            while file.accept("Year"):
                file.integer("the year")
                deck.clock.step(file, file.expect("step"))
                file.array("catches", *shape)
    tokens.line.warn("these catches are not taken from any stock. Use a totalfleet for that.")
