"""Walk through an input file, and read each block by its keyword."""

import math
import re
from dataclasses import dataclass, field

from icestools.compat.agepro import tables
from icestools.compat.agepro.block import Block, Field, positive, whole
from icestools.compat.agepro.contents import THRESHOLDS, General, Harvest, Options, PStar, Rebuild, Recruits, Scales
from icestools.compat.agepro.recruitment import read_recruits
from icestools.core import limits
from icestools.core.arrays import Array, inclusive
from icestools.errors import suggestion
from icestools.formats.signatures import is_agepro
from icestools.formats.text import numbers
from icestools.formats.text.file import Cursor, Line, TextFile
from icestools.wording import plural

# The blocks whose size [GENERAL] gives.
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


@dataclass(frozen=True, eq=False)
class Spawning:
    """The shares of F and of M before spawning, each by year or as one value."""

    pf: Array
    pm: Array


@dataclass(eq=False)
class Blocks:
    """The blocks that have been read so far. `adjustment` is that of RETROADJUST, by age."""

    keywords: dict[str, Line] = field(default_factory=dict)
    title: str = ""
    general: General | None = None
    bootstrap: Bootstrap | None = None
    at_age: dict[str, tables.WrittenTable | str] = field(default_factory=dict)
    spawning: Spawning | None = None
    recruits: Recruits | None = None
    harvest: Harvest | None = None
    adjustment: Array | float = 1.0
    bounds: tables.Bounds = field(default_factory=tables.Bounds)
    thresholds: dict[str, float] | None = None
    percentile: float | None = None
    scales: Scales | None = None
    options: Options = field(default_factory=Options)
    rebuild: Rebuild | None = None
    pstar: PStar | None = None


def read_blocks(file: TextFile) -> Blocks:
    """As in AGEPRO, a block starts at any line that holds a keyword, and a later block replaces an earlier one."""
    cursor, blocks = Cursor(file, file.filled), Blocks()
    _read_header(cursor)
    while cursor.peek():
        line = cursor.take("a keyword")
        match = _KEYWORD.search(line.text)
        if not match:
            _pass_over(line, cursor, blocks)
            continue
        block = Block(match[0], cursor)
        if earlier := blocks.keywords.pop(block.keyword, None):
            if block.keyword == "GENERAL":
                raise block.error("one such block", f"another on line {earlier.number}", "Remove one.")
            block.warn(f"this block replaces the one on line {earlier.number}.")
        blocks.keywords[block.keyword] = line
        if block.keyword not in _SIZED:
            _read_plain(block, blocks)
        elif blocks.general is None:
            raise line.error(f"[GENERAL] before [{block.keyword}]", "Put that block first: it gives the sizes.", "none")
        else:
            _read_sized(block, blocks, blocks.general)
    return blocks


def _read_header(cursor: Cursor) -> None:
    while True:
        line = cursor.take("the line AGEPRO VERSION 4.25")
        if is_agepro(line.text):
            break
    version = re.search(r"\d+(?:[.,]\d+)?", line.text.upper().partition("VERSION")[2])
    written = version[0].replace(",", ".") if version else ""
    if not written.startswith("4"):
        raise line.error(
            f"AGEPRO VERSION {', '.join(_VERSIONS)}", "Other versions have another layout: convert the file to 4.25."
        )
    if float(written) not in map(float, _VERSIONS):
        line.warn(f"version {written} is not known; the file is read as 4.25.")


def _pass_over(line: Line, cursor: Cursor, blocks: Blocks) -> None:
    """AGEPRO skips what lies between blocks. A stray row or a misspelt keyword changes the result, so say it."""
    if bracketed := re.fullmatch(r"\[(.*)\]", line.label):
        nearest = suggestion(bracketed[1], [keyword.lower() for keyword in _KEYWORDS])
        nearest = re.sub("|".join(_KEYWORDS).lower(), lambda match: match[0].upper(), nearest)
        line.warn(f"{line.label[:60]} is no keyword, so its block is skipped, as AGEPRO does. {nearest}")
        cursor.take_numeric()
    elif numbers.is_numeric(line.text):
        count = 1 + len(cursor.take_numeric())
        after = f"the end of [{list(blocks.keywords)[-1]}]" if blocks.keywords else "the header"
        line.warn(
            f"{count} {plural('line', count)} of numbers after {after} went unused. "
            "Check that block's yearly flag and the sizes in [GENERAL].",
            kind="unused lines",
        )


def _read_plain(block: Block, blocks: Blocks) -> None:
    match block.keyword:
        case "CASEID":
            following = block.cursor.peek()
            if following and not re.fullmatch(rf"\[?({_KEYWORD.pattern})\]", following.label):
                blocks.title = block.line("a title").label
        case "GENERAL":
            blocks.general = _general(block)
        case "BOUNDS":
            weight, m = block.fields(positive("the largest weight"), positive("the largest M"))
            blocks.bounds = tables.Bounds(weight=weight, m=m)
        case "REFPOINT":
            values = block.row(len(THRESHOLDS), Field("thresholds of SSB, biomass, mean biomass and F")).tolist()
            blocks.thresholds = {name: value for name, value in zip(THRESHOLDS, values, strict=True) if value}
        case "PERC":
            blocks.percentile = block.number(Field("the percentile", 0, 100))
        case "SCALE":
            divisors = block.row(3, positive("divisors of biomass, recruits and numbers")).tolist()
            blocks.scales = Scales(biomass=divisors[0], recruits=divisors[1], numbers=divisors[2])
        case "OPTIONS":
            choice, errors, export = block.integers(
                whole("the output choice", 0, 4), whole("the process-error flag", 0, 1), whole("the R flag", 0, 1)
            )
            blocks.options = Options(choice=choice, process_errors=bool(errors), r_export=bool(export))


def _read_sized(block: Block, blocks: Blocks, general: General) -> None:
    years = general.years
    match block.keyword:
        case "BOOTSTRAP":
            blocks.bootstrap = _bootstrap(block, general)
        case "BIOLOGICAL":
            blocks.spawning = _spawning(block, years)
        case "RECRUIT":
            blocks.recruits = read_recruits(block, general)
        case "HARVEST":
            codes = block.row(len(years), whole("harvest codes by year", 0, 2))
            values = block.rows(general.fleets, len(years), Field("Fs or quotas by year"))
            blocks.harvest = Harvest(tuple(map(int, codes)), values.T)
        case "RETROADJUST":
            blocks.adjustment = block.row(len(general.ages), Field("multipliers at age"))
        case "REBUILD":
            blocks.rebuild = _rebuild(block, years)
        case "PSTAR":
            blocks.pstar = _pstar(block, years)
        case keyword if keyword in tables.DISCARD_KEYWORDS and not general.discards:
            tables.skip_table(block)
        case keyword:
            blocks.at_age[tables.LAYOUTS[keyword].name] = tables.read_table(block, general)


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
    return General(
        years=inclusive(first, last),
        ages=inclusive(youngest, oldest),
        simulations=simulations,
        fleets=fleets,
        models=models,
        discards=bool(discards),
        seed=seed % 2**63,  # AGEPRO's may be negative.
    )


def _bootstrap(block: Block, general: General) -> Bootstrap:
    given, unit = block.fields(whole("the number of rows", 1, limits.SIMULATIONS), positive("the multiplier to fish"))
    count = int(given)
    name, path = block.file()
    rows = block.matrix(path, len(general.ages), most_rows=count)
    if len(rows) < count:
        raise block.error(
            f"{count} rows in {path}", str(len(rows)), "Correct the count on the line above, or add the missing rows."
        )
    return Bootstrap(name, rows, unit)


def _spawning(block: Block, years: range) -> Spawning:
    is_yearly = block.integer(whole("the yearly flag", -math.inf)) != 0
    count = len(years) if is_yearly else 1
    return Spawning(
        pf=block.row(count, Field("shares of F before spawning", 0, 1)),
        pm=block.row(count, Field("shares of M before spawning", 0, 1)),
    )


def _rebuild(block: Block, years: range) -> Rebuild:
    year, target, kind, percent = block.fields(
        whole("the target year", years[0] + 1, years[-1]),
        Field("the target"),
        whole("the kind of biomass", -math.inf),
        Field("the percent", 0, 100),
    )
    if percent <= 1:
        block.warn(f"the chance of rebuilding is {percent:g} percent; an even chance is written 50.")
    quantity = {0: "ssb", 1: "tsb"}.get(int(kind), "mean_biomass")
    return Rebuild(year=int(year), target=target, quantity=quantity, percent=percent)


def _pstar(block: Block, years: range) -> PStar:
    count = block.integer(whole("the number of levels", 1, 100))
    levels = block.row(count, Field("levels", 0, 1))
    overfishing_f = block.number(positive("the overfishing F"))
    year = block.integer(whole("the year", years[0], years[-1]))
    return PStar(levels=tuple(levels.tolist()), overfishing_f=overfishing_f, year=year)
