"""A report as a Word file."""

import io
import itertools
from collections.abc import Mapping

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.section import Section
from docx.shared import Cm, Emu, Inches, Pt, RGBColor
from docx.text.paragraph import Paragraph

from icestools.report.document import Document, Item, Picture
from icestools.report.fitting import SHORT_TABLE_ROWS, figure_fit, fit
from icestools.report.table import Statements, Table
from icestools.report.word_front import add_bookmark, add_front, add_line
from icestools.report.word_table import add_table, xml_element

# Name: size, space before, space after, in points.
_STYLES = {
    "Normal": (10, 0, 4),
    "Title": (18, 0, 8),
    "Heading 1": (14, 14, 4),
    "Heading 2": (11, 12, 3),
    "Caption": (9.5, 12, 4),
    "Table Text": (9, 1, 1),
    "Note": (8, 2, 0),
    "Table End": (2, 0, 0),
    "toc 1": (10, 0, 1),
}
_TEXT_WIDTH_INCHES = 6.68


def write(document: Document, pictures: Mapping[str, Picture]) -> bytes:
    file = blank_file(document.title)
    file.add_heading(document.title, 0)
    if document.is_joined:
        add_front(file, document)
    bookmarks = itertools.count()
    for section in document.in_order:
        if len(document.parts) > 1 or section.title != document.title:
            _set_orientation(file, landscape=bool(section.items) and document.is_joined and _turns(section.items[0]))
            add_bookmark(file.add_heading(section.title, 1), section.anchor, next(bookmarks))
        file.add_paragraph(f"Run {section.run_id}", "Note").paragraph_format.keep_with_next = True
        for line in section.see:
            add_line(file.add_paragraph(style="Note"), line)
        for item in section.items:
            block = item.block
            _set_orientation(file, landscape=_turns(item))
            if isinstance(block, Statements):
                file.add_heading(block.caption, 2)
                for statement in block.items:
                    file.add_paragraph(statement, "List Bullet")
                continue
            if not isinstance(block, Table):
                caption = add_figure(file, item, pictures[item.name], is_joined=document.is_joined)
            else:
                caption = _add_table(file, item, block, run_id=None if document.is_joined else section.run_id)
            add_bookmark(caption, item.anchor, next(bookmarks))
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def _turns(item: Item) -> bool:
    return isinstance(item.block, Table) and fit(item.block).landscape


def _add_table(file: WordFile, item: Item, table: Table, run_id: str | None) -> Paragraph:
    """Returns the caption. Without a `run_id`, the table is one of a joined document."""
    caption = add_caption(file, item)
    caption.paragraph_format.keep_with_next = True
    if run_id is None:
        add_table(file, table, kept_together=SHORT_TABLE_ROWS)
        # Ends the chain of rows and notes that are kept with what follows them.
        file.add_paragraph(style="Table End")
    else:
        add_table(file, table)
        file.add_paragraph(f"Run {run_id}", "Note")
    return caption


def add_figure(file: WordFile, item: Item, picture: Picture, is_joined: bool = False) -> Paragraph:
    """Returns the caption."""
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_before = Pt(8 if is_joined else 14)
    width, cut = figure_fit(picture) if is_joined else (min(picture.width, _TEXT_WIDTH_INCHES), 0)
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.png), Inches(width))
    shape._inline.docPr.set("descr", item.block.caption)  # The alternative text, which python-docx cannot set.
    if cut:
        shape._inline.xpath(".//a:blip")[0].addnext(OxmlElement("a:srcRect", {"b": str(round(cut * 100_000))}))
        shape.height = Emu(round(shape.height * (1 - cut)))
    caption = add_caption(file, item)
    caption.paragraph_format.space_before = Pt(0)
    return caption


def blank_file(title: str) -> WordFile:
    file = docx.Document()
    file.core_properties.title = title[:255]
    file.core_properties.author = "icestools"
    file.core_properties.comments = ""
    for name, (size, before, after) in _STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # A theme font would win over the name.
        style.font.name = "Arial"
        style.font.size = Pt(size)
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
        style.paragraph_format.line_spacing = 1.0
    _set_page(file.sections[0], landscape=False)
    footer = file.sections[0].footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _field(footer, "PAGE", "1")
    return file


def _set_page(section: Section, landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = (Cm(29.7), Cm(21)) if landscape else (Cm(21), Cm(29.7))
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)


def _set_orientation(file: WordFile, landscape: bool) -> None:
    """Start a new section if the page must turn."""
    if landscape != (file.sections[-1].orientation == WD_ORIENT.LANDSCAPE):
        _set_page(file.add_section(), landscape)


def _field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    field = xml_element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def add_caption(file: WordFile, item: Item) -> Paragraph:
    """The number is a field, so that Word renumbers a table that is pasted into another report."""
    kind = item.label.split()[0]
    paragraph = file.add_paragraph(f"{kind} ", "Caption")
    _field(paragraph, f"SEQ {kind} \\* ARABIC", str(item.number))
    paragraph.add_run(". ")
    paragraph.add_run(item.block.caption).bold = False
    return paragraph
