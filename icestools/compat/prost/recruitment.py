"""Prost's recruitment file: generators that take over from one another."""

from dataclasses import dataclass
from itertools import pairwise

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
_ORIGIN = 1946


@dataclass(frozen=True, eq=False)
class _Generator:
    """`shares` by (step, model), as if it held in all years. A fixed list `ends` before that year."""

    line: Line
    first: int
    models: tuple[Recruitment, ...]
    shares: Array
    cycle: Cycle | None = None
    ends: int | None = None


def read_recruitment(file: TextFile, years: range, lag: int) -> tuple[Recruitment, Cycle | None, bool]:
    """The model, whose step is the recruit year less the first year; its cycle; and whether it covers that year."""
    words, entering = Words(file), np.arange(years.start, years.stop + max(lag, 1))
    words.expect("[Recruitment]")
    count = words.integer("generators", 1, _MOST_GENERATORS)
    generators = sorted((_generator(words, entering, lag) for _ in range(count)), key=lambda each: each.first)
    words.close()
    _require_cover(generators, years, years.stop + lag)

    generators = [each for each in generators if each.first <= entering[-1]]
    in_force = np.maximum(np.searchsorted([each.first for each in generators], entering, side="right") - 1, 0)
    shares = np.hstack([each.shares * (in_force == place)[:, None] for place, each in enumerate(generators)])
    models = tuple(model for each in generators for model in each.models)
    level, slope = np.zeros((2, len(entering)))
    for place, each in enumerate(generators):
        if each.cycle:
            own = in_force == place
            level[own], slope[own] = each.cycle.level[own], each.cycle.slope[own]
    return (
        Mixture(models, shares) if len(models) > 1 else models[0],
        Cycle(level, slope) if level.any() or slope.any() else None,
        generators[0].first == years.start,
    )


def _require_cover(generators: list[_Generator], years: range, stop: int) -> None:
    earliest, start = generators[0], years.start
    if not start <= earliest.first <= start + 1:
        lacking = f", which leaves {span(range(start + 1, earliest.first))} without recruits" * (earliest.first > start)
        raise earliest.line.error(
            f"the first generator to start in {start + 1}, or in {start}",
            "Its firstyear is the year in which the fish reach the first age. Change it, or add a generator.",
            f"{earliest.first}{lacking}",
        )
    for each, following in pairwise(generators):
        if each.first == following.first:
            raise following.line.error(
                "a different firstyear for each generator", "Change or remove one.", f"{each.first} twice"
            )
    for each, end in zip(generators, [*(min(other.first, stop) for other in generators[1:]), stop], strict=True):
        if each.ends is not None and each.ends < end:
            raise each.line.error(
                f"fixed recruits for {span(range(each.first, end))}",
                f"Lengthen the list, or add a generator that starts in {each.ends}.",
                f"none for {span(range(each.ends, end))}",
            )


def _generator(words: Words, entering: Indices, lag: int) -> _Generator:
    words.expect("[RecruitmentGenerator]")
    first, line = words.integer("firstyear", 0, 9999), words.line
    words.expect("type")
    kind, always = words.expect(*_TYPES), np.ones((len(entering), 1))
    if kind == "fixed":
        listed = words.vector("numbers", words.integer("years", 1, limits.YEARS))
        series = Series(listed.take(entering - first, mode="clip"))
        return _Generator(line, first, (WithError(series, read_error(words)),), always, ends=first + len(listed))
    if kind == "haddock-cyclic":
        words.expect("low-recruitment")
        low = WithError(_curve(words, "ricker"), read_error(words))
        words.expect("good-recruitment")
        good = WithError(_curve(words, "ricker"), read_error(words))
        words.expect("outstanding-recruitment")
        p = words.number("p", 0, 1)
        outstanding = WithError(_curve(words, "ockham"), read_error(words))
        seven_years = np.array([*[[1, 0, 0]] * 4, [0, 1, 0], [0, 1 - p, p], [0, 1, 0]])
        return _Generator(line, first, (low, good, outstanding), seven_years[(entering - first) % 7])
    curve = _curve(words, kind.removesuffix("-cyclic"))
    cycle = _cycle(words, (entering - lag).astype(float)) if kind.endswith("-cyclic") else None
    return _Generator(line, first, (WithError(curve, read_error(words)),), always, cycle)


def _curve(words: Words, kind: str) -> Median:
    a, b = words.number("a"), words.number("b")
    if kind == "ricker":
        cutoff = words.bare_number("ssb-cutoff", ANY) if words.has("ssb-cutoff") else -1
        return Median(ParameterSets.single("ricker", a, b), cutoff if cutoff >= 0 else np.inf)
    if b * limits.LARGEST_VALUE < 1:
        return Median(ParameterSets.single("geomean", a))
    # Prost's a is the plateau, and ours the slope at the origin.
    if kind == "ockham":
        return Median(ParameterSets.single("segreg", a / b, b))
    return Median(ParameterSets.single("bevholt", a / b, 1 / b))


def _cycle(words: Words, spawned: Array) -> Cycle:
    amplitude, period = words.number("amplitude", ANY), words.number("period", ANY)
    if period == 0:
        raise words.error("a period other than 0", "For no cycle, set the amplitude to 0.")
    phase, k, w = (words.number(keyword, ANY) for keyword in ("phase", "k", "w"))
    wave = amplitude * np.sin(2 * np.pi * (spawned - _ORIGIN + phase) / period)
    return Cycle(wave - k * w, np.full(len(spawned), k))
