"""Excel workbooks in place of CSV."""

import io
import shutil
import zipfile
from datetime import date
from pathlib import Path, PureWindowsPath

import pandas as pd
import pytest
from openpyxl import Workbook

import icestools
from icestools.core import limits
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats import roles, wide_table
from icestools.formats.text.file import TextFile
from icestools.runs import files

TABLE = [["Year", 1, 2], [2028, 1.234, 5.678], [2029, 2.345, 4.125]]
SHEET_PART = "xl/worksheets/sheet1.xml"


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(hidden=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save("b.xlsx")


def patch(old, new, part=SHEET_PART):
    """Store what other programs would, and openpyxl does not."""
    with zipfile.ZipFile(io.BytesIO(Path("b.xlsx").read_bytes())) as before, zipfile.ZipFile("b.xlsx", "w") as after:
        assert old in before.read(part).decode().replace(" />", "/>").replace("<v></v>", "<v/>")
        for name in before.namelist():
            text = before.read(name).decode().replace(" />", "/>").replace("<v></v>", "<v/>")
            after.writestr(name, text.replace(old, new) if name == part else text)


def read(name="b.xlsx"):
    warnings = []
    with collecting_warnings(warnings):
        return wide_table.read_wide(TextFile.read(Path(name))).values.tolist(), warnings


def test_a_table_may_stand_anywhere_under_titles_and_beside_empty_sheets():
    save(Empty=[], N=[[], ["Numbers, ages 1 2", date(2030, 1, 2)], [], *([None, None, *row] for row in TABLE)])
    assert read() == ([[1.234, 5.678], [2.345, 4.125]], [])


def test_cells_keep_every_digit_whatever_size_the_sheet_states():
    save(N=TABLE)
    patch("1.234", "0.30000000000000004")
    patch('ref="A1:C3"', 'ref="A1:XFD1048576"')
    assert read()[0][0] == [0.1 + 0.2, 5.678]


def test_several_sheets_are_listed_and_one_can_be_chosen():
    save(N=TABLE, F=[["Year", 1, 2], [2028, 0.1, 0.2]], Old=TABLE, hidden=["Old"])
    with pytest.raises(InputError, match=r"""found 'N', 'F', 'Old' \(hidden\).\n.*"b.xlsx:N\""""):
        read()
    with pytest.raises(InputError, match="expected a sheet 'M', found 'N', 'F'"):
        read("b.xlsx:M")
    assert read("b.xlsx:f") == ([[0.1, 0.2]], [])
    assert read("b.xlsx:Old") == read("b.xlsx:N")


def test_a_hidden_sheet_is_not_passed_over_in_silence():
    save(N=TABLE, Old=TABLE, hidden=["Old"])
    assert "sheet 'N' is read, and not the hidden 'Old'" in read()[1][0]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=1+1", "in cell C3, expected a value, found a formula that was never calculated"),
        ("#DIV/0!", "in cell C3, expected a value, found the error #DIV/0!"),
        (date(2030, 3, 1), "in cell C3, expected a number or a label, found the date or time 2030-03-01"),
        ("1,5", "in cell C3, expected a number, found the text '1,5'"),
        (True, "expected a number of 0 or more under '2', found 'True'"),
    ],
)
def test_a_bad_cell_is_named_with_its_sheet_and_row(cell, cause):
    save(N=[*TABLE[:2], [2029, 1, cell]])
    with pytest.raises(InputError, match=f"b.xlsx, sheet 'N', row 3: {cause}"):
        read()


def test_a_formula_counts_by_its_stored_value_unless_that_is_a_placeholder():
    save(N=[TABLE[0], [2028, "=1+1", "=1-1"]])
    patch("<f>1+1</f><v/>", "<f>1+1</f><v>7</v>")
    patch("<f>1-1</f><v/>", "<f>1-1</f><v>0</v>")
    with pytest.raises(InputError, match=r"C2.*never calculated"):
        read()
    patch('fullCalcOnLoad="1"', "", part="xl/workbook.xml")
    assert read() == ([[7, 0]], [])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\0\0", r"\(.xls\).\nSave it as"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "without a password"),
        (b"PK\x03\x04cut short", "a damaged one"),
        (b"Year,1,2\n", "a file without sheets"),
    ],
)
def test_other_files_are_refused_with_the_way_out(data, cause):
    Path("b.xlsx").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read("b.xlsx:N")


@pytest.mark.parametrize(("size", "cause"), [(1, r"\(.ods\)"), (limits.WORKBOOK_BYTES + 1, "when unpacked")])
def test_other_archives_are_refused(size, cause):
    with zipfile.ZipFile("b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("content.xml", bytes(size))
    with pytest.raises(InputError, match=cause):
        read()


def test_a_far_cell_does_not_fill_the_memory():
    save(N=[*[[1, 2]] * 100, {"XFD": 1}])
    with pytest.raises(InputError, match="at most 1,000,000 cells"):
        read()


def test_too_many_cells_are_refused_before_any_is_parsed():
    save(N=TABLE)
    patch("<sheetData>", "<c/>" * limits.WORKBOOK_CELLS + "<")
    with pytest.raises(InputError, match="at most 1,000,000 cells"):
        read()


def test_a_drive_letter_is_no_sheet():
    assert files.split_sheet(PureWindowsPath(r"C:\cod\b.XLSX:N at age")) == (
        PureWindowsPath("C:/cod/b.XLSX"),
        "N at age",
    )
    assert files.split_sheet(PureWindowsPath("C:b.xlsx")).sheet is None


def test_the_name_of_a_sheet_says_what_it_holds_before_that_of_its_file():
    assert roles.role_by_name("canum.xlsx:weca") is Role.CATCH_WT
    assert roles.role_by_name("canum.xlsx:Sheet1") is Role.CATCH_N


def test_a_stock_in_one_workbook_gives_the_same_forecast_and_reruns(run, use):
    use("forecast/discards")
    expected = run("stf inputs.csv").figures.rows
    Path("in").mkdir()
    shutil.move("icestools.toml", "in")
    shutil.move("stock_recruit.csv", "in")
    with pd.ExcelWriter("in/b.xlsx", engine="openpyxl") as book:
        pd.read_csv("inputs.csv").to_excel(book, sheet_name="Inputs", startrow=2, startcol=1)
        pd.DataFrame({2028: [1, 2], 2029: [3, 4]}, index=[1, "+gp"]).to_excel(book, sheet_name="N")
    first = run("stf in/b.xlsx:Inputs")
    assert first.figures.rows == pytest.approx(expected, nan_ok=True)
    assert icestools.stf("in/b.xlsx:Inputs").figures.rows == pytest.approx(expected, nan_ok=True)

    Path("in/index.txt").write_text("Cod\n1\nC:\\data\\B.XLSX:N\n", encoding="utf-8")
    listed = run("check in/index.txt")
    assert "b.xlsx:N" in listed.stdout
    shutil.rmtree("in")
    for done in (first, listed):
        again = run(f"rerun {done.folder.name}")
        assert again.status == 0
        assert "identical" in again.stdout + again.stderr


def test_a_sam_folder_may_hold_its_results_as_a_workbook(run):
    Path("cn.dat").write_text("Cod\n1 2\n2028 2029\n1 2\n1\n5 6\n7 8\n", encoding="utf-8")
    Path("~$ntable.xlsx").write_bytes(b"lock")
    save(N=TABLE)
    shutil.move("b.xlsx", "ntable.xlsx")
    alone = run("check .")
    assert 5.678 in alone.figures.rows.values()
    assert "is read, and not" not in alone.stderr
    Path("ntable.csv").write_text("Year,1,2\n2028,10,20\n2029,30,40\n", encoding="utf-8")
    assert "ntable.csv is read, and not ntable.xlsx" in run("check .").stderr


def test_a_folder_may_hold_its_inputs_as_a_workbook(run, use):
    use("forecast/discards")
    expected = run("stf inputs.csv").figures.rows
    Path("in").mkdir()
    pd.read_csv("inputs.csv").to_excel("in/inputs.xlsx", index=False, engine="openpyxl")
    assert run("stf in --settings icestools.toml").figures.rows == pytest.approx(expected, nan_ok=True)
