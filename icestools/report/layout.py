"""Place the panels of a figure, measuring each text once. Lengths are in points.

Matplotlib's constrained layout measures every artist twice, and each file then searches again for the place of
every title and axis label. That took longer than the drawing itself.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase, ScaledTranslation, Transform

POINTS_PER_INCH = 72
# Round each panel with its texts, between two panels, from the ticks' labels to the axis label, and on to the legend.
_PAD, _GAP, _LABEL_GAP, _LEGEND_GAP = 3, 6, 4, 5
# A ring or the marker of a reference line may lie on the edge of a panel.
_MARKER_ROOM = 3


class _Margins(NamedTuple):
    """The room that the texts of a panel take on each side of it."""

    left: float
    right: float
    below: float
    above: float


# How far a last tick's label sticks out depends a little on the panel's size, so it is measured at about the right one.
_USUAL = _Margins(left=45, right=5, below=30, above=15)


def lay_out(figure: Figure, columns: int, foot: float) -> None:
    """Make the panels alike in size, and as large as their texts allow. The `foot`, in inches, is kept free.

    The panels fill the rows from the top left. Each one's legend goes under it, where it covers no data.
    """
    if not figure.axes:
        return
    heading = max((_depth_from_top(figure, text) for text in figure.texts if text.get_in_layout()), default=0)
    width, height = POINTS_PER_INCH * figure.get_size_inches()
    room = Bbox.from_extents(0, POINTS_PER_INCH * foot, width, height - heading)
    _place_panels(figure, [_USUAL] * len(figure.axes), columns, room)
    _place_panels(figure, [_place_texts(axes) for axes in figure.axes], columns, room)
    for place, axes in enumerate(figure.axes):
        column = place % columns
        _keep_legend_between(axes, left=width * column / columns + _PAD, right=width * (column + 1) / columns - _PAD)


def _depth_from_top(figure: Figure, text: Text) -> float:
    return float(POINTS_PER_INCH * figure.get_figheight() - _box(text).y0 + _PAD)


def _place_panels(figure: Figure, margins: list[_Margins], columns: int, room: Bbox) -> None:
    """Panels line up, so the widest margin of a column or row holds for all of it."""
    by_column = [margins[column::columns] for column in range(columns)]
    by_row = [margins[start : start + columns] for start in range(0, len(margins), columns)]
    lefts, width = _share(
        room.width,
        before=[max((each.left for each in column), default=0) for column in by_column],
        after=[max((each.right for each in column), default=0) for column in by_column],
    )
    tops, height = _share(
        room.height,
        before=[max(each.above for each in row) for row in by_row],
        after=[max(each.below for each in row) for row in by_row],
    )
    whole = np.tile(POINTS_PER_INCH * figure.get_size_inches(), 2)
    for place, axes in enumerate(figure.axes):
        row, column = divmod(place, columns)
        bounds = np.array([lefts[column], room.y1 - tops[row] - height, width, height])
        axes.set_position(Bbox.from_bounds(*bounds / whole))


def _share(length: float, before: list[float], after: list[float]) -> tuple[list[float], float]:
    """Where each panel of a line starts, and the size of each: at least a point, however long the texts are."""
    count = len(before)
    size = max((length - sum(before) - sum(after) - 2 * _PAD * count - _GAP * (count - 1)) / count, 1)
    starts, reached = [], 0.0
    for first, last in zip(before, after, strict=True):
        starts.append(reached + _PAD + first)
        reached = starts[-1] + size + last + _PAD + _GAP
    return starts, size


def _place_texts(axes: Axes) -> _Margins:
    """Fix the axis labels beyond the labels of the ticks, and the legend beyond that."""
    frame = _in_points(axes, axes.bbox)
    x_ticks, y_ticks = _boxes(_tick_labels(axes.xaxis)), _boxes(_tick_labels(axes.yaxis))
    left = frame.x0 - Bbox.union([frame, *y_ticks]).x0
    below = frame.y0 - Bbox.union([frame, *x_ticks]).y0
    axes.yaxis.set_label_coords(0, 0.5, _shifted(axes, x=-left - _LABEL_GAP))
    axes.xaxis.set_label_coords(0.5, 0, _shifted(axes, y=-below - _LABEL_GAP))
    if axes.get_ylabel():
        left += _LABEL_GAP + _box(axes.yaxis.label).width
    if axes.get_xlabel():
        below += _LABEL_GAP + _box(axes.xaxis.label).height
    if legend := axes.get_legend():
        legend.set_bbox_to_anchor((0.5, 0), _shifted(axes, y=-below - _LEGEND_GAP))
        below += _LEGEND_GAP + _box(legend).height
    # The key of a heat map is a child.
    keys = [_in_points(axes, box) for child in axes.child_axes if (box := child.get_tightbbox())]
    around = Bbox.union([frame.padded(_MARKER_ROOM), *x_ticks, *y_ticks, *keys, *_boxes(axes.texts)])
    titles = _boxes(child for child in axes.get_children() if isinstance(child, Text) and child not in axes.texts)
    return _Margins(
        left=max(left, frame.x0 - around.x0),
        right=around.x1 - frame.x1,
        below=max(below, frame.y0 - around.y0),
        above=Bbox.union([around, *titles]).y1 - frame.y1,
    )


def _keep_legend_between(axes: Axes, left: float, right: float) -> None:
    """A legend that is wider than its panel moves aside, so that it stays in its own column of the figure."""
    if legend := axes.get_legend():
        box, frame = _box(legend), _in_points(axes, axes.bbox)
        shift = max(min(right - box.x1, 0), left - box.x0)
        drop = frame.y0 - _in_points(axes, legend.get_bbox_to_anchor()).y0
        legend.set_bbox_to_anchor((0.5, 0), _shifted(axes, x=shift, y=-drop))


def _tick_labels(axis: Axis) -> list[Text]:
    """A locator also gives ticks beyond the ends of the axis, which are not drawn."""
    start, end = axis.get_view_interval()
    labelled = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
    return [label for at, label in labelled if is_between(at, start, end)]


def is_between(tick: float, start: float, end: float) -> bool:
    """Whether a tick is drawn on an axis with these ends, which it may miss by a rounding error."""
    slack = 1e-10 * abs(end - start)
    return min(start, end) - slack <= tick <= max(start, end) + slack


def _shifted(axes: Axes, x: float = 0, y: float = 0) -> Transform:
    """The panel's own coordinates, moved by a length that holds at any resolution."""
    return axes.transAxes + ScaledTranslation(x / POINTS_PER_INCH, y / POINTS_PER_INCH, axes.figure.dpi_scale_trans)


def _boxes(texts: Iterable[Text]) -> list[Bbox]:
    return [_box(text) for text in texts if text.get_text()]


def _box(artist: Artist) -> Bbox:
    return _in_points(artist, artist.get_window_extent())


def _in_points(artist: Artist, pixels: BboxBase) -> Bbox:
    assert artist.figure is not None
    return Bbox(pixels.get_points() * POINTS_PER_INCH / artist.figure.dpi)
