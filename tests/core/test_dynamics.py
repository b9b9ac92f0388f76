"""The shared equations, against figures worked by hand. Z = ln 2 halves a stock, and Z = ln 4 leaves a quarter."""

from decimal import Decimal, localcontext
from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.core import bounds, dynamics
from icestools.core.arrays import known_mean, ratio, span, stray
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.core.rules import hockey_stick

NUMBERS = np.array([800.0, 400.0, 100.0])
Z = np.array([log(2), log(4), log(2)])


def test_the_catch_is_fishings_share_of_the_deaths():
    # 400, 300 and 50 fish die, of which fishing takes a quarter, a half and all.
    assert dynamics.catch_numbers(NUMBERS, Z * [0.25, 0.5, 1], Z) == pytest.approx([100, 150, 50])


def test_survivors_grow_a_year_older():
    assert dynamics.next_numbers(NUMBERS, Z, 7.0) == pytest.approx([7, 400, 100 + 50])
    assert dynamics.next_numbers(NUMBERS, Z, 7.0, plus_group=False) == pytest.approx([7, 400, 100])


def test_numbers_per_recruit_sum_the_plus_group():
    # The plus group is 1/8 + 1/16 + ... = 1/4.
    assert dynamics.numbers_per_recruit(Z) == pytest.approx([1, 1 / 2, 1 / 4])
    assert dynamics.numbers_per_recruit(Z, plus_group=False) == pytest.approx([1, 1 / 2, 1 / 8])


def test_ssb_counts_the_mature_fish_that_live_to_spawn():
    weight, maturity = np.array([1.0, 2.0, 4.0]), np.array([0.0, 0.5, 1.0])
    assert dynamics.mature_biomass(NUMBERS, weight, maturity) == 400 + 400
    # A quarter of F = ln 16 and half of M = ln 9 leave 1/2 x 1/3 of them.
    f, m = np.full(3, log(16)), np.full(3, log(9))
    assert dynamics.ssb_at_spawning(NUMBERS, weight, maturity, f=f, m=m, pf=0.25, pm=0.5) == pytest.approx(800 / 6)


def test_fbar_is_over_the_reference_ages():
    assert dynamics.mean_f(np.array([0.1, 0.2, 0.6, 5.0]), range(2, 6), range(3, 5)) == pytest.approx(0.4)


@given(st.sampled_from([0, 1e-9, 0.0099, 0.01, 0.2, 4]), st.floats(0, 50))
def test_mean_survival_keeps_thirteen_digits_at_any_rate(m, f):
    with localcontext(prec=400):
        z = Decimal(m + f)
        expected = float((1 - (-z).exp()) / z) if z else 1
    assert dynamics.mean_survival(np.array(m + f)) == pytest.approx(expected, rel=1e-13, abs=0)


def test_the_slope_of_the_mean_numbers_is_their_derivative():
    difference = (dynamics.mean_numbers(NUMBERS, Z + 1e-6) - dynamics.mean_numbers(NUMBERS, Z - 1e-6)) / 2e-6
    assert dynamics.mean_numbers_slope(NUMBERS, dynamics.mean_numbers(NUMBERS, Z), Z) == pytest.approx(difference)


@given(st.lists(st.floats(0.01, 20), min_size=6, max_size=6), st.floats(0, 0.999))
def test_a_levelled_f_has_its_mean_and_one_ceiling(values, share):
    f = np.array(values)[:, None]
    cut = dynamics.levelled(f, range(1, 7), range(2, 6), share * f[1:5].mean())
    assert cut[1:5].mean() == pytest.approx(share * f[1:5].mean(), abs=1e-12)
    assert cut == pytest.approx(np.minimum(f, cut.max()))


def test_each_set_follows_its_own_curve():
    assert list(CURVES) == ["ricker", "bevholt", "segreg", "shepherd", "geomean"]
    b = np.array([log(2) / 100, 0.03, 40, 50, np.nan])
    sets = ParameterSets(model=np.arange(5), a=np.full(5, 2.0), b=b, c=np.full(5, 2.0), cv=np.zeros(5))
    assert sets.median(np.array([100.0])) == pytest.approx([200 / 2, 200 / (1 + 3), 2 * 40, 200 / (1 + 2**2), 2])


def test_the_hockey_stick_falls_from_the_trigger_to_the_floor():
    ssb = np.array([0.0, 20, 60, 100, 500])
    assert hockey_stick(ssb, 0.5, 100) == pytest.approx([0, 0.1, 0.3, 0.5, 0.5])
    assert hockey_stick(ssb, 0.5, 100, closure=20, floor=0.1) == pytest.approx([0.1, 0.1, 0.3, 0.5, 0.5])
    assert hockey_stick(ssb, 0.5, 100, closure=100, floor=0.1) == pytest.approx([0.1, 0.1, 0.1, 0.5, 0.5])


def test_rounding_does_not_pass_a_bound():
    values = np.array([1 - 1e-9, 1 - 1e-12, 1 + 1e-12, 1 + 1e-9])
    assert bounds.above(values, 1.0).tolist() == [False, False, False, True]
    assert bounds.below(values, 1.0).tolist() == [True, False, False, False]
    solved, intended = np.array([1 + 1e-7, 1 + 1e-7, 1 + 1e-5]), np.array([1.0, 0.9, 1.0])
    assert bounds.f_above(solved, intended, 1.0).tolist() == [False, True, True]


def test_the_small_helpers_on_arrays():
    assert ratio([1, 2], [4, 0], otherwise=9).tolist() == [0.25, 9]
    assert known_mean(np.array([[1, np.nan], [np.nan, np.nan], [3, np.nan]])) == pytest.approx([2, np.nan], nan_ok=True)
    assert stray(np.array([1.0, 2, 3, 31]), 10) == 31
    assert stray(np.array([1.0, 2, 3, 30]), 10) is None
    assert stray(np.array([0.0, 2, 3, 31]), 10) is None
    assert span([2001, 1995, 1997, 1996, 1996]) == "1995-1997, 2001"
