"""The fleets of an index. Each has a file of weights, and one of catch numbers or, in future data, of partial F."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from icestools.core import limits
from icestools.core.arrays import span_where
from icestools.core.catches import zero_outside
from icestools.core.prediction import ROUNDING_OF_F, FutureFleet
from icestools.core.stock import AgeTable, FleetHistory
from icestools.errors import InputError, warn
from icestools.formats.lowestoft import FleetFile

_NUMBERS, _WEIGHTS, _PARTIAL_F = 2, 3, 12
# By type number, what a fleet file holds.
FLEET_CONTENTS = {_NUMBERS: "numbers", _WEIGHTS: "weights", _PARTIAL_F: "partial F"}


class Fleets(NamedTuple):
    """Fleets with catch numbers, or fleets with partial F. An index never has both."""

    past: tuple[FleetHistory, ...] = ()
    future: tuple[FutureFleet, ...] = ()


def pair_fleets(found: Sequence[FleetFile], index: Path, *, future: bool) -> Fleets:
    """`future` is the index's flag for MFDP's future data."""
    with_f = [file for file in found if file.type_number == _PARTIAL_F]
    if not with_f:
        return Fleets(past=tuple(_past_fleet(*pair) for pair in _pairs(found, index, _NUMBERS)))
    if not future:
        raise InputError(
            f"{index}: expected fleet files of catch numbers (type {_NUMBERS}) in historic data, found partial F (type "
            f"{_PARTIAL_F}) in {with_f[0].total.source}.\nFor files of the forecast years, write 0 under the title."
        )
    return Fleets(future=tuple(_future_fleet(*pair) for pair in _pairs(found, index, _PARTIAL_F)))


def total_f(fleets: Sequence[FutureFleet]) -> AgeTable:
    """The sum of all partial F. It is missing in a year that a fleet lacks."""
    parts = [part for fleet in fleets for part in (fleet.landings_f, fleet.discards_f) if part]
    years = range(min(part.years.start for part in parts), max(part.years.stop for part in parts))
    limits.require_within(len(years), limits.YEARS, f"years in the fleet files, such as {parts[0].source}")
    ages = range(min(part.age_range.start for part in parts), max(part.age_range.stop for part in parts))
    return AgeTable(
        source=" + ".join(dict.fromkeys(part.source for part in parts)),
        years=years,
        ages=ages,
        values=np.sum([zero_outside(part, years, ages) for part in parts], axis=0),
    )


def _pairs(found: Sequence[FleetFile], index: Path, type_number: int) -> list[tuple[FleetFile, FleetFile]]:
    """Each file of this type with its file of weights: by name, or else by place."""
    catches, weights = ([file for file in found if file.type_number == kind] for kind in (type_number, _WEIGHTS))
    names = [file.name.lower() for file in catches]
    limits.require_within(len(catches), limits.FLEETS, f"fleets in {index}")
    if not len(catches) == len(weights) == len(found) / 2 or len(set(names)) < len(names):
        listing = ", ".join(f"{file.total.source} ({file.name}, type {file.type_number})" for file in found)
        raise InputError(
            f"{index}: expected each fleet to have its own name, a file of {FLEET_CONTENTS[type_number]} (type "
            f"{type_number}) and one of weights (type {_WEIGHTS}); found {listing}.\n"
            "Correct the index, the type numbers or the titles of the total blocks."
        )
    by_name = {file.name.lower(): file for file in weights}
    if set(by_name) == set(names):
        weights = [by_name[name] for name in names]
    pairs = list(zip(catches, weights, strict=True))
    for catch, weight in pairs:
        if catch.name.lower() != weight.name.lower():
            warn(f"{weight.total.source} ({weight.name}) is taken as the weights of {catch.name}, by its place.")
    return pairs


def _past_fleet(numbers: FleetFile, weights: FleetFile) -> FleetHistory:
    return FleetHistory(
        name=numbers.name,
        total_n=numbers.total,
        landings_n=numbers.landings or numbers.total,
        landings_wt=weights.landings or weights.total,
        discards_n=numbers.discards,
        discards_wt=weights.discards,
    )


def _future_fleet(f: FleetFile, weights: FleetFile) -> FutureFleet:
    if any(table and table.ages is None for table in (f.total, f.landings, f.discards)):
        raise InputError(
            f"{f.total.source}: expected partial F by age, found one value a year.\nCheck the layout codes (DFI)."
        )
    if f.landings:
        _warn_unless_parts_add_up(f.total, [part for part in (f.landings, f.discards) if part])
    return FutureFleet(
        name=f.name,
        landings_f=f.landings or f.total,
        landings_wt=weights.landings or weights.total,
        discards_f=f.discards,
        discards_wt=weights.discards,
    )


def _warn_unless_parts_add_up(total: AgeTable, parts: Sequence[AgeTable]) -> None:
    summed = np.sum([zero_outside(part, total.years, total.age_range) for part in parts], axis=0)
    differs = np.abs(summed - total.values) > ROUNDING_OF_F
    if differs.any():
        warn(
            f"{total.source}: the partial F of landings and discards does not add up to the total at age "
            f"{span_where(total.age_range, differs.any(axis=0))}. The total is not used; check the other blocks."
        )
