"""Draw a heat map. Its colours are pale, so that black texts, hatching and frames show on every cell."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PatchCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Patch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from icestools.report.chart import Cells, Frame, Hatching, Panel

_COLOURS = (("#F4F9FD", "#4A9FD8"), ("#FFFAF0", "#F08A3C"))
_HATCHES = ("/////", "....")
_HATCH_COLOUR = "#444444"
# The second frame is wider and lies under the first, so that both show on one cell.
_FRAMES: tuple[dict[str, Any], ...] = (
    {"edgecolor": "#000000", "linewidth": 1.5, "zorder": 5},
    {"edgecolor": "#8B1A89", "linewidth": 3.4, "linestyle": (0, (0.8, 0.6)), "zorder": 4},
)
# In points: the sizes of type for the cells, and the width of a digit as a share of that.
_LARGEST_TYPE, _SMALLEST_TYPE = 7.5, 5.0
_DIGIT_WIDTH = 0.64


def draw_cell_mark(axes: Axes, mark: Cells | Hatching | Frame) -> Any:
    """Returns the legend's handle, if there is one."""
    if isinstance(mark, Cells):
        _cells(axes, mark)
        return None
    squares = [Rectangle((x - 0.5, y - 0.5), 1, 1) for x, y in np.column_stack([mark.x, mark.y]).tolist()]
    if not squares:
        return None
    if isinstance(mark, Frame):
        style = _FRAMES[mark.series % len(_FRAMES)]
        axes.add_collection(PatchCollection(squares, facecolor="none", clip_on=False, **style), autolim=False)
        return Patch(facecolor="none", **style)
    style = {"facecolor": "none", "edgecolor": _HATCH_COLOUR, "hatch": _HATCHES[mark.series % len(_HATCHES)]}
    axes.add_collection(PatchCollection(squares, linewidth=0, **style), autolim=False)
    return Patch(linewidth=0.4, **style)


def _cells(axes: Axes, cells: Cells) -> None:
    values = np.ma.masked_invalid(np.asarray(cells.values))
    rows, columns = values.shape
    low, high = np.asarray(cells.ends).tolist() or (None, None)
    mesh = axes.pcolormesh(
        np.arange(columns + 1) - 0.5,
        np.arange(rows + 1) - 0.5,
        values,
        cmap=LinearSegmentedColormap.from_list("", _COLOURS[cells.series % len(_COLOURS)]),
        vmin=low,
        vmax=high,
        edgecolors="white",
        linewidth=0.3,
    )
    is_cut_off = high is not None and bool((values > high).any())
    key = axes.figure.colorbar(
        mesh, cax=axes.inset_axes((1.025, 0, 0.03, 1)), extend="max" if is_cut_off else "neither"
    )
    key.locator = MaxNLocator(4, steps=[1, 2, 5, 10])
    key.ax.ticklabel_format(axis="y", style="plain", useOffset=False)
    key.ax.tick_params(labelsize=7, length=2)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=2)
    _name_ticks(axes.xaxis, cells.x_names, step=1)
    _name_ticks(axes.yaxis, cells.y_names, step=1)


def _name_ticks(axis: Axis, names: Sequence[str], step: int) -> None:
    axis.set_ticks(range(0, len(names), step), names[::step], size=7)


def write_in_cells(axes: Axes, panel: Panel) -> None:
    """Once the panel has its size: the texts of its cells if they fit, and as many of their names as do."""
    for cells in panel.marks:
        if not isinstance(cells, Cells):
            continue
        points = 72 / axes.figure.dpi
        width, height = points * axes.bbox.width / len(cells.x_names), points * axes.bbox.height / len(cells.y_names)
        _name_ticks(axes.xaxis, cells.x_names, step=math.ceil(7 * _ems(cells.x_names) / width))
        _name_ticks(axes.yaxis, cells.y_names, step=math.ceil(8.5 / height))
        size = min(_LARGEST_TYPE, width / _ems([text for row in cells.texts for text in row]), height / 1.4)
        if size < _SMALLEST_TYPE:
            continue
        halo = [withStroke(linewidth=2.2, foreground="white")]
        hatched = {
            (x, y)
            for mark in panel.marks
            if isinstance(mark, Hatching)
            for x, y in np.column_stack([mark.x, mark.y]).tolist()
        }
        for y, row in enumerate(cells.texts):
            for x, text in enumerate(row):
                effects = halo if (x, y) in hatched else []
                axes.text(x, y, text, size=size, ha="center", va="center_baseline", path_effects=effects, zorder=6)


def _ems(texts: Sequence[str]) -> float:
    """The room that the longest needs, with a gap to its neighbour."""
    return _DIGIT_WIDTH * max(len(text) - 0.5 * text.count(".") for text in texts) + 0.6
