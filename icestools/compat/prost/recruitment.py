"""Prost's recruitment file: generators that take over from one another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np

from icestools.compat.prost.distortions import read_error
from icestools.compat.prost.words import ANY, Words
from icestools.core import limits
from icestools.core.arrays import Array, Indices, span
from icestools.core.recruitment import ParameterSets
from icestools.formats.text.file import Line, TextFile
from icestools.simulation.management.system import Cycle
from icestools.simulation.recruitment import Median, Mixture, Recruitment, Series, WithError

_MOST_GENERATORS = 200
_TYPES = ("fixed", "bevertonholt", "ockham", "ricker", "bevertonholt-cyclic", "ockham-cyclic", "haddock-cyclic")
# The year from which Prost counts the cycle.
_CYCLE_ORIGIN = 1946


@dataclass(frozen=True, eq=False, kw_only=True)
class Generators:
    """A recruitment file as one model, whose step is the year of recruiting less the first year of the run."""

    model: Recruitment
    cycle: Cycle | None
    covers_first_year: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class _Generator:
    """`shares` are the chances of its `models` by (step, model), as if it held in all years.

    A fixed list has no recruits from `stop_year` on.
    """

    line: Line
    first_year: int
    models: tuple[Recruitment, ...]
    shares: Array
    cycle: Cycle | None = None
    stop_year: int | None = None


def read_recruitment(file: TextFile, years: range, lag: int) -> Generators:
    """For a run over `years`, whose recruits enter `lag` years after they are spawned."""
    words = Words(file)
    recruit_years = np.arange(years.start, years.stop + max(lag, 1))
    words.expect("[Recruitment]")
    count = words.integer("generators", 1, _MOST_GENERATORS)
    generators = [_read_generator(words, recruit_years, lag) for _ in range(count)]
    words.close()
    generators.sort(key=lambda generator: generator.first_year)
    _require_cover(generators, years.start, years.stop + lag)
    _warn_of_unused(generators, stop=int(recruit_years[-1]) + 1)
    return _joined([generator for generator in generators if generator.first_year <= recruit_years[-1]], recruit_years)


def _joined(generators: Sequence[_Generator], recruit_years: Indices) -> Generators:
    """Each generator holds until the next one starts."""
    first_years = [generator.first_year for generator in generators]
    in_force = np.maximum(np.searchsorted(first_years, recruit_years, side="right") - 1, 0)
    models: list[Recruitment] = []
    shares = []
    level = np.zeros(len(recruit_years))
    slope = np.zeros(len(recruit_years))
    for index, generator in enumerate(generators):
        holds = in_force == index
        models += generator.models
        shares.append(np.where(holds[:, None], generator.shares, 0.0))
        if generator.cycle:
            level[holds] = generator.cycle.level[holds]
            slope[holds] = generator.cycle.slope[holds]
    return Generators(
        model=Mixture(tuple(models), np.hstack(shares)) if len(models) > 1 else models[0],
        cycle=Cycle(level, slope) if level.any() or slope.any() else None,
        covers_first_year=first_years[0] == int(recruit_years[0]),
    )


def _require_cover(generators: Sequence[_Generator], start: int, stop: int) -> None:
    """Every year after `start` and before `stop` needs recruits, from one generator."""
    earliest = generators[0]
    if earliest.first_year not in (start, start + 1):
        found = str(earliest.first_year)
        if earliest.first_year > start:
            found += f", which leaves {span(range(start + 1, earliest.first_year))} without recruits"
        raise earliest.line.error(
            f"the first generator to start in {start + 1}, or in {start}",
            "Its firstyear is the year in which the fish reach the first age. Change it, or add a generator.",
            found,
        )
    for generator, following in pairwise(generators):
        if generator.first_year == following.first_year:
            raise following.line.error(
                "a different firstyear for each generator", "Change or remove one.", f"{generator.first_year} twice"
            )
    ends = [min(following.first_year, stop) for following in generators[1:]] + [stop]
    for generator, end in zip(generators, ends, strict=True):
        if generator.stop_year is not None and generator.stop_year < end:
            raise generator.line.error(
                f"fixed recruits for {span(range(generator.first_year, end))}",
                f"Lengthen the list, or add a generator that starts in {generator.stop_year}.",
                f"none for {span(range(generator.stop_year, end))}",
            )


def _warn_of_unused(generators: Sequence[_Generator], stop: int) -> None:
    """Prost passes over a generator that starts too late, and over the end of a fixed list that another replaces."""
    for generator, following in zip_longest(generators, generators[1:]):
        if generator.first_year >= stop:
            generator.line.warn(f"this generator is not used: the last recruits of the run are of {stop - 1}.")
        elif following and generator.stop_year and following.first_year < min(generator.stop_year, stop):
            unused = span(range(following.first_year, generator.stop_year))
            message = (
                f"the fixed recruits of {unused} are not used: another generator starts in {following.first_year}."
            )
            generator.line.warn(message, kind="replaced recruits")


def _read_generator(words: Words, recruit_years: Indices, lag: int) -> _Generator:
    words.expect("[RecruitmentGenerator]")
    first_year = words.integer("firstyear", 0, 9999)
    line = words.line
    words.expect("type")
    kind = words.expect(*_TYPES)
    if kind == "haddock-cyclic":
        models, seven_years = _read_haddock_cycle(words)
        shares = seven_years[(recruit_years - first_year) % len(seven_years)]
        return _Generator(line=line, first_year=first_year, models=models, shares=shares)

    median: Recruitment
    cycle, stop_year = None, None
    if kind == "fixed":
        count = words.integer("years", 1, limits.YEARS)
        median = Series(words.vector("numbers", count).take(recruit_years - first_year, mode="clip"))
        stop_year = first_year + count
    else:
        median = _read_curve(words, kind.removesuffix("-cyclic"))
        if kind.endswith("-cyclic"):
            cycle = _read_cycle(words, spawning_years=recruit_years - lag)
    return _Generator(
        line=line,
        first_year=first_year,
        models=(WithError(median, read_error(words)),),
        shares=np.ones((len(recruit_years), 1)),
        cycle=cycle,
        stop_year=stop_year,
    )


def _read_haddock_cycle(words: Words) -> tuple[tuple[Recruitment, ...], Array]:
    """The models of low, good and outstanding recruitment, and their chances in each of seven years."""
    words.expect("low-recruitment")
    low = WithError(_read_curve(words, "ricker"), read_error(words))
    words.expect("good-recruitment")
    good = WithError(_read_curve(words, "ricker"), read_error(words))
    words.expect("outstanding-recruitment")
    p = words.number("p", 0, 1)
    outstanding = WithError(_read_curve(words, "ockham"), read_error(words))
    is_low, is_good, may_be_outstanding = [1, 0, 0], [0, 1, 0], [0, 1 - p, p]
    return (low, good, outstanding), np.array([is_low, is_low, is_low, is_low, is_good, may_be_outstanding, is_good])


def _read_curve(words: Words, kind: str) -> Median:
    a = words.number("a")
    b = words.number("b")
    if kind == "ricker":
        cutoff = words.bare_number("ssb-cutoff", ANY) if words.accept("ssb-cutoff") else -1
        return Median(ParameterSets.single("ricker", a, b), cutoff if cutoff >= 0 else np.inf)
    # Prost's a is the plateau, and ours the slope at the origin. With b next to 0, any SSB is on the plateau.
    if b * limits.LARGEST_VALUE < 1:
        return Median(ParameterSets.single("geomean", a))
    if kind == "ockham":
        return Median(ParameterSets.single("segreg", a / b, b))
    return Median(ParameterSets.single("bevholt", a / b, 1 / b))


def _read_cycle(words: Words, spawning_years: Indices) -> Cycle:
    """Prost multiplies the recruits by exp(a sine wave + k (the spawners' mean weight - w))."""
    amplitude = words.number("amplitude", ANY)
    period = words.number("period", ANY)
    if period == 0:
        raise words.error("a period other than 0", "For no cycle, set the amplitude to 0.")
    phase = words.number("phase", ANY)
    k = words.number("k", ANY)
    w = words.number("w", ANY)
    wave = amplitude * np.sin(2 * np.pi * (spawning_years - _CYCLE_ORIGIN + phase) / period)
    return Cycle(level=wave - k * w, slope=np.full(len(spawning_years), k))
