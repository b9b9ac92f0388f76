"""The advice rule and its rows as functions on data, against hand arithmetic.

In `one_fleet`, the status quo of 2020 leaves an SSB in 2021 of S = 2 x 1500 exp(-0.4) = 2011 t. An Fbar of F in 2021
then leaves 2 (800 + 1500 exp(-0.4)) exp(-0.2 - F) = 2956 exp(-F) t in 2022.
"""

from math import exp, log

import pytest
from forecast_stocks import one_fleet, row

from icestools.errors import InputError, collecting_warnings
from icestools.forecast.advice_rule import rule_ssb_year, spawns_in_autumn, target_ssb_year
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.forecast.short_term import forecast
from icestools.forecast.totals import fishery_totals

MSY = "MSY approach"
S = 2 * 1500 * exp(-0.4)
UNFISHED = 2 * (800 + 1500 * exp(-0.4)) * exp(-0.2)
RANGE = {"fmsy": 0.3, "fmsy_lower": 0.2, "fmsy_upper": 0.4}


class Advised:
    """A forecast with its advice year's figures by scenario."""

    def __init__(self, points, inputs=None, interim="fmult=1", years=3, **advice):
        inputs = inputs or one_fleet()
        options = ForecastOptions(
            years=years, multipliers=[1], interim=interim, points=points, advice=AdviceOptions(**advice)
        )
        self.warnings = []
        with collecting_warnings(self.warnings):
            self.result = forecast(inputs, options)
        self.advice = self.result.advice
        totals = fishery_totals(inputs, self.result.projection)
        self.f, self.catch = self.by_scenario(totals.fbar[-2]), self.by_scenario(totals.catch[-2])
        self.basis = [row.name for row in self.advice.rows if row.is_basis]

    def by_scenario(self, values):
        return dict(zip(self.result.names, values, strict=True))


def test_without_points_there_is_no_advice():
    assert forecast(one_fleet(), ForecastOptions()).advice is None
    assert forecast(one_fleet(), ForecastOptions(points={"fmsy": 0.3}, advice=None)).advice is None


def test_every_row_above_the_trigger():
    found = Advised(RANGE | {"fpa": 0.5, "flim": 0.7, "blim": 1000, "bpa": 1400, "btrigger": 1500}, interim="fbar=0.2")
    expected = {"1": 0.2, MSY: 0.3, "F = FMSY lower": 0.2, "F = FMSY upper": 0.4, "F = 0": 0, "F = Fpa": 0.5}
    expected |= {"F = Flim": 0.7, "SSB = Blim": log(UNFISHED / 1000), "SSB = Bpa": log(UNFISHED / 1400)}
    expected |= {"SSB = MSY Btrigger": log(UNFISHED / 1500), "SSB unchanged": log(UNFISHED / S), "F status quo": 0.2}
    assert found.f == pytest.approx(expected)
    assert (list(found.f), found.basis, found.warnings) == (list(expected), [MSY], [])


def test_the_status_quo_is_the_f_of_the_last_interim_year():
    found = Advised({"fpa": 1}, years=4, interim={2020: "fbar=0.6", 2021: "fbar=0.45"})
    assert found.f["F status quo"] == pytest.approx(0.45)


def test_below_the_trigger_the_rule_and_the_range_are_reduced():
    found = Advised(RANGE | {"btrigger": 2500}, basis="range")
    reduced = [found.f[name] for name in (MSY, "F = FMSY lower, reduced", "F = FMSY upper, reduced")]
    assert reduced == pytest.approx([f * S / 2500 for f in (0.3, 0.2, 0.4)])
    assert (found.f["F = FMSY"], found.basis) == (pytest.approx(0.3), [MSY, "F = FMSY lower, reduced"])
    assert Advised(RANGE | {"btrigger": 2000}, basis="range").basis == [MSY, "F = FMSY lower", "F = FMSY upper"]


@pytest.mark.parametrize(
    ("blim", "f", "warning"),
    [
        (2100, 0.3 * S / 3000, ""),  # The rule's F leaves 2418 t.
        (2600, log(UNFISHED / 2600), "would leave it there"),
        (2990, 0, "no catch option brings it to Blim"),
    ],
)
def test_below_blim(blim, f, warning):
    found = Advised(RANGE | {"blim": blim, "btrigger": 3000}, basis="range")
    assert found.f[MSY] == pytest.approx(f)
    assert warning in found.advice.rows[0].note
    assert found.basis == ([MSY] if warning else [MSY, "F = FMSY lower, reduced"])


@pytest.mark.parametrize("recruits", [800, 0])  # Without recruits, even F = 0 leaves only S exp(-0.2) = 1646 t.
def test_a_stock_above_blim_keeps_the_rules_f_with_a_warning(recruits):
    found = Advised({"fmsy": 0.6, "blim": 2000, "btrigger": 2000}, one_fleet(mean_recruits=recruits))
    assert found.f[MSY] == pytest.approx(0.6)
    assert found.warnings[0] == "MSY approach: FMSY. This advice takes SSB below Blim in 2022."


def test_only_an_ssb_that_is_too_high_is_unreachable():
    found = Advised({"blim": 1, "bpa": 3000, "tac": 1e6}, tac_changes=[])
    assert set(found.result.miss_reasons) == {"SSB = Blim", "SSB = Bpa", "TAC unchanged"}
    assert found.advice.unreachable == {"SSB = Bpa"}


def test_changes_in_percent():
    found = Advised(RANGE | {"tac": 400, "advice": 500}, tac_changes=[-15], advice_upper=800)
    assert found.catch["TAC -15%"] == pytest.approx(340)
    assert found.by_scenario(found.advice.tac_change)["TAC -15%"] == pytest.approx(-15)
    assert found.by_scenario(found.advice.ssb_change)[MSY] == pytest.approx(100 * (UNFISHED * exp(-0.3) / S - 1))
    changes = found.by_scenario(found.advice.advice_change)
    assert changes["TAC -15%"] == pytest.approx(-32)
    for name, f, last_advice in (("F = FMSY lower", 0.2, 500), ("F = FMSY upper", 0.4, 800)):
        catch = (800 + S) * f / (f + 0.2) * (1 - exp(-f - 0.2))
        assert changes[name] == pytest.approx(100 * (catch / last_advice - 1))


def test_with_fishing_before_spawning_the_rule_and_its_ssb_are_solved_together():
    found = Advised({"fmsy": 0.3, "btrigger": 2500}, one_fleet(pf=row(0.5, 0.5)))
    f = found.f[MSY]
    assert f == pytest.approx(0.3 * S * exp(-0.5 * f) / 2500, rel=1e-10)
    # Both years' spawners lose the same half of F, which leaves the F of a stable SSB as it is without.
    assert found.f["SSB unchanged"] == pytest.approx(log(UNFISHED / S))


def test_an_autumn_spawner_is_judged_by_its_interim_year_and_can_aim_at_the_advice_year():
    inputs = one_fleet(pf=row(0.5, 0.5), pm=row(0.5, 0.5))
    found = Advised({"fmsy": 0.3, "btrigger": 2500, "bpa": 1500}, inputs, target_ssb="advice")
    assert found.f[MSY] == pytest.approx(0.3 * 1000 * exp(-0.2) / 2500)
    assert found.f["SSB = Bpa"] == pytest.approx(2 * log(S * exp(-0.1) / 1500))
    assert found.by_scenario(found.advice.ssb_change)["SSB = Bpa"] == pytest.approx(100 * (1.5 * exp(0.2) - 1))


@pytest.mark.parametrize(("pm", "expected"), [((0, 0.5), True), ((1, 0.49), False)])
def test_autumn_is_half_of_m_at_the_mature_ages(pm, expected):
    assert spawns_in_autumn(one_fleet(pm=row(*pm))) is expected


def test_the_years_of_ssb():
    spring, autumn = one_fleet(), one_fleet(pf=row(0.6, 0.6), pm=row(0.7, 0.7))
    years, no_interim = range(2020, 2024), range(2020, 2022)
    assert [rule_ssb_year(spring, years, choice) for choice in ("auto", "advice", "interim")] == [2022, 2022, 2021]
    assert [rule_ssb_year(autumn, years, choice) for choice in ("auto", "advice", "interim")] == [2021, 2022, 2021]
    assert rule_ssb_year(autumn, no_interim, "auto") == 2020
    assert [target_ssb_year(autumn, years, choice) for choice in ("final", "advice")] == [2023, 2022]
    with pytest.raises(InputError, match="expected an interim year"):
        rule_ssb_year(autumn, no_interim, "interim")
    with pytest.raises(InputError, match="fishing before spawning"):
        target_ssb_year(spring, years, "advice")
