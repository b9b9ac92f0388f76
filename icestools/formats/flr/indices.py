"""FLIndex and FLIndexBiomass objects as surveys."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.core import limits
from icestools.core.stock import Survey, is_within_year
from icestools.errors import InputError, warn
from icestools.formats.flr.quant import Quant, has_values, iteration_count, read_quant, stated_range, text_of
from icestools.formats.r_data import RValue

# FLR's label for no age, and that of a biomass index in SAM's files.
_NO_AGE = (("all",), ("-1",))


def is_biomass_index(index: RValue) -> bool:
    return "FLIndexBiomass" in index.classes or any(ages in _NO_AGE for ages in index.attribute("index").dimnames[:1])


def read_indices(indices: Sequence[tuple[str, RValue]], file_name: str, iteration: int | None) -> tuple[Survey, ...]:
    """From each index with its name in its list, which may be empty. `index` is per unit of effort, so effort is 1."""
    limits.require_within(len(indices), limits.FLEETS, f"indices in {file_name}", "Save fewer.")
    quants = [_index_values(index, f"{file_name}:{number}") for number, (_, index) in enumerate(indices, 1)]
    if any(quant.iterations > 1 for quant in quants):
        count = iteration_count(quants, iteration, f"the indices of {file_name}")
        if not iteration:
            warn(f"{file_name}: the indices have {count} iterations. Each cell's median is used; or give --iteration.")
    surveys = []
    for number, ((listed_as, index), quant) in enumerate(zip(indices, quants, strict=True), 1):
        start, end = _timing(index, quant.source)
        surveys.append(
            Survey(
                name=listed_as or text_of(index.attribute("name")) or f"Fleet {number}",
                catch=quant.table(iteration),
                effort=np.ones(len(quant.years)),
                start=start,
                end=end,
            )
        )
    return tuple(surveys)


def _index_values(index: RValue, source: str) -> Quant:
    """A negative value is missing, as in the tuning files that indices are read from."""
    if not has_values(index.attribute("index")):
        raise InputError(
            f"{source}: expected values in the slot index, found none.\n"
            "In R, fill it with catch.n divided by effort, or leave this index out."
        )
    quant = read_quant(index.attribute("index"), source, by_age=not is_biomass_index(index))
    return replace(quant, values=np.where(np.isfinite(quant.values) & (quant.values >= 0), quant.values, np.nan))


def _timing(index: RValue, source: str) -> tuple[float, float]:
    stated = stated_range(index)
    start, end = stated.get("startf", math.nan), stated.get("endf", math.nan)
    if is_within_year(start, end):
        return start, end
    warn(
        f"{source}: startf and endf are {start:g} and {end:g}, which is no period within a year of 0 to 1, so the "
        "timing is unknown. Correct them in R, or give survey_timing."
    )
    return math.nan, math.nan
