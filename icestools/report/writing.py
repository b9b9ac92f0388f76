"""The files of a report. A format's library is loaded only if that format is asked for."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from icestools.parallel.workers import Workers
from icestools.report import pages
from icestools.report.chart import Chart
from icestools.report.document import Document, Picture

# A worker takes about as long to load Matplotlib as ten panels take to draw. It pays from twice that.
_PANELS_WORTH_WORKERS = 20
_FIGURE_SECONDS = 0.2


def report_files(
    document: Document, formats: Sequence[str], templates: Path | None, cores: int | None = 1
) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file: the figures, then the report in each format.

    Many figures are drawn on several `cores` (None for the usual number), which changes no byte of them.
    """
    pictures = _pictures(document, cores)
    for name, picture in pictures.items():
        yield f"figures/{name}.png", picture.png
        yield f"figures/{name}.svg", picture.svg
    for extension in formats:
        if extension == "docx":
            from icestools.report import word

            content = word.write(document, pictures)
        elif extension == "xlsx":
            from icestools.report import excel

            content = excel.write(document, pictures)
        else:
            content = pages.write(extension, document, pictures, templates)
        yield f"report.{extension}", content


def _pictures(document: Document, cores: int | None) -> dict[str, Picture]:
    """By name, in the document's order."""
    charts = {
        item.name: (item.block, part.run_id)
        for part in document.parts
        for item in part.items
        if isinstance(item.block, Chart)
    }
    panels = {name: len(chart.panels) for name, (chart, _) in charts.items()}
    if cores == 1 or sum(panels.values()) < _PANELS_WORTH_WORKERS:
        return {name: _draw(chart) for name, chart in charts.items()}
    # The largest go first, so that no core is left waiting for one at the end.
    names = sorted(charts, key=lambda name: -panels[name])
    with Workers(cores).runner() as runner:
        drawn = runner.map(_draw, [charts[name] for name in names], "Figures", seconds=_FIGURE_SECONDS)
        pictures = dict(zip(names, drawn, strict=True))
    return {name: pictures[name] for name in charts}


def _draw(chart_and_run_id: tuple[Chart, str]) -> Picture:
    from icestools.report.drawing import draw

    return draw(*chart_and_run_id)
