"""Tables by year and age in every layout, and row names before other tables."""

import io
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import icestools
from icestools.errors import InputError, collecting_warnings
from icestools.formats import prediction_csv, rct3, sr_sets, wide_table
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile

N = np.array([[9000, 5200, 2600], [7000, 6667, 3154], [11000, 5083, 3808], [8200, 8231, 3177.5]])
YEARS = ["2028", "2029", "2030", "2031"]
AGES = (["1", "2", "3"], ["1", "2", "+gp"], ["1", "2", "3+"], ["X1", "X2", "X.gp"], ["Age 1", "Age 2", "Age 3+"])


def csv(text, name="n.csv"):
    return TextFile(Path(name), text)


def table_text(ages, ages_down, corner, row_names, delimiter):
    def quoted(label):
        return f'"{label}"'

    across, down, values = ([f"X{year}" for year in YEARS], ages, N.T) if ages_down else (ages, YEARS, N)
    header = [*([""] if row_names == "csv" else []), *([] if corner is None else [corner]), *across]
    rows = [
        [*([quoted(number)] if row_names else []), quoted(label), *map(str, row)]
        for number, (label, row) in enumerate(zip(down, values, strict=True), 1)
    ]
    return "".join(delimiter.join(row) + "\n" for row in [list(map(quoted, header)), *rows])


LAYOUTS = [
    layout
    for layout in product(AGES, (False, True), ("Year/Age", "age", "year", "", None), (None, "csv", "table"))
    if layout[2] is not None or layout[3] is None
]


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("title", ["", "Stock numbers, 2028 2031\n\n"])
def test_every_layout_gives_the_same_table(delimiter, title):
    for layout in LAYOUTS:
        file, warnings = csv(title + table_text(*layout, delimiter)), []
        assert kind_of(file) is Kind.WIDE, layout
        with collecting_warnings(warnings):
            table = wide_table.read_wide(file)
        assert (table.years, table.ages, warnings) == (range(2028, 2032), range(1, 4), []), layout
        assert np.array_equal(table.values, N), layout


def test_every_layout_gives_the_same_table_through_pandas():
    for layout in LAYOUTS[::3]:
        frame = pd.read_csv(io.StringIO(table_text(*layout, ",")))
        found = icestools.Stock.from_frames(n=frame).to_frames()["n"]
        assert (list(found.index), list(found.columns)) == ([2028, 2029, 2030, 2031], [1, 2, 3]), layout
        assert np.array_equal(found, N), layout


@pytest.mark.parametrize(
    "text",
    [
        "     year\nage 2029 2028\n  2 40 20\n  1 30 10\n",
        "Year / Age 1 +gp\n2028 10 20\n2029 30 40\n",
        "1 2\n2028 10 20\n2029 30 40\n",
        "År;1;2+\n2028;10,0;20,0\n2029;30,0;40,0\n",
    ],
)
def test_tables_as_printed(text):
    assert kind_of(csv(text, "n.txt")) is Kind.WIDE
    assert wide_table.read_wide(csv(text)).values.tolist() == [[10, 20], [30, 40]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('"","X1","X2"\n"1",10,20\n"2",30,40\n', "Row numbers are not years"),
        ("age,1,2,3\n1,10,20,5\n2,30,40,5\n", "1-3 across and 1-2 down"),
        ("Year,1,2,Total\n2028,10,20,30\n2029,30,40,70\n", "label of each column, found 'Total'"),
        ("Year,Rec,2,3\n2028,10,20,30\n2029,30,40,70\n", "label of each column, found 'Rec'"),
        ("Year,1,+gp,3,4\n2028,1,2,3,4\n2029,1,2,3,4\n", "A plus group comes last"),
        ("age,2028,2029\n1,10,20\n2,30,40\nTotal,40,60\n", "line 4: expected a year or an age"),
        ("age,2028,2029,2031\n1,10,20,5\n2,30,40,5\n", "every year of 2028-2031"),
        ("age,2028,2029\n1,10,20\n1,30,40\n", "one row for each age"),
        ("age,2028,2029\n#REF!,10,20\n2,30,40\n3,30,40\n", "found '#REF!'"),
        ("V1,V2,V3\n10,20,30\n30,40,50\n", "neither ages, nor years"),
        ("9000,5200,2600\n7000,6667,3154\n11000,5083,3808\n", "neither ages, nor years"),
    ],
)
def test_a_table_that_leaves_doubt_is_refused_with_its_cause(text, cause, run, haddock):
    Path("n.csv").write_text(text, encoding="utf-8")
    refused, checked = run("stf index.txt --n n.csv"), run("check n.csv")
    assert (refused.status, checked.status) == (1, 1)
    assert cause in " ".join(refused.stderr.split())
    assert "Lowestoft" not in checked.stderr


def test_a_lowestoft_file_saved_as_csv_with_a_slip_is_still_one():
    assert kind_of(csv("Ages 1 2,,\n1,2,\n2028,2029,\n1,2,\n10,20,\n30,40,\n")) is Kind.DATA


def with_row_names(text):
    """As write.csv, write.table and pandas save a table, and as it is saved again after reading that."""
    header, *rows = text.splitlines()
    for corner, first, mark in (('"",', 1, '"'), ("", 3, '"'), ("", 1, ""), (",", 0, ""), ("X,", 1, "")):
        yield f"{corner}{header}\n" + "".join(f"{mark}{i}{mark},{row}\n" for i, row in enumerate(rows, first))
    yield f",Unnamed: 0,{header}\n" + "".join(f"{i},{i},{row}\n" for i, row in enumerate(rows))


def test_row_names_are_left_out_of_other_tables():
    warnings = []
    with collecting_warnings(warnings):
        for text in with_row_names("year_class,ssb,recruits\n2001,100,7\n2002,200,8"):
            pairs = prediction_csv.read_pairs(csv(text))
            assert (pairs.years, pairs.ssb.tolist(), pairs.recruits.tolist()) == ((2001, 2002), [100, 200], [7, 8])
        for text in with_row_names("model,a,b,cv\nricker,2,0.1,0.5\nbevholt,3,0.2,0.4"):
            assert sr_sets.read_sets(csv(text)).a.tolist() == [2, 3]
        for text in with_row_names("year_class,vpa,IBTS\n2001,100,7\n2002,200,8"):
            assert rct3.read_series(csv(text)).indices.tolist() == [[7], [8]]
    assert not warnings


@pytest.mark.parametrize("rows", ["2001,100,5,7\n2002,200,5,8\n", "1,100,5,7\n2,200,5,8\n"])
def test_a_decimal_comma_in_every_row_is_not_taken_for_row_names(rows):
    with pytest.raises(InputError, match="3 cells, as in the header"):
        prediction_csv.read_pairs(csv("year_class,ssb,recruits\n" + rows))


def test_a_table_without_labels_in_an_index_is_refused(run):
    Path("weca.csv").write_text("V1,V2,V3\n1,2,3\n2,3,4\n", encoding="utf-8")
    Path("index.txt").write_text("Cod\n1\nweca.csv\n", encoding="utf-8")
    assert "weca.csv, line 1: expected a header for years down" in run("check index.txt").stderr
