"""A deck's main file, and through it the whole model."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from icestools.core import limits
from icestools.ecosystem.description.model import Model, World, count_cells
from icestools.ecosystem.description.outputs import Component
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

T = TypeVar("T")
_LISTS = ("catch", "stockfiles", "otherfoodfiles", "totalfleet", "linearfleet")
_SECTIONS = (*_LISTS, "printing", "likelihood")


class _LikelihoodFile(NamedTuple):
    path: Path
    weight: float


def read_model(path: Path) -> Model:
    """`path` is the file `main`. The files that it names are read in its order, which is that of the switches."""
    folder = path.parent
    with reading(path) as tokens:
        clock = Clock(Tokens(named_path(tokens, folder, tokens.expect("timefile"))))
        world = _world(Tokens(named_path(tokens, folder, tokens.expect("areafile"))), clock)
        listed = _listed_files(tokens, folder)
        has_printers = tokens.accept("printing") and tokens.continues_until("likelihood")
        print_file = named_path(tokens, folder, "printing") if has_printers else None
        likelihood_files = _likelihood_files(tokens, folder)
    deck = Deck(
        folder=folder,
        clock=clock,
        area_numbers=world.area_numbers,
        stock_names=list(listed["stockfiles"]),
        food_names=list(listed["otherfoodfiles"]),
    )
    for catch_file in listed["catch"].values():
        with reading(catch_file) as tokens:
            check_catch(tokens, deck)
    stocks = _read_each(listed["stockfiles"], read_stock, deck)
    foods = _read_each(listed["otherfoodfiles"], read_food, deck)
    what = f"cells (areas x ages x length groups) in the stocks of {path}"
    limits.require_within(count_cells(world, stocks), limits.STATE_CELLS, what)
    fleets = _read_each(listed["totalfleet"], partial(read_fleet, linear=False), deck)
    fleets += _read_each(listed["linearfleet"], partial(read_fleet, linear=True), deck)
    for check in deck.deferred_checks:
        check()
    selection = Selection(deck, stocks=stocks, foods=foods, fleets=fleets)
    return Model(
        world=world,
        stocks=stocks,
        foods=foods,
        fleets=fleets,
        switches=deck.parameters.switches,
        printers=read_printers(Tokens(print_file), selection) if print_file else (),
        components=_components(likelihood_files, selection),
    )


def _read_each(paths: dict[str, Path], read: Callable[[Tokens, Deck, str], T], deck: Deck) -> tuple[T, ...]:
    found = []
    for name, path in paths.items():
        with reading(path) as tokens:
            found.append(read(tokens, deck, name))
    return tuple(found)


def _world(tokens: Tokens, clock: Clock) -> World:
    tokens.expect("areas")
    numbers = groups.distinct(tokens, lambda: groups.label(tokens, "an area"))
    tokens.require_at_most(len(numbers), limits.AREAS, "areas")
    sizes = tokens.array_after("size", len(numbers), low=POSITIVE)
    temperature = clock.table(tokens, tokens.expect("temperature"), len(numbers), low=ANY)
    return World(times=clock.times, months=clock.months, area_numbers=numbers, sizes=sizes, temperature=temperature)


def _listed_files(tokens: Tokens, folder: Path) -> dict[str, dict[str, Path]]:
    """The file of each name, by section."""
    lists: dict[str, dict[str, Path]] = {section: {} for section in _LISTS}
    catch_names: set[str] = set()
    other_names: set[str] = set()
    for section in _LISTS:
        if not tokens.accept(section):
            continue
        # A catch is listed under the name of its stock.
        taken = catch_names if section == "catch" else other_names
        while tokens.continues_until(*_SECTIONS):
            name = tokens.word("a name")
            if name.lower() in taken:
                raise tokens.error("a name that no other stock, food or fleet has", "Rename one of the two.")
            taken.add(name.lower())
            lists[section][name] = named_path(tokens, folder, f"{name!r} under {section}")
    return lists


def _likelihood_files(tokens: Tokens, folder: Path) -> list[_LikelihoodFile]:
    found = []
    if tokens.accept("likelihood"):
        while tokens.peek():
            path = named_path(tokens, folder, "a likelihood component")
            found.append(_LikelihoodFile(path=path, weight=tokens.number(f"the weight of {path.name}")))
    return found


def _components(files: list[_LikelihoodFile], selection: Selection) -> tuple[Component, ...]:
    found: dict[str, Component] = {}
    for path, weight in files:
        with reading(path) as tokens:
            data = read_component(tokens, selection)
        if data is None:
            tokens.line.warn("this component has no data in the simulated period, and is left out.")
            continue
        name, copy = path.name, 1
        while name in found:
            copy += 1
            name = f"{path.name}_{copy}"
        found[name] = Component(name=name, weight=weight, data=data)
    return tuple(found.values())
