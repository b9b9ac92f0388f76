"""Prost's population file: six tables by year and age, each row with its own error."""

import numpy as np

from icestools.compat.prost.distortions import read_distortion
from icestools.compat.prost.words import Words
from icestools.core import limits
from icestools.core.arrays import span
from icestools.core.stock import LARGEST_MATURITY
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
    """The highest value that one of our tables may hold."""
    return LARGEST_MATURITY if table == "maturity" else limits.LARGEST_VALUE


def read_population(file: TextFile, ages: range, data_years: range) -> dict[str, Distorted]:
    """By (year, age) from the first of `data_years`. Numbers and F end with the deck's first year."""
    words = Words(file)
    tables = {name: _read_section(words, section, ages, data_years) for section, name in SECTIONS.items()}
    words.close()
    return tables


def _read_section(words: Words, section: str, ages: range, data_years: range) -> Distorted:
    name, heading = SECTIONS[section], f"[{section}]"
    if name in ("numbers", "f"):
        years, last_year = data_years[: ages.start + 1], "firstyear"
    else:
        years, last_year = data_years, "lastyear plus the largest of minage, extrayears and the rule's years"
    rows_needed = (
        f"{heading} needs exactly {len(years)} rows ({span(years)}) of {len(ages)} ages, without labels: "
        f"from firstyear less minage to {last_year}."
    )
    distortions_needed = f"{heading} needs exactly {len(years)} distortions, one for each row ({span(years)})."
    words.expect(heading)
    words.expect("expected")
    # A section that comes too early shows too few distortions, and a distortion after the end shows too many.
    words.hints = {f"[{other}]": distortions_needed for other in SECTIONS}
    rows = words.table(heading, (len(years), len(ages)), high=highest_of(name), way_out=rows_needed)
    limit = max(1.0, float(np.max(rows))) if name == "maturity" else np.inf
    errors = [
        read_distortion(words, heading, len(ages), expected=row, highest=limit, way_out=rows_needed) for row in rows
    ]
    words.hints = {"distortion": distortions_needed}
    return Distorted(rows=rows, errors=tuple(errors), limit=limit)
