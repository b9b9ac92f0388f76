"""Fit a table or a figure to an A4 page: its size, the widths of its columns, upright or sideways."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from icestools.report.document import Picture
from icestools.report.table import Cell, Table

# In points, between margins of 2 cm.
UPRIGHT = 481.0
SIDEWAYS = 728.0
_USUAL_TYPE = 9.0
_SMALLEST_UPRIGHT = 7.0
_BOLD = 1.08
# In ems: the space between two columns, and the width beyond which text may wrap.
PADDING = 0.9
_WRAP_AT = 13
_MOST_STRETCH = 1.5
# A longer table may break across pages. A joined document has the lower limit, since
# moving it whole would leave much of a page empty.
ROWS_KEPT_TOGETHER = 30
SHORT_TABLE_ROWS = 12
# In inches: the heights that a figure is fitted to, from half a page to a whole one; the strip with its run id.
_FIGURE_ROOMS = (4.25, 4.9, 5.5, 9.0)
_LEAST_FIGURE_SCALE = 0.65
RUN_ID_INCHES = 0.15


class FigureFit(NamedTuple):
    """`width` is in inches. `cut` is the share of the height that is cut off the foot, to hide the run id."""

    width: float
    cut: float


@dataclass(frozen=True)
class Fit:
    """`size` and `widths` are in points; the widths include the padding."""

    size: float
    widths: list[float]
    landscape: bool


class _Width(NamedTuple):
    """In ems, with the padding: what a column needs, and what it takes if nothing wraps."""

    least: float
    unwrapped: float


def fit(table: Table, may_turn: bool = True) -> Fit:
    rows = table.cell_rows
    columns = [
        _column_width(heading, [row[column] for row in rows], is_numeric)
        for column, (heading, is_numeric) in enumerate(zip(table.headings, table.numeric, strict=True))
    ]
    least, unwrapped = sum(column.least for column in columns), sum(column.unwrapped for column in columns)
    landscape = may_turn and UPRIGHT / least < _SMALLEST_UPRIGHT
    room = SIDEWAYS if landscape else UPRIGHT
    size = max(min(_USUAL_TYPE, int(2 * room / least) / 2), 1.0)  # Word knows half points only.
    # Spare room first saves text from wrapping, then spreads the columns a little.
    spare = max(room / size - least, 0)
    share = min(spare / (unwrapped - least), 1) if unwrapped > least else 0
    widths = [size * (column.least + share * (column.unwrapped - column.least)) for column in columns]
    stretch = min(room / sum(widths), _MOST_STRETCH)
    return Fit(size=size, widths=[width * stretch for width in widths], landscape=landscape)


def _column_width(heading: str, cells: Sequence[Cell], is_numeric: bool) -> _Width:
    texts = [cell.text + cell.mark for cell in cells]
    longest_text = max(map(_ems, texts), default=1)
    words = [_BOLD * _ems(word) for word in heading.split()] + [_ems(word) for text in texts for word in text.split()]
    longest_word = min(max(words, default=1), 2 * _WRAP_AT)
    least = max(longest_word, longest_text if is_numeric else min(longest_text, _WRAP_AT))
    longest_heading_line = max(_BOLD * _ems(line) for line in heading.split("\n"))
    return _Width(least=least + PADDING, unwrapped=max(least, longest_text, longest_heading_line) + PADDING)


def _ems(text: str) -> float:
    """About the width of text in Arial, and never much less."""
    return sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if character in " .,:;()-!fijlrtI":
        return 0.33
    if character in "%mwMW":
        return 0.92
    return 0.72 if character.isupper() else 0.57


def figure_fit(picture: Picture) -> FigureFit:
    """A figure in a joined document: low enough for two to share a page, unless its type would get too small."""
    pixels_wide, pixels_high = struct.unpack(">II", picture.png[16:24]) if picture.png else (1, 1)
    height = picture.width * pixels_high / pixels_wide
    scale = min(1, UPRIGHT / 72 / picture.width)
    for room in _FIGURE_ROOMS:
        if room / height >= _LEAST_FIGURE_SCALE:
            scale = min(scale, room / height)
            break
    return FigureFit(width=picture.width * scale, cut=RUN_ID_INCHES / height)
