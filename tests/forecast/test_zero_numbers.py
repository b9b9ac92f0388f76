"""A 0 that stands for missing in the starting numbers gives the forecast that -1 gives."""

import pytest
from formats.samples import summary
from support import edit, read, write

SURVIVORS = "-1\t1351200\t480600\t123300\t218200\t12800\t16500\t2200\t800\t0\t0"


def test_no_recruits_are_missing_ones(run, haddock):
    clean = run("prepare index.txt")
    edit("n.dat", SURVIVORS, SURVIVORS.replace("-1", "0"))
    done = run("prepare index.txt")
    assert read(done.folder / "inputs.csv") == read(clean.folder / "inputs.csv")
    # The recruits of that year are given, so the 0 has no effect.
    assert "taken as missing" not in done.stderr


def test_a_year_of_zeros_is_a_missing_year(run, haddock):
    text = read("n.dat")
    write("n.dat", text.replace(SURVIVORS, " ".join(["-1"] * 11)))
    missing = run("prepare index.txt")
    write("n.dat", text.replace(SURVIVORS, " ".join(["0"] * 11)))
    zeros = run("prepare index.txt")
    assert read(zeros.folder / "inputs.csv") == read(missing.folder / "inputs.csv")
    assert "n.dat has no fish in 1998" in zeros.stderr


def test_zeros_in_prediction_inputs_are_named(run):
    rows = "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,{},0.2,0,0,0,1,0.1,1\n2,500,0.2,{},0,0,2,0.3,2\n"
    for recruits, maturity, words in (
        (0, 1, "takes that as missing"),
        (900, 0, "no fish of any age"),
    ):
        write("inputs.csv", rows.format(recruits, maturity))
        assert words in run("check inputs.csv").stderr
    write("inputs.csv", rows.format(900, 1))
    assert "Warning" not in run("check inputs.csv").stderr


def test_sr_says_that_the_summary_contradicts_n(run, haddock):
    write("h.sum", summary().replace("2001", "1996").replace("2002", "1997"))
    write("index.txt", read("index.txt").rstrip() + "\nh.sum\n")
    assert "contradicts n.dat" in run("sr index.txt").stderr


INPUTS = """age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt
1,900,0.2,0,0,0,1,0.1,1
2,500,0.3,0.5,0,0,2,0.3,2
3,300,0.2,1,0,0,3,0.3,3
"""


def test_no_recruits_in_prediction_inputs_are_missing_unless_given(run):
    options = "--fbar 1-2 --first-year 2001 --mean-recruits 900"
    write("inputs.csv", INPUTS)
    clean = read(run(f"prepare inputs.csv {options}").folder / "inputs.csv")
    edit("inputs.csv", "1,900", "1,0")
    done = run(f"prepare inputs.csv {options}")
    assert read(done.folder / "inputs.csv") == clean
    assert "N is 0 at age 1 (as in inputs.csv)" in done.stderr
    given = run(f"prepare inputs.csv {options} --recruits 2001=0")
    assert read(given.folder / "inputs.csv") != clean
    assert "N is 0" not in given.stderr
    assert "N is 0" not in run("ypr inputs.csv --fbar 1-2").stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2,500", "2,0", "N is 0 at age 2"),
        ("500,0.3", "500,0", "M is 0 at age 2"),
        ("0.2,1,", "0.2,0,", "maturity is 0 at age 3"),
        ("3,300", "3,0", None),
    ],
)
def test_gaps_in_prediction_inputs(run, old, new, words):
    write("inputs.csv", INPUTS.replace(old, new))
    said = run("check inputs.csv").stderr
    assert words in said if words else "Warning" not in said
