"""Where the parts of a figure end up, and figures drawn on several cores."""

import io
import itertools
from contextlib import closing

import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image

from icestools.parallel.packing import pack
from icestools.parallel.worker_process import WorkerProcess
from icestools.report import document, drawing, writing
from icestools.report.chart import Bars, Cells, Chart, Level, Line, NamedBars, Panel

YEARS = [2000, 2005, 2010]
CROWDED = [
    Panel("A title that is long enough for two lines", "Year", "Tonnes", [Line(YEARS, [1, 2e9, 3e9], "A " * 26)]),
    Panel("Names", "Share", "", [NamedBars([1, 2], ["A survey with a long name", "b"])]),
    Panel("Map", "F", "Trigger", [Cells([[1e6, 2e6]], [["1", "2"]], ["0.1", "0.2"], ["200000"])]),
    Panel("Bars", "Year", "Catch (thousand t)", [Bars(YEARS, [1, 2, 3], "Landings"), Level(2, "Blim")]),
    Panel("Empty", "", "", []),
]


@pytest.fixture
def drawn():
    pyplot.switch_backend("agg")
    yield lambda chart: drawing.pyplot_figure(chart, "run", "")
    pyplot.close("all")


@pytest.mark.parametrize("shape", [{}, {"columns": 1, "one_legend": True}])
def test_no_text_is_cut_off_or_runs_into_another(drawn, shape):
    figure = drawn(Chart("key", "A caption", CROWDED if not shape else CROWDED[::3], **shape))
    boxes = [artist.get_tightbbox() for artist in (*figure.axes, *figure.legends, *figure.texts)]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert np.ptp([axes.bbox.size for axes in figure.axes], axis=0) == pytest.approx([0, 0], abs=1e-6)
    for axes in figure.axes:
        if axes.get_legend():
            assert axes.get_legend().get_window_extent().y1 < axes.xaxis.get_tightbbox().y0


def test_bars_are_stacked_from_zero(drawn):
    marks = [Bars([2000, 2001], [5, 7]), Bars([2000, 2001, 2002], [1, np.nan, 2])]
    (axes,) = drawn(Chart("key", "", [Panel("", "", "", marks)])).axes
    found = [path.get_extents().extents for bars in axes.collections for path in bars.get_paths()]
    expected = [(1999.6, 0, 2000.4, 5), (2000.6, 0, 2001.4, 7), (1999.6, 5, 2000.4, 6), (2001.6, 0, 2002.4, 2)]
    assert np.array(found) == pytest.approx(np.array(expected))
    assert axes.get_ylim() == pytest.approx((0, 7 * 1.05 * 1.02))
    assert list(axes.get_xticks()) == [2000, 2001, 2002]


def test_png_has_its_resolution_and_run_id():
    image = Image.open(io.BytesIO(drawing.draw(Chart("key", "", CROWDED[-1:]), "run-1").png))
    assert (image.size, image.info["Source"]) == ((1080, 700), "run-1")
    assert image.info["dpi"] == pytest.approx((200, 200), abs=0.01)


def test_a_worker_draws_the_same_bytes():
    chart = Chart("key", "", CROWDED[2:4])
    with closing(WorkerProcess()) as worker:
        worker.load(pack(writing._draw))
        assert worker.run((chart, "run")).value == drawing.draw(chart, "run")


def test_pictures_keep_their_names_and_order_on_several_cores(monkeypatch):
    monkeypatch.setattr(writing, "_draw", lambda job: document.Picture(job[0].key.encode(), b"", 5))
    charts = [Chart(f"c{panels}", "", CROWDED[-1:] * panels) for panels in (1, 20, 3)]
    files = writing.report_files(document.document("", [document.part("", "run", charts)]), [], None, cores=2)
    assert [file for file in files if file[1]] == [(f"figures/c{n}.png", f"c{n}".encode()) for n in (1, 20, 3)]
