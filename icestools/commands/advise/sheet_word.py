"""The advice sheet as a Word file. Its pages are all upright, since a turned one leaves the page before it empty."""

import io
from collections.abc import Mapping

from docx.document import Document as WordFile
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt, RGBColor

from icestools.commands.advise.sheet_sections import DRAFT, DRAFT_NOTICE, Section, Sheet
from icestools.report import word
from icestools.report.document import Picture
from icestools.report.fitting import SHORT_TABLE_ROWS
from icestools.report.table import Statements, Table
from icestools.report.word_table import add_table

_ALERT = RGBColor(0xA5, 0x1C, 0x00)
_ADVICE_SIZE = 11


def word_file(sheet: Sheet, pictures: Mapping[str, Picture]) -> bytes:
    file = word.blank_file(sheet.title)
    header = file.sections[0].header.paragraphs[0]
    header.alignment = WD_ALIGN_PARAGRAPH.CENTER
    header.add_run(DRAFT).bold = True
    file.add_heading(sheet.title, 0)
    _add_alert(file, DRAFT_NOTICE)
    file.add_heading("Advice on fishing opportunities", 1)
    advice = file.add_paragraph().add_run(sheet.advice)
    advice.bold, advice.font.size = True, Pt(_ADVICE_SIZE)
    for caution in sheet.cautions:
        _add_alert(file, caution)
    if sheet.pointer:
        file.add_paragraph(sheet.pointer)
    for section in sheet.sections:
        _add_section(file, section, pictures)
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def _add_alert(file: WordFile, text: str) -> None:
    file.add_paragraph().add_run(text).font.color.rgb = _ALERT


def _add_section(file: WordFile, section: Section, pictures: Mapping[str, Picture]) -> None:
    file.add_heading(section.heading, 1)
    for item in section.items:
        block = item.block
        if isinstance(block, Statements):
            for statement in block.items:
                paragraph = file.add_paragraph(statement, "List Bullet" if len(block.items) > 1 else None)
                paragraph.paragraph_format.space_before = Pt(4)
        elif isinstance(block, Table):
            word.add_caption(file, item).paragraph_format.keep_with_next = True
            add_table(file, block, kept_together=SHORT_TABLE_ROWS, may_turn=False)
            file.add_paragraph(f"Run {section.run_id}", "Note")
        else:
            word.add_figure(file, item, pictures[item.name])
