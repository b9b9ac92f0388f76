"""Draw the marks of a panel. Every series differs by more than colour, so that a grey print can be read."""

import math
import textwrap
from collections import Counter
from itertools import count
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from icestools.core.arrays import Array
from icestools.report.chart import (
    Band,
    Bars,
    Bubbles,
    Cells,
    Frame,
    Hatching,
    Level,
    Line,
    NamedBars,
    Panel,
    Points,
    Ring,
    Waterfall,
    Whiskers,
)
from icestools.report.heat_map import draw_cell_mark
from icestools.report.waterfall import draw_waterfall

# Okabe and Ito's colours, dark and light in turn; their yellow is too pale for a line.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#000000")
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)), (0, (8, 2)), (0, (4, 1, 1, 1, 1, 1)))
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----")
_BAND_ALPHA = 0.2
_MARKERS = "osD^vPX<>*ph"
_LEVEL_COLOURS = ("#000000", "#D55E00", "#009E73", "#CC79A7", "#555555")
_LEVEL_DASHES = ((0, (6, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (3, 3)))
# Marker and size: the second goes round the first.
_RINGS = (("o", 9), ("s", 11))
LEGEND_CHARACTERS = 52
# A longer name beside a bar would leave the bars no room.
_LONGEST_NAME = 40


def draw_marks(axes: Axes, panel: Panel) -> dict[str, Any]:
    """Returns the legend's handles, by label."""
    series, levels = count(), count()
    stacked: dict[float, float] = {}
    legend: dict[str, Any] = {}
    layers: Counter[int] = Counter()
    for mark in panel.marks:
        if isinstance(mark, Level):
            handle = _level(axes, mark, next(levels)) if math.isfinite(mark.value) else None
        elif isinstance(mark, Bubbles):
            handle = _bubbles(axes, mark)
        elif isinstance(mark, Cells | Hatching | Frame):
            handle = draw_cell_mark(axes, mark)
        elif isinstance(mark, NamedBars):
            handle = _named_bars(axes, mark)
        elif isinstance(mark, Waterfall):
            draw_waterfall(axes, mark)
            handle = None
        elif isinstance(mark, Ring):
            handle = _ring(axes, mark)
        elif isinstance(mark, Whiskers):
            handle = axes.vlines(mark.x, mark.low, mark.high, color="#222222", linewidth=0.6, zorder=2.5)
        elif isinstance(mark, Line) and mark.faint:
            handle = _series(axes, mark, 0, stacked)
        else:
            handle = _series(axes, mark, next(series) if mark.series is None else mark.series, stacked)
        if isinstance(mark, Band) and handle is not None:
            # It lies on the earlier bands of its series, and so looks darker than it is.
            layers[mark.series] += 1
            handle = Patch(color=handle.get_facecolor()[0], alpha=1 - (1 - _BAND_ALPHA) ** layers[mark.series], lw=0)
        if mark.label and handle is not None:
            legend.setdefault(textwrap.fill(mark.label, LEGEND_CHARACTERS), handle)
    return legend


def _level(axes: Axes, level: Level, place: int) -> Any:
    """A marker at its end tells a reference line from its neighbours, however many there are."""
    return (axes.axvline if level.vertical else axes.axhline)(
        level.value,
        color=_LEVEL_COLOURS[place % len(_LEVEL_COLOURS)],
        linestyle=_LEVEL_DASHES[place % len(_LEVEL_DASHES)],
        linewidth=0.9,
        marker=_MARKERS[place % len(_MARKERS)],
        markevery=[1],
        markersize=4.5,
        markerfacecolor="white",
        clip_on=False,
    )


def _ring(axes: Axes, ring: Ring) -> Any:
    marker, size = _RINGS[ring.series % len(_RINGS)]
    return axes.plot(ring.x, ring.y, ls="", marker=marker, ms=size, mfc="none", mec="black", zorder=4, clip_on=False)[0]


def _named_bars(axes: Axes, mark: NamedBars) -> Any:
    places = range(len(mark.names))
    axes.set_yticks(places, [name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…" for name in mark.names])
    axes.set_ylim(len(places) - 0.4, -0.6)
    axes.grid(axis="x", color="#e3e3e3", linewidth=0.6)
    return axes.barh(places, mark.x, color=_COLOURS[0])


def _bubbles(axes: Axes, mark: Bubbles) -> Any:
    size = np.nan_to_num(np.asarray(mark.size))
    fills = np.where(size > 0, _COLOURS[0], "none").tolist()
    area = 130 * np.abs(size) / (mark.largest or 1)
    edge_widths = np.where(size != 0, 0.5, 0.0).tolist()
    if np.size(mark.x):
        axes.scatter(mark.x, mark.y, area, facecolors=fills, edgecolors="#222222", linewidths=edge_widths)
        # Room for the outer bubbles, but none for the tick of an age that is not there.
        ages = np.asarray(mark.y)
        axes.set_ylim(ages.min() - 0.8, ages.max() + 0.8)
    if not size.size:
        return None
    return Line2D([], [], linestyle="", marker="o", ms=math.sqrt(area[0]), mfc=fills[0], mec="#222222", mew=0.5)


def _bars(axes: Axes, x: Array, y: Array, widest: float, series: int, stacked: dict[float, float]) -> Patch:
    """One collection, which is far quicker to make and draw than a patch for each bar."""
    bottom = np.array([stacked.get(at, 0.0) for at in x.tolist()])
    top = bottom + y
    stacked.update(zip(x.tolist(), top.tolist(), strict=True))
    half_width = 0.4 * np.diff(np.unique(x)).min(initial=widest)
    left, right = x - half_width, x + half_width
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)]).transpose(2, 0, 1)
    style: dict[str, Any] = {
        "facecolor": _COLOURS[series % len(_COLOURS)],
        "hatch": _HATCHES[series % len(_HATCHES)],
        "edgecolor": "#222222",
        "linewidth": 0.2,
    }
    bars = PolyCollection(list(corners), **style)
    bars.sticky_edges.y[:] = [0]  # No margin between the bars and the axis.
    axes.add_collection(bars)
    axes.autoscale_view()
    return Patch(**style)


def _series(axes: Axes, mark: Line | Points | Bars | Band, series: int, stacked: dict[float, float]) -> Any:
    x, colour = np.asarray(mark.x), _COLOURS[series % len(_COLOURS)]
    if isinstance(mark, Band):
        return axes.fill_between(x, mark.low, mark.high, color=colour, alpha=_BAND_ALPHA, linewidth=0)
    y = np.asarray(mark.y)
    known = np.isfinite(x) & np.isfinite(y)
    if not known.any():
        return None
    if isinstance(mark, Bars):
        return _bars(axes, x[known], y[known], mark.widest, series, stacked)
    marker = _MARKERS[series % len(_MARKERS)]
    if isinstance(mark, Points):
        size, fill = 2.3 if mark.small else 4, "none" if mark.hollow else colour
        return axes.plot(x, y, linestyle="", marker=marker, markersize=size, color=colour, mfc=fill, zorder=3)[0]
    if mark.faint:
        return axes.plot(x, y, color="#999999", linewidth=0.5, zorder=1.5)[0]
    # A value between two gaps would not show as a line.
    around = np.pad(known, 1)
    alone = np.flatnonzero(known & ~around[:-2] & ~around[2:]).tolist()
    dots: dict[str, Any] = {"marker": marker, "markersize": 3, "markevery": alone} if alone else {}
    dashes = "-" if mark.solid else _DASHES[series % len(_DASHES)]
    return axes.plot(x, y, color=colour, linestyle=dashes, linewidth=1.1 if mark.thin else 1.7, **dots)[0]
