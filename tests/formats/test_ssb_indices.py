"""ICA's file of SSB indices, and the CSV that may take its place."""

from pathlib import Path

import numpy as np
import pytest
from mutations import fuzz
from support import write

from icestools.errors import InputError, collecting_warnings
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.ssb_indices import read_ssb_indices, write_ssb_indices
from icestools.formats.text.file import TextFile

ICA = "Herring\n2 4 2\n'YEAR' 'VPA' 'Egg survey' 'Larvae'\n2001 1 -1 10.5\n2002 1 700 0\n2003 1 800 12\n2005 1 900 13\n"
VALUES = [[np.nan, 700, 800, np.nan, 900], [10.5, np.nan, 12, np.nan, 13]]


def read(text):
    return read_ssb_indices(TextFile(Path("ssb.txt"), text))


@pytest.mark.parametrize(
    "text",
    [
        ICA,
        ICA.replace("'", '"'),
        "year,Egg survey,Larvae\n2005,900,13\n2001,,10.5\n2002,700,0\n2003,800,12\n",
        "Surveys\nYear;Egg survey;Larvae\n2001;NA;10,5\n2002;700;-1\n2003;800;12\n2005;900;13\n",
        '"","year","Egg survey","Larvae"\n"1",2001,NA,10.5\n"2",2002,700,NA\n"3",2003,800,12\n"4",2005,900,13\n',
    ],
    ids=["ica", "double quotes", "unsorted csv", "semicolons", "from R"],
)
def test_each_form_gives_the_same_indices(text):
    for indices in (read(text), read(write_ssb_indices("Again", read(text)))):
        assert [(each.name, each.catch.years) for each in indices] == [
            ("Egg survey", range(2001, 2006)),
            ("Larvae", range(2001, 2006)),
        ]
        np.testing.assert_array_equal([each.index[:, 0] for each in indices], VALUES)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ICA.replace("2 4 2", "2 5 2"), "line 7: expected 5 years, found 4"),
        (ICA.replace("2 4 2", "2 3 2"), "line 7: expected survey names after 3 years"),
        (ICA.replace("2 4 2", "2 4000000000 2"), "expected 4000000000 years"),
        (ICA.replace("700 0", "700"), "line 5: expected 4 values"),
        (ICA.replace("2003", "2002"), "line 6: expected a year that has no other row"),
        (ICA.replace("2003", "3"), "line 6: expected years within 1000 years"),
        ("year,eggs,cv\n2001,700,0.2\n", "line 1: expected year and named SSB indices only"),
        (f"year{''.join(f',i{k}' for k in range(101))}\n2001{',1' * 101}\n", "at most 100 SSB indices"),
    ],
    ids=["short", "long", "huge", "row", "repeat", "far year", "errors", "too many"],
)
def test_bad_files_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(("second", "is_doubtful"), [("7.661", False), ("950", True)])
def test_a_point_is_doubted_only_beside_whole_numbers(second, is_doubtful):
    warnings = []
    with collecting_warnings(warnings):
        read(f"Herring\n1 3 2\n'YEAR' 'VPA' 'Larvae'\n2001 1 2.790\n2002 1 {second}\n2003 1 1.737\n")
    assert ["the point in 2.790" in warning for warning in warnings] == [True] * is_doubtful


def test_the_vpa_column_tells_it_from_the_input_of_rct3():
    assert kind_of(TextFile(Path("a"), ICA)) is Kind.SSB_INDICES
    assert kind_of(TextFile(Path("a"), ICA.replace("2002 1", "2002 5000"))) is Kind.RCT3


def test_check_reads_both_forms(run):
    write("ssb.txt", ICA)
    write("eggs.csv", "year,Eggs\n2001,5\n2002,6\n")
    write("icestools.toml", '[ica]\nssb_indices = "eggs.csv"\n')
    outcome = run("check ssb.txt eggs.csv")
    assert "SSB index Larvae" in outcome.stdout
    assert outcome.figures.value("value", name="ssb.txt:2", year=2003) == 12
    assert outcome.figures.value("value", name="eggs.csv:1", year=2002) == 6


def test_damaged_files(run):
    write("ssb.txt", ICA)
    fuzz(run, "check ssb.txt", ["ssb.txt"], 20, gaps_show=True)
