"""The formats that come from templates: HTML, Markdown, LaTeX and plain text."""

import base64
from collections.abc import Mapping
from pathlib import Path

from icestools.report import escaping, fitting, text
from icestools.report.document import Document, Picture
from icestools.report.table import Table
from icestools.report.templating import render


def write(extension: str, document: Document, pictures: Mapping[str, Picture], templates: Path | None) -> bytes:
    def embedded(name: str) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(pictures[name].svg).decode("ascii")

    return render(
        f"report.{extension}.j2",
        templates,
        title=document.title,
        parts=document.parts,
        joined=document.is_joined,
        front=document.front,
        sections=document.in_order,
        pictures=pictures,
        run_id_inches=fitting.RUN_ID_INCHES,
        figure_fit=fitting.figure_fit,
        short_rows=fitting.SHORT_TABLE_ROWS if document.is_joined else fitting.ROWS_KEPT_TOGETHER,
        embedded=embedded,
        fit=fitting.fit,
        padding=fitting.PADDING,
        full_headings=_full_headings,
        md=escaping.markdown,
        tex=escaping.tex,
        layout=text.layout,
        wrapped=text.wrapped,
    ).encode("utf-8", "replace")


def _full_headings(table: Table) -> list[str]:
    """Each heading with its group, for a format that has one header row."""
    if not table.groups:
        return list(table.headings)
    groups = [group for group, span in table.groups for _ in range(span)]
    return [f"{heading} ({group})" if group else heading for heading, group in zip(table.headings, groups, strict=True)]
