"""Each ICES rule alone, against hand calculations."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference_point_stocks import history_of, hockey_data, pairs_of, scan_of, ssb_with_risks, warnings_raised

from icestools.errors import InputError
from icestools.reference_points.ices import cap, conventions, fishing, trigger
from icestools.reference_points.ices.biomass import TYPES_WITHOUT_BLIM, BiomassOptions, biomass_points, blim_candidates
from icestools.reference_points.ices.point import MsyRange, Point

NAN = math.nan


def test_the_precautionary_margins():
    """exp(1.645 x 0.2) = exp(0.329) = 1.389578, and exp(1.645 x 0.15) = exp(0.24675) = 1.279859."""
    assert conventions.bpa_from_blim(100, 0.2) == pytest.approx(138.9578)
    assert conventions.bpa_from_blim(100, 0.15) == pytest.approx(127.9859)
    assert conventions.fpa_from_flim(0.9, 0.15) == pytest.approx(0.9 / 1.279859)


def test_fpa_is_fp05_or_a_margin_below_flim():
    fp05, flim = Point(0.4, ""), Point(0.9, "")
    assert fishing.fpa_point(fp05, flim, fishing.FishingOptions()) == Point(0.4, "Fp.05")
    older = fishing.fpa_point(fp05, flim, fishing.FishingOptions(fpa_basis="flim", sigma_f=0.15))
    assert (older.value, older.basis) == (pytest.approx(0.9 / 1.279859), "Flim x exp(-1.645 x 0.15)")


def test_a_year_class_at_the_percentile_is_large():
    """Of the recruitments 1 to 6, the 80th percentile is 5, and the 81st is 5.05."""
    pairs = pairs_of([10, 20, 30, 40, 50, 60], [1, 2, 4, 5, 3, 6])
    assert conventions.lowest_ssb_of_large_year_class(pairs, 80) == 40
    assert conventions.lowest_ssb_of_large_year_class(pairs, 81) == 60


@pytest.mark.parametrize(
    ("fbar", "expected"),
    [
        ([0.9, 0.3, 0.3, 0.3, 0.3, 0.3], True),
        ([0.1, 0.1, 0.1, 0.1, 0.1], True),
        ([0.1, 0.31, 0.1, 0.1, 0.1, 0.1], False),
        ([0.1, 0.1, 0.1, 0.1, 0.31], False),
        ([0.1, 0.1, 0.1, 0.1], False),
    ],
)
def test_fished_at_fmsy_takes_each_of_the_last_five_years(fbar, expected):
    assert conventions.is_fished_at_fmsy(np.array(fbar), 0.3) is expected


def test_points_are_handed_on_rounded():
    assert conventions.rounded_f(0.34567) == 0.346
    assert [conventions.rounded_biomass(tonnes) for tonnes in (123456.7, 12.345)] == [123457, 12.3]


def test_blim_by_stock_type():
    """The fit leaves out the lowest and the highest SSB, which Bloss still sees."""
    every = hockey_data().pairs
    data = hockey_data(fitted_pairs=pairs_of(every.ssb[1:-1], every.recruits[1:-1]))
    candidates = blim_candidates(data, 80)
    assert [point.value for point in candidates.values()] == pytest.approx(
        [1000, 1000, 2500, NAN, 400, NAN], nan_ok=True
    )
    assert tuple(number for number, point in candidates.items() if not point.is_defined) == TYPES_WITHOUT_BLIM


@pytest.mark.parametrize(("source", "bloss"), [("pairs", 350), ("another assessment", 400)])
def test_bloss_counts_the_later_ssbs_of_the_same_source(source, bloss):
    data = hockey_data(history=history_of(source, ssb=[400, 0, NAN, 350, 500]))
    assert biomass_points(data, BiomassOptions(stock_type=5)).blim.value == bloss


@pytest.mark.parametrize(
    ("options", "blim", "bpa"),
    [
        (BiomassOptions(blim=500), 500, 694.789),
        (BiomassOptions(blim=500, stock_type=3, sigma_ssb=0.15), 3000, 3839.577),
        (BiomassOptions(stock_type=4), NAN, NAN),
        (BiomassOptions(stock_type=6), 287.8572, 400),
        (BiomassOptions(stock_type=6, blim_from_bpa=False), NAN, 400),
        (BiomassOptions(stock_type=4, bpa=400), 287.8572, 400),
        (BiomassOptions(bpa=400), 287.8572, 400),
        (BiomassOptions(blim=500, bpa=900), 500, 900),
    ],
)
def test_blim_and_bpa(options, blim, bpa):
    with warnings_raised() as messages:
        points = biomass_points(hockey_data(), options)
    assert bool(messages) == math.isnan(bpa)
    assert (points.blim.value, points.bpa.value) == pytest.approx((blim, bpa), nan_ok=True)


def test_blim_must_be_chosen():
    with pytest.raises(InputError, match="5  no signal: 400 t"):
        biomass_points(hockey_data(), BiomassOptions())


@pytest.mark.parametrize(("blim", "is_far"), [(1, True), (100, False), (30000, False), (1e6, True)])
def test_a_blim_out_of_scale_with_the_ssbs_is_warned_of(blim, is_far):
    with warnings_raised() as messages:
        biomass_points(hockey_data(), BiomassOptions(blim=blim))
    assert bool(messages) == is_far


def test_a_break_that_the_pairs_do_not_show_is_warned_of():
    level = pairs_of([1, 2, 3, 4, 5, 6], [6, 5, 6, 5, 6, 5])
    with warnings_raised() as messages:
        biomass_points(hockey_data(fitted_pairs=level), BiomassOptions(stock_type=2))
    assert "consider another stock type" in messages[-1]


def test_msy_btrigger_is_at_least_bpa():
    assert [trigger.btrigger_at_fmsy(140, ssb_p05).value for ssb_p05 in (139, 141)] == [140, 141]
    assert trigger.btrigger_at_fmsy(NAN, 139).value == 139


@pytest.mark.parametrize(
    ("years", "fmsy", "stated", "words"),
    [(5, 0.3, None, "has not"), (4, 0.3, None, "not known"), (5, NAN, True, "not known"), (5, 0.3, False, "stated")],
)
def test_the_basis_says_why_msy_btrigger_is_bpa(years, fmsy, stated, words):
    point = trigger.btrigger_at_bpa(140, fbar=np.ones(years), fmsy=fmsy, stated=stated)
    assert point.value == 140
    assert words in point.basis


def test_published_fs_serve_only_for_the_same_ages_and_assessment():
    published, assessed = history_of(f=[0.5, NAN]), history_of(f=[0.1])
    other_ages = history_of(fbar_ages=range(2, 3), f=[0.5])
    cases = [
        (hockey_data(history=published, assessed=assessed), [0.5]),
        (hockey_data(history=other_ages, assessed=assessed), [0.1]),
        (hockey_data(history=published, assessed=assessed, history_has_current_f=False), [0.1]),
        (hockey_data(), []),
    ]
    for data, expected in cases:
        assert trigger.observed_fbar(data).tolist() == expected


def capped(values, fp05, landings=(0, 2, 1)):
    fmsy, lower, upper = (Point(value, "") for value in values)
    msy = MsyRange(fmsy=fmsy, lower=lower, upper=upper)
    result = cap.capped_at_fp05(msy, fp05, targets=np.array([0, 0.5, 1]), landings=np.array(landings))
    return [result.fmsy.value, result.lower.value, result.upper.value]


@given(st.lists(st.floats(0, 1), min_size=3, max_size=3), st.floats(0, 1))
def test_each_point_is_the_lower_of_itself_and_fp05(values, fp05):
    assert capped(values, fp05) == [min(value, fp05) for value in values]


@pytest.mark.parametrize(
    ("values", "fp05", "landings", "expected"),
    [
        ([0.5, 0.3, NAN], 0.8, (0, 2, 1.99), [0.5, 0.3, 0.8]),
        ([NAN, NAN, NAN], 0.8, (0, 1, 2), [0.8, NAN, 0.8]),
        # Fp.05 lies past the scan too, so nothing says which is higher.
        ([NAN, NAN, NAN], 1.2, (0, 1, 2), [NAN, NAN, NAN]),
        # The peak is below the scan, not past it.
        ([NAN, NAN, NAN], 0.8, (2, 1, 0), [NAN, NAN, NAN]),
        ([0.5, 0.3, 0.7], NAN, (0, 2, 1), [0.5, 0.3, 0.7]),
    ],
)
def test_points_past_the_scan_are_capped_only_where_they_are_known_to_be_higher(values, fp05, landings, expected):
    assert capped(values, fp05, landings) == pytest.approx(expected, nan_ok=True)


def test_fp05_and_flim_are_at_risks_of_5_and_50_percent():
    """5% is a quarter of the way from 2% to 14%, and 50% is half way from 40% to 60%."""
    scan = scan_of([0.9, 1.0, 1.1, 1.2, 1.3], ssb=ssb_with_risks([0, 2, 14, 40, 60]))
    assert fishing.fp05_point(scan, blim=100).value == pytest.approx(1.025)
    assert fishing.flim_point(scan, blim=100).value == pytest.approx(1.25)


@pytest.mark.parametrize(("risks", "words"), [([0, 4], "too short"), ([5, 9], "5% or more even at F = 1,")])
def test_a_missing_fp05_is_explained(risks, words):
    with warnings_raised() as messages:
        point = fishing.fp05_point(scan_of([1, 2], ssb=ssb_with_risks(risks)), blim=100)
    assert not point.is_defined
    assert words in messages[0]


def test_fmsy_is_of_the_median_landings():
    """The mean landings peak at 1.2, and so does the catch."""
    landings = [[0, 0, 0], [9, 9, 9], [1, 1, 99], [0, 0, 0]]
    scan = scan_of([1.0, 1.1, 1.2, 1.3], landings=landings, catch=[0, 1, 9, 0])
    assert fishing.msy_range(scan).fmsy.value == pytest.approx(1.1, abs=0.002)
