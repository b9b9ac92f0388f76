"""The fish that enter a stock from outside the model: its initial conditions and its renewal."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import span
from icestools.ecosystem.description.entrants import ConditionWeight, NormalInitial, NormalRenewal, PowerLawWeight
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.switches import Parameter
from icestools.formats.bormicon import groups
from icestools.formats.gadget import values
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.lengths import ReferenceWeights, read_grid
from icestools.formats.gadget.tokens import Tokens, reading

_CONDITION = ("condition",)
_POWER_LAW = ("alpha", "beta")
_INITIAL_FILES = {"normalcondfile": _CONDITION, "initstockfile": _CONDITION, "normalparamfile": _POWER_LAW}
_RENEWAL_FILES = {"normalcondfile": _CONDITION, "normalparamfile": _POWER_LAW, "renewaldatafile": _POWER_LAW}


class Host(NamedTuple):
    """The stock that the fish enter."""

    areas: tuple[int, ...]
    ages: range
    lengths: LengthGroups
    reference_weights: ReferenceWeights


def read_initial(tokens: Tokens, deck: Deck, host: Host) -> NormalInitial:
    tokens.expect("initialconditions")
    tokens.accept("numbers")
    ages = groups.age_range(tokens)
    if outside := [age for age in ages if age not in host.ages]:
        difference = " Gadget gives other figures for such a deck." if ages.start < host.ages.start else ""
        tokens.line.warn(
            f"initial fish of age {span(outside)} are left out, as the stock has ages {span(host.ages)}.{difference} "
            "Correct minage or maxage."
        )
    lengths = read_grid(tokens, default_width=float(host.lengths.widths[0]))
    cells = len(host.areas) * len(ages) * len(lengths)
    tokens.require_at_most(cells, limits.STATE_CELLS, "cells (areas x ages x length groups)")
    sd_factor = deck.register.read(tokens, "sdev", low=0) if tokens.accept("sdev") else 1.0
    keyword = _file_keyword(tokens, list(_INITIAL_FILES))
    columns = ("age factor", "area factor", "mean length", "stddev", *_INITIAL_FILES[keyword])
    places = deck.places(host.areas)
    rows = {}
    with reading(deck.path(tokens, keyword), formulas=True) as file:
        while file.peek():
            with file.row(("age", "area", *columns)):
                age, area = groups.label(file, "the age"), groups.label(file, "the area")
                row = [values.parse(file, column) for column in columns]
            if age in ages and area in places:
                rows[places[area], age - ages.start] = row
    if not rows:
        tokens.line.warn(f"{file.path} has no row for these ages and areas, so the stock starts empty. Check them.")
    table = np.zeros((len(columns), len(host.areas), len(ages)), dtype=object)
    for (place, age_index), row in rows.items():
        table[:, place, age_index] = [deck.register.keep(value) for value in row]
    age_factor, area_factor, mean, sd, *weight = map(Parameter.of, table)
    return NormalInitial(
        ages=ages,
        lengths=lengths,
        age_factor=age_factor,
        area_factor=area_factor,
        mean=mean,
        sd=sd,
        sd_factor=Parameter.of(sd_factor),
        weight=_weight(weight, lengths, host),
    )


def read_renewal(tokens: Tokens, deck: Deck, host: Host) -> NormalRenewal | None:
    """None if no row is for the stock's areas and ages in the simulated period."""
    lengths = read_grid(tokens, default_width=float(host.lengths.widths[0]))
    keyword = _file_keyword(tokens, list(_RENEWAL_FILES))
    columns = ("number", "mean length", "stddev", *_RENEWAL_FILES[keyword])
    places = deck.places(host.areas)
    cells, rows = [], []
    with reading(deck.path(tokens, keyword), formulas=True) as file:
        while file.peek():
            with file.row(("year", "step", "area", "age", *columns)):
                date = file.date("recruits")
                area, age = groups.label(file, "the area"), groups.label(file, "the age")
                row = [values.parse(file, column) for column in columns]
            if date in deck.clock.time_index and area in places and age in host.ages:
                cells.append((deck.clock.time_index[date], host.areas[places[area]], age))
                rows.append([deck.register.keep(value) for value in row])
                file.require_at_most(len(rows) * len(lengths), limits.STATE_CELLS, "cells (rows x length groups)")
    if not rows:
        tokens.line.warn(
            f"{file.path} has no row for the stock's areas and ages in the simulated period, so there are no recruits. "
            "Check them, or write 'doesrenew 0'."
        )
        return None
    times, areas, ages = zip(*cells, strict=True)
    number, mean, sd, *weight = map(Parameter.of, zip(*rows, strict=True))
    return NormalRenewal(
        source=str(file.path),
        lengths=lengths,
        times=times,
        areas=areas,
        ages=ages,
        number=number,
        mean=mean,
        sd=sd,
        weight=_weight(weight, lengths, host),
    )


def _file_keyword(tokens: Tokens, keywords: Sequence[str]) -> str:
    tokens.refuse("numberfile", way_out="Give normal length distributions, in a normalparamfile or a normalcondfile.")
    return tokens.expect(*keywords)


def _weight(columns: Sequence[Parameter], lengths: LengthGroups, host: Host) -> PowerLawWeight | ConditionWeight:
    if len(columns) == len(_POWER_LAW):
        return PowerLawWeight(alpha=columns[0], beta=columns[1])
    return ConditionWeight(condition=columns[0], reference_weights=host.reference_weights.at(lengths))
