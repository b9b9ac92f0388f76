"""A table in a Word file. Borders, shading and repeated headings need XML that python-docx has no names for."""

from collections.abc import Sequence
from copy import deepcopy

from docx.document import Document as WordFile
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt
from docx.table import _Cell

from icestools.report.fitting import PADDING, ROWS_KEPT_TOGETHER, fit
from icestools.report.table import Cell, Subheading, Table

# A table that may break keeps so many rows together at each end.
_END_ROWS = 3
# An empty cell would get the height of the normal type.
_BLANK = "\xa0"


def xml_element(name: str, /, **attributes: object) -> BaseOxmlElement:
    values = {qn(f"w:{key}"): str(value) for key, value in attributes.items()}
    element: BaseOxmlElement = OxmlElement(f"w:{name}", values)
    return element


def add_table(file: WordFile, table: Table, kept_together: int = ROWS_KEPT_TOGETHER, may_turn: bool = True) -> None:
    """The table and its notes, in the file's styles "Table Text" and "Note"."""
    grid = _Grid(file, table, may_turn)
    if table.groups:
        grid.add_groups(table.groups)
    grid.add_headings(table.headings)
    for number, row in enumerate(table.rows, start=1):
        if isinstance(row, Subheading):
            grid.add_subheading(row.text)
        else:
            is_at_end = number < _END_ROWS or number > len(table.rows) - _END_ROWS
            grid.add_cells(row, keep_with_next=len(table.rows) <= kept_together or is_at_end)
    for mark, note in table.notes:
        paragraph = file.add_paragraph(style="Note")
        paragraph.paragraph_format.keep_with_next = True
        paragraph.add_run(mark).font.superscript = True
        paragraph.add_run(f" {note}" if mark else note)


class _Grid:
    """A Word table with the columns of ours, to which rows are added."""

    def __init__(self, file: WordFile, table: Table, may_turn: bool) -> None:
        fitted = fit(table, may_turn)
        self._size = fitted.size
        self._sides = [WD_ALIGN_PARAGRAPH.RIGHT if numeric else WD_ALIGN_PARAGRAPH.LEFT for numeric in table.numeric]
        self._style_id = file.styles["Table Text"].style_id
        self._formatted: dict[tuple[WD_ALIGN_PARAGRAPH, bool], BaseOxmlElement] = {}
        self._table = file.add_table(0, len(table.headings))
        self._table.autofit = False
        for column, width in zip(self._table.columns, fitted.widths, strict=True):
            column.width = Pt(width)
        self._set_borders_and_margins()

    def add_groups(self, groups: Sequence[tuple[str, int]]) -> None:
        cells, start = self._add_row(is_heading=True), 0
        for text, span in groups:
            merged = cells[start].merge(cells[start + span - 1])
            self._fill(merged, Cell(text), WD_ALIGN_PARAGRAPH.CENTER, bold=True)
            gap = xml_element("tcBorders")
            gap.append(xml_element("left", val="single", sz=12 if start > 0 else 0, color="FFFFFF"))
            merged._tc.get_or_add_tcPr().append(gap)
            _shade(merged, "DCE3EA")
            start += span

    def add_headings(self, headings: Sequence[str]) -> None:
        for cell, heading, side in zip(self._add_row(is_heading=True), headings, self._sides, strict=True):
            self._fill(cell, Cell(heading), side, bold=True)
            _shade(cell, "E9EDF1")

    def add_subheading(self, text: str) -> None:
        cells = self._add_row()
        merged = cells[0].merge(cells[-1])
        self._fill(merged, Cell(text), WD_ALIGN_PARAGRAPH.LEFT, bold=True)
        _shade(merged, "F5F5F5")

    def add_cells(self, row: Sequence[Cell], keep_with_next: bool) -> None:
        for cell, content, side in zip(self._add_row(), row, self._sides, strict=True):
            if content.mark:
                self._fill(cell, content, side, keep_with_next=keep_with_next)
            elif (side, keep_with_next) in self._formatted:
                # Copying a cell's formatting is several times faster than setting it.
                paragraph = deepcopy(self._formatted[side, keep_with_next])
                paragraph[-1].text = content.text or _BLANK
                cell._tc.replace(cell._tc[-1], paragraph)
            else:
                self._fill(cell, content, side, keep_with_next=keep_with_next)
                self._formatted[side, keep_with_next] = cell._tc[-1]

    def _set_borders_and_margins(self) -> None:
        borders, margins = xml_element("tblBorders"), xml_element("tblCellMar")
        for border, weight, colour in (("top", 8, "000000"), ("bottom", 8, "000000"), ("insideH", 2, "CCCCCC")):
            borders.append(xml_element(border, val="single", sz=weight, color=colour))
        for side in ("left", "right"):
            margins.append(xml_element(side, w=round(8 * PADDING * self._size), type="dxa"))
        # The schema fixes the order of a table's properties.
        layout = self._table._tbl.tblPr.find(qn("w:tblLayout"))
        layout.addprevious(borders)
        layout.addnext(margins)

    def _add_row(self, is_heading: bool = False) -> Sequence[_Cell]:
        row = self._table.add_row()
        properties = row._tr.get_or_add_trPr()
        properties.append(xml_element("cantSplit"))
        if is_heading:
            properties.append(xml_element("tblHeader"))
        cells: Sequence[_Cell] = row.cells
        return cells

    def _fill(
        self, cell: _Cell, content: Cell, side: WD_ALIGN_PARAGRAPH, *, keep_with_next: bool = True, bold: bool = False
    ) -> None:
        """python-docx writes nothing for None, where False would write "off"."""
        paragraph = cell.paragraphs[0]
        paragraph._p.style = self._style_id  # Looking the style up by name for each cell takes seconds.
        paragraph.alignment = side
        paragraph.paragraph_format.keep_with_next = keep_with_next or None
        runs = [paragraph.add_run(content.text or _BLANK)]
        if content.mark:
            runs.append(paragraph.add_run(content.mark))
            runs[-1].font.superscript = True
        for run in runs:
            run.font.size = Pt(self._size)
            run.font.bold = bold or None


def _shade(cell: _Cell, colour: str) -> None:
    cell._tc.get_or_add_tcPr().append(xml_element("shd", val="clear", fill=colour))
    cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
