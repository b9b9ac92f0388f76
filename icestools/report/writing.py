"""The files of a report. A format's library is loaded only if that format is asked for."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from icestools.report import pages
from icestools.report.chart import Chart
from icestools.report.document import Document, Picture


def report_files(document: Document, formats: Sequence[str], templates: Path | None) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file: the figures, then the report in each format."""
    pictures: dict[str, Picture] = {}
    for part in document.parts:
        for item in part.items:
            if isinstance(item.block, Chart):
                from icestools.report.drawing import draw

                picture = draw(item.block, part.run_id)
                pictures[item.name] = picture
                yield f"figures/{item.name}.png", picture.png
                yield f"figures/{item.name}.svg", picture.svg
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
