"""Periods, performance, the choice of the best rule and Prost's summary statistics, on small tables worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from icestools.errors import InputError
from icestools.simulation.management.choice import Choice, best_rule, choose_rule, is_close_call
from icestools.simulation.management.decision import Step
from icestools.simulation.management.performance import Average, Estimate, performance, risks, variability
from icestools.simulation.management.periods import default_periods, require_simulated
from icestools.simulation.management.simulation_summary import SummaryOptions, lower_percentiles, summarise_simulations
from icestools.simulation.management.yearly import yearly_statistics

YEARS = range(2020, 2024)
POINTS = {"blim": 100, "bpa": 150, "flim": 0.5}
# By (year, simulation). No rule sets the first year.
TOTALS = {
    "ssb": np.array([[90.0, 90], [100, 80], [140, 150], [300, 99]]),
    "tsb": np.array([[1.0, 1], [2, 3], [4, 6], [9, 9]]),
    "recruitment": np.array([[5.0, 5], [10, 40], [20, 50], [30, 90]]),
    "catch": np.array([[99.0, 99], [10, 20], [15, 0], [12, 8]]),
    "quota": np.array([[0.0, 0], [10, 20], [12, 0], [15, 8]]),
    "f": np.array([[0.9, 0.9], [0.5, 0.6], [0.2, 0], [0.2, 0.9]]),
    "f_intended": np.array([[0.0, 0], [0.5, 0.3], [0.3, 0], [0.4, 0.3]]),
    "step": np.array([[0, 0], [0, 5], [1, 3], [1, 2]], dtype=np.int8),
    "label": np.array([[0, 0], [0, 0], [1, 3], [1, 2]], dtype=np.int8),
    "below_trigger": np.array([[0, 0], [1, 1], [0, 1], [0, 0]], dtype=np.int8),
    "beyond_stock": np.array([[0, 0], [0, 1], [0, 0], [0, 1]], dtype=np.int8),
    "at_max_f": np.array([[1, 0], [0, 0], [0, 0], [0, 0]], dtype=np.int8),
}


def test_the_default_periods_count_from_the_rules_first_year():
    expected = {"short": range(2021, 2026), "medium": range(2026, 2036), "long": range(2036, 2051)}
    assert default_periods(range(2020, 2051)) == expected
    assert default_periods(range(2020, 2027)) == {"short": range(2021, 2026), "medium": range(2026, 2027)}


@pytest.mark.parametrize("period", [range(2019, 2022), range(2022, 2025)])
def test_a_period_must_be_simulated(period):
    require_simulated({"all": YEARS}, YEARS)
    with pytest.raises(InputError, match="expected years of 2020-2023"):
        require_simulated({"other": period}, YEARS)


def test_the_three_risks():
    # The yearly chances are 1/4, 2/4 and 0; an SSB of 100 is not below Blim. The simulations are below in 2, 1, 0
    # and 0 years.
    found = risks(np.array([[99.0, 100, 200, 200], [99, 50, 100, 200], [200, 200, 200, 200]]), blim=100)
    assert found.risk1 == pytest.approx((1 / 4, math.sqrt(2.75 / 3) / 3 / 2))
    assert found.risk2 == pytest.approx((1 / 2, math.sqrt(1 / 3) / 2))
    assert found.risk3 == pytest.approx((1 / 2, math.sqrt(1 / 3) / 2))


def test_the_three_risks_differ_where_each_simulation_has_its_own_bad_year():
    found = risks(np.array([[1.0, 9, 9, 9], [9, 1, 1, 9]]), blim=5)
    assert [risk.value for risk in found] == [3 / 8, 3 / 4, 1 / 2]


@given(arrays(float, (4, 6), elements=st.floats(0, 200)))
def test_risk_3_lies_between_the_other_two(ssb):
    found = risks(ssb, blim=100)
    assert found.risk1.value - 1e-12 <= found.risk3.value <= found.risk2.value


def test_the_catch_change_has_its_error_and_a_steady_companion():
    catch = np.array([[10.0, 0, 4], [15, 5, 4], [12, 10, 1]])
    # Changes of 0.5 and 0.2; of 1 alone; of 0 and 0.75.
    residuals = np.array([0.7, 1, 0.75]) - 0.49 * np.array([2, 1, 2])
    found = variability(catch)
    assert found.iav == pytest.approx((0.49, math.sqrt(sum(residuals**2) / 6) / (5 / 3)))
    assert found.aav == pytest.approx(21 / 47)
    one_year = variability(catch[:1])
    assert np.isnan([*one_year.iav, one_year.aav]).all()


def test_performance_in_a_period():
    found = performance(TOTALS, YEARS, range(2021, 2024), blim=100)
    assert found.catch == pytest.approx((65 / 6, 11))
    assert found.ssb == pytest.approx((869 / 6, 120))
    assert found.f == pytest.approx((0.4, 0.35))
    assert found.variability.iav.value == pytest.approx((0.5 + 0.2 + 1) / 3)
    assert found.risks.risk1.value == pytest.approx(2 / 6)
    assert (found.closures.yearly.value, found.closures.ever.value) == pytest.approx((1 / 6, 1 / 2))
    counts = {Step.TARGET: 1, Step.INCREASE_LIMIT: 2, Step.DECREASE_LIMIT: 1, Step.BELOW_TRIGGER: 1, Step.MAX_TAC: 1}
    assert found.set_by == pytest.approx({step: counts.get(step, 0) / 6 for step in Step})


def test_the_interim_year_counts_for_the_risk_but_is_no_closure():
    whole, first = performance(TOTALS, YEARS, YEARS, blim=100), performance(TOTALS, YEARS, YEARS[:1])
    assert whole.risks.risk3.value == 1
    assert whole.closures.yearly.value == whole.set_by[Step.TARGET] == pytest.approx(1 / 6)
    assert (first.closures, first.set_by, first.risks) == (None, None, None)


def test_yearly_statistics():
    found = yearly_statistics(TOTALS, POINTS)
    assert found.true["ssb"]["p25"] == pytest.approx([90, 85, 142.5, 149.25])
    assert found.decided["quota"]["mean"] == pytest.approx([15, 6, 11.5])
    assert found.p_ssb_below["blim"].tolist() == [1, 0.5, 0, 0.5]
    assert found.p_ssb_below["bpa"].tolist() == [1, 1, 0.5, 0.5]
    assert found.p_above_flim.tolist() == [1, 0.5, 0, 0.5]
    assert found.p_increase_limited.tolist() == [0, 0.5, 0.5]
    assert found.p_decrease_limited.tolist() == [0, 0, 0.5]
    assert found.p_below_trigger.tolist() == [1, 0.5, 0]
    assert (found.beyond_stock.years, found.beyond_stock.simulations, found.at_max_f.years) == (2, 1, 0)
    assert (found.interim_out_of_reach, found.p_interim_out_of_reach) == (1, 0.5)


@pytest.mark.parametrize(
    ("catch", "risk3", "best"),
    [
        ([10, 30, 20], [0, 0.01, 0.02], 1),
        ([10, 20, 30], [0.01, 0.04, 0.10], 1),
        ([10, 20, 30], [0.01, 0.05, 0.0501], 1),
        ([30, 20, 20], [0.06, 0.04, 0.01], 1),
        ([5, 0], [0.5, 0], 1),
        ([10, 20], [0.0501, 0.15], None),
    ],
    ids=["highest catch", "unsafe left out", "5% is safe", "first of equals", "a closure may be best", "none is safe"],
)
def test_the_best_rule(catch, risk3, best):
    assert best_rule(np.array(catch, dtype=float), np.array(risk3)) == best


@pytest.mark.parametrize("simulations", [20, 60, 300, 2000, 10_000])
def test_one_simulation_in_twenty_is_within_the_limit_and_one_more_is_not(simulations):
    def risk3(below):
        return risks(np.where(np.arange(simulations) < below, 1.0, 9.0)[None], blim=5).risk3.value

    assert best_rule(np.array([1.0, 2]), np.array([risk3(simulations // 20), risk3(simulations // 20 + 1)])) == 0


@pytest.mark.parametrize(
    ("risk3", "is_close"),
    [([0, 0.031, 0.2], True), ([0, 0.029, 0.071], False), ([0, 0, 0.069], True), ([0.05, 0, 0.2], False)],
)
def test_a_close_call_is_a_contender_within_two_errors_of_the_limit(risk3, is_close):
    assert is_close_call(np.array([10.0, 20, 30]), np.array(risk3), np.full(3, 0.01), best=1) == is_close


def with_figures(median_catch, risk3):
    """The mean catch and the other risks are set to mislead."""
    some = performance(TOTALS, YEARS, YEARS, blim=100)
    misleading = Estimate(1 - risk3, 0.0)
    three_risks = some.risks._replace(risk1=misleading, risk2=misleading, risk3=Estimate(risk3, 0.001))
    return replace(some, catch=Average(mean=-median_catch, median=median_catch), risks=three_risks)


def test_the_choice_rests_on_one_period_and_names_a_worse_one():
    rules = [
        {"short": with_figures(5, 0.04), "medium": with_figures(9, 0.2), "long": with_figures(10, 0.0)},
        {"short": with_figures(7, 0.3), "medium": with_figures(9, 0.4), "long": with_figures(20, 0.01)},
        {"short": with_figures(6, 0.05), "medium": with_figures(9, 0.051), "long": with_figures(15, 0.02)},
    ]
    assert choose_rule(rules, "long") == Choice(best=1, unsafe_period="medium")
    assert choose_rule(rules, "short") == Choice(best=2, is_close_call=True, unsafe_period="medium")
    assert choose_rule(rules, "medium") == Choice(best=None)
    assert choose_rule([{"short": with_figures(1, 0.05), "long": with_figures(1, 0)}], "long") == Choice(best=0)


def test_prosts_sixteen_figures():
    found = summarise_simulations(TOTALS, YEARS, SummaryOptions(years=YEARS, period=YEARS[1:], points=POINTS))
    expected = {
        "f_intended": [0.4, 0.2],
        "f": [0.3, 0.5],
        "catch": [37 / 3, 28 / 3],
        "ssb": [180, 329 / 3],
        "tsb": [5, 6],
        "recruitment": [20, 60],
        "annual_change": [(50 + 20) / 2, 100],
        "years_below_blim": [0, 2],
        "years_below_bpa": [2, 2],
        "years_above_flim": [0, 2],
        # From 10 to 12 is exactly 20%, and the first quota has none before it.
        "large_increases": [1, 1],
        "large_decreases": [0, 1],
    }
    for name, values in expected.items():
        assert getattr(found, name) == pytest.approx(values), name
    by_label = {label.name: years.tolist() for label, years in found.years_by_label.items()}
    assert by_label == {"TARGET": [1, 1], "INCREASE_LIMIT": [2, 0], "DECREASE_LIMIT": [0, 1], "BELOW_TRIGGER": [0, 1]}


def test_prosts_figures_count_the_change_of_quota_into_the_period():
    options = SummaryOptions(years=YEARS, period=range(2022, 2023), large_increase=19, large_decrease=100)
    found = summarise_simulations(TOTALS, YEARS, options)
    assert (found.large_increases.tolist(), found.large_decreases.tolist()) == ([1, 0], [0, 0])
    assert np.isnan([found.annual_change, found.years_below_blim, found.years_above_flim]).all()


def test_prosts_percentiles_round_down_and_leave_out_what_is_missing():
    # Of ten values they are at the places 0.45, 4.5 and 8.55; of three at 0.1, 1 and 1.9.
    table = np.array([np.arange(10.0, 0, -1), [np.nan] * 7 + [30, 10, 20], [np.nan] * 10])
    expected = np.array([[1, 10, np.nan], [5, 20, np.nan], [9, 20, np.nan]])
    assert lower_percentiles(table, [5, 50, 95]) == pytest.approx(expected, nan_ok=True)
