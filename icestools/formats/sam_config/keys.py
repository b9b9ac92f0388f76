"""The keys of a model.cfg, checked against the cells that can use them."""

from collections.abc import Sequence

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.assessment.sam.data import SamData
from icestools.core.arrays import Indices, Mask, span, span_where
from icestools.formats.sam_config.entries import Entry


def fleet_count_text(data: SamData) -> str:
    return f"{len(data.fleets)} fleets ({', '.join(fleet.name for fleet in data.fleets)})"


def by_age(entry: Entry, ages: range) -> Indices:
    """One key for each age."""
    return entry.integers(len(ages), f"{len(ages)} keys, one for each of the ages {span(ages)}")


def by_fleet(entry: Entry, data: SamData, *, gaps: bool = False) -> Indices:
    """The keys by (fleet, age), or by the `gaps` between the ages."""
    columns = f"one for each {'gap between' if gaps else 'of'} the ages {span(data.ages)}"
    keys = entry.matrix(len(data.ages) - gaps, columns)
    if len(keys) != len(data.fleets):
        way_out = "Give the catch's line first, then one for each survey."
        if len(keys) > len(data.fleets):
            way_out = "Remove the lines of fleets that are not used. Tags and summed catches cannot be fitted."
        raise entry.error(f"a line for each of the {fleet_count_text(data)}", way_out, found=f"{len(keys)} lines")
    return keys


def catch_row(entry: Entry, data: SamData) -> Indices:
    """The first line of a matrix that can hold keys for the catch alone."""
    keys = by_fleet(entry, data)
    for row in range(1, len(keys)):
        if (keys[row] != NO_KEY).any():
            raise entry.error("-1 on every line but the first", "Only one catch fleet can be fitted.", row=row)
    first: Indices = keys[0]
    return first


def used(entry: Entry, keys: Indices, usable: Mask | None = None, unusable: str = "") -> Indices:
    """The keys of the `usable` cells. They must count from 0 without gaps, and each must be in such a cell.

    `unusable` says which cells are not.
    """
    if keys.min(initial=0) < NO_KEY:
        raise entry.error(
            "keys from 0, or -1 for none", "Correct it.", found=str(keys.min()), row=_row_of(entry, keys.min())
        )
    given = set(keys.ravel().tolist()) - {NO_KEY}
    if given != set(range(len(given))):
        raise entry.error(
            "keys that count from 0 without gaps", "Renumber them.", found=span(given), row=_row_of(entry, max(given))
        )
    kept = keys if usable is None else np.where(usable, keys, NO_KEY)
    if idle := given - set(kept.ravel().tolist()):
        raise entry.error(
            "keys that the data can estimate",
            "Write -1 there, and renumber the other keys.",
            found=f"{span(idle)} only {unusable}",
            row=_row_of(entry, min(idle)),
        )
    return kept


def require_keys(entry: Entry, keys: Indices, needed: Mask, ages: Sequence[int], *, of: str, row: int = 0) -> None:
    """Refuse a line of keys that has none where one is `needed`. `of` names those cells."""
    lacking = needed & (keys == NO_KEY)
    if lacking.any():
        raise entry.error(
            f"a key for {of}", "Give it one.", found=f"none at age {span_where(list(ages), lacking)}", row=row
        )


def _row_of(entry: Entry, key: int) -> int:
    return next((place for place, row in enumerate(entry.rows) if str(key) in row.words), 0)
