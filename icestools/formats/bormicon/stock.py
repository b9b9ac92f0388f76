"""A stock file, with maturation and spawning."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Maturation, Predation, Spawning, Stock, Transition, length_band
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck, read_name, reading
from icestools.formats.bormicon.growth import read_growth
from icestools.formats.bormicon.initial import read_initial
from icestools.formats.bormicon.migration import read_migration
from icestools.formats.bormicon.renewal import read_renewal
from icestools.formats.bormicon.suitability import read_suitabilities
from icestools.formats.bormicon.tokens import Tokens


def read_stock(tokens: Tokens, deck: Deck, name: str) -> Stock:
    areas = deck.areas(tokens, "livesonareas")
    ages = groups.age_range(tokens)
    lengths = groups.grid(tokens)
    cells = len(areas) * len(ages) * len(lengths)
    tokens.require_at_most(cells, limits.STATE_CELLS, "cells (areas x ages x length groups)")
    lower, upper = _bands(tokens, ages, lengths)
    growth_groups = groups.edges(tokens, "growthandeatlengths")
    growth_groups_line = tokens.line
    growth = read_growth(tokens, deck, area_count=len(areas), groups=growth_groups) if tokens.flag("doesgrow") else None
    mortality = deck.parameters.read_after(tokens, "naturalmortality", len(ages))
    if tokens.flag("iscaught"):
        way_out = "Bormicon never finished direct catches. Write 'iscaught 0' and 'iseaten 1', and use a totalfleet."
        raise tokens.error("iscaught 0", way_out)
    if tokens.flag("iseaten"):
        deck.prey_lengths[name] = groups.edges(tokens, "preylengths")
    predation = _predation(tokens, deck, len(growth_groups)) if tokens.flag("doeseat") else None
    covers_all = growth_groups.edges[0] <= lengths.midpoints[0] and lengths.midpoints[-1] <= growth_groups.edges[-1]
    if (growth or predation) and not covers_all:
        growth_groups_line.warn("fish outside growthandeatlengths do not eat, and grow as the nearest group. Widen it.")
    initial = read_initial(tokens, deck, len(areas))
    others = [other for other in deck.stock_names if other != name]
    migration = maturation = transition = renewal = spawning = None
    if tokens.flag("doesmigrate"):
        by_age = tokens.flag("AgeDependentMigration")
        with reading(deck.path_after(tokens, "migrationfile")) as file:
            migration = read_migration(file, deck, areas=areas, ages=ages, by_age=by_age)
    if tokens.flag("doesmature"):
        kind = tokens.integer_after("maturitytype", 1, 3)
        if tokens.accept("maturityfile"):
            with reading(deck.path(tokens, "maturityfile")) as file:
                maturation = _maturation(file, deck, kind=kind, others=others)
        else:
            maturation = _maturation(tokens, deck, kind=kind, others=others)
    if tokens.flag("doesmove"):
        step = deck.clock.step(tokens, tokens.expect("transitionstep"))
        tokens.expect("transitionstock")
        transition = Transition(step=step, target=read_name(tokens, "another stock", others))
    if tokens.flag("doesrenew"):
        with reading(deck.path_after(tokens, "renewaldatafile")) as file:
            renewal = read_renewal(file, deck, areas=areas, ages=ages)
    if tokens.flag("doesspawn"):
        with reading(deck.path_after(tokens, "spawnfile")) as file:
            spawning = _spawning(file, deck, lives_in=areas, age_count=len(ages))
    return Stock(
        name=name,
        areas=areas,
        ages=ages,
        lengths=lengths,
        band_lower=lower,
        band_upper=upper,
        growth_groups=growth_groups,
        natural_mortality=mortality,
        initial=initial,
        growth=growth,
        prey_lengths=deck.prey_lengths.get(name),
        predation=predation,
        migration=migration,
        maturation=maturation,
        transition=transition,
        renewal=renewal,
        spawning=spawning,
    )


def _bands(tokens: Tokens, ages: range, lengths: LengthGroups) -> tuple[Array, Array]:
    lower = tokens.array_after("lowerabslength", len(ages))
    upper = tokens.array_after("upperabslength", len(ages))
    for age, low, high, band in zip(ages, lower, upper, length_band(lengths, lower, upper), strict=True):
        if not band.any():
            raise tokens.error(
                "a length group between lowerabslength and upperabslength at every age",
                "Widen the band, within minlength and maxlength.",
                f"{low:g} to {high:g} at age {age}",
            )
    return lower, upper


def _predation(tokens: Tokens, deck: Deck, predator_groups: int) -> Predation:
    return Predation(
        suitabilities=read_suitabilities(tokens, deck, predator_groups),
        max_consumption=deck.parameters.read_after(tokens, "maxconsumption", 4),
        half_feeding=deck.parameters.read_after(tokens, "halffeedingvalue", low=0),
    )


def _maturation(tokens: Tokens, deck: Deck, *, kind: int, others: list[str]) -> Maturation:
    tokens.expect("nameofmaturestocksandratio")
    ratios: dict[str, float] = {}
    while not ratios or tokens.continues_until("maturitysteps", "coefficients"):
        mature = read_name(tokens, "another stock", others, taken=ratios)
        ratios[mature] = tokens.number(f"the ratio of {mature}")
    if kind == 2:
        tokens.expect("maturitysteps")
        steps = groups.distinct(tokens, lambda: deck.clock.step(tokens, "maturitysteps"))
        lengths = deck.parameters.read_after(tokens, "maturitylengths", len(steps), low=0)
        return Maturation(kind=kind, ratios=tuple(ratios.items()), parameters=lengths, steps=steps)
    coefficients = deck.parameters.read_after(tokens, "coefficients", 3 if kind == 1 else 4)
    min_age = tokens.integer_after("minmatureage", 0, limits.AGES)
    return Maturation(kind=kind, ratios=tuple(ratios.items()), parameters=coefficients, min_age=min_age)


def _spawning(tokens: Tokens, deck: Deck, *, lives_in: tuple[int, ...], age_count: int) -> Spawning:
    areas = deck.areas(tokens, "spawnsinareas", lives_in)
    tokens.expect("spawningstep")
    steps = [
        tokens.integer(f"spawningstep (value {n + 1} of {age_count})", 0, deck.clock.steps) for n in range(age_count)
    ]
    return Spawning(
        areas=areas,
        steps=np.array(steps, dtype=float),
        ratios=tokens.array_after("spawningratio", age_count, high=1),
        mortality=deck.parameters.read_after(tokens, "spawningmortality", low=0),
        mortality_pattern=tokens.array_after("spawningmortalitypattern", age_count),
        weight_loss=deck.parameters.read_after(tokens, "spawningweightloss", low=0),
        weight_loss_pattern=tokens.array_after("spawningweightlosspattern", age_count),
    )
