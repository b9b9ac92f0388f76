"""The data files of the likelihood components, which may be shared, and may hold rows that a component skips."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Indices, Mask
from icestools.errors import warn
from icestools.formats.bormicon.clock import Clock
from icestools.formats.bormicon.tokens import ANY
from icestools.formats.gadget.table import UNWANTED, Table

_MOST_LABELS_SHOWN = 5


@dataclass(frozen=True, eq=False)
class Cells:
    """The `rows` of a table that a component keeps, and their flat `places` in `shape`: (time of `times`, *labels)."""

    table: Table
    times: tuple[int, ...]
    shape: tuple[int, ...]
    rows: Indices
    places: Indices

    def values(self, column: str) -> Array:
        """A cell without a row is 0."""
        kept = self.table.numbers(column, low=ANY)[self.rows]
        if (kept < 0).any():
            way_out = "Correct it, or remove the row if the value is missing."
            raise self.table.error(int(self.rows[kept < 0].min()), column, "a number of 0 or more", way_out)
        values = np.zeros(self.shape)
        values.flat[self.places] = kept
        return values

    def has_rows(self, axis: int) -> Mask:
        """By label of an axis of `shape`, whether any row has it."""
        return np.isin(np.arange(self.shape[axis]), np.unravel_index(self.places, self.shape)[axis])


@dataclass(eq=False)
class _SharedFile:
    """By row, whether it `is_unclaimed`: simulated, and so far kept by no component. `known` labels are by column."""

    table: Table
    times: Indices
    is_unclaimed: Mask
    known: dict[str, set[str]]


class DataFiles:
    """Reads each file once, and remembers which of its rows were kept."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._files: dict[tuple[Path, tuple[str, ...]], _SharedFile] = {}

    def cells(self, path: Path, labels: Mapping[str, Sequence[str]], values: Sequence[str], *, component: str) -> Cells:
        """The rows with a simulated time and one of the `labels` in each of those columns. Of repeats, the last."""
        file = self._file(path, ("year", "step", *labels, *values))
        indexes = [file.table.indexes(column, wanted) for column, wanted in labels.items()]
        rows = np.flatnonzero((np.array([file.times, *indexes]) != UNWANTED).all(axis=0))
        for column, wanted in labels.items():
            file.known.setdefault(column, set()).update(label.lower() for label in wanted)
        file.is_unclaimed[rows] = False
        if not rows.size:
            warn(f"{path}: {component} has no data, and scores 0: {self._why_no_rows(file, labels)}")
            file.is_unclaimed[:] = False

        times, time_places = np.unique(file.times[rows], return_inverse=True)
        shape = (len(times), *map(len, labels.values()))
        what = f"cells (times x groups) for {component} in {path}"
        limits.require_within(math.prod(shape), limits.STATE_CELLS, what, "Use fewer groups.")
        places = np.ravel_multi_index((time_places, *(index[rows] for index in indexes)), shape)
        places, from_end = np.unique(places[::-1], return_index=True)
        cells = Cells(file.table, times=tuple(times.tolist()), shape=shape, rows=rows[::-1][from_end], places=places)
        if rows.size:
            _warn_of_labels_without_rows(cells, labels, component)
        return cells

    def _file(self, path: Path, columns: tuple[str, ...]) -> _SharedFile:
        if (path, columns) not in self._files:
            table = Table(path, columns)
            times, steps = table.times(self._clock), table.integers("step")
            impossible = np.flatnonzero((steps < 1) | (steps > self._clock.steps))
            if impossible.size:
                table.line(int(impossible[0])).warn(
                    f"a year has no step {steps[impossible[0]]}, so {_rows(impossible.size)} skipped. "
                    f"Write a step from 1 to {self._clock.steps}."
                )
            self._files[path, columns] = _SharedFile(table, times=times, is_unclaimed=times != UNWANTED, known={})
        return self._files[path, columns]

    def _why_no_rows(self, file: _SharedFile, labels: Mapping[str, Sequence[str]]) -> str:
        if not len(file.table):
            return "the file has no rows. Add some, or remove the component."
        if (file.times == UNWANTED).all():
            return "no row is in the simulated period. Check the years and steps, or remove the component."
        for column, wanted in labels.items():
            if (file.table.indexes(column, wanted) == UNWANTED).all():
                found = _listed(file.table.words(column))
                return f"its {column} labels are {_listed(wanted)}, but the rows have {found}. Make them agree."
        return "no row of the simulated period has its labels in all columns. Check its aggregation files."

    def warn_of_unused_rows(self) -> None:
        """Call this after the last component: a label that none of them knows is likely to be a slip."""
        for file in self._files.values():
            rows = np.flatnonzero(file.is_unclaimed).tolist()
            if not rows:
                continue
            unknown = []
            for column, known in file.known.items():
                words = file.table.words(column)
                if found := [words[row] for row in rows if words[row].lower() not in known]:
                    unknown.append(f"the {column} label {_listed(found)}")
            labels = " or ".join(unknown) or "these labels together"
            file.table.line(rows[0]).warn(
                f"{_rows(len(rows))} skipped, because no component that reads this file has {labels}. "
                "If that is not meant, correct the labels here or in the aggregation files."
            )


def _warn_of_labels_without_rows(cells: Cells, labels: Mapping[str, Sequence[str]], component: str) -> None:
    """Samples often lack an age or a length altogether, but seldom an area or a stock."""
    for axis, (column, wanted) in enumerate(labels.items(), start=1):
        missing = [label for label, has_rows in zip(wanted, cells.has_rows(axis), strict=True) if not has_rows]
        if missing and column in ("area", "stock"):
            warn(
                f"{cells.table.path}: {component} finds no row for the {column} {_listed(missing)}, whose data count "
                "as 0. Check the spelling, or take it out of the component."
            )


def _rows(count: int) -> str:
    return "1 row is" if count == 1 else f"{count:,} rows are"


def _listed(labels: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(labels))
    shown = ", ".join(label[:60] for label in distinct[:_MOST_LABELS_SHOWN])
    return shown if len(distinct) <= _MOST_LABELS_SHOWN else f"{shown} and {len(distinct) - _MOST_LABELS_SHOWN} more"
