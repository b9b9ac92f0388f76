"""The print file."""

import re
from dataclasses import replace

from icestools.ecosystem.description.outputs import Printer
from icestools.ecosystem.printing import PRINTER_KINDS
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.selection import EATEN, PREDATOR, PREY, STOCK, Selection
from icestools.formats.bormicon.tokens import POSITIVE, Tokens


def read_printers(tokens: Tokens, selection: Selection) -> tuple[Printer, ...]:
    printers = []
    lines_by_file: dict[str, int] = {}
    while tokens.peek():
        kind = tokens.expect(*PRINTER_KINDS)
        printer = _subject(tokens, selection, kind)
        if kind == "stockprinter":
            tokens.expect("printfiles")
            files: tuple[str, ...] = (read_file_name(tokens, lines_by_file), read_file_name(tokens, lines_by_file))
        else:
            tokens.expect("printfile")
            files = (read_file_name(tokens, lines_by_file),)
        printers.append(replace(printer, files=files, times=frozenset(selection.clock.years_and_steps(tokens))))
    return tuple(printers)


def _subject(tokens: Tokens, selection: Selection, kind: str) -> Printer:
    """A printer with the fields that stand before its file names."""
    if kind in ("stockstdprinter", "stockfullprinter", "stockpreyfullprinter"):
        return _of_one_stock(tokens, selection, kind)
    if kind in ("predpreystdlengthprinter", "predpreystdageprinter"):
        predator = selection.one(tokens, "predator", PREDATOR)
        prey = selection.one(tokens, "prey", PREY)
        areas = selection.areas(tokens, [prey], grouped=False)
        return Printer(kind=kind, predators=(predator,), stocks=(prey,), areas=areas)
    if kind == "stockprinter":
        stocks = selection.several(tokens, "stocks", STOCK, until="areas")
        areas = selection.areas(tokens, stocks)
        ages = selection.ages(tokens, stocks)
        return Printer(kind=kind, stocks=stocks, areas=areas, ages=ages, lengths=groups.edges(tokens, "lengths"))
    return _of_consumption(tokens, selection, kind)


def _of_one_stock(tokens: Tokens, selection: Selection, kind: str) -> Printer:
    stock = selection.one(tokens, "stockname", EATEN if kind == "stockpreyfullprinter" else STOCK)
    scale = tokens.number_after("scale", POSITIVE) if kind == "stockstdprinter" else 1.0
    areas = selection.areas(tokens, [stock], grouped=False)
    ages = selection.ages(tokens, [stock], grouped=False) if kind == "stockfullprinter" else ()
    return Printer(kind=kind, stocks=(stock,), scale=scale, areas=areas, ages=ages)


def _of_consumption(tokens: Tokens, selection: Selection, kind: str) -> Printer:
    predators: tuple[str, ...] = ()
    preys: tuple[str, ...] = ()
    has_preys = kind != "predatoroverprinter"
    if kind != "preyoverprinter":
        predators = selection.several(tokens, "predators", PREDATOR, until="preys" if has_preys else "areas")
    if has_preys:
        preys = selection.several(tokens, "preys", PREY, until="areas")
    return Printer(
        kind=kind,
        predators=predators,
        stocks=preys,
        areas=selection.areas(tokens, predators or preys),
        predator_lengths=groups.edges(tokens, "predatorlengths") if predators else None,
        lengths=groups.edges(tokens, "preylengths") if preys else None,
    )


def read_file_name(tokens: Tokens, lines_by_file: dict[str, int]) -> str:
    """Only the last part counts, so that a deck cannot write outside the folder of the results."""
    name = re.split(r"[/\\]", tokens.word("the name of a file to print to"))[-1]
    if not name.strip(".") or len(name.encode()) > 200 or re.search(r"[\x00-\x1f<>:|?*]", name):
        raise tokens.error("a plain file name", "Use letters, digits, points and hyphens.")
    # Windows and macOS take names that differ in case for one file.
    if name.lower() in lines_by_file:
        found = f"{name}, as on line {lines_by_file[name.lower()]}"
        raise tokens.error("a file that no other printer writes", "Rename one; folders do not count.", found)
    lines_by_file[name.lower()] = tokens.line.number
    return name
