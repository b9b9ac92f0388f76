"""Prost's density file and historic file: two ways to vary weights, maturity and M."""

import numpy as np

from icestools.compat.prost.population import SECTIONS, highest_of
from icestools.compat.prost.words import ANY, Words
from icestools.core import limits
from icestools.core.arrays import Array, covers, inclusive, span
from icestools.formats.text.file import TextFile
from icestools.simulation.management.density import FUNCTIONS, PREDATOR_AGES, Effect

_CHOICES = {
    "stockweight": (),
    "catchweight": (),
    "maturity": ("densitydependent", "weightdependent"),
    "cannibalism": ("ssblag3", "biomass6and7"),
}


def read_density(file: TextFile, ages: range) -> tuple[Effect, ...]:
    words, effects = Words(file), []
    for keyword, choices in _CHOICES.items():
        if words.says_yes(keyword):
            if choices:
                words.expect("function")
            effects.append(_effect(words, words.expect(*choices) if choices else keyword, ages))
    words.close()
    return tuple(effects)


def _effect(words: Words, function: str, ages: range) -> Effect:
    if function == "ssblag3" and ages.start < 2:
        raise words.error(
            f"a function that needs no SSB from before the deck's data, which with minage {ages.start} lack "
            "the year two before firstyear",
            "Use ssblag3 only with a minage of 2 or more.",
        )
    if function == "biomass6and7" and not covers(ages, PREDATOR_AGES):
        raise words.error(f"a function that suits ages {span(ages)}", "biomass6and7 needs ages 6 and 7.")
    first = words.integer("minage", ages.start, ages[-1])
    own = inclusive(first, words.integer("maxage", first, ages[-1]))
    count = 1 if function == "densitydependent" else len(own)
    parameters = {name: words.vector(name, count, ANY) for name in FUNCTIONS[function].parameters}
    low, high = np.full(len(own), -np.inf), np.full(len(own), np.inf)
    if words.has("limit"):
        if has_low := words.has("min"):
            low = words.values("min", len(own), ANY, highest_of(FUNCTIONS[function].table))
        if words.has("max") or (not has_low and words.expect("min", "max")):
            high = words.values("max", len(own), ANY)
        if (crossed := np.flatnonzero(low > high)).size:
            found = f"max below min at age {span((crossed + first).tolist())}"
            raise words.line.error("limits with min at most max", "Correct them.", found)
    return Effect(function, own, parameters, low, high)


def read_historic(file: TextFile, ages: range, years: range) -> dict[str, Array]:
    """The pools by (row, age), under our names. `years` run from the first to the last that needs data."""
    words, pools = Words(file), {}
    advice = f"Give at least one row more than the {len(years)} years {span(years)}, or shorten the run."
    count = words.integer("numberofyears", len(years) + 1, limits.YEARS, advice)
    for keyword in ("stockweight", "catchweight", "maturity"):
        if words.says_yes(keyword):
            table, name = Words(words.named_file("file")), SECTIONS[keyword]
            way_out = f"Give {count} rows of {len(ages)} ages, or correct numberofyears in {file.path.name}."
            pools[name] = table.table(table.expect("historicdata"), count, len(ages), highest_of(name), way_out)
            table.close()
    words.close()
    return pools
