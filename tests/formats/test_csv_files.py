"""Prediction inputs, stock-recruit pairs and the tables of SAM, TAF and FLR."""

import numpy as np
import pytest
from formats.samples import parse, text_file

from icestools.core.stock import Role
from icestools.errors import InputError
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.prediction_csv import read_inputs, read_pairs
from icestools.formats.r_tables import read_long, read_wide

INPUTS = "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,900,0.2,0,0,0,0.1,0.3,0.5\n2,800,0.2,1,0,0,1.5,0.4,1.6\n"
MFYPR = 'Run: 1\n\n"Age","M","Mat","PF","PM","SWt","Sel","CWt"\n1,0.2,0,0,0,0.1,0.3,0.5\n2,0.2,1,0,0,1.5,0.4,1.6\n'


@pytest.mark.parametrize(
    "content",
    [
        '"","1","2"\n"2002",3,4\n"2001",1200.5,0.25\n',
        "sep=;\nStock numbers\nYear;X1;X2.\n2001;1.200,5;0,25\n2002;3;4\n",
        "Year;1;2+\n2001;1 200,5;0,25\n2002;3;4\n",
        'Year,1,2\n2001,"1,200.5",0.25\n2002,3,4\n',
    ],
)
def test_wide_tables(content):
    assert kind_of(text_file(content)) is Kind.WIDE
    table, warnings = parse(read_wide, content)
    assert (table.years, table.ages, warnings) == (range(2001, 2003), range(1, 3), "")
    assert table.values.tolist() == [[1200.5, 0.25], [3, 4]]


def test_points_that_may_mark_thousands_are_reported():
    assert "line 2: the point in 1.200" in parse(read_wide, "Year;1;2\n2001;1.200;25\n")[1]


def test_flr_slots():
    tables, _ = parse(read_long, "slot,age,year,data\nstock.n,2,2001,5\nstock.n,1,2001,9\ncatch,all,2001,7\n")
    assert {role: t.values.tolist() for role, t in tables.items()} == {Role.N: [[9, 5]], Role.CATCH: [[7]]}


def test_the_mfypr_table_is_prediction_inputs():
    assert kind_of(text_file(MFYPR)) is Kind.INPUTS
    found, warnings = parse(read_inputs, MFYPR + "\nWeights in kilograms\n")
    (fleet,) = found.fleets
    assert (fleet.landings_selection.tolist(), fleet.landings_weight.tolist()) == ([[0.3, 0.4]], [[0.5, 1.6]])
    assert found.biology[-1].tolist() == [[0.1, 1.5]]
    assert np.isnan(found.numbers).all()
    assert (found.is_mfdp, warnings) == (True, "")


@pytest.mark.parametrize(("heading", "warned"), [("year_class", False), ("Year", True), ("Yr", True)])
def test_pairs_warn_unless_they_are_by_year_class(heading, warned):
    pairs, warnings = parse(read_pairs, f"{heading},SSB,Rec\n2001,5,7\n2002,6,8\n")
    assert (pairs.ssb.tolist(), pairs.recruits.tolist(), bool(warnings)) == ([5, 6], [7, 8], warned)


def test_a_bad_cell_does_not_change_the_kind():
    assert kind_of(text_file("year_class,ssb,recruits\n2001,#DIV/0!,7\n2002,6,8\n")) is Kind.PAIRS


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_pairs, "Year,Rec,SSB,Catch,Fbar\n2001,7,5,1,0.2\n", "line 1: .* found a stock summary by year"),
        (read_wide, "Year 1 2 3\n2001 5 7\n", "line 2: expected 4 cells"),
        (read_wide, "Year,1,2\n2001,5,7\n2001,5,7\n", "line 3: expected one row for each year"),
        (read_wide, "Year,1,2\n2001,5,5,7\n", "line 2: expected 3 cells"),
        (read_long, "age,year,data\n1,2001,5\n1,2001,6\n", "line 3: expected one value"),
        (read_inputs, INPUTS.replace("0.2,1,", "0.2,100,"), "line 3: expected a proportion"),
        (read_inputs, INPUTS.replace("stock_wt", "stok_wt"), "Did you mean stock_wt"),
        (read_inputs, INPUTS.replace("\n2,", "\n3,"), "none for age 2"),
        (read_inputs, MFYPR + "Weights in grams\n", "line 6: expected thousands and kilograms"),
    ],
)
def test_refusals(reader, content, message):
    with pytest.raises(InputError, match=message):
        parse(reader, content)
