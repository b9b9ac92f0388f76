"""A report as a Word file."""

import io
from collections.abc import Mapping, Sequence
from copy import deepcopy

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.section import Section
from docx.shared import Cm, Inches, Pt, RGBColor
from docx.table import _Cell, _Row
from docx.text.paragraph import Paragraph

from icestools.report.document import Document, Item, Picture
from icestools.report.fitting import PADDING, fit
from icestools.report.table import Statements, Subheading, Table

# Name: size, space before, space after, in points.
_STYLES = {
    "Normal": (10, 0, 4),
    "Title": (18, 0, 8),
    "Heading 1": (14, 14, 4),
    "Heading 2": (11, 12, 3),
    "Caption": (9.5, 12, 4),
    "Table Text": (9, 1, 1),
    "Note": (8, 2, 0),
}
_ROWS_KEPT_TOGETHER = 30


def write(document: Document, pictures: Mapping[str, Picture]) -> bytes:
    file = _blank(document.title)
    file.add_heading(document.title, 0)
    for part in document.parts:
        if len(document.parts) > 1 or part.title != document.title:
            _turn(file, landscape=False)
            file.add_heading(part.title, 1)
        file.add_paragraph(f"Run {part.run_id}", "Note").paragraph_format.keep_with_next = True
        for item in part.items:
            block = item.block
            _turn(file, isinstance(block, Table) and fit(block).landscape)
            if isinstance(block, Statements):
                file.add_heading(block.caption, 2)
                for statement in block.items:
                    file.add_paragraph(statement, "List Bullet")
                continue
            if isinstance(block, Table):
                _caption(file, item).paragraph_format.keep_with_next = True
                _table(file, block)
                file.add_paragraph(f"Run {part.run_id}", "Note")
            else:
                holder, picture = file.add_paragraph(), pictures[item.name]
                holder.paragraph_format.keep_with_next, holder.paragraph_format.space_before = True, Pt(14)
                shape = holder.add_run().add_picture(io.BytesIO(picture.png), Inches(min(picture.width, 6.68)))
                shape._inline.docPr.set("descr", block.caption)
                _caption(file, item).paragraph_format.space_before = Pt(0)
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def _element(name: str, **attributes: object) -> BaseOxmlElement:
    element: BaseOxmlElement = OxmlElement(f"w:{name}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    return element


def _blank(title: str) -> WordFile:
    file = docx.Document()
    file.core_properties.title, file.core_properties.author = title[:255], "icestools"
    file.core_properties.comments = ""
    for name, (size, before, after) in _STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # A theme font would win over the name.
        style.font.name, style.font.size, style.font.color.rgb = "Arial", Pt(size), RGBColor(0, 0, 0)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    _page(file.sections[0], landscape=False)
    footer = file.sections[0].footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _field(footer, "PAGE", "1")
    return file


def _page(section: Section, landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = (Cm(29.7), Cm(21)) if landscape else (Cm(21), Cm(29.7))
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)


def _turn(file: WordFile, landscape: bool) -> None:
    if landscape != (file.sections[-1].orientation == WD_ORIENT.LANDSCAPE):
        _page(file.add_section(), landscape)


def _field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    field = _element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def _caption(file: WordFile, item: Item) -> Paragraph:
    """The number is a field, so that Word renumbers a table that is pasted into another report."""
    kind = item.label.split()[0]
    paragraph = file.add_paragraph(f"{kind} ", "Caption")
    _field(paragraph, f"SEQ {kind} \\* ARABIC", str(item.number))
    paragraph.add_run(". ")
    paragraph.add_run(item.block.caption).bold = False
    return paragraph


def _table(file: WordFile, table: Table) -> None:
    fitted, numeric = fit(table), table.numeric
    grid = file.add_table(0, len(numeric))
    grid.autofit = False
    for column, width in zip(grid.columns, fitted.widths, strict=True):
        column.width = Pt(width)
    borders, margins = _element("tblBorders"), _element("tblCellMar")
    for border, weight, colour in (("top", 8, "000000"), ("bottom", 8, "000000"), ("insideH", 2, "CCCCCC")):
        borders.append(_element(border, val="single", sz=weight, color=colour))
    margins.extend(_element(side, w=round(8 * PADDING * fitted.size), type="dxa") for side in ("left", "right"))
    # The schema fixes the order of a table's properties.
    layout = grid._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(borders)
    layout.addnext(margins)
    style_id = file.styles["Table Text"].style_id
    sides = [WD_ALIGN_PARAGRAPH.RIGHT if right else WD_ALIGN_PARAGRAPH.LEFT for right in numeric]

    def add_row(heading: bool = False) -> _Row:
        row: _Row = grid.add_row()
        row._tr.get_or_add_trPr().extend(map(_element, ["cantSplit", "tblHeader"][: 1 + heading]))
        return row

    def fill(cell: _Cell, text: str, side: WD_ALIGN_PARAGRAPH, keep: bool, bold: bool = False, mark: str = "") -> None:
        paragraph = cell.paragraphs[0]
        paragraph._p.style = style_id  # Looking the style up by name for each cell takes seconds.
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = side, keep or None
        for content, raised in ((text or "\xa0", None), (mark, True)):
            if content:
                font = paragraph.add_run(content).font
                font.size, font.bold, font.superscript = Pt(fitted.size), bold or None, raised

    def shade(cells: Sequence[_Cell], colour: str) -> None:
        for cell in cells:
            cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=colour))
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM

    if table.groups:
        cells, start = add_row(heading=True).cells, 0
        for text, span in table.groups:
            merged = cells[start].merge(cells[start + span - 1])
            fill(merged, text, WD_ALIGN_PARAGRAPH.CENTER, keep=True, bold=True)
            edge = _element("tcBorders")
            edge.append(_element("left", val="single", sz=12 * (start > 0), color="FFFFFF"))
            merged._tc.get_or_add_tcPr().append(edge)
            shade([merged], "DCE3EA")
            start += span
    cells = add_row(heading=True).cells
    for cell, heading, side in zip(cells, table.headings, sides, strict=True):
        fill(cell, heading, side, keep=True, bold=True)
    shade(cells, "E9EDF1")
    models: dict[tuple[WD_ALIGN_PARAGRAPH, bool], BaseOxmlElement] = {}
    for place, row in enumerate(table.rows, 1):
        cells = add_row().cells
        if isinstance(row, Subheading):
            merged = cells[0].merge(cells[-1])
            fill(merged, row.text, WD_ALIGN_PARAGRAPH.LEFT, keep=True, bold=True)
            shade([merged], "F5F5F5")
            continue
        keep = len(table.rows) <= _ROWS_KEPT_TOGETHER or place == len(table.rows)
        for cell, content, side in zip(cells, row, sides, strict=True):
            # Copying a cell's formatting is several times faster than setting it.
            if not content.mark and (side, keep) in models:
                copy = deepcopy(models[side, keep])
                copy[-1].text = content.text or "\xa0"
                cell._tc.replace(cell._tc[-1], copy)
                continue
            fill(cell, content.text, side, keep, mark=content.mark)
            if not content.mark:
                models[side, keep] = cell._tc[-1]
    for mark, note in table.notes:
        paragraph = file.add_paragraph(style="Note")
        paragraph.paragraph_format.keep_with_next = True
        paragraph.add_run(mark).font.superscript = True
        paragraph.add_run(f" {note}" if mark else note)
