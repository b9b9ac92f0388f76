"""A deck's main file, and through it the whole model."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from icestools.core import limits
from icestools.ecosystem.description.model import Model, World
from icestools.ecosystem.description.outputs import Component, Printer
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.catch import check_catch
from icestools.formats.bormicon.clock import Clock
from icestools.formats.bormicon.deck import Deck, named_path, reading
from icestools.formats.bormicon.fleets import read_fleet, read_food
from icestools.formats.bormicon.likelihood import read_component
from icestools.formats.bormicon.printers import read_printers
from icestools.formats.bormicon.selection import Selection
from icestools.formats.bormicon.stock import read_stock
from icestools.formats.bormicon.tokens import ANY, POSITIVE, Tokens

_Thing = TypeVar("_Thing")
_LISTS = ("catch", "stockfiles", "otherfoodfiles", "totalfleet", "linearfleet")
_SECTIONS = (*_LISTS, "printing", "likelihood")


def read_model(path: Path) -> Model:
    """`path` is the file `main`. The files that it names are read in its order, which is that of the switches."""

    def each(section: str, read: Callable[[Tokens, Deck, str], _Thing]) -> tuple[_Thing, ...]:
        found = []
        for name, file in lists[section].items():
            with reading(file) as words:
                found.append(read(words, deck, name))
        return tuple(found)

    folder = path.parent
    with reading(path) as tokens:
        clock = Clock(Tokens(named_path(tokens, folder, tokens.expect("timefile"))))
        world = _world(Tokens(named_path(tokens, folder, tokens.expect("areafile"))), clock)
        lists = _lists(tokens, folder)
        printing = tokens.has("printing") and tokens.before("likelihood")
        print_file = named_path(tokens, folder, "printing") if printing else None
        weighted = _likelihood_files(tokens, folder)
    deck = Deck(folder, clock, world.area_numbers, list(lists["stockfiles"]), list(lists["otherfoodfiles"]))
    each("catch", lambda words, deck, _: check_catch(words, deck))
    stocks, foods = each("stockfiles", read_stock), each("otherfoodfiles", read_food)
    cells = len(world.sizes) * sum(len(stock.ages) * len(stock.lengths) for stock in stocks)
    limits.require_within(cells, limits.STATE_CELLS, f"cells (areas x ages x length groups) in the stocks of {path}")
    fleets = each("totalfleet", partial(read_fleet, linear=False))
    fleets += each("linearfleet", partial(read_fleet, linear=True))
    for check in deck.checks:
        check()
    choose = Selection(deck, stocks, foods, fleets)
    printers: tuple[Printer, ...] = read_printers(Tokens(print_file), choose) if print_file else ()
    return Model(world, stocks, foods, fleets, deck.marks.switches, printers, _components(weighted, choose))


def _world(tokens: Tokens, clock: Clock) -> World:
    tokens.expect("areas")
    numbers = groups.distinct(tokens, lambda: groups.label(tokens, "an area"))
    tokens.within(len(numbers), limits.AREAS, "areas")
    sizes = tokens.array_after("size", len(numbers), low=POSITIVE)
    temperature = clock.table(tokens, tokens.expect("temperature"), len(numbers), ANY)
    return World(clock.times, clock.months, numbers, sizes, temperature)


def _lists(tokens: Tokens, folder: Path) -> dict[str, dict[str, Path]]:
    """The file of each name, by section."""
    lists: dict[str, dict[str, Path]] = {section: {} for section in _LISTS}
    taken: set[tuple[bool, str]] = set()
    for section in _LISTS:
        if not tokens.has(section):
            continue
        while tokens.before(*_SECTIONS):
            name = tokens.word("a name")
            # A catch is listed under the name of its stock.
            if (key := (section == "catch", name.lower())) in taken:
                raise tokens.error("a name that no other stock, food or fleet has", "Rename one of the two.")
            taken.add(key)
            lists[section][name] = named_path(tokens, folder, f"{name!r} under {section}")
    return lists


def _likelihood_files(tokens: Tokens, folder: Path) -> list[tuple[Path, float]]:
    found = []
    if tokens.has("likelihood"):
        while tokens.peek():
            path = named_path(tokens, folder, "a likelihood component")
            found.append((path, tokens.number(f"the weight of {path.name}")))
    return found


def _components(weighted: list[tuple[Path, float]], choose: Selection) -> tuple[Component, ...]:
    found: dict[str, Component] = {}
    for path, weight in weighted:
        with reading(path) as tokens:
            data = read_component(tokens, choose)
        if data is None:
            tokens.line.warn("this component has no data in the simulated period, and is left out.")
            continue
        name, copy = path.name, 1
        while name in found:
            name = f"{path.name}_{(copy := copy + 1)}"
        found[name] = Component(name, weight, data)
    return tuple(found.values())
