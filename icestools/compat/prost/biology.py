"""Prost's density file and historic file: two ways to vary weights, maturity and M."""

import numpy as np

from icestools.compat.prost.population import SECTIONS, highest_of
from icestools.compat.prost.words import ANY, Words
from icestools.core import limits
from icestools.core.arrays import Array, covers, inclusive, span, span_where
from icestools.formats.text.file import TextFile
from icestools.simulation.management.density import FUNCTIONS, PREDATOR_AGES, Effect

# The sections of a density file, and the functions to choose from. Without a choice, the section names its function.
_DENSITY_SECTIONS = {
    "stockweight": (),
    "catchweight": (),
    "maturity": ("densitydependent", "weightdependent"),
    "cannibalism": ("ssblag3", "biomass6and7"),
}


def read_density(file: TextFile, ages: range) -> tuple[Effect, ...]:
    """The effects that are switched on, for a stock with these `ages`."""
    words = Words(file)
    effects = []
    for section, choices in _DENSITY_SECTIONS.items():
        if not words.yes_or_no(section):
            continue
        function = section
        if choices:
            words.expect("function")
            function = words.expect(*choices)
        effects.append(_read_effect(words, function, ages))
    words.close()
    return tuple(effects)


def _read_effect(words: Words, function: str, stock_ages: range) -> Effect:
    if function == "ssblag3" and stock_ages.start < 2:
        raise words.error(
            f"a function that needs no SSB from before the deck's data, which with minage {stock_ages.start} lack "
            "the year two before firstyear",
            "Use ssblag3 only with a minage of 2 or more.",
        )
    if function == "biomass6and7" and not covers(stock_ages, PREDATOR_AGES):
        raise words.error(f"a function that suits ages {span(stock_ages)}", "biomass6and7 needs ages 6 and 7.")
    first_age = words.integer("minage", stock_ages.start, stock_ages[-1])
    ages = inclusive(first_age, words.integer("maxage", first_age, stock_ages[-1]))
    count = 1 if function == "densitydependent" else len(ages)
    parameters = {name: words.vector(name, count, ANY) for name in FUNCTIONS[function].parameters}
    low, high = _read_limits(words, ages, highest_of(FUNCTIONS[function].table))
    return Effect(function=function, ages=ages, parameters=parameters, low=low, high=high)


def _read_limits(words: Words, ages: range, highest_min: float) -> tuple[Array, Array]:
    """The lowest and highest value at each age. Either may be left out, or `limit` altogether."""
    low = np.full(len(ages), -np.inf)
    high = np.full(len(ages), np.inf)
    if not words.accept("limit"):
        return low, high
    has_min = words.accept("min")
    if has_min:
        low = words.values("min", len(ages), low=ANY, high=highest_min)
    if words.accept("max"):
        high = words.values("max", len(ages), low=ANY)
    elif not has_min:
        words.expect("min", "max")  # Neither comes next, so this raises the error.
    if (low > high).any():
        found = f"max below min at age {span_where(ages, low > high)}"
        raise words.line.error("limits with min at most max", "Correct them.", found)
    return low, high


def read_historic(file: TextFile, ages: range, years: range) -> dict[str, Array]:
    """The tables to resample by (row, age), under our names. `years` run from the first to the last that needs data."""
    words = Words(file)
    way_out = f"Give at least one row more than the {len(years)} years {span(years)}, or shorten the run."
    row_count = words.integer("numberofyears", len(years) + 1, limits.YEARS, way_out=way_out)
    way_out = f"Give {row_count} rows of {len(ages)} ages, or correct numberofyears in {file.path.name}."
    tables = {}
    for section in ("stockweight", "catchweight", "maturity"):
        if words.yes_or_no(section):
            name = SECTIONS[section]
            data = Words(words.named_file("file"))
            data.expect("historicdata")
            tables[name] = data.table("historicdata", (row_count, len(ages)), high=highest_of(name), way_out=way_out)
            data.close()
    words.close()
    return tables
