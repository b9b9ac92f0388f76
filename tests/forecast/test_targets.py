"""Targets of the short-term forecast, against hand arithmetic."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import edit, read, write

from icestools.core import dynamics
from icestools.core.solve import solve_rising, with_slope

TWO_FLEETS = """\
age,n,m,mat,pf,pm,stock_wt,sel_land_A,sel_disc_A,land_wt_A,disc_wt_A,sel_land_B,sel_disc_B,land_wt_B,disc_wt_B
1,1000,0.2,0.5,0.4,0.5,1,0.1,0.1,1.5,0.5,0.2,0,1,0
2,500,0.2,1,0.4,0.5,2,0.3,0,2.5,0,0.1,0,2,0
"""
BASE = "stf inputs.csv --fbar 1-2 --first-year 2020 --mean-recruits 800 --multipliers 1"


@pytest.fixture
def stock(run):
    write("inputs.csv", TWO_FLEETS)
    return lambda more="": run(f"{BASE} {more}")


def test_one_year_by_hand(stock):
    value = stock().figures.value
    dead = [1000 * (1 - math.exp(-0.6)) / 0.6, 500 * (1 - math.exp(-0.6)) / 0.6]
    at = {"scenario": "1", "year": 2020}
    assert value("landings", name="A", **at) == pytest.approx(dead[0] * 0.15 + dead[1] * 0.75, rel=1e-13)
    assert value("discards", name="A", **at) == pytest.approx(dead[0] * 0.05, rel=1e-13)
    assert value("landings", name="B", **at) == pytest.approx(dead[0] * 0.2 + dead[1] * 0.2, rel=1e-13)
    assert value("ssb", **at) == pytest.approx(1500 * math.exp(-0.16 - 0.1), rel=1e-13)
    assert value("n", scenario="1", year=2021, age=2) == pytest.approx(1500 * math.exp(-0.6), rel=1e-13)


@pytest.mark.parametrize(
    ("option", "wanted"),
    [
        ("catch=700", [("catch", None, 2021, 700), ("fmult", "B", 2021, 1)]),
        ("landings=700", [("landings", None, 2021, 700)]),
        ("fbar=0.5", [("f", None, 2021, 0.5), ("fmult", "A", 2021, 1.4)]),
        ("B:fbar=0.3", [("fmult", "B", 2021, 2), ("fmult", "A", 2021, 1)]),
        ("all:fbar=0.2", [("fmult", "A", 2021, 0.5), ("fmult", "B", 2022, 0.5)]),
        ("A+B:catch=300", [("catch", None, 2021, 300)]),
        ("A:landings=900,B:catch=400", [("landings", "A", 2021, 900), ("catch", "B", 2021, 400)]),
        ("1:ssb_next=1200,2:catch=100", [("ssb", None, 2022, 1200), ("catch", "B", 2021, 100)]),
        ("ssb=1400", [("ssb", None, 2021, 1400)]),
        ("ssb_next=bpa*1.1", [("ssb", None, 2022, 1100)]),
    ],
)
def test_targets_are_met(stock, option, wanted):
    outcome = stock(f"--bpa 1000 --option {option}")
    assert "out of reach" not in outcome.stderr
    for quantity, fleet, year, value in wanted:
        assert outcome.figures.value(quantity, scenario=option, name=fleet, year=year) == pytest.approx(value, 1e-10)


def test_next_ssb_counts_the_catch_taken_before_that_spawning(stock):
    write("icestools.toml", '[[stf.scenario]]\nname = "x"\ntargets = { 2021 = "ssb_next=1200", 2022 = "catch=800" }')
    value = stock().figures.value
    assert value("ssb", scenario="x", year=2022) == pytest.approx(1200, rel=1e-10)
    assert value("catch", scenario="x", year=2022) == pytest.approx(800, rel=1e-10)


def test_grid_can_move_all_fleets(stock):
    figures = stock("--multipliers 0,2 --grid-fleets all").figures
    assert figures.array("f", scenario=[0, 2], year=2021) == pytest.approx([0, 0.8])


def test_interim_targets_by_year(stock):
    figures = stock("--years 5 --interim 2020=A:catch=300,B:fmult=0,2022=fbar=0.3").figures
    assert figures.value("catch", scenario="1", year=2020) == pytest.approx(300, rel=1e-10)
    assert figures.array("f", scenario="1", year=[2021, 2022, 2023]) == pytest.approx([0.4, 0.3, 0.4])


@pytest.mark.parametrize(("option", "multiplier"), [("catch=1e9", 20), ("ssb_next=1e9", 0), ("fbar=0.01", 0)])
def test_target_out_of_reach_is_marked_everywhere(stock, option, multiplier):
    outcome = stock(f"--option {option}")
    assert outcome.figures.value("fmult", scenario=option, year=2021) == pytest.approx(multiplier)
    assert outcome.figures.array("target_missed", scenario=["1", option], year=2021).tolist() == [0, 1]
    assert f"Scenario '{option}'" in outcome.stderr
    assert f"{option} !" in outcome.stdout
    assert "out of reach in scenario 2" in read(outcome.folder / "forecast.txt")


def test_ssb_that_fishing_cannot_move_points_to_ssb_next(stock):
    assert "use ssb_next" in stock("--pf 0 --option ssb=100").stderr


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("--option cacth=5", "Did you mean catch?"),
        ("--option catch=tac", "needs tac, which is not set"),
        ("--option catch=fmsy --fmsy 0.3", "expected a number or tac or advice"),
        ("--option fbar=0,3", "decimal points"),
        ("--option catch=-1", "0 or more"),
        ("--option catch=nan", "finite"),
        ("--option C:catch=1", "no fleet 'c'"),
        ("--option catch=1,A:fbar=1", "same fleet"),
        ("--interim 2021=catch=5", "before the advice year"),
        ("--fbar 1-5", "within the stock's 1-2"),
        ("--numbers 7=1", "expected ages of 1-2"),
    ],
)
def test_bad_targets_are_explained(stock, more, message):
    outcome = stock(more)
    assert (outcome.status, outcome.folder.exists()) == (1, False)
    assert message in outcome.stderr


def test_overflow_is_an_error_not_a_figure(stock):
    edit("inputs.csv", "1,1000,", "1,1e400,")
    assert "line 2" in stock().stderr


rates = st.floats(0, 5)


@given(st.lists(st.tuples(st.floats(0, 1e9), rates, rates), min_size=2, max_size=8))
def test_every_fish_is_caught_dies_or_survives(ages):
    n, f, m = np.array(ages).T
    dead = dynamics.catch_numbers(n, f, f + m) + dynamics.catch_numbers(n, m, f + m)
    assert dynamics.next_numbers(n, f + m, 0.0).sum() + dead.sum() == pytest.approx(n.sum(), rel=1e-12)


@given(st.floats(1e-6, 4.9), st.floats(0, 1), st.floats(0, 5))
def test_solver_inverts_the_catch_equation(f, m, guess):
    def caught(x):
        return dynamics.catch_numbers(np.ones(1), x, x + m)

    wanted = caught(np.array([f]))
    assert solve_rising(with_slope(lambda x: caught(x) - wanted), np.array([guess]), 5.0)[0] == pytest.approx(f, 1e-10)
