"""Fit a table to an A4 page: the size of its type, the widths of its columns, upright or sideways."""

from dataclasses import dataclass

from icestools.report.table import Subheading, Table

# In points, between margins of 2 cm.
UPRIGHT = 481.0
SIDEWAYS = 728.0
_USUAL_TYPE = 9.0
_SMALLEST_UPRIGHT = 7.0
_BOLD = 1.08
# In ems: the space between two columns, and the width beyond which text may wrap.
PADDING = 0.9
_WRAP_AT = 13


@dataclass(frozen=True)
class Fit:
    """`size` and `widths` are in points; the widths include the padding."""

    size: float
    widths: list[float]
    landscape: bool


def fit(table: Table, may_turn: bool = True) -> Fit:
    least, wanted = _column_widths(table)
    landscape = may_turn and UPRIGHT / sum(least) < _SMALLEST_UPRIGHT
    room = SIDEWAYS if landscape else UPRIGHT
    size = max(min(_USUAL_TYPE, int(2 * room / sum(least)) / 2), 1.0)  # Word knows half points only.
    # Spare room first saves text from wrapping, then spreads the columns a little.
    share = min(max(room / size - sum(least), 0) / max(sum(wanted) - sum(least), 1e-9), 1)
    widths = [size * (low + share * (high - low)) for low, high in zip(least, wanted, strict=True)]
    stretch = min(room / sum(widths), 1.5)
    return Fit(size, [width * stretch for width in widths], landscape)


def _ems(text: str) -> float:
    """About the width of text in Arial, and never much less."""
    return sum(
        0.33 if c in " .,:;()-!fijlrtI" else 0.92 if c in "%mwMW" else 0.72 if c.isupper() else 0.57 for c in text
    )


def _column_widths(table: Table) -> tuple[list[float], list[float]]:
    """In ems: what each column needs, and what it takes if nothing wraps."""
    rows = [row for row in table.rows if not isinstance(row, Subheading)]
    least, wanted = [], []
    for column, (heading, numeric) in enumerate(zip(table.headings, table.numeric, strict=True)):
        cells = [row[column].text + row[column].mark for row in rows]
        longest = max(map(_ems, cells), default=1)
        words = [*(_BOLD * _ems(word) for word in heading.split()), *(_ems(w) for text in cells for w in text.split())]
        needed = max(min(max(words, default=1), 2 * _WRAP_AT), longest if numeric else min(longest, _WRAP_AT))
        least.append(needed + PADDING)
        wanted.append(max(needed, longest, *(_BOLD * _ems(line) for line in heading.split("\n"))) + PADDING)
    return least, wanted
