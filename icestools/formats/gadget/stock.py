"""A stock file, with growth, maturation and transition."""

from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.formulas import Formula
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import (
    BetaBinomial,
    Growth,
    GrowthFunction,
    LengthVonBertalanffy,
    Maturation,
    Receivers,
    Stock,
    Transition,
)
from icestools.ecosystem.description.switches import Parameter
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import read_name
from icestools.formats.gadget.deck import NEGLIGIBLE, Deck
from icestools.formats.gadget.entrants import Host, read_initial, read_renewal
from icestools.formats.gadget.lengths import ReferenceWeights, read_covering_groups, read_grid, read_prey_lengths
from icestools.formats.gadget.time_variables import read_varying
from icestools.formats.gadget.tokens import Tokens, reading

# The numbers of these two functions in the model description, which are Bormicon's.
_WEIGHT_VON_BERTALANFFY = 3
_CONTINUOUS_MATURITY = 3


def read_stocks(files: Sequence[Tokens], deck: Deck) -> None:
    """Fill `deck.stocks`. Every name and its areas are read first, as fish may move to a stock that is listed later."""
    homes: dict[str, tuple[int, ...]] = {}
    for tokens in files:
        tokens.expect("stockname")
        name = tokens.new_name("stock", taken=homes)
        homes[name] = deck.lives_on_areas(tokens)
    cells = 0
    for tokens, name in zip(files, homes, strict=True):
        ages = groups.age_range(tokens)
        lengths = read_grid(tokens)
        cells += len(deck.world.area_numbers) * len(ages) * len(lengths)
        tokens.require_at_most(cells, limits.STATE_CELLS, "cells (areas x ages x length groups) in all stocks")
        host = Host(areas=homes[name], ages=ages, lengths=lengths, reference_weights=ReferenceWeights(tokens, deck))
        deck.stocks[name] = _stock(tokens, deck, name=name, host=host, homes=homes)
        if tokens.peek():
            word = tokens.word("more")
            tokens.line.warn(f"as in Gadget, {word[:60]!r} and all after it are not read. Correct or remove them.")


def _stock(tokens: Tokens, deck: Deck, *, name: str, host: Host, homes: dict[str, tuple[int, ...]]) -> Stock:
    growth_groups = read_covering_groups(tokens, deck, "growthandeatlengths", host.lengths)
    growth = _growth(tokens, deck, growth_groups, host.reference_weights) if tokens.flag("doesgrow") else None
    mortality = _natural_mortality(tokens, deck, len(host.ages))
    prey_lengths = maturation = transition = None
    if tokens.flag("iseaten"):
        prey_lengths = read_prey_lengths(tokens, deck, host.lengths)
        if tokens.accept("energycontent"):
            # Only a stock that eats would use it.
            deck.register.read(tokens, "energycontent")
    tokens.refuse_flag("doeseat")
    initial = read_initial(tokens, deck, host)
    tokens.refuse_flag("doesmigrate")
    if tokens.flag("doesmature"):
        tokens.choice_after("maturityfunction", ["continuous"])
        with reading(deck.path_after(tokens, "maturityfile"), formulas=True) as file:
            mature = _receivers(file, deck, "maturestocksandratios", until="coefficients", giver=name, homes=homes)
            coefficients = read_varying(file, deck, file.expect("coefficients"), 4)
        maturation = Maturation(
            kind=_CONTINUOUS_MATURITY, ratios=mature, parameters=coefficients, within_receivers=True
        )
    if tokens.flag("doesmove"):
        target = _receivers(tokens, deck, "transitionstocksandratios", until="transitionstep", giver=name, homes=homes)
        step = deck.clock.step(tokens, tokens.expect("transitionstep"))
        transition = Transition(step=step, target=target, short_fish_stay=True)
    renewal = read_renewal(tokens, deck, host) if tokens.flag("doesrenew") else None
    tokens.refuse_flag("doesspawn")
    if tokens.at("doesstray"):
        tokens.refuse_flag("doesstray")
    return Stock(
        name=name,
        areas=host.areas,
        ages=host.ages,
        lengths=host.lengths,
        band_lower=np.full(len(host.ages), host.lengths.edges[0]),
        band_upper=np.full(len(host.ages), host.lengths.edges[-1]),
        growth_groups=growth_groups,
        natural_mortality=mortality,
        initial=initial,
        growth=growth,
        prey_lengths=prey_lengths,
        maturation=maturation,
        transition=transition,
        renewal=renewal,
    )


def _natural_mortality(tokens: Tokens, deck: Deck, age_count: int) -> Parameter:
    way_out = "Give naturalmortality and a value for each age."
    tokens.refuse("mortalityfunction", way_out=way_out)
    tokens.expect("naturalmortality")
    tokens.refuse("mortalityfunction", way_out=way_out)
    return read_varying(tokens, deck, "naturalmortality", age_count)


def _growth(tokens: Tokens, deck: Deck, growth_groups: LengthGroups, reference_weights: ReferenceWeights) -> Growth:
    mean: GrowthFunction | LengthVonBertalanffy
    if tokens.choice_after("growthfunction", ["lengthvbsimple", "weightvb"]) == "lengthvbsimple":
        mean = LengthVonBertalanffy(read_varying(tokens, deck, tokens.expect("growthparameters"), 4))
    else:
        q = read_varying(tokens, deck, tokens.expect("wgrowthparameters"), 6)
        p = read_varying(tokens, deck, tokens.expect("lgrowthparameters"), 9)
        weights = reference_weights.at(growth_groups)
        mean = GrowthFunction(number=_WEIGHT_VON_BERTALANFFY, p=p, q=q, reference_weights=weights)
    beta = deck.register.read(tokens, tokens.expect("beta"), low=0)
    longest_jump = tokens.integer_after("maxlengthgroupgrowth", 1)
    if longest_jump > len(growth_groups):
        longest_jump = len(growth_groups)
        tokens.line.warn(f"maxlengthgroupgrowth counts as {longest_jump}, the number of growthandeatlengths. Lower it.")
    tokens.require_at_most(longest_jump, limits.JUMPS, "length groups for maxlengthgroupgrowth")
    spreading = BetaBinomial(beta=Parameter.of(beta), longest_jump=longest_jump)
    return Growth(mean=mean, spreading=spreading, negligible=NEGLIGIBLE)


def _receivers(
    tokens: Tokens, deck: Deck, keyword: str, *, until: str, giver: str, homes: dict[str, tuple[int, ...]]
) -> Receivers:
    tokens.expect(keyword)
    others = [name for name in homes if name != giver]
    ratios: dict[str, Formula] = {}
    while not ratios or tokens.continues_until(until):
        name = read_name(tokens, f"another stock, or {until}" if ratios else "another stock", others, taken=ratios)
        lacking = [deck.world.area_numbers[area] for area in homes[giver] if area not in homes[name]]
        if lacking:
            found = f"{name}, which is not in area {lacking[0]}"
            raise tokens.error(
                f"a stock that lives in all areas of {giver}", "Add the area to its livesonareas.", found
            )
        ratios[name] = deck.register.read(tokens, f"the ratio of {name}", low=0)
    if all(ratio == 0 for ratio in ratios.values()):
        raise tokens.error(f"a ratio above 0 in {keyword}", "Correct it.")
    return Receivers(stocks=tuple(ratios), ratios=Parameter.of(list(ratios.values())))
