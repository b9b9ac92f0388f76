"""A table with one row a year, or a row for each period of another length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, stray
from icestools.formats.labelled_table import LabelledTable, Layout, period_of, read_table
from icestools.formats.text.file import TextFile

YEAR_KEYS = ("year", "years", "yr")
# A record year of a real survey is up to 16 times the next.
_STRAY_FACTOR = 50
# A value such as 9999 is a likely code if it is this many times any other in its column.
_CODE_FACTOR = 5
_NINES = (999, 9999, 99_999, 999_999)


@dataclass(frozen=True, eq=False, kw_only=True)
class YearTable:
    """`periods` are those of the rows, in the file's order, each once. `period_name` is year, month and so on."""

    table: LabelledTable
    period_name: str
    periods: list[int]

    @property
    def span(self) -> range:
        """From the first period to the last."""
        return inclusive(min(self.periods), max(self.periods))

    def column(self, place: int) -> Array:
        """The values over the `span`. A period without a row is NaN."""
        by_row = self.table.values(place)
        largest = stray(by_row, _CODE_FACTOR)
        if largest and (largest in _NINES or stray(by_row, _STRAY_FACTOR)):
            self.table.lines[by_row.tolist().index(largest)].warn(
                f"{largest:g} under {self.table.headings[place]!r} is far above all the others. "
                "Check its decimal point and its unit, and write NA if it stands for a missing value."
            )
        values = np.full(len(self.span), np.nan)
        values[np.array(self.periods) - self.span.start] = by_row
        return values

    def is_row_numbers(self, place: int) -> bool:
        """pandas heads its row numbers `index`, which is also our word for a survey."""
        cells = self.table.sheet.texts(place)
        if place > 1 or self.table.headings[place] != "index" or not all(map(str.isdecimal, cells)):
            return False
        is_before_years = not any(key in (*YEAR_KEYS, self.period_name) for key in self.table.keys[:place])
        counted = sorted(int(cell[:18]) for cell in cells)
        return is_before_years and bool((np.diff(counted) == 1).all() or counted[0] == 0 < counted[-1] < 2 * len(cells))


def read_year_table(file: TextFile, layout: Layout) -> YearTable:
    """Rows may be in any order. A period with two rows is refused."""
    table = read_table(file, layout)
    place = _period_column(table, layout.labels)
    name = "year" if table.keys[place] in YEAR_KEYS else table.keys[place]
    periods = table.periods(place)
    first_lines: dict[int, int] = {}
    for line, period in zip(table.lines, periods, strict=True):
        if period in first_lines:
            raise line.error(
                f"one row for each {name}",
                f"Correct the {name}, or make one row of the two.",
                f"{period} here and on {'row' if line.sheet else 'line'} {first_lines[period]}",
            )
        first_lines[period] = line.number
    first, last = min(periods), max(periods)
    if last - first >= limits.YEARS:
        raise table.lines[periods.index(first)].error(
            f"at most {limits.YEARS:,} {name}s from the first to the last",
            f"Correct the {name}s, or use fewer.",
            f"{first} to {last}",
        )
    return YearTable(table=table, period_name=name, periods=periods)


def _period_column(table: LabelledTable, names: Sequence[str]) -> int:
    """Of several, the first that tells the rows apart: the weeks of a season may stand beside its year."""
    places = [place for name in names if (place := table.find(name)) is not None]
    return max(places, key=lambda place: len(set(map(period_of, table.sheet.texts(place)))))
