"""The ICES advice tables."""

import csv
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, read

from icestools.report.rounding import ices_round

MSY = "MSY approach"


@pytest.mark.parametrize("row", list(csv.DictReader(read(DATA / "forecast/rounding/expected.csv").splitlines())))
def test_rounding_agrees_with_icesadvice(row):
    assert ices_round(float(row["value"])) == row["plain"]


@given(st.floats(1e-9, 1e9))
def test_rounding_moves_a_value_by_at_most_a_fortieth(value):
    assert float(ices_round(value)) == pytest.approx(value, rel=0.025)


def test_solver_noise_does_not_change_the_number_of_digits():
    assert [ices_round(x) for x in (0.2 - 1e-16, -20 + 1e-12, 1 - 1e-15)] == ["0.20", "-20", "1.00"]


def row(outcome, start):
    (line,) = [line for line in outcome.stdout.splitlines() if line.startswith(start)]
    return re.split(r"\s{2,}", line)[1:]


def test_usual_rows(haddock, run):
    outcome = run("stf")
    value = outcome.figures.value
    wanted = [
        (MSY, "f", 1999, 0.3),
        ("F = FMSY lower", "f", 1999, 0.22),
        ("F = Flim", "f", 1999, 1),
        ("F = 0", "catch", 1999, 0),
        ("F status quo", "fmult", 1999, 1),
        ("SSB = Blim", "ssb", 2000, 100000),
        ("SSB unchanged", "ssb_change", 1999, 0),
        ("TAC -15%", "catch", 1999, 114750),
        ("TAC +25%", "advice_change", 1999, 100 * (168750 / 130000 - 1)),
    ]
    for scenario, quantity, year, expected in wanted:
        assert value(quantity, scenario=scenario, year=year) == pytest.approx(expected, rel=1e-9)
    cells = row(outcome, "TAC (1998) -15%")
    assert (cells[0], cells[-2], cells[-1]) == ("114750", "-15.0", "-11.7")
    assert "illustrative" in outcome.stdout
    assert "Warning" not in outcome.stderr


def test_rounding_can_be_switched_off(haddock, run):
    assert row(run("stf --no-rounding"), "TAC (1998) -15%")[-1] == "-11.7308"


def test_below_the_trigger_f_and_range_are_reduced(haddock, run):
    outcome = run("stf --btrigger 250000 --basis range --advice-lower 50000")
    value = outcome.figures.value
    share = 170804 / 250000  # The published SSB of 1999.
    assert value("f", scenario=MSY, year=1999) == pytest.approx(0.3 * share, rel=1e-4)
    assert value("f", scenario="F = FMSY lower, reduced", year=1999) == pytest.approx(0.22 * share, rel=1e-4)
    lower = {"scenario": "F = FMSY lower", "year": 1999}
    assert value("advice_change", **lower) == pytest.approx(100 * (value("catch", **lower) / 50000 - 1))
    basis = outcome.stdout.partition("ICES advice basis")[2].partition("Other scenarios")[0]
    assert ("FMSY lower x SSB (1999)" in basis, "upper" in basis) == (True, False)


@pytest.mark.parametrize(
    ("blim", "quantity", "year", "expected"),
    [(180000, "f", 1999, 0.3 * 170804 / 300000), (240000, "ssb", 2000, 240000), (280000, "catch", 1999, 0)],
)
def test_below_blim(haddock, run, blim, quantity, year, expected):
    outcome = run(f"stf --blim {blim} --bpa 300000 --btrigger 300000")
    assert outcome.figures.value(quantity, scenario=MSY, year=year) == pytest.approx(expected, rel=1e-4)
    assert "SSB (2000) = Bpa #" in outcome.stdout.splitlines()


@pytest.mark.parametrize(("flag", "year"), [("", 2031), ("--rule-ssb advice", 2032)])
def test_autumn_spawners(use, run, flag, year):
    use("forecast/autumn-spawner")
    value = run(f"stf inputs.csv --fmsy 0.3 --btrigger 5e6 {flag}").figures.value
    assert value("f", scenario=MSY, year=2032) == pytest.approx(0.3 * value("ssb", scenario=MSY, year=year) / 5e6, 1e-9)
    stable = [value("ssb", scenario="SSB unchanged", year=y) for y in (2032, 2033)]
    assert stable[0] == pytest.approx(stable[1], rel=1e-9)


def test_ssb_rows_can_aim_at_the_advice_year(use, run):
    use("forecast/autumn-spawner")
    level = run("stf inputs.csv").figures.value("ssb", scenario="sq_fmult_1.5", year=2032)
    value = run(f"stf inputs.csv --blim {level!r} --target-ssb advice").figures.value
    assert value("fmult", scenario="SSB = Blim", year=2032) == pytest.approx(1.5, rel=1e-9)


def test_swapped_points_are_noticed(haddock, run):
    assert "blim (150000) is above bpa" in run("stf --blim 150000").stderr


def test_zero_catch_that_reaches_blim_is_not_said_to_fail(haddock, run):
    outcome = run("stf --blim 252000 --bpa 300000 --btrigger 300000")
    assert outcome.figures.value("ssb", scenario=MSY, year=2000) > 252000
    assert "only cutting the other fleets too brings it to Blim" in outcome.stderr


def test_a_tac_of_zero_has_one_row(haddock, run):
    assert re.findall(r"^TAC \(1998\) (\S+)", run("stf --tac 0").stdout, re.MULTILINE) == ["unchanged"]


@pytest.mark.parametrize("level", range(180_000, 186_000, 1000))
def test_an_ssb_fished_down_to_a_point_is_not_below_it(haddock, run, level):
    outcome = run(f"stf --interim ssb_next={level} --blim {level} --bpa {level} --btrigger {level} --fmsy 1.2")
    assert outcome.figures.value("f", scenario=MSY, year=1999) == pytest.approx(1.2)
    assert "/ MSY Btrigger" not in outcome.stdout
