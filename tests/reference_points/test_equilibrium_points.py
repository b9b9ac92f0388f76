"""The points that are read off a scan, on curves made by hand; and the length of the scan."""

import math
from dataclasses import replace

import numpy as np
import pytest
from reference_point_stocks import hockey_data, scan_of, ssb_with_risks, warnings_raised

from icestools.core.recruitment import ParameterSets
from icestools.errors import InputError
from icestools.reference_points import equilibrium_points as points
from icestools.reference_points.eqsim import EqsimOptions, eqsim, read_points
from icestools.reference_points.equilibrium_model import EquilibriumOptions, RecruitmentCurves
from icestools.reference_points.scan import warn_if_unbounded

NAN = math.nan


def as_list(peak):
    return [peak.f, peak.lower, peak.upper]


def test_the_range_gives_95_percent_of_the_peak():
    """The 200 Fs are 0, 0.01, ... 1.99. The yield is 95 at F = 0.475, and again at 0.5 + 1.49 x 0.05 = 0.5745."""
    peak = points.yield_peak(np.array([0, 0.5, 1.99]), np.array([0, 100, 0]))
    assert as_list(peak) == pytest.approx([0.5, 0.48, 0.57])


@pytest.mark.parametrize(
    ("first", "yields", "defined"),
    [
        (0, [0, 1, 2], [False, False, False]),
        (0, [0, 100, 96], [True, True, False]),
        (0.1, [96, 100, 0], [True, False, True]),
        (0, [96, 100, 0], [True, True, True]),
        (0.1, [2, 1, 0], [False, False, False]),
        (0, [0, 0, 0], [False, False, False]),
    ],
)
def test_what_lies_outside_the_scan_is_missing(first, yields, defined):
    peak = points.yield_peak(np.array([first, 0.5, 1]), np.array(yields))
    assert np.isfinite(as_list(peak)).tolist() == defined


def test_the_smoother_keeps_a_parabola():
    """F (1 - F) is 95% of its peak at 0.5 +- sqrt(0.05) / 2."""
    targets = np.linspace(0, 1, 41)
    peak = points.smoothed_yield_peak(targets, targets * (1 - targets))
    assert as_list(peak) == pytest.approx([0.5, 0.3882, 0.6118], abs=1e-3)


def test_the_f_at_a_risk_is_where_it_is_passed_for_the_last_time():
    risk = np.array([0, 0.08, 0.04, 0.08])
    assert points.f_at_risk(np.array([1, 2, 3, 4]), risk, 0.05) == pytest.approx(3.25)


def test_the_crash_is_past_the_peak_and_below_5_percent_of_it():
    targets = np.arange(5.0)
    assert points.f_at_crash(targets, np.array([0, 100, 5, 4.9, 0])) == 3
    assert math.isnan(points.f_at_crash(targets, np.array([0, 100, 50, 20, 5])))


def test_the_best_targets_of_the_replicates():
    targets = np.array([0.1, 0.2, 0.3, 0.4])
    yields = np.array([[9, 0, 0], [0, 1, 0], [0, 0, 0], [0, 0, 99]])[:, None, :]
    assert points.median_best_target(targets, yields) == 0.2
    assert math.isnan(points.median_best_target(targets, yields[..., 2:]))
    assert math.isnan(points.best_target(targets, yields.mean(axis=(1, 2))))


@pytest.mark.parametrize(("f", "is_rough"), [(0.39, True), (0.4, False), (0, False), (NAN, False)])
def test_a_point_under_four_steps_is_rough(f, is_rough):
    with warnings_raised() as messages:
        points.warn_if_rough(np.linspace(0, 1, 11), f, "FMSY")
    assert bool(messages) == is_rough


def test_an_ssb_at_blim_is_at_risk():
    assert scan_of([0.1], ssb=[[99, 100, 101, 102]]).risk(100).tolist() == [0.5]


def test_the_trimmed_mean_keeps_its_ends():
    assert scan_of([0.1], catch=[[0, 1, 2, 6, 1000]]).trimmed_mean("catch", (25, 75)).tolist() == [3]


@pytest.mark.parametrize(("largest", "is_unbounded"), [(298, False), (301, True)])
def test_a_mean_ssb_of_a_hundred_medians_is_warned_of(largest, is_unbounded):
    with warnings_raised() as messages:
        warn_if_unbounded(scan_of([0.1], ssb=[[1, 1, largest]]))
    assert bool(messages) == is_unbounded


def test_each_point_of_eqsim_is_read_off_its_own_curve():
    """Catch has one replicate that fails from 1.2 on, and one that is huge at 1.2. Landings peak at 1.3."""
    catch = [[0, 0, 0], [10, 10, 10], [0, 5, 90], [0, 4, 4], [0, 0, 0]]
    ssb = ssb_with_risks([0, 2, 14, 40, 60])
    scan = scan_of([1.0, 1.1, 1.2, 1.3, 1.4], catch=catch, landings=[0, 1, 2, 3, 0], ssb=ssb)
    found = read_points(scan, EqsimOptions(blim=100))
    assert (found.fmsy["catch"].f, found.fmsy["landings"].f) == pytest.approx((1.1, 1.3), abs=0.003)
    assert found.fmsy_mean == {"catch": 1.2, "landings": 1.3}
    assert (found.fmsy_replicate_median, found.fcrash05, found.fcrash50) == (1.1, 1.3, 1.4)
    assert found.f_at_risk == pytest.approx({"F05": 1.125, "F10": 1.1 + 0.1 * 8 / 12, "F50": 1.35})
    assert read_points(scan, EqsimOptions(blim=100, extreme_trim=(0, 60))).fmsy_mean["catch"] == 1.1


def test_missing_points_are_named():
    scan = scan_of([1, 1.1, 1.2], catch=[1, 2, 3], landings=[0, 100, 99], ssb=ssb_with_risks([6, 7, 20]))
    with warnings_raised() as messages:
        read_points(scan, EqsimOptions(blim=100))
    assert "no F05" in messages[0]
    assert "does not reach FMSY of the catch, FMSY range of the landings, F50, left empty" in messages[1]


def simulated(slope, blim=None, **equilibrium):
    """The stock crashes where exp(-F/2) / (1 - exp(-F - 0.2)) = 1 / slope."""
    data = hockey_data(curves=RecruitmentCurves(sets=ParameterSets.single("segreg", slope, 1000)))
    options = EquilibriumOptions(simulations=1, years=100, f_cv=0, **equilibrium)
    with warnings_raised():
        return eqsim(data, EqsimOptions(equilibrium=options, blim=blim), seed=1)


@pytest.mark.parametrize(("slope", "end"), [(0.5, 1), (1.5, 2), (4, 4), (50, 4)])
def test_the_usual_scan_is_lengthened_until_it_holds_the_range(slope, end):
    """The crashes are at about 0.3, 1.4, 2.9 and 7.8."""
    assert simulated(slope).scan.targets[-1] == end


def test_the_usual_scan_is_lengthened_until_it_holds_f10():
    """With a slope of 1 the crash is at about 0.87. At F = 1 the stock does not fall to this Blim in 100 years."""
    assert (simulated(1).scan.targets[-1], simulated(1, blim=1e-9).scan.targets[-1]) == (1, 2)


def test_a_given_scan_is_sorted_and_never_lengthened():
    assert simulated(4, f_scan=(0.2, 0.1)).scan.targets.tolist() == [0.1, 0.2]
    with pytest.raises(InputError, match="expected 2 to 1000 values"):
        simulated(4, f_scan=(0.2,))


def test_the_smoother_looks_at_a_fifth_of_the_scan():
    """The parabola is 95% of its peak at 0.5 +- sqrt(0.05 / 40). Its floor, from +-0.125, is out of reach of that."""
    targets = np.linspace(0, 1, 41)
    yields = np.maximum(1 - 40 * (targets - 0.5) ** 2, 0.375)
    assert as_list(points.smoothed_yield_peak(targets, yields)) == pytest.approx([0.5, 0.4646, 0.5354], abs=1e-3)


def test_below_the_trigger_f_falls_with_the_ssb_that_is_seen():
    equilibrium = EquilibriumOptions(simulations=1, f_cv=0, f_scan=(0.1, 0.2))
    options = EqsimOptions(equilibrium=equilibrium, trigger=5000)
    with warnings_raised():
        exact = eqsim(hockey_data(), options, seed=1).scan
        with_error = eqsim(hockey_data(), replace(options, ssb_cv=0.1), seed=1).scan
    assert exact.median("f") == pytest.approx(exact.targets * exact.median("ssb") / 5000)
    assert np.log(with_error.series["f"][0]).std() == pytest.approx(0.1, abs=0.03)
