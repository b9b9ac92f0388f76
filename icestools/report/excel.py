"""A report as an Excel workbook: a sheet of contents, then one for each table and figure."""

import io
import re
from collections.abc import Mapping, Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from icestools.report.document import Document, Item, Picture
from icestools.report.table import Cell, Statements, Subheading, Table

_BOLD = Font(name="Calibri", size=11, bold=True)
_SHADE = PatternFill("solid", fgColor="E9EDF1")
_RULE = Border(bottom=Side("thin"))
_NARROWEST, _WIDEST = 9, 100
_MOST_COLUMNS_UPRIGHT = 8
_LONGEST_SHEET_NAME = 31


class _Contents:
    """The first sheet, written line by line."""

    def __init__(self, sheet: Worksheet) -> None:
        sheet.title = "Contents"
        sheet.column_dimensions["A"].width = 120
        self._sheet = sheet
        self._row = 0

    def line(self, text: str, bold: bool = False) -> SheetCell:
        self._row += 1
        cell = _text(self._sheet, row=self._row, column=1, text=text, bold=bold)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        return cell

    def heading(self, text: str) -> None:
        self._row += 1
        self.line(text, bold=True)

    def link(self, text: str, sheet: Worksheet) -> None:
        cell = self.line(text)
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{sheet.title}'!A1")


def write(document: Document, pictures: Mapping[str, Picture]) -> bytes:
    book = Workbook()
    book.properties.title = document.title
    book.properties.creator = "icestools"
    contents = _Contents(book.worksheets[0])
    contents.line(document.title, bold=True)
    for topic in document.front:
        contents.heading(topic.title)
        for line in topic.lines:
            contents.line(str(line))
    for part in document.in_order:
        if len(document.parts) > 1 or part.title != document.title:
            contents.heading(part.title)
        contents.line(f"Run {part.run_id}")
        for line in part.see:
            contents.line(str(line))
        for item in part.items:
            if isinstance(item.block, Statements):
                continue
            sheet = _new_sheet(book, item, part.run_id)
            contents.link(_caption(item), sheet)
            if isinstance(item.block, Table):
                _table(sheet, item.block, top=4)
            else:
                image = Image(io.BytesIO(pictures[item.name].png))
                image.width, image.height = image.width // 2, image.height // 2
                sheet.add_image(image, "A4")
        for item in part.items:
            if isinstance(item.block, Statements):
                contents.heading(item.block.caption)
                for statement in item.block.items:
                    contents.line(statement)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _caption(item: Item) -> str:
    return f"{item.label}. {item.block.caption}"


def _new_sheet(book: Workbook, item: Item, run_id: str) -> Worksheet:
    sheet: Worksheet = book.create_sheet(f"{item.label[0]}{item.number} {item.name}"[:_LONGEST_SHEET_NAME])
    _text(sheet, row=1, column=1, text=_caption(item), bold=True)
    _text(sheet, row=2, column=1, text=f"Run {run_id}")
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    return sheet


def _cell(sheet: Worksheet, row: int, column: int) -> SheetCell:
    cell: SheetCell = sheet[f"{get_column_letter(column)}{row}"]
    return cell


def _text(sheet: Worksheet, *, row: int, column: int, text: str, bold: bool = False) -> SheetCell:
    """Text that is no formula, now or after it is edited."""
    cell = _cell(sheet, row, column)
    if text:
        cell.value = text
        cell.data_type = "s"
        cell.quotePrefix = text[0] in "=+-@"
    if bold:
        cell.font = _BOLD
    return cell


def _number_format(cell: Cell) -> str:
    """The decimals of the cell's text, followed by its unit and mark."""
    shown = re.fullmatch(r"[-+\u2212]?\d[\d ]*(?:\.(?P<decimals>\d+))?(?P<unit>\D*)", cell.text)
    if shown is None:
        digits, suffix = "General", ""
    elif shown["decimals"]:
        digits, suffix = "0." + "0" * len(shown["decimals"]), shown["unit"]
    else:
        digits, suffix = "0", shown["unit"]
    if cell.mark:
        suffix += f" {cell.mark}"
    suffix = suffix.replace('"', "")
    return f'{digits}"{suffix}"' if suffix else digits


def _table(sheet: Worksheet, table: Table, top: int) -> None:
    alignments = [Alignment("right" if numeric else "left", wrap_text=not numeric) for numeric in table.numeric]
    heading_row = top + 1 if table.groups else top
    _groups(sheet, table.groups, row=top)
    for column, (heading, alignment) in enumerate(zip(table.headings, alignments, strict=True), start=1):
        cell = _text(sheet, row=heading_row, column=column, text=heading, bold=True)
        cell.alignment = Alignment(alignment.horizontal, wrap_text=True)
        cell.fill, cell.border = _SHADE, _RULE
        sheet.column_dimensions[get_column_letter(column)].width = _column_width(table, column - 1)
    sheet.freeze_panes = f"B{heading_row + 1}"
    sheet.print_title_rows = f"{top}:{heading_row}"
    sheet.page_setup.orientation = "landscape" if len(table.headings) > _MOST_COLUMNS_UPRIGHT else "portrait"
    for row, cells in enumerate(table.rows, start=heading_row + 1):
        if isinstance(cells, Subheading):
            _text(sheet, row=row, column=1, text=cells.text, bold=True)
            continue
        for column, (content, alignment) in enumerate(zip(cells, alignments, strict=True), start=1):
            _content(sheet, content, row=row, column=column).alignment = alignment
    for row, (mark, note) in enumerate(table.notes, start=heading_row + len(table.rows) + 2):
        _text(sheet, row=row, column=1, text=f"{mark} {note}".strip())


def _groups(sheet: Worksheet, groups: Sequence[tuple[str, int]], row: int) -> None:
    column = 1
    for text, span in groups:
        cell = _text(sheet, row=row, column=column, text=text, bold=True)
        cell.alignment, cell.fill = Alignment("center"), _SHADE
        if span > 1:
            sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=column + span - 1)
        column += span


def _column_width(table: Table, column: int) -> int:
    """In characters. `column` counts from 0."""
    texts = [row[column].text + row[column].mark for row in table.cell_rows] + table.headings[column].split("\n")
    return min(max(max(map(len, texts)) + 3, _NARROWEST), _WIDEST)


def _content(sheet: Worksheet, content: Cell, *, row: int, column: int) -> SheetCell:
    number = content.value
    # Years and ages are labels, but a spreadsheet sorts and plots them only as numbers.
    if number is None and re.fullmatch(r"0|[1-9][0-9]{0,3}", content.text):
        number = int(content.text)
    if number is None:
        text = f"{content.text} {content.mark}" if content.mark else content.text
        return _text(sheet, row=row, column=column, text=text)
    cell = _cell(sheet, row, column)
    cell.value, cell.number_format = number, _number_format(content)
    return cell
