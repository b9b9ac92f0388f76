"""From a stock to the catches and surveys of an analysis, and back."""

import math
from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import stock, survey, warnings_given

from icestools.assessment.catch_data import catch_data
from icestools.assessment.cohorts import Catches, NumbersAndF, with_plus_group, year_before
from icestools.assessment.surveys import SurveyChoice, choose_surveys, with_distinct_names
from icestools.core.stock import Role
from icestools.errors import InputError

CATCH = [[10, 20, 30, 10]] * 3
FBAR = range(1, 3)


def test_a_younger_plus_group_sums_catches_averages_weights_and_keeps_its_first_m_and_maturity():
    given = stock(
        catch_n=CATCH, m=[[0.4, 0.3, 0.2, 0.1]] * 3, maturity=[[0, 0.5, 0.8, 1]] * 3, stock_wt=[[1, 2, 3, 7]] * 3
    )
    data = catch_data(given, fbar_ages=FBAR, ages=range(1, 4))
    assert data.catches.catch[0].tolist() == [10, 20, 40]
    assert data.catches.m[0].tolist() == [0.4, 0.3, 0.2]

    f = np.array([[0.1, 0.3, 0.9]] * 3)
    estimates = NumbersAndF(years=data.catches.years, ages=data.catches.ages, n=np.array([[300, 200, 100.0]] * 4), f=f)
    assessment = data.assessment(estimates)
    # The plus group weighs (30 x 3 + 10 x 7) / 40 = 4 kg, so SSB is 200 x 2 x 0.5 + 100 x 4 x 0.8.
    assert assessment.history.series["ssb"] == pytest.approx([520] * 3)
    assert assessment.history.series["f"] == pytest.approx([0.2] * 3)
    assert (assessment.years, assessment.stock.need(Role.N).years) == (range(2001, 2004), range(2001, 2005))


def test_discards_count_and_earlier_estimates_do_not():
    data = catch_data(stock(landings_n=CATCH, discards_n=[[5, 1, 0, 0]] * 3, n=CATCH, f=0.3), fbar_ages=FBAR)
    assert data.catches.catch[0].tolist() == [15, 21, 30, 10]
    assert not {Role.N, Role.F} & set(data.stock.tables)


def test_a_missing_catch_counts_as_zero_with_a_warning():
    with warnings_given() as warnings:
        data = catch_data(stock(catch_n=[CATCH[0], [10, math.nan, 30, 10], CATCH[0]]), fbar_ages=FBAR)
    assert data.catches.catch[1].tolist() == [10, 0, 30, 10]
    assert warnings == ["catch_n: 1 missing catches in 2002 count as 0, which biases those cohorts."]


@pytest.mark.parametrize(
    ("tables", "ranges", "words"),
    [
        ({}, {"years": range(2002, 2004)}, "at least 3 years"),
        ({}, {"ages": range(2, 6)}, "ages within its 1-4"),
        ({}, {"ages": range(2, 5)}, "fbar: expected ages within 2-4"),
        ({"m": [[0.2] * 4] * 2}, {}, "found none in 2003"),
        ({"m": 21}, {}, "M up to 20"),
    ],
)
def test_what_cannot_be_analysed_is_refused(tables, ranges, words):
    with pytest.raises(InputError, match=words):
        catch_data(stock(catch_n=CATCH, **tables), fbar_ages=FBAR, **ranges)


def test_one_step_back():
    survivors, catch, m = np.array([100, 100, 0.0]), np.array([50, 0, 50.0]), np.full(3, 0.2)
    n, f = year_before(survivors, catch, m, exact=False)
    # 100 x 1.221403 + 50 x 1.105171 = 177.3988, and ln(1.773988) - 0.2 = 0.37323.
    assert n == pytest.approx([177.3988, 122.1403, 55.25855])
    assert f.tolist() == [pytest.approx(0.37323, abs=1e-5), 0, 0]
    # With F = 0.3, 100 survivors were 100 exp(0.5) fish, and 0.3 / 0.5 of the dead were caught.
    n, f = year_before(survivors[:1], np.array([0.6 * 100 * (math.exp(0.5) - 1)]), m[:1], exact=True)
    assert (n[0], f[0]) == pytest.approx((164.87213, 0.3))


def test_the_plus_group_is_fished_like_the_oldest_age_that_has_an_f():
    catches = Catches(years=range(2001, 2003), ages=range(1, 4), catch=np.full((2, 3), 10.0), m=np.full((2, 3), 0.2))
    found = with_plus_group(
        catches, n=np.full((2, 2), 100.0), f=np.array([[0.1, 0], [0.1, 0.3]]), plus_m=np.full(2, 0.1)
    )
    assert found.f[:, -1].tolist() == [0.1, 0.3]
    plus = 10 * 0.4 / 0.3 / (1 - math.exp(-0.4))
    assert found.n[1, -1] == pytest.approx(plus)
    next_year = [math.nan, 100 * math.exp(-0.3), 100 * math.exp(-0.5) + plus * math.exp(-0.4)]
    assert found.n[2] == pytest.approx(next_year, nan_ok=True)


SURVEYS = [survey([[1, 2], [3, 4], [5, 6]], name, effort=[10, 20, 30]) for name in ("Spring", "Autumn", "Trawl")]


def test_surveys_are_chosen_by_number_or_name_and_trimmed_with_their_effort():
    choice = SurveyChoice(
        fleets=["3", "spring", "Trawl"],
        fleet_years={"TRAWL": range(2002, 2010)},
        fleet_ages={"3": range(2, 5), "2": range(1, 2)},
    )
    with warnings_given() as warnings:
        trawl, spring = choose_surveys(SURVEYS, choice)
    assert (trawl.catch.years, trawl.catch.ages) == (range(2002, 2004), range(2, 3))
    assert trawl.index.tolist() == [[4 / 20], [6 / 30]]
    assert spring.catch.values.shape == (3, 2)
    assert warnings == ["fleet_years or fleet_ages have no effect for what is not among the fleets: Autumn."]


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        (SurveyChoice(fleets=["4"]), "The fleets are: 1 Spring; 2 Autumn; 3 Trawl"),
        (SurveyChoice(fleet_ages={"1": range(3, 5)}), "within its 2001-2003 and 1-2"),
        (SurveyChoice(fleets=[]), "at least one tuning fleet"),
    ],
)
def test_a_choice_that_leaves_nothing_is_refused(choice, words):
    with pytest.raises(InputError, match=words):
        choose_surveys(SURVEYS, choice)


def test_a_biomass_index_is_left_out_with_a_warning():
    with warnings_given() as warnings:
        chosen = choose_surveys([survey([1, 2, 3], "Acoustic"), SURVEYS[0]], SurveyChoice())
    assert [each.name for each in chosen] == ["Spring"]
    assert "biomass index, and leaves out Acoustic" in warnings[0]


def test_names_are_made_distinct():
    surveys = [replace(SURVEYS[0], name=name) for name in ("A", "B", "A", "Taken")]
    assert [each.name for each in with_distinct_names(surveys, ["Taken"])] == ["A (1)", "B", "A (3)", "Taken (4)"]


@pytest.mark.parametrize("key", ["pf", "pm"])
def test_the_plus_group_keeps_the_spawning_shares_of_its_first_age(key):
    data = catch_data(stock(catch_n=CATCH, **{key: [[0, 0, 0.5, 1]] * 3}), fbar_ages=FBAR, ages=range(1, 4))
    n, f = np.full((4, 3), 100.0), np.full((3, 3), 0.2)
    found = data.assessment(NumbersAndF(years=data.catches.years, ages=data.catches.ages, n=n, f=f))
    assert found.history.series["ssb"][0] == pytest.approx(200 + 100 * math.exp(-0.5 * 0.2))
