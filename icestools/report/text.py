"""Tables as plain text, for the terminal and the log."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from icestools.report.table import Cell, Statements, Subheading, Table

WIDTH = 100
_GAP, _TIGHT_GAP = "  ", " "
# A terminal on Windows opens with so many columns.
_TERMINAL = 120
_TEXT_COLUMN = 64


@dataclass(frozen=True)
class Layout:
    """A table's lines, padded to columns."""

    head: list[str]
    body: list[str]
    width: int


def layout(table: Table) -> Layout:
    numeric, cell_rows = table.numeric, table.cell_rows
    mark_widths = [max((len(row[column].mark) for row in cell_rows), default=0) for column in range(len(numeric))]

    def cell_lines(cell: Cell, column: int) -> list[str]:
        if numeric[column]:
            # Room for the column's longest mark keeps the digits in line.
            return [cell.text + cell.mark.ljust(mark_widths[column])]
        return textwrap.wrap(f"{cell.text} {cell.mark}", _TEXT_COLUMN, break_long_words=False) or [""]

    # From here on, a row is a list of cells, and a cell is a list of lines.
    headings = [heading.split("\n") for heading in table.headings]
    rows = [
        row if isinstance(row, Subheading) else [cell_lines(cell, column) for column, cell in enumerate(row)]
        for row in table.rows
    ]
    measured = [headings, *(row for row in rows if not isinstance(row, Subheading))]
    widths = [max(len(line) for row in measured for line in row[column]) for column in range(len(numeric))]
    gap = _TIGHT_GAP if table.may_be_tight and _spanned(widths, _GAP) > _TERMINAL else _GAP
    widths = _widened_for_groups(widths, table.groups, gap)

    def joined(row: list[list[str]]) -> list[str]:
        lines = []
        for texts in zip_longest(*row, fillvalue=""):
            padded = [
                text.rjust(width) if is_numeric else text.ljust(width)
                for text, width, is_numeric in zip(texts, widths, numeric, strict=True)
            ]
            lines.append(gap.join(padded).rstrip())
        return lines

    # Headings stand on the rule, so their lines are joined from the last one up.
    head = joined([heading[::-1] for heading in headings])[::-1]
    if table.groups:
        head.insert(0, _group_line(table.groups, widths, gap))
    body = []
    for row in rows:
        body += [row.text] if isinstance(row, Subheading) else joined(row)
    return Layout(head=head, body=body, width=_spanned(widths, gap))


def _spanned(widths: Sequence[int], gap: str) -> int:
    return sum(widths) + len(gap) * (len(widths) - 1)


def _widened_for_groups(widths: list[int], groups: Sequence[tuple[str, int]], gap: str) -> list[int]:
    """A group's first column is widened where the group's text needs the room."""
    widened, start = list(widths), 0
    for text, count in groups:
        widened[start] += max(len(text) - _spanned(widths[start : start + count], gap), 0)
        start += count
    return widened


def _group_line(groups: Sequence[tuple[str, int]], widths: list[int], gap: str) -> str:
    parts, start = [], 0
    for text, count in groups:
        room = _spanned(widths[start : start + count], gap)
        has_room_for_dashes = text and len(text) + 4 <= room
        parts.append(f" {text} ".center(room, "-") if has_room_for_dashes else text.center(room))
        start += count
    return gap.join(parts).rstrip()


def wrapped(text: str, lead: str) -> str:
    """A paragraph that starts with `lead`, and is indented by as much."""
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_on_hyphens=False,
        break_long_words=False,
    )


def as_text(title: str, run_id: str, blocks: Sequence[Table | Statements], templates: Path | None = None) -> str:
    if templates is None:
        return "\n\n".join([f"{title}\nRun {run_id}", *map(_block_text, blocks)]) + "\n"
    # Loaded only for a user's templates: Jinja takes a tenth of a short run to start.
    from icestools.report.templating import render

    helpers = {"layout": layout, "wrapped": wrapped, "text": _block_text}
    return render("run.txt.j2", templates, title=title, run_id=run_id, blocks=blocks, **helpers)


def _block_text(block: Table | Statements) -> str:
    if isinstance(block, Statements):
        body = [wrapped(item, "- ") for item in block.items]
    else:
        lines = layout(block)
        notes = [wrapped(note, f"{mark} " if mark else "") for mark, note in block.notes]
        body = [*lines.head, "-" * lines.width, *lines.body, *notes]
    return "\n".join([wrapped(block.caption, ""), *body])
