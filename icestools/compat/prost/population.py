"""Prost's population file: six tables by year and age, each row with its own error."""

import numpy as np

from icestools.compat.prost.distortions import read_distortion
from icestools.compat.prost.words import Words
from icestools.core import limits
from icestools.core.arrays import span
from icestools.formats.text.file import TextFile
from icestools.simulation.errors import Distorted

# Prost's sections, and our names for their tables.
SECTIONS = {
    "numbers": "numbers",
    "fishingmortality": "f",
    "naturalmortality": "m",
    "stockweight": "stock_weight",
    "catchweight": "landings_weight",
    "maturity": "maturity",
}


def highest_of(table: str) -> float:
    return 1.0 if table == "maturity" else limits.LARGEST_VALUE


def read_population(file: TextFile, ages: range, data_years: range) -> dict[str, Distorted]:
    """By (year, age) from the first of `data_years`. Numbers and F end with the deck's first year."""
    words, tables = Words(file), {}
    for section, name in SECTIONS.items():
        is_start, what = name in ("numbers", "f"), f"[{section}]"
        years = data_years[: ages.start + 1] if is_start else data_years
        end = "firstyear" if is_start else "lastyear plus the largest of minage, extrayears and the rule's years"
        way_out = (
            f"{what} needs exactly {len(years)} rows ({span(years)}) of {len(ages)} ages, without labels: "
            f"from firstyear less minage to {end}."
        )
        words.expect(what)
        words.expect("expected")
        count = f"{what} needs exactly {len(years)} distortions, one for each row ({span(years)})."
        words.hints = dict.fromkeys((f"[{other}]" for other in SECTIONS), count)
        rows = words.table(what, len(years), len(ages), highest_of(name), way_out)
        limit = 1.0 if name == "maturity" else np.inf
        errors = tuple(read_distortion(words, what, len(ages), row, limit, way_out) for row in rows)
        tables[name] = Distorted(rows, errors, limit)
        words.hints = {"distortion": count}
    words.close()
    return tables
