"""Data, fleet, tuning, control, SUM and SEN files, as they are really found."""

from pathlib import Path

import numpy as np
import pytest
from formats.samples import data, fleet, parse, sen, summary, survey, text_file
from numpy.testing import assert_array_equal

from icestools.errors import InputError
from icestools.formats.aberdeen import read_sen, read_summary
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.lowestoft import read_data, read_fleet
from icestools.formats.mfdp import read_control
from icestools.formats.text.file import TextFile
from icestools.formats.text.numbers import Style
from icestools.formats.tuning import read_tuning

ROWS = "1200.5 0.25\n3 4"
VALUES = [[1200.5, 0.25], [3, 4]]


@pytest.mark.parametrize(
    "rows",
    [
        "1200.5,\t.25,\n3, 4,",
        "1200,5;0,25\n3;4",
        "1,200.5 0.25\n3 4",
        "1.200,5 0,25\n3 4",
        "1\xa0200.5 0.25\n3 4",
        "1.2005D3 2.5e-1\n3 4",
        "1200.5 0.25 #2001\n3 4 last year",
        "1200.5\n0.25\n3\n4",
        "1200.5 0.25\n\n3 4\n\x1a",
    ],
)
def test_spellings_of_a_table(rows):
    found, warnings = parse(read_data, data(rows))
    assert (found.table.values.tolist(), warnings) == (VALUES, "")


@pytest.mark.parametrize("end", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"])
def test_encodings_and_line_ends(encoding, end):
    found, _ = parse(read_data, data(ROWS, title="Tørsk på øst").replace("\n", end).encode(encoding))
    assert (found.title, found.table.values.tolist()) == ("Tørsk på øst", VALUES)


def test_na_and_negative_values_are_missing():
    assert_array_equal(parse(read_data, data("NA 0\n-1 4"))[0].table.values, [[np.nan, 0], [np.nan, 4]])


@pytest.mark.parametrize(
    ("content", "values", "warning"),
    [
        (data("2001 1 2\n2002 3 4"), [[1, 2], [3, 4]], "line 6: each row starts with its year"),
        (data("1 2\n3 4", layout=2), [[1, 2], [1, 2]], "1 more line of numbers follows. Only the first row is used."),
        (data("1 2\n3 4\n5 6\n7 8"), [[1, 2], [3, 4]], "2 more lines of numbers follow. Only the first 2 rows are"),
        (data("10 20\n10 20", number=1), [[10], [20]], "yearly totals, repeated"),
        (data("0 0\n0 0", number=21), [[0], [0]], "yearly totals, repeated"),
    ],
)
def test_tables_read_with_a_warning(content, values, warning):
    found, warnings = parse(read_data, content)
    assert found.table.values.tolist() == values
    assert warning in warnings


@pytest.mark.parametrize("title", ["2019 cod", "1 2", "", "SSB rec", "age,year,data", "Age M mat", "Year,1,2"])
def test_a_title_does_not_decide_the_kind(title):
    assert kind_of(text_file(data(ROWS, title=title))) is Kind.DATA
    assert kind_of(text_file(survey("1 2 3\n1 4 5", title=title))) is Kind.TUNING
    assert kind_of(text_file(f"{title}\n1\ncanum.dat\nweca.dat\n")) is Kind.INDEX


@pytest.mark.parametrize(
    ("reader", "content", "line", "words"),
    [
        (read_data, "", 1, "found an empty file"),
        (read_data, data("1 2"), 6, "promises 2 years (2001-2002) but the table ends after 1"),
        (read_data, data("1 2\n3"), 7, "expected 2 values, found 1."),
        (read_data, data("1 2\n3 4x"), 7, "'4x', which is no number"),
        (read_data, data("1 2\n3 1-2"), 7, "'1-2', which is no number"),
        (read_data, data("1,200 2\n3 4"), 6, "fits both"),
        (read_data, data(ROWS, layout=4), 5, "a layout code"),
        (read_data, data(ROWS, years="1 2", ages="2001 2002"), 4, "years come before ages"),
        (read_fleet, fleet(ROWS, categories=3), 3, "1 category"),
        (read_tuning, survey("1 2 3"), 7, "promises 2 years"),
        (read_tuning, survey("1 1,200 3\n1 4 5"), 7, "decimal or thousands marks"),
        (read_tuning, survey("1.0 2,5 3\n1.0 4,5 5"), 7, "one kind of decimal mark, found '2,5'"),
        (read_tuning, survey("1\t1 200\t3\n1\t1 400\t5"), 7, "one number in each cell, found '1 200'"),
        (read_tuning, survey("1 2 3\n1 4 5", timing="1 1 6 9"), 5, "fractions of the year"),
        (read_control, "Cod\n3\n2 4\n2 4\n1000\n1\n1500\n", 5, "3 recruitments"),
        (read_control, "Cod\n3\n2 4\n7 8 9\n2\n1500\n", 5, "flags"),
        (read_summary, "Cod\nYear | SSB\n2001 | 5\n", 3, "not an Aberdeen SUM file"),
        (read_summary, "Cod\n| 2001 | 5\n", 1, "not an Aberdeen SUM file"),
        (read_sen, sen("'N1',5,0.1\n"), 16, "one value"),
    ],
)
def test_errors_give_file_line_cause_and_way_out(reader, content, line, words):
    with pytest.raises(InputError) as caught:
        parse(reader, content)
    problem, way_out = str(caught.value).split("\n")
    assert problem.startswith(f"x.dat, line {line}: ")
    assert words in str(caught.value)
    assert way_out


def test_a_workbook_is_named_as_such():
    with pytest.raises(InputError, match="workbook"):
        text_file(b"PK\x03\x04abc")


@pytest.mark.parametrize("rows", ["2 1200,5 0,25\n2 3 4", "2 1,200.5 0.25\n2 3 4", "2,1200.5,0.25,9\n2,3,4,9"])
def test_tuning_rows(rows):
    (found,), warnings = parse(read_tuning, survey(rows, name="1st quarter", timing="1 1 0,5 0,75"))
    assert (found.name, found.start, found.end, warnings) == ("1st quarter", 0.5, 0.75, "")
    assert_array_equal(found.index * 2, VALUES)


def test_missing_effort_gives_no_index():
    assert_array_equal(parse(read_tuning, survey("-1 -1 2\n1 0 5"))[0][0].index, [[np.nan, np.nan], [0, 5]])


def test_a_tuning_row_that_may_have_shifted_is_reported():
    assert "line 8: this row has 3 values where others have 4" in parse(read_tuning, survey("1,2,3,4\n1,,5,6"))[1]


def test_discards_that_the_category_count_leaves_out_are_reported():
    found, warnings = parse(read_fleet, fleet(ROWS, ROWS, ROWS, categories=1))
    assert found.discards is None
    assert "line 16: the categories on line 3 do not cover this block" in warnings


@pytest.mark.parametrize("body", ["3\n2 4\n7 8 9\n1\n1500.5", "2 4\n7 8 9\n1\n1500,5", "3\n2,4\n7\n8\n9\n1\n1500.5"])
def test_control_files(body):
    assert kind_of(text_file(f"Cod\n{body}\n")) is Kind.CONTROL
    found, _ = parse(read_control, f"Cod\n{body}\n")
    assert (found.fbar_ages, found.recruits) == (range(2, 5), (7, 8, 9))
    assert found.interim_targets() == ["all:landings=1500.5"]


@pytest.mark.parametrize("scale", ["1000000", "1,000,000", "1 000 000", "\n1000000"])
def test_summary_scales(scale):
    found, _ = parse(read_summary, summary(scale))
    assert (found.recruit_age, found.columns["recruitment"].scale) == (1, 1e6)


def test_sen_goes_by_label_and_crosses_the_century():
    found, warnings = parse(read_sen, sen())
    assert found.by_age["N"].tolist() == [1200.5, 1200.5]
    assert (found.by_year["R"], found.fbar_ages, warnings) == ({2000: 700}, range(1, 3), "")


def test_sen_discards_without_their_flag_are_reported():
    assert "leave out sD" in parse(read_sen, sen("'sD1',0.2,0.1\n"))[1]


@pytest.mark.parametrize(
    ("text", "style", "values"),
    [
        ('"0,5","0,966",1,2', Style.COMMA, [0.5, 0.966, 1, 2]),
        ("0.5\xa0100", Style.POINT, [0.5, 100]),
        ("0,5\xa0100", Style.COMMA, [0.5, 100]),
        ("1\xa0234,5 2\xa0000\xa0000", Style.COMMA, [1234.5, 2e6]),
        ("7,1\xa0234", Style.POINT, [7, 1234]),
    ],
)
def test_separators_never_become_part_of_a_number(text, style, values):
    assert TextFile(Path("rows"), text).filled[0].numbers(style) == values
