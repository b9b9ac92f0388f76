"""What a terminal shows of a run. A pipe, a file and the log get the whole."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from icestools.report.headlines import Headline
from icestools.report.table import Cell, Statements, Subheading, Table

_MOST_ROWS = 15
_FIRST_ROWS, _LAST_ROWS = 2, 8
# The first heading of a table whose rows are a series, so that its ends stand for it.
_SERIES = ("Year", "Year\nclass", "Target\nF")
_ANSWERS = ("Result", "Advice")


def for_screen(blocks: Sequence[Table | Statements], headlines: Sequence[Headline]) -> list[Table | Statements]:
    """Long series lose their middle, and the answer comes last."""
    shown = [_shortened(block) if isinstance(block, Table) else block for block in blocks]
    if headlines and not any(block.caption in _ANSWERS for block in blocks[-1:]):
        shown.append(Statements("Result", [headline.text for headline in headlines]))
    return shown


def _shortened(table: Table) -> Table:
    if table.headings[0] not in _SERIES:
        return table
    rows: list[Sequence[Cell] | Subheading] = []
    left_out = 0
    for _, group in groupby(table.rows, key=lambda row: isinstance(row, Subheading)):
        series = list(group)
        middle = series[_FIRST_ROWS:-_LAST_ROWS]
        # A marked row carries a caveat, which must not be hidden.
        has_marks = any(cell.mark for row in middle if not isinstance(row, Subheading) for cell in row)
        if len(series) > _MOST_ROWS and not has_marks:
            series[_FIRST_ROWS:-_LAST_ROWS] = [Subheading("...")]
            left_out += len(middle)
        rows += series
    if not left_out:
        return table
    return replace(table, rows=rows, notes=[*table.notes, ("", f"{left_out} more rows are in the log.")])
