"""A deck's main file, and through it the whole model."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from icestools.ecosystem.description.model import Model
from icestools.formats.bormicon.deck import named_path
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.fleets import read_fleets
from icestools.formats.gadget.likelihood import read_components
from icestools.formats.gadget.printers import read_printers
from icestools.formats.gadget.stock import read_stocks
from icestools.formats.gadget.tokens import Tokens, reading
from icestools.formats.gadget.values import SwitchRegister
from icestools.formats.gadget.world import Clock, read_world, warn_of_lacking_temperatures
from icestools.runs import files

T = TypeVar("T")
_SECTIONS = ("[stock]", "[tagging]", "[otherfood]", "[fleet]", "[likelihood]")


def model_folder(main: Path) -> Path:
    """The folder from which the names in a deck's files start."""
    tokens = Tokens(main)
    tokens.expect("timefile")
    return _folder_of_names(main, time_file=tokens.peek())


def read_model(path: Path) -> Model:
    """`path` is the main file. The files that it names are read in its order, which is that of the switches."""
    register = SwitchRegister()
    with reading(path) as tokens:
        tokens.expect("timefile")
        folder = _folder_of_names(path, time_file=tokens.peek())
        clock = Clock(Tokens(named_path(tokens, folder, "timefile")))
        area_file = named_path(tokens, folder, tokens.expect("areafile"))
        world, lacks_temperature = read_world(area_file, clock, register)
        print_files = _list(tokens, "printfiles", lambda: tokens.word("a print file"))
        stock_files = _paths(tokens, folder, "[stock]", "stockfiles")
        if not stock_files:
            raise tokens.error("stockfiles and the name of a file", "A model needs a stock.", "none")
        _refuse_files(tokens, "[tagging]", "tagfiles")
        _refuse_files(tokens, "[otherfood]", "otherfoodfiles")
        fleet_files = _paths(tokens, folder, "[fleet]", "fleetfiles")
        likelihood_files = _paths(tokens, folder, "[likelihood]", "likelihoodfiles")
    deck = Deck(folder=folder, clock=clock, world=world, register=register)
    read_stocks([Tokens(stock_file, formulas=True) for stock_file in stock_files], deck)
    warn_of_lacking_temperatures(deck, area_file, lacks_temperature)
    read_fleets(fleet_files, deck)
    components = read_components(likelihood_files, deck)
    return Model(
        world=world,
        stocks=tuple(deck.stocks.values()),
        foods=(),
        fleets=tuple(deck.fleets.values()),
        switches=deck.register.switches,
        printers=read_printers(print_files, deck),
        components=components,
    )


def _folder_of_names(main: Path, time_file: str) -> Path:
    """The first of the main file's folder, its parent and the current folder that has the time file.

    Rgadget keeps main files in a subfolder of the model's.
    """
    own = main.parent
    parent = own / ".." if own.name in ("", "..") else own.parent
    written = Path(time_file.replace("\\", "/"))
    by_last_part = []
    for folder in (own, parent, Path()):
        found = files.current().find(folder, time_file)
        if found is None:
            continue
        if len(found.parts) == len((folder / written).parts):
            return folder
        by_last_part.append(folder)
    return by_last_part[0] if by_last_part else own


def _list(tokens: Tokens, keyword: str, read_one: Callable[[], T]) -> list[T]:
    """What follows a keyword, up to the next section. An empty list may lack its keyword."""
    found = []
    if tokens.accept(keyword):
        while tokens.continues_until(*_SECTIONS):
            found.append(read_one())
    return found


def _paths(tokens: Tokens, folder: Path, section: str, keyword: str) -> list[Path]:
    tokens.expect(section)
    return _list(tokens, keyword, lambda: named_path(tokens, folder, keyword))


def _refuse_files(tokens: Tokens, section: str, keyword: str) -> None:
    tokens.expect(section)
    if tokens.accept(keyword) and tokens.continues_until(*_SECTIONS):
        name = tokens.word("a file name")
        raise tokens.unsupported(f"{keyword} ({name[:60]})", "Leave this list empty, or use Gadget itself.")
