"""The forecast as a function on data, against hand arithmetic and FLash."""

import csv
from math import exp

import numpy as np
import pytest
from forecast_stocks import one_fleet, row, two_fleets
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, read

from icestools.commands.stf import settings as s_stf
from icestools.core.prediction import Fleet, Prediction
from icestools.errors import IcesWarning, InputError
from icestools.forecast.averaging import Averaging
from icestools.forecast.changes import differs, percent_change
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.forecast.scenarios import interim_targets
from icestools.forecast.short_term import forecast
from icestools.forecast.totals import detail_by_age, fishery_totals, reference_f
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs

DEAD = (1 - exp(-0.6)) / 0.6  # The mean share alive under the Z of `two_fleets`.


def status_quo(inputs, **options):
    return forecast(inputs, ForecastOptions(multipliers=[1], **options))


def test_the_defaults_are_those_of_the_settings():
    def default(setting):
        return setting.kind.parse(setting.default)

    assert ForecastOptions() == ForecastOptions(
        years=default(s_forecast.YEARS),
        interim=default(s_forecast.INTERIM),
        multipliers=default(s_stf.MULTIPLIERS),
        max_f=default(s_forecast.MAX_F),
        advice=AdviceOptions(
            basis=default(s_stf.BASIS),
            rule_ssb=default(s_stf.RULE_SSB),
            target_ssb=default(s_stf.TARGET_SSB),
            tac_changes=default(s_stf.TAC_CHANGES),
        ),
    )
    averaging = (s_inputs.SELECTION_YEARS, s_inputs.WEIGHT_YEARS, s_inputs.BIOLOGY_YEARS, s_inputs.RESCALE_F)
    assert Averaging() == Averaging(**{setting.key: default(setting) for setting in averaging})


def test_the_stock_by_hand():
    projection = status_quo(two_fleets(), years=3).projection
    assert projection.numbers[1, :, 0] == pytest.approx([800, 1500 * exp(-0.6)])
    assert projection.tsb[0, 0] == 2000
    assert projection.ssb[0, 0] == pytest.approx((1000 * 0.5 + 500 * 2) * exp(-0.4 * 0.4 - 0.5 * 0.2))


def test_each_year_has_its_own_recruits_and_inputs():
    m = np.array([[0.2, 0.2], [0.5, 0.5]])
    same = {name: np.repeat(getattr(one_fleet(), name), 2, axis=0) for name in ("maturity", "pf", "pm", "stock_weight")}
    fleet = Fleet("total", *np.zeros((4, 2, 2)), range(1, 3))
    inputs = one_fleet(m=m, **same, fleets=(fleet,), recruits={2021: 10, 2022: 20}, plus_group=False)
    numbers = status_quo(inputs, years=4).projection.numbers[..., 0]
    expected = [[1000, 500], [10, 1000 * exp(-0.2)], [20, 10 * exp(-0.5)], [800, 20 * exp(-0.5)]]
    assert numbers == pytest.approx(np.array(expected))


def test_totals_by_fleet_by_hand():
    inputs = two_fleets()
    projection = forecast(inputs, ForecastOptions(multipliers=[], extra_targets=["B:fmult=3"])).projection
    a, b, both = (fishery_totals(inputs, projection, fleet) for fleet in (0, 1, None))
    assert (a.landings[0, 0], a.discards[0, 0]) == pytest.approx([DEAD * (150 + 375), DEAD * 50])
    assert both.catch[0, 0] == pytest.approx(DEAD * (575 + 200 + 100))
    assert both.landings_n[0, :, 0] == pytest.approx([DEAD * 300, DEAD * 200])
    assert both.discards_n[0, :, 0] == pytest.approx([DEAD * 100, 0])
    assert (a.fbar[0, 0], a.fbar_landings[0, 0], a.fbar_discards[0, 0]) == pytest.approx([0.25, 0.2, 0.05])
    # In the advice year B is tripled. Its own Fbar is that of age 1, and the stock's is over both ages.
    assert (b.fbar[1, 0], both.fbar[1, 0]) == pytest.approx([0.6, 0.25 + 0.45])
    assert (b.multiplier[1, 0], both.multiplier[1, 0]) == (3, 1)
    assert reference_f(inputs, 2020, fleet=0) == pytest.approx((0.2, 0.05))
    assert reference_f(inputs, 2020, fleet=1) == pytest.approx((0.2, 0))


def test_detail_by_age_by_hand():
    inputs = two_fleets()
    projection = forecast(inputs, ForecastOptions(years=2, multipliers=[0, 1])).projection
    detail = detail_by_age(inputs, projection, scenario=1, year=2020)
    assert detail.catch_n == pytest.approx([400 * DEAD, 200 * DEAD])
    assert detail.catch == pytest.approx([(150 + 50 + 200) * DEAD, (375 + 100) * DEAD])
    assert detail.tsb == pytest.approx([1000, 1000])
    assert detail.spawners_january == pytest.approx([500, 500])
    assert detail.ssb_january == pytest.approx([500, 1000])
    assert detail.spawners == pytest.approx([500 * exp(-0.26), 500 * exp(-0.26)])
    assert detail.ssb == pytest.approx([500 * exp(-0.26), 1000 * exp(-0.26)])


def test_agrees_with_flash_for_an_autumn_spawner():
    folder = DATA / "forecast/autumn-spawner"
    age, n, m, mat, pf, pm, weight, *fishery = np.loadtxt(folder / "inputs.csv", delimiter=",", skiprows=1).T[:, None]
    ages, fbar = range(1, 1 + age.size), range(3, 7)
    fleets = (Fleet("total", *fishery, fbar),)
    inputs = Prediction("Herring", 2031, ages, True, fbar, n[0], m, mat, pf, pm, weight, fleets, mean_recruits=2.1e6)
    named = [("tac_ssb_low", {2032: "ssb=187200", 2033: "fmult=1"})]
    result = status_quo(inputs, interim="catch=47200", named_scenarios=named)
    totals = fishery_totals(inputs, result.projection)
    found = {"ssb": result.projection.ssb, "catch": totals.catch, "f": totals.fbar}
    rows = csv.DictReader(read(folder / "expected.csv").splitlines())
    expected = [r for r in rows if r["scenario"] == "tac_ssb_low" and r["quantity"] in found and not r["age"]]
    assert len(expected) >= 7
    for r in expected:
        assert found[r["quantity"]][int(r["year"]) - 2031, 1] == pytest.approx(float(r["value"]), rel=1e-6)


@given(st.floats(0.01, 8), st.sampled_from(["catch", "landings", "fbar", "ssb", "ssb_next"]))
def test_a_target_finds_the_multiplier_that_gave_its_value(multiplier, kind):
    inputs = two_fleets()
    known = forecast(inputs, ForecastOptions(multipliers=[multiplier])).projection
    totals = fishery_totals(inputs, known)
    by_year = {"catch": totals.catch, "landings": totals.landings, "fbar": totals.fbar, "ssb": known.ssb}
    value = known.ssb[2, 0] if kind == "ssb_next" else by_year[kind][1, 0]
    result = status_quo(inputs, extra_targets=[f"{kind}={float(value)!r}"])
    assert result.projection.multipliers[1:, :, 1] == pytest.approx(np.array([[multiplier, 1]] * 2), rel=1e-8)
    assert not result.misses


def test_a_target_out_of_reach_stops_at_the_highest_f():
    with pytest.warns(IcesWarning, match=r"'catch=1e9': catch=1000000000 in 2021 is out of reach"):
        result = status_quo(one_fleet(), extra_targets=["catch=1e9"], max_f=2)
    assert result.projection.multipliers[1, 0, 1] == pytest.approx(2 / 0.2)
    assert result.is_missed.tolist() == [[False, False], [False, True], [False, False]]


def test_a_target_that_is_narrowly_missed_is_missed():
    unfished = 2 * (800 + 1500 * exp(-0.4)) * exp(-0.2)
    with pytest.warns(IcesWarning, match="out of reach"):
        result = status_quo(one_fleet(), extra_targets=[f"ssb_next={unfished * (1 + 1e-8)!r}"])
    assert result.misses[0].reached == pytest.approx(unfished, rel=1e-12)


def test_the_scenarios_and_their_order():
    options = ForecastOptions(
        multipliers=[0.5, 2], extra_targets=["fbar=0.1", "fbar=0.1"], named_scenarios=[("Plan", {2021: "fmult=3"})]
    )
    result = forecast(one_fleet(), options)
    assert result.names == ["0.5", "2", "fbar=0.1", "fmult=1", "Plan"]
    assert (result.management_options.grid, result.management_options.status_quo) == (["0.5", "2"], "fmult=1")
    assert pytest.approx(np.array([[1, k, k] for k in (0.5, 2, 0.5, 1, 3)])) == result.projection.multipliers[:, 0].T


def test_interim_years_without_a_target_are_at_the_status_quo():
    assert interim_targets(range(2020, 2024), {2021: "catch=5"}) == {2020: "fmult=1", 2021: "catch=5"}
    with pytest.raises(InputError, match="before the advice year"):
        interim_targets(range(2020, 2024), {2022: "catch=5"})


def test_proportions_above_one_are_refused():
    one_fleet(maturity=row(1, 1)).require_valid()
    with pytest.raises(InputError, match="maturity at age 2: expected a proportion"):
        one_fleet(maturity=row(1, 1.06)).require_valid()


def test_percent_changes():
    changes = percent_change([115, 100 + 1e-9, 100.0001, 5], [100, 100, 100, 0])
    assert changes == pytest.approx([15, 0, 1e-4, np.nan], nan_ok=True, abs=0, rel=1e-6)
    assert (differs(np.array([100 + 1e-9]), 100), differs(np.array([100, 99.9999]), 100)) == (False, True)
