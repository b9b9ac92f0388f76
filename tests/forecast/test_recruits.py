"""Given, predicted and mean recruits as functions on data, against hand arithmetic."""

from math import exp

import numpy as np
import pytest
from forecast_stocks import one_fleet, stock_of

from icestools.errors import IcesWarning, InputError, collecting_warnings
from icestools.forecast.recruits import (
    KnownNumbers,
    geometric_mean_recruits,
    with_known_numbers,
    with_mean_recruits,
    years_with_recruits,
)
from icestools.forecast.year_classes import YearClasses, place_predictions

# 2001-2006 and ages 1-4+. F is a tenth of the age plus a hundredth of the year's last digit.
RECRUITS = [100, 200, 400, 100, 200, 400]
STOCK = stock_of(
    n=[[r, 10, 5, 2] for r in RECRUITS],
    f=[[age / 10 + year / 100 for age in range(1, 5)] for year in range(1, 7)],
    m=[[0.3, 0.2, 0.2, 0.2]] * 6,
)
INPUTS = one_fleet(
    first_year=2007,
    ages=range(1, 5),
    numbers=np.array([np.nan, 20, 30, 40]),
    mean_recruits=None,
    basis={"numbers": "n"},
)


def placed(predicted, age=1, vpa=None, stock=STOCK):
    warnings = []
    with collecting_warnings(warnings):
        classes = YearClasses(source="rct3", age=age, predicted=predicted, vpa=vpa or {})
        found = place_predictions(classes, INPUTS, stock=stock)
    return found, " ".join(warnings)


def test_the_geometric_mean():
    assert geometric_mean_recruits(STOCK, range(2001, 2004)) == (pytest.approx(200), [2001, 2002, 2003])
    gappy = stock_of(n=[[0, 1], [100, 1], [0, 1], [400, 1], [9, 1]])
    assert years_with_recruits(gappy, before=2005) == range(2002, 2005)
    with pytest.warns(IcesWarning, match="leaves out 2003"):
        assert geometric_mean_recruits(gappy, range(2002, 2005)).value == pytest.approx(200)
    with pytest.raises(InputError, match="recruit_years"):
        geometric_mean_recruits(STOCK, range(2000, 2004))


def test_the_mean_serves_only_years_without_recruits():
    assert with_mean_recruits(INPUTS, 7, "mean").numbers.tolist() == [7, 20, 30, 40]
    inputs = with_mean_recruits(with_known_numbers(INPUTS, KnownNumbers(recruits={2007: 5})), 7, "mean")
    assert (inputs.numbers[0], inputs.recruitment(2007), inputs.recruitment(2008)) == (5, 5, 7)


def test_given_wins_over_predicted_and_that_over_the_input():
    inputs = one_fleet(
        ages=range(1, 4), numbers=np.array([1.0, 2, 3]), recruits={2020: 11, 2021: 12, 2022: 13, 2023: 14}
    )
    predicted = KnownNumbers(recruits={2021: 22, 2022: 23}, numbers={2: 25, 3: 26}, basis="RCT3 estimate")
    with pytest.warns(IcesWarning, match="year class 2017, 2021 is not used"):
        found = with_known_numbers(inputs, KnownNumbers(recruits={2022: 33}, numbers={3: 36}), predicted)
    assert found.recruits == {2020: 11, 2021: 22, 2022: 33, 2023: 14}
    assert found.numbers.tolist() == [11, 25, 36]
    assert (found.basis["recruits 2021"], found.basis["recruits 2022"]) == ("RCT3 estimate", "given")
    assert inputs.numbers.tolist() == [1, 2, 3]


def test_a_number_at_the_youngest_age_is_the_first_recruitment():
    assert with_known_numbers(INPUTS, KnownNumbers(numbers={1: 9})).recruits == {2007: 9}
    with pytest.raises(InputError, match="different values for age 1 in 2007"):
        with_known_numbers(INPUTS, KnownNumbers(numbers={1: 9}, recruits={2007: 8}))


def test_older_year_classes_are_brought_forward_along_their_cohort():
    found, warnings = placed({2004: 100, 2005: 200, 2006: 300, 2007: 400})
    assert (found.recruits, warnings) == ({2007: 300, 2008: 400}, "")
    # Year class 2004 was age 1 in 2005, and age 2 in 2006.
    assert found.numbers == pytest.approx({3: 100 * exp(-0.15 - 0.3 - 0.26 - 0.2), 2: 200 * exp(-0.16 - 0.3)})


def test_a_prediction_at_an_older_age():
    found, warnings = placed({2004: 10, 2005: 12, 2006: 14}, age=2)
    assert (found.recruits, found.numbers) == ({}, pytest.approx({3: 10 * exp(-0.26 - 0.2), 2: 12}))
    assert "year class 2006 is left out: it reaches age 2 only after" in warnings


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"predicted": {2003: 100}}, "no age of its own"),
        ({"predicted": {2005: 100}, "vpa": {2005: 400}}, "hindcast"),
        ({"predicted": {2007: 100}, "age": 0}, "the stock starts at age 1"),
        ({"predicted": {2005: 100}, "stock": None}, "lacks the F and M"),
    ],
)
def test_year_classes_without_a_place_are_left_out(arguments, reason):
    found, warnings = placed(**arguments)
    assert (found.recruits, found.numbers) == ({}, {})
    assert reason in warnings


@pytest.mark.parametrize(
    ("stock", "number", "is_odd"),
    [
        *[(STOCK, 2000, False), (STOCK, 2001, True), (STOCK, 20, False), (STOCK, 19.9, True)],  # 5 x (100 to 400)
        *[(None, 600, False), (None, 601, True)],  # 30 x the 20 at age 2
    ],
)
def test_a_prediction_out_of_scale(stock, number, is_odd):
    assert ("out of scale" in placed({2006: number}, stock=stock)[1]) is is_odd


@pytest.mark.parametrize(("factor", "is_odd"), [(1.49, False), (1.51, True), (1 / 1.51, True)])
def test_vpa_values_in_other_units(factor, is_odd):
    vpa = {2000 + place: factor * recruits for place, recruits in enumerate(RECRUITS)}
    assert ("by a factor of about 1.51" in placed({2006: 100}, vpa=vpa)[1]) is is_odd


@pytest.mark.parametrize(("vpa", "is_suggested"), [(118, False), (119, True)])
def test_another_age_is_suggested_if_it_fits_three_times_better(vpa, is_suggested):
    # log(118 / 100) is 2.9 times log(125 / 118), and log(119 / 100) is 3.5 times log(125 / 119).
    stock = stock_of(n=[[100, 125]] * 6)
    assert ("but match age 2" in placed({2006: 100}, vpa={2001: vpa, 2002: vpa}, stock=stock)[1]) is is_suggested
