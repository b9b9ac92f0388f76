"""Draw a waterfall. A rise and a fall differ by hatching too, so that a grey print can be read."""

import numpy as np
from matplotlib.axes import Axes

from icestools.report.chart import Waterfall

_TOTAL, _RISE, _FALL = "#999999", "#0072B2", "#E69F00"
# The share of the axis that is added for the texts beside the bars.
_ROOM_FOR_TEXT = 0.18


def draw_waterfall(axes: Axes, mark: Waterfall) -> None:
    lengths = np.asarray(mark.x, dtype=float)
    steps, levels = lengths[1:], np.cumsum(lengths)
    starts, ends = np.array([0, *levels[:-1], 0]), np.array([*levels, levels[-1]])
    places = np.arange(len(ends))
    colours = [_TOTAL, *(_RISE if step >= 0 else _FALL for step in steps), _TOTAL]
    bars = axes.barh(places, ends - starts, 0.7, starts, color=colours, edgecolor="#222222", linewidth=0.4)
    for bar, colour in zip(bars, colours, strict=True):
        bar.set_hatch("////" if colour == _FALL else "")
    axes.vlines(levels, places[:-1], places[1:], color="#222222", linewidth=0.5, zorder=0.9)
    for place, right, text in zip(places.tolist(), np.maximum(starts, ends).tolist(), mark.texts, strict=True):
        axes.annotate(text, (right, place), xytext=(4, 0), textcoords="offset points", va="center", fontsize="small")
    low, high = min(levels.min(), 0), levels.max()
    axes.set_xlim(low, high + (_ROOM_FOR_TEXT * (high - low) or 1))
    axes.set_yticks(places, mark.names)
    axes.set_ylim(len(places) - 0.4, -0.6)
    axes.grid(axis="x", color="#e3e3e3", linewidth=0.6)
