"""The print file."""

import re
from dataclasses import replace

from icestools.ecosystem.description.outputs import Printer
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.selection import EATEN, PREDATOR, PREY, STOCK, Selection
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

_KINDS = (
    "stockstdprinter",
    "stockfullprinter",
    "predpreystdlengthprinter",
    "predpreystdageprinter",
    "stockpreyfullprinter",
    "stockprinter",
    "predatorprinter",
    "predatoroverprinter",
    "preyoverprinter",
)


def read_printers(tokens: Tokens, choose: Selection) -> tuple[Printer, ...]:
    printers = []
    used: dict[str, int] = {}
    while tokens.peek():
        kind = tokens.expect(*_KINDS)
        printer = _subject(tokens, choose, Printer(kind, frozenset(), (), ()))
        tokens.expect("printfiles" if kind == "stockprinter" else "printfile")
        files = tuple(_file_name(tokens, used) for _ in range(2 if kind == "stockprinter" else 1))
        printers.append(replace(printer, files=files, times=frozenset(choose.clock.when(tokens))))
    return tuple(printers)


def _subject(tokens: Tokens, choose: Selection, blank: Printer) -> Printer:
    """The fields before the file names."""
    kind = blank.kind
    stocks: tuple[str, ...]
    if kind in ("stockstdprinter", "stockfullprinter", "stockpreyfullprinter"):
        stocks = choose.one(tokens, "stockname", EATEN if kind == "stockpreyfullprinter" else STOCK)
        scale = tokens.number_after("scale", POSITIVE) if kind == "stockstdprinter" else 1.0
        areas = choose.areas(tokens, stocks, grouped=False)
        ages = choose.ages(tokens, stocks, grouped=False) if kind == "stockfullprinter" else ()
        return replace(blank, stocks=stocks, scale=scale, areas=areas, ages=ages)
    if kind in ("predpreystdlengthprinter", "predpreystdageprinter"):
        predator, stocks = choose.one(tokens, "predator", PREDATOR), choose.one(tokens, "prey", PREY)
        return replace(blank, predators=predator, stocks=stocks, areas=choose.areas(tokens, stocks, grouped=False))
    if kind == "stockprinter":
        stocks = choose.several(tokens, "stocks", STOCK, "areas")
        areas, ages = choose.areas(tokens, stocks), choose.ages(tokens, stocks)
        return replace(blank, stocks=stocks, areas=areas, ages=ages, lengths=groups.edges(tokens, "lengths"))
    by_predator, by_prey = kind != "preyoverprinter", kind != "predatoroverprinter"
    predators = choose.several(tokens, "predators", PREDATOR, "preys" if by_prey else "areas") if by_predator else ()
    stocks = choose.several(tokens, "preys", PREY, "areas") if by_prey else ()
    return replace(
        blank,
        predators=predators,
        stocks=stocks,
        areas=choose.areas(tokens, predators or stocks),
        predator_lengths=groups.edges(tokens, "predatorlengths") if by_predator else None,
        lengths=groups.edges(tokens, "preylengths") if by_prey else None,
    )


def _file_name(tokens: Tokens, used: dict[str, int]) -> str:
    """Only the last part counts, so that a deck cannot write outside the folder of the results."""
    name = re.split(r"[/\\]", tokens.word("the name of a file to print to"))[-1]
    if not name.strip(".") or len(name.encode()) > 200 or re.search(r"[\x00-\x1f<>:|?*]", name):
        raise tokens.error("a plain file name", "Use letters, digits, points and hyphens.")
    # Windows and macOS take names that differ in case for one file.
    if name.lower() in used:
        found = f"{name}, as on line {used[name.lower()]}"
        raise tokens.error("a file that no other printer writes", "Rename one; folders do not count.", found)
    used[name.lower()] = tokens.line.number
    return name
