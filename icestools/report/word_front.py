"""The first page and the contents of a Word file, and the links within it."""

from docx.document import Document as WordFile
from docx.shared import RGBColor
from docx.text.paragraph import Paragraph

from icestools.report.document import Document, Line, Link
from icestools.report.word_table import xml_element

_LINK_COLOUR = RGBColor(0x00, 0x5A, 0x8C)


def add_front(file: WordFile, document: Document) -> None:
    for topic in document.front:
        file.add_heading(topic.title, 2)
        for line in topic.lines:
            add_line(file.add_paragraph(style="List Bullet"), line)
    file.add_heading("Contents", 2)
    # Only Word knows where its pages break, so the entries have no page numbers until the field is updated.
    entries = [file.add_paragraph(style="toc 1") for _ in document.sections]
    _field_mark(entries[0], "begin")
    instruction = xml_element("instrText")
    instruction.text = 'TOC \\o "1-1" \\h \\z'
    entries[0].add_run()._r.append(instruction)
    _field_mark(entries[0], "separate")
    for entry, section in zip(entries, document.sections, strict=True):
        _add_link(entry, Link(section.title, section.anchor))
    _field_mark(entries[-1], "end")


def add_line(paragraph: Paragraph, line: Line) -> None:
    paragraph.add_run(f"{line.text} (")
    for place, link in enumerate(line.links):
        if place:
            paragraph.add_run(", ")
        _add_link(paragraph, link)
    paragraph.add_run(")")


def add_bookmark(paragraph: Paragraph, anchor: str, number: int) -> None:
    """`number` must be unique in the file."""
    paragraph._p.get_or_add_pPr().addnext(xml_element("bookmarkStart", id=number, name=_bookmark(anchor)))
    paragraph._p.append(xml_element("bookmarkEnd", id=number))


def _bookmark(anchor: str) -> str:
    return anchor.replace("-", "_")


def _add_link(paragraph: Paragraph, link: Link) -> None:
    run = paragraph.add_run(link.text)
    run.font.color.rgb = _LINK_COLOUR
    element = xml_element("hyperlink", anchor=_bookmark(link.anchor))
    element.append(run._r)
    paragraph._p.append(element)


def _field_mark(paragraph: Paragraph, kind: str) -> None:
    paragraph.add_run()._r.append(xml_element("fldChar", fldCharType=kind))
