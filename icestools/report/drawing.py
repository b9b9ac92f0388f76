"""Draw a chart: its panels, axes and legends."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from matplotlib.transforms import Bbox
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from icestools.report.chart import (
    Band,
    Bars,
    Bubbles,
    Cells,
    Chart,
    Level,
    Line,
    NamedBars,
    Panel,
    Points,
    Ring,
    Waterfall,
)
from icestools.report.document import Picture
from icestools.report.heat_map import write_in_cells
from icestools.report.layout import is_between, lay_out
from icestools.report.marks import LEGEND_CHARACTERS, draw_marks

_STYLE = {
    "text.parse_math": False,  # $x$ in a name is text.
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titlepad": 8,
    "axes.titley": 1,  # Otherwise its place is searched for at every drawing.
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "hatch.linewidth": 0.5,
    "svg.hashsalt": "icestools",
}
_LEGEND: dict[str, Any] = {
    "fontsize": 7,
    "frameon": False,
    "handlelength": 2.8,
    "handletextpad": 0.5,
    "columnspacing": 1.0,
    "borderpad": 0,
    "borderaxespad": 0,
}
_DOTS_PER_INCH = 200
# The height of a line of a legend, in inches.
_LEGEND_LINE = 0.16
# The most ticks on an x axis, by a chart's `columns`, where that is not the usual six.
_X_TICKS: dict[int | None, int] = {1: 12, 3: 4}


class _PlainNumbers(ScalarFormatter):
    """No offset and no exponent. Digits are grouped on an axis that reaches 10 000, which years never do."""

    def __init__(self, axis: Axis) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)
        self._grouped = max(map(abs, axis.get_view_interval())) >= 10_000

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:z,.0f}".replace(",", "\u2009") if self._grouped and x == round(x) else super().__call__(x, pos)


class _TicksInView(MaxNLocator):
    """Matplotlib's own has a tick beyond each end, which is made at some cost and never drawn."""

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        return [at for at in super().tick_values(vmin, vmax) if is_between(at, vmin, vmax)]


def draw(chart: Chart, run_id: str) -> Picture:
    """The chart as the files of a report."""
    with _our_style():
        # Laid out at the PNG's resolution, so that its texts are not measured again.
        figure = Figure(_size(chart), dpi=_DOTS_PER_INCH)
        canvas = FigureCanvasAgg(figure)
        if chart.heading:
            figure.suptitle(textwrap.fill(chart.heading, 75), x=0.01, ha="left", size=10, weight="bold")
        _fill(figure, chart, run_id)
        png, svg = _png(canvas, run_id), io.BytesIO()
        figure.savefig(svg, format="svg", metadata={"Date": None, "Source": run_id})
    return Picture(png, svg.getvalue(), width=_size(chart)[0])


def _png(canvas: FigureCanvasAgg, run_id: str) -> bytes:
    """Without the transparency that `savefig` stores, and lightly compressed, it is written in half the time."""
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    file, notes = io.BytesIO(), PngInfo()
    notes.add_text("Source", run_id)
    image = Image.frombytes("RGB", size, pixels, "raw", "RGBX")
    image.save(file, "png", dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH), pnginfo=notes, compress_level=3)
    return file.getvalue()


def pyplot_figure(chart: Chart, run_id: str, label: str) -> Figure:
    """The chart under its caption, as a figure that pyplot shows."""
    from matplotlib import pyplot  # It chooses a backend, which a report has no need of.

    width, height = _size(chart)
    caption = textwrap.wrap(chart.caption, int(15 * width))
    figure = pyplot.figure(figsize=(width, height + 0.16 * len(caption)), layout="none")
    figure.set_label(label)
    with _our_style():
        figure.suptitle("\n".join(caption), x=0.01, ha="left", size=8)
        _fill(figure, chart, run_id)
    return figure


@contextmanager
def _our_style() -> Iterator[None]:
    # The defaults come first, so that a user's matplotlibrc does not change a report.
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def _columns(chart: Chart) -> int:
    return chart.columns or (2 if len(chart.panels) > 1 else 1)


def _rows(chart: Chart) -> list[Sequence[Panel]]:
    columns = _columns(chart)
    return [chart.panels[start : start + columns] for start in range(0, len(chart.panels), columns)] or [[]]


def _size(chart: Chart) -> tuple[float, float]:
    """Width and height in inches, with room for the legends and the run id."""
    columns, rows = _columns(chart), _rows(chart)
    if chart.one_legend:
        legend_lines = _shared_legend_shape(chart)[0]
    else:
        legend_lines = sum(max((_legend_shape(panel, columns)[0] for panel in row), default=0) for row in rows)
    if chart.columns:
        width, row_height = 6.7, 2.0 if columns < 3 else 1.55
    else:
        width, row_height = (6.7, 2.55) if columns == 2 else (5.4, 3.3)
    row_height = chart.row_height or row_height
    return width, row_height * len(rows) + _LEGEND_LINE * legend_lines + (0.45 if chart.heading else 0.2)


def _fill(figure: Figure, chart: Chart, run_id: str) -> None:
    columns, rows, height = _columns(chart), _rows(chart), figure.get_figheight()
    shared: dict[str, Any] = {}
    for place, panel in enumerate(chart.panels, 1):
        above = figure.axes[0] if chart.columns == 1 and figure.axes else None
        axes = figure.add_subplot(len(rows), columns, place, sharex=above)
        legend = _panel(axes, panel, columns, _X_TICKS.get(chart.columns, 6))
        if chart.one_legend:
            shared.update(legend)
        elif legend:
            legend_columns = _legend_shape(panel, columns)[1]
            axes.legend(legend.values(), legend.keys(), loc="upper center", ncols=legend_columns, **_LEGEND)
    if chart.one_scale:
        ends = [end for axes in figure.axes for end in axes.get_ylim()]
        for axes in figure.axes:
            axes.set_ylim(min(ends), max(ends))
    foot = 0.18
    if shared:
        lines, legend_columns = _shared_legend_shape(chart)
        anchor = (0.5, foot / height)
        figure.legend(
            shared.values(),
            shared.keys(),
            loc="lower center",
            bbox_to_anchor=anchor,
            ncols=legend_columns,
            **_LEGEND,
        )
        foot += _LEGEND_LINE * lines + 0.05
    figure.text(0.99, 0.05 / height, f"Run {run_id}", ha="right", size=6, color="#555555", in_layout=False)
    lay_out(figure, columns, foot)
    for axes, panel in zip(figure.axes, chart.panels, strict=True):
        _name_points(axes, panel)
        write_in_cells(axes, panel)


def _legend_shape(panel: Panel, panels_in_row: int) -> tuple[int, int]:
    labels = {mark.label for mark in panel.marks if mark.label}
    room = LEGEND_CHARACTERS * (2 / panels_in_row) ** 0.8
    columns = max(int(room // (max(map(len, labels), default=0) + 6)), 1)
    return math.ceil(len(labels) / columns), columns


def _shared_legend_shape(chart: Chart) -> tuple[int, int]:
    marks = [mark for panel in chart.panels for mark in panel.marks]
    return _legend_shape(Panel("", "", "", marks), panels_in_row=1)


def _panel(axes: Axes, panel: Panel, panels_in_row: int, x_ticks: int) -> dict[str, Any]:
    """Returns the legend's handles, by label."""
    legend = draw_marks(axes, panel)
    title = panel.title
    if panel.top:
        axes.set_ylim(top=panel.top)
        title += ", axis cut off"
    elif top := _top_under_runaway_band(panel):
        axes.set_ylim(top=top)
        title += " (band cut off)"
    if not any(isinstance(mark, Cells | NamedBars | Waterfall) for mark in panel.marks):
        _set_scales(axes, panel, x_ticks)
        axes.grid(axis="y", color="#e3e3e3", linewidth=0.6)
    axes.set_title(textwrap.fill(title, 64 // panels_in_row))
    axes.set_xlabel(textwrap.fill(panel.x_label, 88 // panels_in_row))
    axes.set_ylabel(textwrap.fill(panel.y_label, 36))
    return legend


def _top_under_runaway_band(panel: Panel) -> float | None:
    """A band that runs away would flatten the lines."""
    lines = [np.asarray(mark.y) for mark in panel.marks if isinstance(mark, Line)]
    highest = max((y[np.isfinite(y)].max(initial=0) for y in lines), default=0)
    bands = [np.asarray(mark.high) for mark in panel.marks if isinstance(mark, Band)]
    if highest and any((high > 100 * highest).any() for high in bands):
        return float(4 * highest)
    return None


def _set_scales(axes: Axes, panel: Panel, x_ticks: int) -> None:
    marks = [mark for mark in panel.marks if not isinstance(mark, Level | Cells)]
    xs = [x for mark in marks for x in np.asarray(mark.x, dtype=float).tolist() if math.isfinite(x)]
    if panel.from_zero:
        low, high = axes.get_ylim()
        axes.set_ylim(low if axes.dataLim.y0 < 0 else 0, max(high, 0) * 1.02)
    has_bars = any(isinstance(mark, Bars) for mark in marks)
    if xs and 0 <= axes.dataLim.x0 <= 0.1 * max(xs) and panel.from_zero and not has_bars:
        axes.set_xlim(left=0)
    has_long_labels = max(xs, default=0) >= 1e5
    _set_ticks(axes.xaxis, most=4 if has_long_labels else x_ticks, whole=bool(xs) and all(x.is_integer() for x in xs))
    has_ages = any(isinstance(mark, Bubbles) for mark in marks)
    _set_ticks(axes.yaxis, most=12 if has_ages else 6, whole=has_ages)


def _set_ticks(axis: Axis, most: int, whole: bool) -> None:
    axis.set_major_locator(_TicksInView(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    axis.set_major_formatter(_PlainNumbers(axis))


def _name_points(axes: Axes, panel: Panel) -> None:
    """Put each text at the corner of its point where it covers the fewest other points and texts."""
    points = [mark for mark in panel.marks if isinstance(mark, Points)]
    if not any(mark.texts for mark in points):
        return
    spots = [np.column_stack([mark.x, mark.y]) for mark in points]
    radius = 2 * axes.figure.dpi / 72
    centres = [centre for spot in spots for centre in axes.transData.transform(spot) if np.isfinite(centre).all()]
    taken = [Bbox([centre - radius, centre + radius]) for centre in centres]
    rings = [np.column_stack([mark.x, mark.y]).tolist() for mark in panel.marks if isinstance(mark, Ring)]
    for mark, spot in zip(points, spots, strict=True):
        for (x, y), text in zip(spot.tolist(), mark.texts, strict=False):
            if not (text and math.isfinite(x + y)):
                continue
            note = axes.annotate(text, (x, y), (0, 0), textcoords="offset points", size=6.5)
            note.set_path_effects([withStroke(linewidth=1.5, foreground="white")])
            tried = []
            gap = 2 if any([x, y] in ringed for ringed in rings) else 1
            for right, up in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
                corner = {
                    "position": (3 * gap * right, 2.5 * gap * up),
                    "ha": "left" if right > 0 else "right",
                    "va": "bottom" if up > 0 else "top",
                }
                note.set(**corner)
                box = note.get_window_extent()
                outside = not (axes.bbox.contains(box.x0, box.y0) and axes.bbox.contains(box.x1, box.y1))
                tried.append((box.count_overlaps(taken) + 1.5 * outside, corner, box))
            _, corner, box = min(tried, key=lambda entry: entry[0])
            note.set(**corner)
            taken.append(box.padded(radius / 2))
