"""Walk through an input file, and read each block by its keyword."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from icestools.compat.agepro import tables
from icestools.compat.agepro.block import Block, Field, positive, whole
from icestools.compat.agepro.contents import THRESHOLDS, General, Harvest, Options, PStar, Rebuild, Recruits
from icestools.compat.agepro.recruitment import read_recruits
from icestools.core import limits
from icestools.core.arrays import Array, inclusive
from icestools.errors import suggestion
from icestools.formats.signatures import is_agepro
from icestools.formats.text import numbers
from icestools.formats.text.file import Cursor, Line, TextFile

_SIZED = (*tables.LAYOUTS, "BOOTSTRAP", "BIOLOGICAL", "RECRUIT", "HARVEST", "RETROADJUST", "REBUILD", "PSTAR")
_KEYWORDS = ("CASEID", "GENERAL", *_SIZED, "BOUNDS", "REFPOINT", "PERC", "SCALE", "OPTIONS")
_KEYWORD = re.compile("|".join(_KEYWORDS))
_VERSIONS = ("4.0", "4.2", "4.25")
_MOST_MODELS = 100


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """`rows` by (row, age), in units of `unit` fish."""

    name: str
    rows: Array
    unit: float


@dataclass(eq=False)
class Blocks:
    """What the file has said so far. `spawning` holds the shares of F and of M, each by year or as one value."""

    keywords: dict[str, Line] = field(default_factory=dict)
    title: str = ""
    general: General | None = None
    bootstrap: Bootstrap | None = None
    at_age: dict[str, tables.Written | str] = field(default_factory=dict)
    spawning: Array | None = None
    recruits: Recruits | None = None
    harvest: Harvest | None = None
    adjustment: Array | float = 1.0
    bounds: tuple[float, ...] = (10.0, 1.0)
    thresholds: dict[str, float] | None = None
    percentile: float | None = None
    scales: tuple[float, ...] | None = None
    options: Options = field(default_factory=Options)
    rebuild: Rebuild | None = None
    pstar: PStar | None = None


def read_blocks(file: TextFile) -> Blocks:
    cursor, found = Cursor(file, file.filled), Blocks()
    _read_header(cursor)
    while cursor.peek():
        line = cursor.take("a keyword")
        if not (match := _KEYWORD.search(line.text)):
            _pass_over(line, cursor, found)
            continue
        block = Block(match[0], cursor)
        if earlier := found.keywords.pop(block.keyword, None):
            if block.keyword == "GENERAL":
                raise block.error("one such block", f"another on line {earlier.number}", "Remove one.")
            block.warn(f"this block replaces the one on line {earlier.number}.")
        found.keywords[block.keyword] = line
        if block.keyword not in _SIZED:
            _read_plain(block, found)
        elif found.general is None:
            raise line.error(f"[GENERAL] before [{block.keyword}]", "Put that block first: it gives the sizes.", "none")
        else:
            _read_sized(block, found, found.general)
    return found


def _read_header(cursor: Cursor) -> None:
    while not is_agepro((line := cursor.take("the line AGEPRO VERSION 4.25")).text):
        pass
    version = re.search(r"\d+(?:[.,]\d+)?", line.text.upper().partition("VERSION")[2])
    written = version[0].replace(",", ".") if version else ""
    if not written.startswith("4"):
        raise line.error(
            f"AGEPRO VERSION {', '.join(_VERSIONS)}", "Other versions have another layout: convert the file to 4.25."
        )
    if float(written) not in map(float, _VERSIONS):
        line.warn(f"version {written} is not known; the file is read as 4.25.")


def _pass_over(line: Line, cursor: Cursor, found: Blocks) -> None:
    """AGEPRO skips what lies between blocks. A stray row or a misspelt keyword changes the result, so say it."""
    if bracketed := re.fullmatch(r"\[(.*)\]", line.label):
        nearest = suggestion(bracketed[1], [keyword.lower() for keyword in _KEYWORDS])
        nearest = re.sub("|".join(_KEYWORDS).lower(), lambda match: match[0].upper(), nearest)
        line.warn(f"{line.label[:60]} is no keyword, so its block is skipped, as AGEPRO does. {nearest}")
        cursor.take_numeric()
    elif numbers.is_numeric(line.text):
        count, after = 1 + len(cursor.take_numeric()), next(reversed(found.keywords), None)
        line.warn(
            f"{count} line{'s' * (count > 1)} of numbers after {f'the end of [{after}]' if after else 'the header'} "
            "went unused. Check that block's yearly flag and the sizes in [GENERAL]."
        )


def _read_plain(block: Block, found: Blocks) -> None:
    match block.keyword:
        case "CASEID":
            following = block.cursor.peek()
            if following and not re.fullmatch(rf"\[?({_KEYWORD.pattern})\]", following.label):
                found.title = block.line("a title").label
        case "GENERAL":
            found.general = _general(block)
        case "BOUNDS":
            found.bounds = tuple(block.fields(positive("the largest weight"), positive("the largest M")))
        case "REFPOINT":
            values = block.row(len(THRESHOLDS), Field("thresholds of SSB, biomass, mean biomass and F")).tolist()
            found.thresholds = {name: value for name, value in zip(THRESHOLDS, values, strict=True) if value}
        case "PERC":
            (found.percentile,) = block.fields(Field("the percentile", 0, 100))
        case "SCALE":
            found.scales = tuple(block.row(3, positive("divisors of biomass, recruits and numbers")).tolist())
        case "OPTIONS":
            choice, errors, export = block.integers(
                whole("the output choice", 0, 4), whole("the process-error flag", 0, 1), whole("the R flag", 0, 1)
            )
            found.options = Options(choice, bool(errors), bool(export))


def _read_sized(block: Block, found: Blocks, general: General) -> None:
    years = general.years
    match block.keyword:
        case "BOOTSTRAP":
            found.bootstrap = _bootstrap(block, general)
        case "BIOLOGICAL":
            count = len(years) if block.integers(whole("the yearly flag", -math.inf))[0] else 1
            found.spawning = np.array([block.row(count, Field(f"shares of {x} before spawning", 0, 1)) for x in "FM"])
        case "RECRUIT":
            found.recruits = read_recruits(block, general)
        case "HARVEST":
            codes = block.row(len(years), whole("harvest codes by year", 0, 2))
            values = block.rows(general.fleets, len(years), Field("Fs or quotas by year"))
            found.harvest = Harvest(tuple(map(int, codes)), values.T)
        case "RETROADJUST":
            found.adjustment = block.row(len(general.ages), Field("multipliers at age"))
        case "REBUILD":
            year, target, kind, percent = block.fields(
                whole("the target year", years[0] + 1, years[-1]),
                Field("the target"),
                whole("the kind of biomass", -math.inf),
                Field("the percent", 0, 100),
            )
            if percent <= 1:
                block.warn(f"the chance of rebuilding is {percent:g} percent; an even chance is written 50.")
            found.rebuild = Rebuild(int(year), target, THRESHOLDS[int(kind) if kind in (0, 1) else 2], percent)
        case "PSTAR":
            levels = block.row(block.integers(whole("the number of levels", 1, 100))[0], Field("levels", 0, 1))
            (f,) = block.fields(positive("the overfishing F"))
            found.pstar = PStar(tuple(levels.tolist()), f, *block.integers(whole("the year", years[0], years[-1])))
        case keyword if keyword in tables.DISCARD_KEYWORDS and not general.discards:
            tables.skip_table(block)
        case keyword:
            found.at_age[tables.LAYOUTS[keyword].name] = tables.read_table(block, general)


def _general(block: Block) -> General:
    first, last, youngest, oldest, simulations, fleets, models, discards, seed = block.integers(
        whole("the first year", 0, 9999),
        whole("the last year", 0, 9999),
        whole("the first age", 0, limits.AGES),
        whole("the last age", 1, limits.AGES),
        whole("the number of simulations", 1, limits.SIMULATIONS),
        whole("the number of fleets", 1, limits.FLEETS),
        whole("the number of recruitment models", 1, _MOST_MODELS),
        whole("the discards flag", 0, 1),
        whole("the seed", -math.inf),
    )
    if not 0 <= last - first < limits.FORECAST_YEARS:
        raise block.error(f"1 to {limits.FORECAST_YEARS} years", f"{first} to {last}", "Correct the years.")
    if oldest <= youngest:
        raise block.error("a last age above the first", f"{youngest} to {oldest}", "Correct the ages.")
    if youngest > 1:
        block.warn(f"the first age is {youngest}, but recruits enter one year after their SSB, as in AGEPRO.")
    years, ages = inclusive(first, last), inclusive(youngest, oldest)
    return General(years, ages, simulations, fleets, models, bool(discards), seed % 2**63)


def _bootstrap(block: Block, general: General) -> Bootstrap:
    given, unit = block.fields(whole("the number of rows", 1, limits.SIMULATIONS), positive("the multiplier to fish"))
    name, path = block.file()
    rows = block.matrix(path, len(general.ages), count := int(given))
    if len(rows) < count:
        raise block.error(
            f"{count} rows in {path}", str(len(rows)), "Correct the count on the line above, or add the missing rows."
        )
    return Bootstrap(name, rows, unit)
