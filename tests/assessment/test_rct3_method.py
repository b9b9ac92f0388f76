"""RCT3 as a function on data: its equations by hand, its series from a stock, and its warnings."""

import math
from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import stock, survey, warnings_given

from icestools.assessment.rct3.analysis import rct3
from icestools.assessment.rct3.calibration import Rct3Options, interval_95, taper
from icestools.assessment.rct3.checks import series_findings
from icestools.assessment.rct3.series import RecruitSeries, SeriesOptions, series_from_stock
from icestools.errors import InputError

NAN = math.nan
PLAIN = Rct3Options(log_plus_one=False, power=0, min_se=0)


def series(vpa, *indices):
    return RecruitSeries(
        title="Cod",
        source="in.txt",
        year_classes=range(2001, 2001 + len(vpa)),
        vpa=np.array(vpa, dtype=float),
        indices=np.array(indices, dtype=float).T,
        names="ABC"[: len(indices)],
    )


def in_logs(vpa, *indices):
    return series(np.exp(vpa), *np.exp(indices))


# About their means of 11.5 and 2.5: Syy = 5, Sxx = 5 and Sxy = 4.
LOGS = in_logs([10, 11, 12, 13, NAN], [1, 3, 2, 4, 3.5])
# The slope is 5 / 4. The residuals are -3/8, 9/8, -9/8 and 3/8, whose squares add up to 45/16.
PREDICTION, VARIANCE = 11.5 + 1.25 * 1, 45 / 32 * (1 + 1 / 4 + 1 / 5) * 4 / 2


def test_one_survey_by_hand():
    found = rct3(LOGS, PLAIN).predictions[2005]
    estimate = found.surveys[0]
    assert (estimate.slope, estimate.intercept, estimate.r2, estimate.points) == pytest.approx((1.25, 8.375, 0.64, 4))
    assert (estimate.se**2, estimate.se_prediction**2) == pytest.approx((45 / 32, VARIANCE))
    assert (found.recruitment, found.internal_se**2) == pytest.approx((math.exp(PREDICTION), VARIANCE))
    assert found.weights.tolist() == [1, 0]
    assert math.isnan(found.external_se)


def test_shrinkage_and_the_floor_by_hand():
    # The VPA mean is 11.5 with a variance of 5 / 3, which the floor lifts to 1.5 squared.
    found = rct3(LOGS, replace(PLAIN, shrink=True, min_se=1.5)).predictions[2005]
    share = (1 / VARIANCE) / (1 / VARIANCE + 1 / 2.25)
    internal, external = share * VARIANCE, share * (1 - share) * 1.25**2
    assert found.mean.se_prediction**2 == pytest.approx(5 / 3)
    assert found.log_wap == pytest.approx(11.5 + share * 1.25)
    assert (found.internal_se**2, found.external_se**2) == pytest.approx((internal, external))
    assert found.variance_ratio == pytest.approx(external / internal)


def test_one_is_added_before_the_logarithm_and_not_taken_off_again():
    less_one = replace(LOGS, vpa=LOGS.vpa - 1, indices=LOGS.indices - 1)
    found = rct3(less_one, replace(PLAIN, log_plus_one=True)).predictions[2005]
    assert found.recruitment == pytest.approx(math.exp(PREDICTION), rel=1e-9)


def test_the_taper_starts_from_the_year_class_before_the_target():
    assert taper(np.arange(2001.0, 2007), 2005, Rct3Options(power=1, range=4)).tolist() == [0.25, 0.5, 0.75, 1, 0, 0]


def test_the_interval_takes_the_larger_se():
    low, high = interval_95(np.array([100, 100]), np.array([0.1, 0.2]), np.array([0.2, NAN]))
    # exp(1.96 x 0.2) = 1.47993
    assert [*low, *high] == pytest.approx([67.571, 67.571, 147.993, 147.993], rel=1e-5)


VPA, GOOD = [10, 11, 12, 13, NAN], [1, 3, 2, 4, 3.5]


@pytest.mark.parametrize(
    ("index", "changes", "words"),
    [
        ([NAN, 3, 2, 5, 3], {}, None),
        ([NAN, NAN, 2, 4, 3], {}, "B is left out, because it has fewer than 3"),
        ([1, 3, 4, NAN, 3], {"power": 1, "range": 5}, "B is left out, because the taper weights"),
        ([2, 2, 2, 2, 3], {}, "B is left out, because its index does not vary"),
        ([4, 2, 3, 1, 3], {}, "B has a negative slope"),
        ([1, 2, 3, 4, 3], {}, "B fits without error"),
        # An exact survey takes nearly all the weight, and ln 5 is 1.609.
        ([1, 2, 3, 4, 5.6], {"min_se": 0.01}, None),
        ([1, 2, 3, 4, 5.62], {"min_se": 0.01}, "more than a factor of 5 outside"),
        ([1, 2, 3, 4, -0.6], {"min_se": 0.01}, None),
        ([1, 2, 3, 4, -0.62], {"min_se": 0.01}, "more than a factor of 5 outside"),
    ],
)
def test_warnings_of_a_prediction(index, changes, words):
    with warnings_given() as warnings:
        rct3(in_logs(VPA, GOOD, index), replace(PLAIN, **changes))
    assert [words in warning and "(year class 2005)" in warning for warning in warnings] == ([True] if words else [])


def test_without_a_survey_there_is_only_the_mean():
    no_index = in_logs(VPA, [1, 3, 2, 4, NAN])
    with warnings_given() as warnings:
        assert rct3(no_index, replace(PLAIN, shrink=True)).predictions[2005].log_wap == pytest.approx(11.5)
        with pytest.raises(InputError, match="a survey that can predict year class 2005"):
            rct3(no_index, PLAIN)
    assert [warning.split(",")[0] for warning in warnings] == [
        "The prediction is only the VPA mean",
        "There is no prediction",
    ]


@pytest.mark.parametrize(
    ("given", "log_plus_one", "words"),
    [
        (series([20, 20], [1, 1]), True, None),
        (series([19, 19], [1, 1]), True, "VPA: the values are so small"),
        (series([20, 20], [0.9, 0.9]), True, "A: the values are so small"),
        (series([19, 19], [0.9, 0.9]), False, None),
        (series([20, 20], [1, 0]), True, "A: the 0 of year class 2002 counts as observed"),
        (series([20, 20], [1, 0]), False, "A: the 0 of year class 2002 has no logarithm"),
        (replace(series([20, 20], [1, 1]), year_classes=[2001, 2004]), True, "no row for year class 2002-2003"),
    ],
)
def test_warnings_of_the_series(given, log_plus_one, words):
    assert [words in finding for finding in series_findings(given, log_plus_one)] == ([True] if words else [])


# N of 2001-2005 at ages 1-5 is 100 x the year's number + the age. F ends in 2004, so the last row is the survivors.
ASSESSED = stock(n=np.add.outer(100 * np.arange(1, 6), np.arange(1, 6)), f=np.full((4, 5), 0.3))
TRAWL = survey([[2, 4, 6, 8, 9], [0, 30, 60, 90, 99]], "Trawl", effort=[2, 10], first_year=2003, first_age=0)


def test_a_stocks_series_are_lined_up_by_year_class():
    found = series_from_stock(ASSESSED, [TRAWL], SeriesOptions())
    assert found.series.year_classes == [2000, 2001, 2002, 2003, 2004]
    assert found.series.vpa == pytest.approx([101, 201, NAN, NAN, NAN], nan_ok=True)
    assert (found.vpa_years, found.years_left_out) == (range(2001, 2003), range(2003, 2005))
    assert found.series.names == ["Trawl age 0", "Trawl age 1", "Trawl age 2", "Trawl age 3"]
    by_age = [[NAN, NAN, NAN, 1, NAN], [NAN, NAN, 2, 3, NAN], [NAN, 3, 6, NAN, NAN], [4, 9, NAN, NAN, NAN]]
    np.testing.assert_array_equal(found.series.indices.T, by_age)


def test_recruits_may_be_older_but_not_the_plus_group():
    found = series_from_stock(ASSESSED, [TRAWL], SeriesOptions(age=4, survey_ages=range(4, 5), leave_out=0)).series
    assert (found.year_classes, found.vpa.tolist()) == ([1997, 1998, 1999, 2000], [104, 204, 304, 404])
    old_fish = survey([[1, 1, 1]], first_age=3)
    assert series_from_stock(ASSESSED, [old_fish], SeriesOptions(age=3)).survey_ages == [3, 4]
    with pytest.raises(InputError, match="age: expected one of 1-4"):
        series_from_stock(ASSESSED, [TRAWL], SeriesOptions(age=5))


def test_a_hindcast_does_not_see_its_own_vpa_value():
    found = rct3(in_logs([10, 11, 12, 13, 20], GOOD), replace(PLAIN, predictions=[2005])).predictions[2005]
    assert (found.log_wap, found.mean.se_prediction**2) == pytest.approx((PREDICTION, 5 / 3))
    tapered = replace(PLAIN, predictions=[2005], power=1, range=4)
    hindcast, forecast = (rct3(in_logs([10, 11, 12, 13, last], GOOD), tapered) for last in (20, NAN))
    assert hindcast.predictions[2005].mean.se_prediction == forecast.predictions[2005].mean.se_prediction


@pytest.mark.parametrize(("weighted_means", "squares"), [(False, 3.125), (True, 2.5)])
def test_the_se_of_the_vpa_mean_is_about_the_chosen_mean(weighted_means, squares):
    # The weights are 1/4, 1/2, 3/4 and 1, which add up to 2.5. The plain mean is 11.5, and the weighted one 12.
    mean = rct3(LOGS, replace(PLAIN, power=1, range=4, weighted_means=weighted_means)).predictions[2005].mean
    assert (mean.prediction, mean.se_prediction**2) == pytest.approx((12, squares / 1.5))
