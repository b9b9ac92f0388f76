"""Tables as plain text, for the terminal and the log."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from icestools.report.table import Statements, Subheading, Table

WIDTH = 100
_GAP = 2
_TEXT_COLUMN = 64


@dataclass(frozen=True)
class Layout:
    """A table's lines, padded to columns."""

    head: list[str]
    body: list[str]
    width: int


def layout(table: Table) -> Layout:
    numeric = table.numeric
    rows = [row for row in table.rows if not isinstance(row, Subheading)]
    marks = [max((len(row[c].mark) for row in rows), default=0) * right for c, right in enumerate(numeric)]

    def lines_of(text: str, mark: str, column: int) -> list[str]:
        if numeric[column]:
            return [text + mark.ljust(marks[column])]
        return textwrap.wrap(f"{text} {mark}", _TEXT_COLUMN, break_long_words=False) or [""]

    cells = [
        row if isinstance(row, Subheading) else [lines_of(c.text, c.mark, i) for i, c in enumerate(row)]
        for row in table.rows
    ]
    headings = [heading.split("\n") for heading in table.headings]
    filled = [headings, *(row for row in cells if not isinstance(row, Subheading))]
    widths = [max(len(line) for row in filled for line in row[c]) for c in range(len(headings))]

    def joined(row: list[list[str]], from_bottom: bool = False) -> list[str]:
        height = max(map(len, row))
        padded = [[""] * (height - len(c)) + c if from_bottom else c + [""] * (height - len(c)) for c in row]
        return [
            (" " * _GAP)
            .join(t.rjust(w) if right else t.ljust(w) for t, w, right in zip(line, widths, numeric, strict=True))
            .rstrip()
            for line in zip(*padded, strict=True)
        ]

    groups = _group_line(table, widths)
    body = [line for row in cells for line in ([row.text] if isinstance(row, Subheading) else joined(row))]
    return Layout(groups + joined(headings, from_bottom=True), body, sum(widths) + _GAP * (len(widths) - 1))


def _group_line(table: Table, widths: list[int]) -> list[str]:
    """The line above the headings. A column is widened where its group's text needs the room."""
    parts, start = [], 0
    for text, count in table.groups:
        room = sum(widths[start : start + count]) + _GAP * (count - 1)
        widths[start] += max(len(text) - room, 0)
        parts.append(f" {text} ".center(room, "-") if text and len(text) + 4 <= room else text.center(room))
        start += count
    return [(" " * _GAP).join(parts).rstrip()] if parts else []


def wrapped(text: str, lead: str) -> str:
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
