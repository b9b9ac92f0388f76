"""One description, six formats."""

import io
import math
import re

import docx
import openpyxl
import pytest

from icestools.report import document, escaping, fitting
from icestools.report.chart import Band, Bars, Chart, Level, Line, Panel, Points
from icestools.report.table import Cell, Statements, Subheading, Table, fixed, label
from icestools.report.writing import report_files

NASTY = "=1+1 <b> $\\x$ a|b 50% & more"
RUN_ID = "run-4711"
WIDE = Table("wide", "Wide", ["Heading"] * 20, [[fixed(1234567, 0)] * 20])


@pytest.fixture(scope="module")
def written():
    text = NASTY + "\x00\x1b"
    rows = [Subheading(text), [label(text), Cell("0.33", 1 / 3, "^^")], [label(1999), fixed(None, 1)]]
    table = Table("a/b", text, [text, "F\n2-6"], rows, [("^^", text)], [("", 1), (text, 1)])
    years, values = [2000, 2001, 2002], [2e6, None, 3e6]
    marks = [
        Bars(years, values, text),
        Line(years, values, "_line"),
        Line([], [], "empty"),
        Points(years, values, texts=[text] * 3),
        Band(years, [0, 1, 2], values),
        Level(1e6, "Blim"),
        Level(math.nan, "Fmax", vertical=True),
    ]
    blocks = [Statements(text, [text]), table, WIDE, Chart("chart", text, [Panel(text, "Year", text, marks)])]
    report = document.document(text, [document.part(text, RUN_ID, blocks)])
    return dict(report_files(report, ["html", "docx", "xlsx", "md", "tex", "txt"], None))


def test_html_is_escaped_and_self_contained(written):
    page = written["report.html"].decode()
    assert "<b>" not in page
    assert "&lt;b&gt;" in page
    assert "0.33<sup>^^</sup>" in page
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page))


@pytest.mark.parametrize("extension", ["html", "md", "tex", "txt"])
def test_run_id_on_every_table_and_no_control_characters(written, extension):
    text = written[f"report.{extension}"].decode()
    assert text.count(RUN_ID) >= 3
    assert not re.search("[\x00\x1b]", text)


def test_word_has_real_tables_captions_and_figures(written):
    file = docx.Document(io.BytesIO(written["report.docx"]))
    assert file.paragraphs[0].text == NASTY
    assert [cell.text for cell in file.tables[0].rows[3].cells] == [NASTY, "0.33^^"]
    assert file.element.xml.count("<w:tblHeader") == 3
    assert re.findall(r"SEQ (\w+)", file.element.xml) == ["Table", "Table", "Figure"]
    assert [section.page_width > section.page_height for section in file.sections] == [False, True, False]
    assert len(file.inline_shapes) == 1


def test_excel_has_unrounded_numbers_and_no_formulas(written):
    book = openpyxl.load_workbook(io.BytesIO(written["report.xlsx"]))
    assert book.sheetnames == ["Contents", "T1 a_b", "T2 wide", "F1 chart"]
    sheet = book["T1 a_b"]
    assert (sheet["A7"].value, sheet["A8"].value) == (NASTY, 1999)
    assert (sheet["B7"].value, sheet["B7"].number_format) == (pytest.approx(1 / 3, rel=1e-15), '0.00" ^^"')
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


def test_figure_has_run_id_whole_years_and_plain_numbers(written):
    texts = re.findall("<!-- (.*) -->", written["figures/chart.svg"].decode())
    assert {f"Run {RUN_ID}", "2001", "1\u2009000\u2009000", "Blim", "_line"} <= set(texts)
    assert not {"1e6", "2000.5", "Fmax", "empty"} & set(texts)
    assert written["figures/chart.png"].startswith(b"\x89PNG")


def test_markdown_rows_keep_their_columns(written):
    rows = [line for line in written["report.md"].decode().splitlines() if line.startswith("|")]
    assert {len(re.findall(r"(?<!\\)\|", row)) for row in rows} == {3, 21}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("50% & $x_1$", r"50\% \& \$x\_1\$"),
        (r"\input{a}", r"\textbackslash{}input\{a\}"),
        ("[a]--b", "{[}a{]}-{}-b"),
        ("\xc6r\xf8 \u0416", "\xc6r\xf8 \\unichar{\u0416}{0416}"),
    ],
)
def test_latex_escapes(text, expected):
    assert escaping.tex(text) == expected


def test_a_wide_table_fits_sideways():
    fitted = fitting.fit(WIDE)
    assert fitted.landscape
    assert sum(fitted.widths) <= fitting.SIDEWAYS + 1e-6
