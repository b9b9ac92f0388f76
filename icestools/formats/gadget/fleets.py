"""Fleet files, and the files of their amounts."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.model import Fleet, FleetAmount
from icestools.ecosystem.description.stocks import Selection, Suitability
from icestools.ecosystem.description.switches import Parameter
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.clock import Date
from icestools.formats.gadget import values
from icestools.formats.gadget.deck import NEGLIGIBLE, Deck
from icestools.formats.gadget.time_variables import read_varying
from icestools.formats.gadget.tokens import Tokens, reading
from icestools.formats.text.file import Line

_MEASURES = {
    "totalfleet": FleetAmount.BIOMASS,
    "numberfleet": FleetAmount.NUMBER,
    "linearfleet": FleetAmount.EFFORT_A_YEAR,
}
# Each curve, and the number of its parameters.
_CURVES = {
    "constant": (Selection.CONSTANT, 1),
    "exponential": (Selection.EXPONENTIAL, 4),
    "newexponentiall50": (Selection.EXPONENTIAL_L50, 2),
    "andersen": (Selection.ANDERSEN, 5),
    "andersenfleet": (Selection.ANDERSEN_FLEET, 6),
}


class _Row(NamedTuple):
    date: Date
    area: int
    amount: values.Written
    line: Line


# The rows of a file of amounts, by the fleet's name in lower case.
_Amounts = dict[str, list[_Row]]


def read_fleets(paths: list[Path], deck: Deck) -> None:
    """Fill `deck.fleets`, once `deck.stocks` is whole."""
    amounts: dict[Path, _Amounts] = {}
    for path in paths:
        with reading(path, formulas=True) as tokens:
            if not tokens.peek():
                tokens.line.warn("this fleet file has no fleet. Add one, or take it out of the main file.")
            while tokens.peek():
                tokens.expect("[component]")
                fleet = _fleet(tokens, deck, amounts)
                deck.fleets[fleet.name] = fleet


def _fleet(tokens: Tokens, deck: Deck, amounts: dict[Path, _Amounts]) -> Fleet:
    """`amounts` keeps the files that have been read, as fleets share them."""
    measure = _MEASURES[tokens.choice("fleet type", _MEASURES)]
    name = tokens.new_name("stock or fleet", taken=[*deck.stocks, *deck.fleets])
    source = f"the preys of {name} ({tokens.line.where})"
    tokens.require_at_most(len(deck.fleets) + 1, limits.FLEETS, "fleets")
    areas = deck.lives_on_areas(tokens)
    cells = len(deck.clock.times) * (len(areas) + sum(len(fleet.areas) for fleet in deck.fleets.values()))
    tokens.require_at_most(cells, limits.STATE_CELLS, "amounts (steps x areas) of all fleets")
    if tokens.at("lengths"):
        groups.edges(tokens, "lengths", most=1)
        tokens.line.warn("as in Gadget, a fleet's lengths are not used: they are those of its preys. Remove the line.")
    multiplier = deck.register.read(tokens, "multiplicative", low=0) if tokens.accept("multiplicative") else 1.0
    preys = {stock.name: stock.prey_lengths for stock in deck.stocks.values() if stock.prey_lengths}
    suitabilities = _suitabilities(tokens, deck, list(preys))
    edges = np.concatenate([preys[each.prey].edges for each in suitabilities])
    path = deck.path_after(tokens, "amount")
    if path not in amounts:
        amounts[path] = _read_amounts(path)
    rows = amounts[path].get(name.lower(), [])
    if deck.places(areas).keys().isdisjoint(row.area for row in rows):
        tokens.line.warn(
            f"{path} has no row for the fleet {name} in its areas, so it catches nothing. Check its name there."
        )
    return Fleet(
        name=name,
        areas=areas,
        lengths=LengthGroups(edges=np.array([edges.min(), edges.max()]), source=source),
        suitabilities=suitabilities,
        amount=_amount(rows, deck, areas),
        multiplier=Parameter.of(multiplier),
        measure=measure,
        least_prey=NEGLIGIBLE,
    )


def _suitabilities(tokens: Tokens, deck: Deck, preys: list[str]) -> tuple[Suitability, ...]:
    tokens.expect("suitability")
    spellings = {prey.lower(): prey for prey in preys}
    found: dict[str, Suitability] = {}
    while tokens.continues_until("amount"):
        name, line = tokens.new_name("prey of this fleet", taken=found), tokens.line
        tokens.refuse("suitfile", way_out="Give the suitability as a function.")
        tokens.expect("function")
        curve, count = _CURVES[tokens.choice("suitability function", _CURVES)]
        what = f"the suitability of {name}"
        if prey := spellings.get(name.lower()):
            found[prey] = Suitability(prey=prey, function=curve, parameters=read_varying(tokens, deck, what, count))
        else:
            # Models of one stock share fleet files with larger ones. The switches of this line are not the deck's.
            read_varying(tokens, replace(deck, register=values.SwitchRegister()), what, count)
            message = f"{name} is no stock with iseaten 1, so it is not caught. Correct the name, or remove the line."
            line.warn(message)
    if not found:
        known = ", ".join(preys) or "the deck has none"
        raise tokens.error(
            f"the suitability of a stock with iseaten 1 ({known})", "Add one, or correct its name.", "none"
        )
    return tuple(found.values())


def _read_amounts(path: Path) -> _Amounts:
    rows: _Amounts = {}
    with reading(path, formulas=True) as tokens:
        while tokens.peek():
            with tokens.row(("year", "step", "area", "fleet", "amount")):
                date, area = tokens.date("amounts"), groups.label(tokens, "the area")
                fleet = tokens.word("the name of a fleet").lower()
                amount = values.parse(tokens, "the amount")
            rows.setdefault(fleet, []).append(_Row(date=date, area=area, amount=amount, line=tokens.line))
    return rows


def _amount(rows: list[_Row], deck: Deck, areas: tuple[int, ...]) -> Parameter:
    """By (time, area of the fleet). Of repeated rows the last counts."""
    places, times = deck.places(areas), deck.clock.time_index
    kept = {(times[row.date], places[row.area]): row for row in rows if row.date in times and row.area in places}
    table = np.zeros((len(times), len(areas)), dtype=object)
    for cell, row in kept.items():
        if isinstance(row.amount, float) and row.amount < 0:
            raise row.line.error("an amount of 0 or more", "Correct it, or remove the row.", f"{row.amount:g}")
        table[cell] = deck.register.keep(row.amount)
    return Parameter.of(table)
