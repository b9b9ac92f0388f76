"""The steps and choices that benchmarks add to the ICES rules, against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference_point_stocks import (
    history_of,
    hockey_data,
    pairs_of,
    scan_of,
    spawners_per_recruit,
    ssb_with_risks,
    warnings_raised,
)

from icestools.core.recruitment import ParameterSets
from icestools.errors import InputError
from icestools.reference_points.eqsim import EqsimOptions, eqsim
from icestools.reference_points.equilibrium_model import EquilibriumOptions, RecruitmentCurves, build_equilibrium
from icestools.reference_points.equilibrium_points import lowest_f_near_yield
from icestools.reference_points.ices import cap, conventions, trigger
from icestools.reference_points.ices.biomass import BiomassOptions, biomass_points, median_unfished_ssb
from icestools.reference_points.ices.fishing import FishingOptions, fishing_points
from icestools.reference_points.ices.point import MsyRange, Point
from icestools.reference_points.ices.reading import flim_unless_below_fpa, msy_range
from icestools.reference_points.scan import Scanner

NAN = math.nan
MARGIN = math.exp(0.329)
EXACT = EquilibriumOptions(simulations=1, f_cv=0, f_scan=tuple(np.arange(101) / 125))


def with_messages(method, *arguments, **keywords):
    with warnings_raised() as messages:
        return method(*arguments, **keywords), " ".join(messages)


def with_curve(model, a, b):
    return hockey_data(curves=RecruitmentCurves(sets=ParameterSets.single(model, a, b)))


@pytest.mark.parametrize("stock_type", [5, 6])
@pytest.mark.parametrize(
    ("ssb", "years", "is_last"),
    [
        ([500, 400, 300], None, True),
        ([500, 400, 300, NAN], None, True),
        ([500, 300, 400], None, False),
        ([900, 800, 700, 600, 500, 400, 300], range(2000, 2006), False),
    ],
)
def test_a_bloss_from_the_last_year_is_warned_of(stock_type, ssb, years, is_last):
    options = BiomassOptions(stock_type=stock_type, blim_years=years)
    _, messages = with_messages(biomass_points, hockey_data(history=history_of(ssb=ssb)), options)
    assert ("from the last year, 2002" in messages, bool(messages)) == (is_last, is_last)


def test_blim_years_choose_the_ssbs_and_the_pairs():
    candidates = biomass_points(hockey_data(), BiomassOptions(blim=500, blim_years=range(2001, 2008))).candidates
    assert (candidates[5].value, candidates[3].value) == (600, 2500)
    with pytest.raises(InputError, match="blim_years: expected years of 2000-2008"):
        biomass_points(hockey_data(), BiomassOptions(blim=500, blim_years=range(1999, 2008)))


def test_blim_from_the_lowest_ssbs_with_good_recruitment():
    """The median recruitment is 5, which is not above itself."""
    pairs = pairs_of([10, 20, 30, 40, 50, 60, 70, 80, 90], [5, 6, 1, 7, 2, 3, 4, 8, 9])
    options = BiomassOptions(blim_basis="good_recruitment")
    assert biomass_points(hockey_data(fitted_pairs=pairs), options).blim.value == pytest.approx((20 + 40 + 80) / 3)
    with pytest.raises(InputError, match="3 year classes above the median"):
        biomass_points(hockey_data(), options)


def test_blim_from_unfished_ssb():
    unfished = median_unfished_ssb(hockey_data(), EXACT, seed=1)
    assert unfished == pytest.approx(500 * spawners_per_recruit(0))
    options = BiomassOptions(blim_basis="unfished", unfished_share=0.1)
    assert biomass_points(hockey_data(), options, unfished).blim.value == pytest.approx(275.833, abs=1e-3)
    with pytest.raises(InputError, match="without bound"):
        median_unfished_ssb(with_curve("ricker", 0.5, 0), EXACT, seed=1)


@pytest.mark.parametrize(("bpa", "words"), [(400, "is below Blim"), (7e5, "bpa (700000) is out of scale"), (700, "")])
def test_a_given_bpa_is_checked(bpa, words):
    _, messages = with_messages(biomass_points, hockey_data(), BiomassOptions(blim=500, bpa=bpa))
    assert words in messages if words else not messages


@pytest.mark.parametrize(("btrigger", "words"), [(600, "is below Bpa"), (0.7, "out of scale"), (695, "")])
def test_a_given_btrigger_is_checked(btrigger, words):
    point, messages = with_messages(trigger.given_btrigger, btrigger, bpa=695.4, pairs=hockey_data().pairs)
    assert point.value == btrigger
    assert words in messages if words else not messages


@pytest.mark.parametrize(("last_p05", "expected"), [(100, 140), (170, 170), (300, 200)])
def test_the_trigger_lies_between_bpa_and_the_fifth_percentile_of_the_last_ssb(last_p05, expected):
    limited = trigger.limited_by_last_ssb(Point(200, ""), bpa=140, last_ssb=last_p05 * MARGIN, sigma_ssb=0.2)
    assert limited.value == pytest.approx(expected)


def test_a_trigger_that_cannot_be_compared_with_the_last_ssb_is_warned_of():
    point, messages = with_messages(trigger.limited_by_last_ssb, Point(200, ""), bpa=140, last_ssb=None, sigma_ssb=0.2)
    assert point.value == 200
    assert "current SSB" in messages


def test_three_of_the_last_five_years_may_do():
    fbar = np.array([0.1, 0.4, 0.1, 0.4, 0.1, 0.1])
    assert [conventions.is_fished_at_fmsy(fbar, 0.3, needed) for needed in (3, 4)] == [True, False]


@pytest.mark.parametrize(
    ("fp05", "fpa", "recompute", "expected"),
    [
        (0.4, NAN, True, [0.4, 0.38, 0.4]),
        (0.4, NAN, False, [0.4, 0.4, 0.4]),
        (0.4, 0.45, True, [0.4, 0.38, 0.4]),
        (0.51, 0.2, True, [0.2, 0.19, 0.51]),
        (NAN, 0.2, False, [0.2, 0.2, 0.525]),
        (0.51, 0.6, True, [0.5, 0.47, 0.51]),
    ],
)
def test_the_range_after_its_caps(fp05, fpa, recompute, expected):
    """Up to its peak the yield is in proportion to F, so 95% of it lies at 95% of the F."""
    msy = MsyRange(fmsy=Point(0.5, ""), lower=Point(0.47, ""), upper=Point(0.525, ""))
    targets, yields = np.array([0, 0.5, 1]), np.array([0, 2, 0])
    found = cap.capped_range(msy, fp05=fp05, fpa=fpa, targets=targets, yields=yields, recompute_lower=recompute)
    assert [found.fmsy.value, found.lower.value, found.upper.value] == pytest.approx(expected)


@given(st.floats(0.01, 0.5))
def test_the_lower_end_gives_95_percent_of_the_yield(f):
    targets = np.linspace(0, 1, 11)
    yields = targets * (1 - targets)
    lower = lowest_f_near_yield(targets, yields, f)
    assert lower < f
    assert np.interp(lower, targets, yields) == pytest.approx(0.95 * np.interp(f, targets, yields))


def test_a_lower_end_below_the_scan_is_missing():
    msy = MsyRange(fmsy=Point(0.305, ""), lower=Point(0.4, ""), upper=Point(0.305, ""))
    line = np.array([0.3, 0.5])
    found, messages = with_messages(cap.with_lower_end_of_cut_fmsy, msy, targets=line, yields=line)
    assert not found.lower.is_defined
    assert "Start f_scan at 0" in messages


@pytest.mark.parametrize(
    ("risks", "flim", "is_kept"), [([0, 10], 1.6, True), ([0, 10], 1.4, False), ([0, 4], 1.9, False), ([6, 9], 1, True)]
)
def test_a_flim_below_fpa_is_not_defined(risks, flim, is_kept):
    scan = scan_of([1, 2], ssb=ssb_with_risks(risks))
    assert flim_unless_below_fpa(Point(flim, ""), scan, blim=100).is_defined == is_kept


def test_to_2020_the_trigger_rests_on_the_fmsy_that_fpa_has_cut():
    data = hockey_data(history=history_of(f=[0.01] * 5, ssb=[9000] * 5))
    biomass = biomass_points(data, BiomassOptions(blim=1000, sigma_ssb=0))
    points, _ = with_messages(
        fishing_points, data, biomass, FishingOptions(equilibrium=EXACT, fpa_basis="flim"), seed=1
    )
    assert points.msy.fmsy.value == points.fpa.value == pytest.approx(points.flim.value / MARGIN)
    assert points.msy.upper.value > points.fpa.value
    assert points.btrigger.value == pytest.approx(500 * spawners_per_recruit(points.fpa.value))


def test_fmsy_may_be_of_the_catch():
    scan = scan_of([1.0, 1.1, 1.2, 1.3], landings=[0, 9, 1, 0], catch=[0, 1, 9, 0])
    assert msy_range(scan, "catch").fmsy.value == pytest.approx(1.2, abs=0.002)


@pytest.mark.parametrize(
    ("curve", "is_unbounded"),
    [
        (("ricker", 0.5, 0), True),
        # Growth of 1.4% a year is slow, but has no end.
        (("ricker", 0.195, 0), True),
        # It levels off, but a million times higher than anything seen.
        (("bevholt", 2, 1e-9), True),
        (("bevholt", 0.5, 1e-4), False),
        (("segreg", 0.5, 1000), False),
    ],
)
@pytest.mark.parametrize("method", ["eqsim", "refpts"])
def test_an_unbounded_median_gives_no_fmsy(method, curve, is_unbounded):
    data, options = with_curve(*curve), replace(EXACT, f_scan=tuple(np.arange(41) / 50))
    if method == "eqsim":
        points, messages = with_messages(eqsim, data, EqsimOptions(equilibrium=options, blim=500), seed=1)
        fs = [*vars(points.fmsy["landings"]).values(), points.fmsy_mean["catch"], points.fmsy_replicate_median]
    else:
        biomass = biomass_points(data, BiomassOptions(blim=500))
        points, messages = with_messages(fishing_points, data, biomass, FishingOptions(equilibrium=options), seed=1)
        fs = [points.msy.fmsy.value, points.msy.lower.value, points.msy.upper.value]
    assert set(np.isnan(fs)) == {is_unbounded}
    assert messages.count("without bound") == is_unbounded


@pytest.mark.parametrize(("spawning_f", "years_back"), [("same_year", 0), ("last_year", 1)])
def test_whose_f_acts_before_spawning(spawning_f, years_back):
    """Only the recruits are mature, and half of F comes before they spawn."""
    data = hockey_data(pools=replace(hockey_data().pools, maturity=np.array([[1.0, 0]])))
    options = EquilibriumOptions(simulations=1, years=100, f_cv=0.3, spawning_f=spawning_f)
    scan = Scanner(options=options, seed=1).at(build_equilibrium(data, options), np.array([0.3]), "")
    ssb, recruits, f = (scan.series[name][0, :, 0] for name in ("ssb", "recruitment", "f"))
    assert (ssb / recruits)[1:] == pytest.approx(np.exp(-0.5 * np.roll(f, years_back))[1:])
