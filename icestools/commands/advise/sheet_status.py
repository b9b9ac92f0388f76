"""The table of the stock's status against its reference points."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.reference_points.status import position
from icestools.report.table import Cell, Table, label

_YEARS_SHOWN = 3
# Sets the second indicator off from the figures of the first.
_GAP = "\xa0" * 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Indicator:
    """A series by `years`, and the `points` that it is set against, by their labels; None where one is not set."""

    heading: str
    name: str
    years: range
    values: Array
    cell: Callable[[float], Cell]
    points: Mapping[str, float | None]

    def recent(self) -> dict[int, float]:
        """The last three years up to the last one that has a value."""
        known = np.flatnonzero(np.isfinite(self.values))
        count = known[-1] + 1 if known.size else 0
        return dict(list(zip(self.years, self.values.tolist(), strict=False))[:count][-_YEARS_SHOWN:])


def status_table(indicators: Sequence[Indicator], notes: Sequence[str] = ()) -> Table:
    """The indicators side by side, each with its own years: F is known for a year less than SSB."""
    depth = max(len(indicator.points) for indicator in indicators)
    halves = [_rows(indicator, depth, indent=_GAP if place else "") for place, indicator in enumerate(indicators)]
    return Table(
        key="status",
        caption="State of the stock and the fishery relative to reference points",
        groups=[(indicator.heading, 1 + len(indicator.recent())) for indicator in indicators],
        headings=[text for indicator in indicators for text in ("", *map(str, indicator.recent()))],
        rows=[[cell for half in row for cell in half] for row in zip(*halves, strict=True)],
        notes=[("", " ".join(["The comparison is of the unrounded estimates, whatever their intervals.", *notes]))],
    )


def _rows(indicator: Indicator, depth: int, indent: str) -> list[list[Cell]]:
    """The values, and then `depth` rows for the points."""
    values = indicator.recent().values()
    rows = [[label(indent + indicator.name), *map(indicator.cell, values)]]
    for name, point in indicator.points.items():
        words = ["undefined" if point is None else position(value, point) for value in values]
        rows.append([label(indent + name), *(label(word.capitalize()) for word in words)])
    return rows + [[Cell("")] * len(rows[0])] * (depth - len(indicator.points))
