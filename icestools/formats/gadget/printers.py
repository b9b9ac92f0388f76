"""The print files. Of Gadget's printers only the standard one is written."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from icestools.ecosystem.description.outputs import Printer
from icestools.ecosystem.description.stocks import Stock
from icestools.errors import warn
from icestools.formats.bormicon.deck import read_name
from icestools.formats.bormicon.printers import read_file_name
from icestools.formats.bormicon.tokens import POSITIVE
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.tokens import Tokens
from icestools.runs import files

_STANDARD = "stockstdprinter"


def read_printers(names: Sequence[str], deck: Deck) -> tuple[Printer, ...]:
    """`names` are the print files as the main file writes them.

    Most decks have none, so every stock first gets a standard printer of every step, which writes no file.
    """
    printers = [_of_every_step(stock, deck) for stock in deck.stocks.values()]
    skipped: list[str] = []
    lines_by_file: dict[str, int] = {}
    for name in names:
        path = files.current().find(deck.folder, name)
        if path:
            printers += _read_file(path, deck, skipped, lines_by_file)
        else:
            skipped.append(f"the print file {name}, which does not exist")
    if skipped:
        warn(
            f"Not printed: {'; '.join(skipped)}. Only {_STANDARD} at the end of a step is written. results.csv has "
            "its figures for every stock and step, and under -s or -l the fit of every component."
        )
    return tuple(printers)


def _of_every_step(stock: Stock, deck: Deck) -> Printer:
    return Printer(
        kind=_STANDARD,
        stocks=(stock.name,),
        areas=tuple((area,) for area in stock.areas),
        times=frozenset(range(len(deck.world.times))),
    )


def _read_file(path: Path, deck: Deck, skipped: list[str], lines_by_file: dict[str, int]) -> list[Printer]:
    """The printers that can be written. The others are added to `skipped`."""
    tokens = Tokens(path)
    printers = []
    others = []
    while tokens.peek():
        tokens.expect("[component]")
        tokens.expect("type")
        kind = tokens.word("the type of printer")
        if kind.lower() != _STANDARD:
            others.append(kind[:60])
            while tokens.continues_until("[component]"):
                tokens.word("the rest of the printer")
            continue
        printer, at_start = _standard(tokens, deck, lines_by_file)
        if at_start:
            others.append(f"{printer.files[0]} (printatstart 1)")
        else:
            printers.append(printer)
    if others:
        skipped.append(f"{', '.join(dict.fromkeys(others))} in {path}")
    return printers


def _standard(tokens: Tokens, deck: Deck, lines_by_file: dict[str, int]) -> tuple[Printer, bool]:
    """The printer, and whether it prints at the start of the step."""
    tokens.expect("stockname")
    stock = deck.stocks[read_name(tokens, "a stock", deck.stocks)]
    scale = tokens.number("scale", POSITIVE) if tokens.accept("scale") else 1.0
    tokens.expect("printfile")
    name = read_file_name(tokens, lines_by_file)
    if tokens.accept("precision"):
        tokens.integer("precision")  # It only sets the digits shown, and we always write 12.
    at_start = tokens.accept("printatstart") and bool(tokens.integer("printatstart", 0, 1))
    times = frozenset(deck.clock.years_and_steps(tokens))
    return replace(_of_every_step(stock, deck), files=(name,), scale=scale, times=times), at_start
