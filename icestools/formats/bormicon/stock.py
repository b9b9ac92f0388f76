"""A stock file, with maturation and spawning."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import Appetite, Maturation, Spawning, Stock, Transition
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, name, reading
from icestools.formats.bormicon.growth import read_growth
from icestools.formats.bormicon.initial import read_initial
from icestools.formats.bormicon.migration import read_migration
from icestools.formats.bormicon.renewal import read_renewal
from icestools.formats.bormicon.suitability import read_suitabilities
from icestools.formats.bormicon.tokens import Tokens


def read_stock(tokens: Tokens, deck: Deck, own_name: str) -> Stock:
    areas = deck.areas(tokens, "livesonareas")
    ages, lengths = groups.age_range(tokens), groups.grid(tokens)
    tokens.within(len(areas) * len(ages) * len(lengths), limits.STATE_CELLS, "cells (areas x ages x length groups)")
    lower, upper = _bands(tokens, ages, lengths)
    coarse = groups.edges(tokens, "growthandeatlengths")
    coarse_line = tokens.line
    growth = read_growth(tokens, deck, len(areas), coarse) if tokens.flag("doesgrow") else None
    mortality = deck.marks.after(tokens, "naturalmortality", len(ages))
    if tokens.flag("iscaught"):
        way_out = "Bormicon never finished direct catches. Write 'iscaught 0' and 'iseaten 1', and use a totalfleet."
        raise tokens.error("iscaught 0", way_out)
    if tokens.flag("iseaten"):
        deck.prey_lengths[own_name] = groups.edges(tokens, "preylengths")
    appetite = _appetite(tokens, deck, len(coarse)) if tokens.flag("doeseat") else None
    if (growth or appetite) and (coarse.edges[0] > lengths.midpoints[0] or coarse.edges[-1] < lengths.midpoints[-1]):
        coarse_line.warn("fish outside growthandeatlengths do not eat, and grow as the nearest group. Widen it.")
    initial = read_initial(tokens, deck, len(areas))
    others = [other for other in deck.stock_names if other != own_name]
    migration = maturation = transition = renewal = spawning = None
    if tokens.flag("doesmigrate"):
        by_age = tokens.flag("AgeDependentMigration")
        with reading(deck.path_after(tokens, "migrationfile")) as file:
            migration = read_migration(file, deck, areas, ages, by_age)
    if tokens.flag("doesmature"):
        kind = tokens.integer_after("maturitytype", 1, 3)
        if tokens.has("maturityfile"):
            with reading(deck.path(tokens, "maturityfile")) as file:
                maturation = _maturation(file, deck, kind, others)
        else:
            maturation = _maturation(tokens, deck, kind, others)
    if tokens.flag("doesmove"):
        step = deck.clock.step(tokens, tokens.expect("transitionstep"))
        tokens.expect("transitionstock")
        transition = Transition(step, name(tokens, "another stock", others))
    if tokens.flag("doesrenew"):
        with reading(deck.path_after(tokens, "renewaldatafile")) as file:
            renewal = read_renewal(file, deck, areas, ages)
    if tokens.flag("doesspawn"):
        with reading(deck.path_after(tokens, "spawnfile")) as file:
            spawning = _spawning(file, deck, areas, len(ages))
    return Stock(
        name=own_name,
        areas=areas,
        ages=ages,
        lengths=lengths,
        lower=lower,
        upper=upper,
        groups=coarse,
        mortality=mortality,
        initial=initial,
        growth=growth,
        prey_lengths=deck.prey_lengths.get(own_name),
        appetite=appetite,
        migration=migration,
        maturation=maturation,
        transition=transition,
        renewal=renewal,
        spawning=spawning,
    )


def _bands(tokens: Tokens, ages: range, lengths: Lengths) -> tuple[Array, Array]:
    lower, upper = tokens.array_after("lowerabslength", len(ages)), tokens.array_after("upperabslength", len(ages))
    for age, low, high in zip(ages, lower, upper, strict=True):
        if not ((low <= lengths.midpoints) & (lengths.midpoints <= high)).any():
            raise tokens.error(
                "a length group between lowerabslength and upperabslength at every age",
                "Widen the band, within minlength and maxlength.",
                f"{low:g} to {high:g} at age {age}",
            )
    return lower, upper


def _appetite(tokens: Tokens, deck: Deck, predator_groups: int) -> Appetite:
    return Appetite(
        read_suitabilities(tokens, deck, predator_groups),
        deck.marks.after(tokens, "maxconsumption", 4),
        deck.marks.after(tokens, "halffeedingvalue", low=0),
    )


def _maturation(tokens: Tokens, deck: Deck, kind: int, others: list[str]) -> Maturation:
    tokens.expect("nameofmaturestocksandratio")
    ratios: dict[str, float] = {}
    while not ratios or tokens.before("maturitysteps", "coefficients"):
        mature = name(tokens, "another stock", others, ratios)
        ratios[mature] = tokens.number(f"the ratio of {mature}")
    if kind == 2:
        tokens.expect("maturitysteps")
        steps = groups.distinct(tokens, lambda: deck.clock.step(tokens, "maturitysteps"))
        lengths = deck.marks.after(tokens, "maturitylengths", len(steps), low=0)
        return Maturation(kind, tuple(ratios.items()), lengths, steps=steps)
    coefficients = deck.marks.after(tokens, "coefficients", 3 if kind == 1 else 4)
    return Maturation(kind, tuple(ratios.items()), coefficients, tokens.integer_after("minmatureage", 0, limits.AGES))


def _spawning(tokens: Tokens, deck: Deck, lives_in: tuple[int, ...], ages: int) -> Spawning:
    areas = deck.areas(tokens, "spawnsinareas", lives_in)
    tokens.expect("spawningstep")
    steps = [tokens.integer(f"spawningstep (value {n + 1} of {ages})", 0, deck.clock.steps) for n in range(ages)]
    return Spawning(
        areas,
        np.array(steps, dtype=float),
        tokens.array_after("spawningratio", ages, high=1),
        deck.marks.after(tokens, "spawningmortality", low=0),
        tokens.array_after("spawningmortalitypattern", ages),
        deck.marks.after(tokens, "spawningweightloss", low=0),
        tokens.array_after("spawningweightlosspattern", ages),
    )
