"""Prost's result files, against those that Prost 0.4.1 wrote."""

import hashlib
import tomllib
from pathlib import Path

import numpy as np
import pytest
from support import edit, read

from icestools.compat.prost import summary
from icestools.compat.prost.characters import integers, joined, number_cells, text_of

NAMES = [f"{name}.csv" for name in ("catch", "distortedfishing", "fishing", "recruit", "rule", "ssb", "summary", "tsb")]


def cells(path):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    return [[cell(text) for text in line.split(", ")] for line in read(path).split("\n")]


@pytest.fixture(autouse=True)
def deck(use):
    use("prost/layout")


@pytest.mark.parametrize("name", [*NAMES, "out.csv"])
def test_layout_and_figures_are_prosts(name, run):
    ours = cells(run("hcr stock.dat -i 2 -o").folder / name)
    for line, theirs in zip(ours, cells(f"written/{name}"), strict=True):
        if name == "summary.csv" and len(theirs) == 17:
            theirs[7] *= 6 / 5  # Prost divides five changes by six years.
        assert line == [cell if isinstance(cell, str) else pytest.approx(cell, rel=1e-5) for cell in theirs]


def test_no_trajectories_keeps_the_closing_lines(run):
    edit("rec.dat", "error none", "error lognormal cv 0.4 trunk 2")
    full, short = (run(f"hcr stock.dat -i 2600 -r 1 {flag}").folder for flag in ("", "--no-trajectories"))
    assert not (short / "ssb.csv").exists()
    lines = cells(full / "summary.csv")
    assert cells(short / "summary.csv") == lines[:11] + lines[2611:]
    table = np.array(lines[11:2611])
    assert table[:, 0].tolist() == list(range(1, 2601))
    assert lines[2612][1:] == pytest.approx(table[:, 1:].mean(axis=0), rel=1e-6)
    assert lines[2614] == ["5.0%", *np.sort(table[:, 1:], axis=0)[129]]


def test_a_grid_gives_the_files_of_single_runs(run):
    edit("rec.dat", "error none", "error lognormal cv 0.4 trunk 2")
    grid, single = (run(f"hcr stock.dat -i 20 -r 1 -f {f}").folder for f in ("0.2:0.4:0.1", "0.30"))
    for name in NAMES:
        assert read(grid / f"F0.3-{name}") == read(single / f"F0.30-{name}")
    assert read(grid / "F0.3-ssb.csv") != read(grid / "F0.4-ssb.csv")


def test_f_also_replaces_the_flat_part(run):
    edit("manage.dat", "lookahead years 2", "constantF")
    edit("manage.dat", "linear Bzero 100", "flat")
    edit("stock.dat", "bpa 900", "bpa 9e9")
    assert [line[3] for line in cells(run("hcr stock.dat -i 1 -f 0.25").folder / "F0.25-rule.csv")[1:-1]] == [0.25] * 7


def test_a_closed_fishery_has_no_annual_change(run):
    edit("manage.dat", "MaxTAC -1", "MaxTAC 0")
    assert read(run("hcr stock.dat -i 1").folder / summary.NAME).count("NaN") == 7


def test_fields_of_odd_width():
    values = number_cells(np.array([[1e-120, 2], [np.nan, -3]]))
    text = text_of(integers(range(9, 11)), b", ", joined(values), b"\n")
    assert text == b"9, 1.000000E-120, 2.000000E+00\n10, NaN, -3.000000E+00\n"


def test_a_quota_beyond_the_stock_hurts_it(run):
    rule = "tac Selection 1 1 1 1 Fmax 50 TAC " + " ".join(f"{year} 1e6" for year in range(2021, 2028))
    text = read("manage.dat")
    edit("manage.dat", text[text.index("lookahead") :], rule)
    edit("manage.dat", "InputNumbers distortion none", "InputNumbers distortion normal cv 0 0 0 0 bias 1 1 1 1 trunk 0")
    outcome = run("hcr stock.dat -i 1")
    assert "larger than the stock" in outcome.stderr
    f, catch, tsb = (cells(outcome.folder / f"{name}.csv")[2][4:10] for name in ("distortedfishing", "catch", "tsb"))
    assert f == pytest.approx([1.5] * 6)
    assert (np.array(catch) < tsb).all()


def f_at_age_in_2021(outcome):
    lines = cells(outcome.folder / "out.csv")
    start = lines.index(["MortF"])
    return [line[lines[start + 1].index(2021)] for line in lines[start + 2 : start + 6]]


def test_an_emptied_age_does_not_spare_the_others(run):
    planned = f_at_age_in_2021(run("hcr stock.dat -i 1 -o"))
    edit("manage.dat", "Error distortion none", "Error distortion normal cv 0 0 0 0 bias 0 0 9 0 trunk 0")
    # Ages 3 and 4 make up an Fbar of 1.5.
    expected = [planned[0], planned[1], 3 - planned[1], planned[3]]
    assert f_at_age_in_2021(run("hcr stock.dat -i 1 -o")) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("selection", ["0.2 0.7 1.1 1.2", "0.002 0.007 0.011 0.012"])
def test_a_quota_beyond_the_stock_is_fished_hard_in_any_unit_of_selection(selection, run):
    edit("manage.dat", "0.2 0.7 1.1 1.2", selection)
    edit("manage.dat", "FirstYearTAC 1100", "FirstYearTAC 1e6")
    assert run("hcr stock.dat -i 1").figures.value("f", year=2021, statistic="mean") == pytest.approx(1.5)


def test_a_report_does_not_take_the_units_for_tonnes(use, run):
    use("prost/layout")
    report = read(run("hcr stock.dat -i 5 -f 0.2,0.3 --report txt").folder / "report.txt")
    assert "SSB (the deck's unit)" in report
    assert "(t)" not in report
    assert " t)" not in report


def test_a_long_run_begins_as_a_short_one_and_its_files_are_whole(use, run):
    use("prost/s12_full")
    short, long = (run(f"hcr stock.dat -i {count} -r 1").folder for count in (5000, 10_001))
    for name in set(NAMES) - {"summary.csv"}:
        assert read(long / name).startswith(read(short / name)), name
    assert [int(line.partition(",")[0]) for line in read(long / "ssb.csv").splitlines()[2:]] == list(range(1, 10_002))
    logged = tomllib.loads(read(long / "hcr.log"))["outputs"]
    assert logged == {name: hashlib.sha256(Path(name).read_bytes()).hexdigest() for name in logged}


def test_an_f_held_at_flim_is_not_counted_as_above_it(run):
    edit("stock.dat", "flim 0.42", "flim 0.3")
    edit("stock.dat", "maxf 1.5", "maxf 0.3")
    edit("manage.dat", "InputNumbers distortion none", "InputNumbers distortion normal cv 0.1 0.1 0.1 0.1 trunk 2")
    mean = next(line for line in cells(run("hcr stock.dat -r 1").folder / "summary.csv") if line[0] == "Mean")
    assert (mean[2], mean[10]) == (pytest.approx(0.3, abs=0.01), 0)


def test_an_empty_year_class_has_a_catch_of_plain_zero(run):
    text = read("rec.dat")
    edit("rec.dat", text[text.index("type") :], "type fixed years 9 numbers" + " 0" * 9 + " error none")
    detail = read(run("hcr stock.dat -i 2 -o").folder / "out.csv")
    assert " 0.000000E+00, 0.000000E+00" in detail.partition("Catch Numbers")[2].splitlines()[2]
    assert " -" not in detail


@pytest.mark.parametrize("name", ["s12_full", "d14_tac_ockham_cyclic"])
def test_the_results_do_not_depend_on_the_files_asked_for(name, use, run):
    use(f"prost/{name}")
    usual, *others = (run(f"hcr stock.dat -i 40 -r 1 {flag}").figures.rows for flag in ("", "--no-trajectories", "-o"))
    for rows in others:
        assert rows == pytest.approx(usual, rel=0, abs=0, nan_ok=True)
