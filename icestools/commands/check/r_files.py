"""What `check` shows of an R file: its objects, and the cells of the stock and the surveys that it would use."""

import re
import textwrap
from pathlib import Path

from icestools.commands.check.inspection import Inspection
from icestools.commands.loading.stock import choice_for
from icestools.errors import InputError, warn
from icestools.formats import r_stock
from icestools.formats.r_contents import Holds, RContents, RObject, class_of, read_contents
from icestools.formats.r_extents import extent_of
from icestools.formats.stock_source import Choice

_SURVEYS = (Holds.INDICES, Holds.INDEX)
_WIDTH = 60


def inspect_r_file(inspection: Inspection, path: Path) -> None:
    """With several stocks and no choice among them, there is only the list."""
    contents, choice = read_contents(path), choice_for(path, inspection.settings)
    _list_objects(inspection, contents)
    name = r_stock.stock_name(contents, choice)
    named = contents.find(name) if name else None
    if named and named.holds in _SURVEYS:
        for survey in r_stock.surveys_of([named], contents, choice):
            inspection.add_survey(survey)
        return
    stocks = contents.foremost(*r_stock.STOCKS)
    if name or len(stocks) == 1:
        found = r_stock.read_stock(path, choice)
        inspection.add_stock(found)
        if found.stock.surveys:
            return
    elif stocks:
        count = len(contents.all_of(*r_stock.STOCKS))
        inspection.add_line(contents.path.name, f"{count} stocks, not checked: choose one with --object")
    if len(contents.foremost(Holds.INDICES)) <= 1 and contents.all_of(*_SURVEYS):
        _add_surveys(inspection, contents, choice, are_all=not stocks)
    elif not stocks and not contents.all_of(*_SURVEYS):
        warn(f"{contents.path} holds no FLStock, SAM fit or FLIndex.")


def _add_surveys(inspection: Inspection, contents: RContents, choice: Choice, *, are_all: bool) -> None:
    """Indices that cannot be read fail the run only if they `are_all` that the file has."""
    try:
        surveys = r_stock.read_surveys(contents.path, choice)
    except InputError as error:
        if are_all:
            raise
        warn(str(error).replace("\n", " "))
        return
    for survey in surveys:
        inspection.add_survey(survey)


def _list_objects(inspection: Inspection, contents: RContents) -> None:
    for found in contents.objects:
        if found.holds is Holds.OTHER:
            continue
        extent = extent_of(found)
        facts = [_kind(found), *extent.further, *_flag(found, contents)]
        inspection.add_line(found.name or "(no name)", "; ".join(facts), years=extent.years, ages=extent.ages)
    others = [found.name for found in contents.all_of(Holds.OTHER) if found.name]
    if others:
        inspection.add_line(
            f"({len(others)} not used)", textwrap.shorten(", ".join(others), _WIDTH, placeholder=" ...")
        )


def _kind(found: RObject) -> str:
    return "SAM fit" if found.holds is Holds.SAM_FIT else class_of(found.value) or "list"


def _flag(found: RObject, contents: RContents) -> list[str]:
    """How to pick the object, quoted for a shell if need be."""
    in_file = f"{contents.path.name}:{'.'.join(found.place)}"
    flag, name = {
        Holds.STOCK: ("--object", found.name),
        Holds.SAM_FIT: ("--object", found.name),
        Holds.FIT: ("--fit", found.name),
        Holds.INDICES: ("--tuning", in_file),
    }.get(found.holds, ("", ""))
    if not flag or not found.name:
        return []
    return [f'{flag} "{name}"' if re.search(r"[^\w./:+-]", name) else f"{flag} {name}"]
