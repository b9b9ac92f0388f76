"""Tables as R, pandas and spreadsheets save them: row names, +gp, blocks of years and error values."""

from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook

import icestools
from icestools.api.in_memory import matrix_path
from icestools.errors import InputError
from icestools.formats import aberdeen, prediction_csv, r_tables
from icestools.formats.age_matrix import read_age_matrix
from icestools.formats.matrix import read_matrix
from icestools.formats.text.file import TextFile
from icestools.runs.files import Files

REPLICATES = [[900.5, 500, 200], [800, 600.5, 300], [700, 400, 100]]
HEADER = '"Age","N","M","Mat","PF","PM","SWt","Sel","CWt"\n'


def text_file(text):
    return TextFile(Path("t.csv"), text)


def sheet_file(tmp_path, rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "b.xlsx")
    return TextFile.read(tmp_path / "b.xlsx")


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2","V3"\n"1",900.5,500,200\n"2",800,600.5,300\n"3",700,400,100\n',
        '"";"2";"3";"4+"\n"7";900,5;500;200\n"9";800;600,5;300\n"4";700;400;100\n',
        '"2" "3" "4"\n"1" 900.5 500 200\n"2" 800 600.5 300\n"3" 700 400 100\n',
        "iter,2,3,4\n0,900.5,500,200\n1,800,600.5,300\n2,700,400,100\n",
        "a2\ta3\ta4\nsim1\t900.5\t500\t200\nsim2\t800\t600.5\t300\nsim3\t700\t400\t100\n",
        "1 900.5 500 200\n2 800 600.5 300\n3 700 400 100\n",
    ],
)
def test_row_names_are_no_replicates(text):
    assert read_age_matrix(text_file(text), range(2, 5)).tolist() == REPLICATES
    assert read_matrix(text_file(text), 3, surplus=True).tolist() == REPLICATES


def test_the_row_names_that_read_csv_leaves_in_a_frame_are_no_replicates():
    frame = pd.DataFrame(REPLICATES, columns=["X2", "X3", "X4"])
    frame.insert(0, "Unnamed: 0", [1, 2, 3])
    files = Files()
    text = files.read(matrix_path(frame, "numbers_bootstrap", files)).decode()
    assert read_age_matrix(text_file(text), range(2, 5)).tolist() == REPLICATES


def test_a_surplus_column_is_not_taken_for_row_names():
    text = "900 500 200 9\n800 600 300 9\n700 400 100 9\n"
    assert read_matrix(text_file(text), 3, surplus=True)[:, 0].tolist() == [900, 800, 700]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('"","V1","V2"\n"1",900,500\n"2",800,600\n', "line 2: expected 3 numbers, found 2"),
        (",5,6,7\n1,900,500,200\n2,800,600,300\n", "expected the ages 2-4, found 5, 6, 7"),
        (",a2,a3,a4\n1,900,500,200\n2,800,600,300\nTotal,1700,1100,500\n", "expected 3 numbers"),
        ("#DIV/0!,500,200\n800,600,300\n", "line 1: expected 3 numbers"),
        ("about 900 500 200\n800 600 300\n", "line 1: expected 3 numbers"),
    ],
)
def test_row_names_hide_no_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        read_age_matrix(text_file(text), range(2, 5))


@pytest.mark.parametrize("year", ["{}", "Year {}", '"{}","",""'])
def test_blocks_with_row_names_and_a_plus_group(year):
    rows = '"1",1,{},.2,0,0,0,1,.1,1\n"2",2,{},.2,1,0,0,2,.2,2\n"3",+gp,{},.2,1,0,0,3,.3,3\n'
    blocks = [(2001, (90, 50, 30)), (2002, (80, "-", "-"))]
    text = "".join(f"{year.format(first)}\n{HEADER}{rows.format(*n)}" for first, n in blocks)
    found = prediction_csv.read_inputs(text_file(text))
    assert (found.block_years, found.ages) == (range(2001, 2003), range(1, 4))
    assert (found.numbers.tolist(), found.recruits) == ([90, 50, 30], {2002: 80})


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("count", "given", "is_warned"), [(4, {}, True), (4, {"years": 3}, False), (3, {}, False)])
def test_blocks_beyond_the_default_forecast_are_pointed_out(tmp_path, count, given, is_warned):
    rows = "1,90,.2,0,0,0,1,.1,1\n2,{},.2,1,0,0,2,.2,2\n"
    blocks = [f"{2001 + block}\n{HEADER}{rows.format('-' if block else 50)}" for block in range(count)]
    (tmp_path / "a.prd").write_text("".join(blocks))
    result = icestools.stf(tmp_path / "a.prd", fbar=(1, 2), **given)
    assert any("Set years to 4 to use them all" in warning for warning in result.warnings) is is_warned


def test_unquoted_row_names_before_repeated_or_later_labels():
    long = "age year data\n1 1 2001 9\n2 2 2001 5\n3 1 2002 8\n4 2 2002 6\n"
    assert r_tables.read_long(text_file(long))[None].values.tolist() == [[9, 5], [8, 6]]
    pairs = prediction_csv.read_pairs(text_file("year_class ssb recruits\n7 2001 50 9\n8 2002 60 8\n9 2003 70 7\n"))
    assert (pairs.years, pairs.ssb.tolist()) == ((2001, 2002, 2003), [50, 60, 70])


def test_an_error_value_in_a_workbook_matters_only_where_it_is_read(tmp_path):
    rows = [["year_class", "ssb", "recruits", "ratio"], [2001, 50, 9, "#DIV/0!"], [2002, 60, 8, 0.1]]
    assert prediction_csv.read_pairs(sheet_file(tmp_path, rows)).recruits.tolist() == [9, 8]
    rows[2][1] = "#REF!"
    with pytest.raises(InputError, match="row 3: expected a number of 0 or more under 'ssb', found '#REF!'"):
        prediction_csv.read_pairs(sheet_file(tmp_path, rows))


@pytest.mark.parametrize("form", ["workbook", "quoted"])
def test_the_cv_after_an_empty_cell_of_a_sen_file_is_no_value(tmp_path, form):
    def read(weight):
        rows = [["Title"], [1, 2, 2001, 3], [1, 0, 0]]
        rows += [[f" '{label}{age}' ", 0.5, 0.1] for label in ("N", "sH", "WH", "WS", "M", "MT") for age in (1, 2)]
        rows[7][1] = weight
        quoted = "".join(",".join(f'"{cell or ""}"' for cell in row) + "\n" for row in rows[3:])
        file = sheet_file(tmp_path, rows) if form == "workbook" else text_file("Title\n1,2,2001,3\n1,0,0\n" + quoted)
        return aberdeen.read_sen(file)

    assert read(0.3).by_age["WH"].tolist() == [0.3, 0.5]
    with pytest.raises(InputError, match="expected a value for WH at each age of 1-2, found none for age 1"):
        read(None)
