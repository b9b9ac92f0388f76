"""Fleets and other food: one length group, and an amount by time and area."""

import numpy as np

from icestools.ecosystem.description.model import Fleet, OtherFood
from icestools.ecosystem.description.switches import Parameter
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck
from icestools.formats.bormicon.suitability import read_suitabilities
from icestools.formats.bormicon.tokens import Tokens


def read_food(tokens: Tokens, deck: Deck, name: str) -> OtherFood:
    areas = deck.areas(tokens, "livesonareas")
    lengths = groups.edges(tokens, "lengths", most=1)
    deck.prey_lengths[name] = lengths
    density = deck.clock.table(tokens, tokens.expect("amount"), len(areas))
    return OtherFood(name=name, areas=areas, lengths=lengths, density=density)


def read_fleet(tokens: Tokens, deck: Deck, name: str, linear: bool) -> Fleet:
    areas = deck.areas(tokens, "livesonareas")
    lengths = groups.edges(tokens, "lengths", most=1)
    suitabilities = read_suitabilities(tokens, deck, predator_groups=1)
    multiplier = Parameter(np.array(1.0)) if linear else None
    if tokens.accept("multiplicative"):
        if not linear:
            raise tokens.error("amount", "Only a linear fleet has a multiplier: list it under linearfleet in main.")
        multiplier = deck.parameters.read(tokens, "multiplicative", low=0)
    amount = deck.clock.table(tokens, tokens.expect("amount"), len(areas))
    return Fleet(
        name=name, areas=areas, lengths=lengths, suitabilities=suitabilities, amount=amount, multiplier=multiplier
    )
