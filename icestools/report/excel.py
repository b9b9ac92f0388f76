"""A report as an Excel workbook: a sheet of contents, then one for each table and figure."""

import io
import re
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from icestools.report.document import Document, Picture
from icestools.report.table import Cell, Statements, Subheading, Table

_BOLD = Font(name="Calibri", size=11, bold=True)
_SHADE = PatternFill("solid", fgColor="E9EDF1")
_RULE = Border(bottom=Side("thin"))
_WIDEST = 100


def write(document: Document, pictures: Mapping[str, Picture]) -> bytes:
    book = Workbook()
    book.properties.title, book.properties.creator = document.title, "icestools"
    contents = book.worksheets[0]
    contents.title, contents.column_dimensions["A"].width = "Contents", 120
    lines = 0

    def line(text: str, bold: bool = False, gap: bool = False) -> SheetCell:
        nonlocal lines
        lines += 1 + gap
        cell = _text(contents, lines, 1, text, bold)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        return cell

    line(document.title, bold=True)
    for part in document.parts:
        if len(document.parts) > 1 or part.title != document.title:
            line(part.title, bold=True, gap=True)
        line(f"Run {part.run_id}")
        for item in part.items:
            if isinstance(item.block, Statements):
                continue
            sheet = book.create_sheet(f"{item.label[0]}{item.number} {item.name}"[:31])
            caption = f"{item.label}. {item.block.caption}"
            entry = line(caption)
            entry.hyperlink = Hyperlink(entry.coordinate, location=f"'{sheet.title}'!A1")
            _text(sheet, 1, 1, caption, bold=True)
            _text(sheet, 2, 1, f"Run {part.run_id}")
            sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
            sheet.page_setup.fitToHeight = 0
            if isinstance(item.block, Table):
                _table(sheet, item.block, top=4)
            else:
                image = Image(io.BytesIO(pictures[item.name].png))
                image.width, image.height = image.width // 2, image.height // 2
                sheet.add_image(image, "A4")
        for block in (item.block for item in part.items if isinstance(item.block, Statements)):
            line(block.caption, bold=True, gap=True)
            for statement in block.items:
                line(statement)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _cell(sheet: Worksheet, row: int, column: int) -> SheetCell:
    cell: SheetCell = sheet[f"{get_column_letter(column)}{row}"]
    return cell


def _text(sheet: Worksheet, row: int, column: int, text: str, bold: bool = False) -> SheetCell:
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
    shown = re.fullmatch(r"[-+\u2212]?\d[\d ]*(?:\.(\d+))?(\D*)", cell.text)
    decimals, unit = (len(shown[1] or ""), shown[2]) if shown else (None, "")
    digits = "General" if decimals is None else f"0.{'0' * decimals}" if decimals else "0"
    after = (unit + f" {cell.mark}" * bool(cell.mark)).replace('"', "")
    return digits + f'"{after}"' * bool(after)


def _table(sheet: Worksheet, table: Table, top: int) -> None:
    sides = [Alignment("right" if right else "left", wrap_text=not right) for right in table.numeric]
    at, start = top, 1
    for text, span in table.groups:
        group = _text(sheet, at, start, text, bold=True)
        group.alignment, group.fill = Alignment("center"), _SHADE
        if span > 1:
            sheet.merge_cells(start_row=at, end_row=at, start_column=start, end_column=start + span - 1)
        start += span
    at += bool(table.groups)
    for column, heading in enumerate(table.headings, 1):
        cell = _text(sheet, at, column, heading, bold=True)
        cell.alignment = Alignment(sides[column - 1].horizontal, wrap_text=True)
        cell.fill, cell.border = _SHADE, _RULE
        texts = [row[column - 1].text + row[column - 1].mark for row in table.rows if not isinstance(row, Subheading)]
        longest = max(map(len, [*texts, *heading.split("\n")]))
        sheet.column_dimensions[get_column_letter(column)].width = min(max(longest + 3, 9), _WIDEST)
    sheet.freeze_panes, sheet.print_title_rows = f"B{at + 1}", f"{top}:{at}"
    sheet.page_setup.orientation = "landscape" if len(sides) > 8 else "portrait"
    for row in table.rows:
        at += 1
        if isinstance(row, Subheading):
            _text(sheet, at, 1, row.text, bold=True)
            continue
        for column, content in enumerate(row, 1):
            # Years and ages are labels, but a spreadsheet sorts and plots them only as numbers.
            value = int(content.text) if re.fullmatch(r"0|[1-9][0-9]{0,3}", content.text) else None
            number = value if content.value is None else content.value
            if number is None:
                cell = _text(sheet, at, column, f"{content.text} {content.mark}" if content.mark else content.text)
            else:
                cell = _cell(sheet, at, column)
                cell.value, cell.number_format = number, _number_format(content)
            cell.alignment = sides[column - 1]
    for place, (mark, note) in enumerate(table.notes, at + 2):
        _text(sheet, place, 1, f"{mark} {note}".strip())
