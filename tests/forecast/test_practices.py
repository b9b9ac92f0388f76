"""Corrected numbers, discards outside the assessment, and limits on the change of catch, against hand arithmetic."""

from dataclasses import replace
from math import exp

import numpy as np
import pytest
from forecast_stocks import one_fleet, stock_of, two_fleets

from icestools.core.aligned import Aligned
from icestools.core.discarding import Discarding
from icestools.errors import IcesWarning, InputError, collecting_warnings
from icestools.forecast.averaging import Averaging, from_history
from icestools.forecast.catch_limits import ChangeLimits
from icestools.forecast.corrections import RhoCorrection, corrected_by_rho, with_discarding, with_last_recruits
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.forecast.short_term import forecast
from icestools.forecast.totals import detail_by_age, fishery_totals

MSY = "MSY approach"


def assessed(n=((1000, 500, 200),), f=(0.2, 0.3, 0.4), m=0.0):
    """Ages 1 to 3+ in 2001. Without M, the survivors are the numbers less the catch."""
    ones = [[1, 1, 1]]
    stock = stock_of(n=n, f=[f], m=[[m] * 3], maturity=ones, stock_wt=ones, catch_wt=ones, pf=ones, pm=ones)
    aligned = Aligned.to_assessment(stock, plus_group=True)
    return from_history(
        aligned, 2002, range(1, 4), Averaging(selection_years=1, weight_years=1, biology_years=1)
    ), aligned


def test_rho_divides_the_last_years_numbers_and_the_same_catch_is_taken_from_them():
    inputs, aligned = assessed()
    corrected = corrected_by_rho(inputs, aligned, RhoCorrection(rho=0.25, year=2001))
    left = [800 - 1000 * (1 - exp(-0.2)), 400 - 500 * (1 - exp(-0.3)), 160 - 200 * (1 - exp(-0.4))]
    assert corrected.numbers == pytest.approx([np.nan, left[0], left[1] + left[2]], nan_ok=True)
    assert corrected.fleets[0].selection.tolist() == [[0.2, 0.3, 0.4]]


def test_a_rho_of_zero_keeps_starting_numbers_that_are_not_the_survivors():
    inputs, aligned = assessed(n=[[1000, 500, 200], [900, 700, 300]], m=0.2)
    corrected = corrected_by_rho(inputs, aligned, RhoCorrection(rho=0, year=2001))
    assert corrected.numbers == pytest.approx([900, 700, 300])


def test_rho_on_the_first_year_divides_estimated_recruits_but_not_those_of_prediction_inputs():
    inputs, aligned = assessed(n=[[1000, 500, 200], [900, 700, 300]])
    correction = RhoCorrection(rho=-0.5, year=2002)
    assert corrected_by_rho(inputs, aligned, correction).numbers.tolist() == [1800, 1400, 600]
    assert corrected_by_rho(inputs, None, correction).numbers.tolist() == [900, 1400, 600]


@pytest.mark.parametrize(
    ("rho", "year", "message"), [(2.5, 2001, "age 3 has too few fish"), (0.1, 2000, "expected 2001 or 2002")]
)
def test_a_correction_that_cannot_be_made_is_refused(rho, year, message):
    with pytest.raises(InputError, match=message):
        corrected_by_rho(*assessed(), RhoCorrection(rho=rho, year=year))


def test_replaced_recruits_survive_under_the_last_years_f_and_m():
    inputs, aligned = assessed(m=0.1)
    replaced = with_last_recruits(inputs, aligned, 300, origin="given")
    assert replaced.numbers[1:] == pytest.approx([300 * exp(-0.3), 500 * exp(-0.4) + 200 * exp(-0.5)])


def totals_of(inputs, interim):
    result = forecast(inputs, ForecastOptions(multipliers=[1], interim=interim))
    return fishery_totals(inputs, result.projection), result.projection


def test_a_discard_rate_adds_to_the_catch_and_leaves_f_and_the_stock_alone():
    landings = 2000 * 0.5 * (1 - exp(-0.4))
    inputs = with_discarding(one_fleet(), Discarding(rate=0.2, survival=0.5))
    totals, projection = totals_of(inputs, f"catch={landings / 0.8!r}")
    found = [totals.fbar, totals.landings, totals.discards, totals.fbar_discards]
    assert [values[0, 0] for values in found] == pytest.approx([0.2, landings, landings / 4, 0])
    assert projection.ssb[1, 0] == pytest.approx(2 * 1500 * exp(-0.4))
    assert detail_by_age(inputs, projection, 0, 2020).catch.sum() == pytest.approx(landings / 0.8)


def test_the_assessments_discards_are_the_dead_ones():
    dead = 1000 * 0.1 / 0.6 * (1 - exp(-0.6)) * 0.5
    totals, _ = totals_of(with_discarding(two_fleets(), Discarding(survival=0.4)), "fmult=1")
    assert (totals.discards[0, 0], totals.fbar[0, 0]) == pytest.approx((dead / 0.6, 0.4))


def test_discards_are_not_counted_twice_and_a_survival_needs_some():
    with pytest.raises(InputError, match="would count twice"):
        with_discarding(two_fleets(), Discarding(rate=0.1))
    with pytest.warns(IcesWarning, match="discard_survival has no effect"):
        assert with_discarding(one_fleet(), Discarding(survival=0.4)).discarding == Discarding()


# The status quo leaves `one_fleet` 800 and 1500 exp(-0.4) thousand fish in 2021, and an SSB of 2011 t.
CATCH_AT_FMSY = (800 + 2 * 1500 * exp(-0.4)) * 0.3 / 0.5 * (1 - exp(-0.5))
LIMITS = ChangeLimits(max_increase=15, max_decrease=20)


def advised(points, limits=LIMITS):
    """The rows and their catches by name, and the warnings."""
    options = ForecastOptions(
        multipliers=[1], points={"fmsy": 0.3, "btrigger": 1000} | points, advice=AdviceOptions(limits=limits)
    )
    warnings = []
    with collecting_warnings(warnings):
        result = forecast(one_fleet(), options)
    catches = dict(zip(result.names, fishery_totals(result.inputs, result.projection).catch[1], strict=True))
    return {row.name: row for row in result.advice.rows}, catches, warnings


@pytest.mark.parametrize(
    ("tac", "catch", "label"), [(500, 575, "+15%"), (1000, 800, "-20%"), (650, CATCH_AT_FMSY, "MSY approach: FMSY")]
)
def test_the_advice_is_held_within_the_limits(tac, catch, label):
    rows, catches, warnings = advised({"tac": tac})
    assert (catches[MSY], warnings) == (pytest.approx(catch), [])
    assert rows[MSY].text.endswith(label)
    assert catches.get(f"{MSY}, not limited", catches[MSY]) == pytest.approx(CATCH_AT_FMSY)
    assert [name for name, row in rows.items() if row.is_basis] == [MSY]


def test_the_limits_are_suspended_below_the_trigger_unless_they_always_hold():
    points = {"advice": 1000, "btrigger": 4000}
    rows, catches, _ = advised(points, replace(LIMITS, base="advice"))
    assert catches[MSY] < 400
    assert rows[MSY].note == "The limit of advice (2020) -20% is suspended below MSY Btrigger."
    assert advised(points, replace(LIMITS, base="advice", when="always"))[1][MSY] == pytest.approx(800)


def test_no_limit_holds_up_a_zero_catch():
    rows, catches, _ = advised({"tac": 1000, "btrigger": 5000, "blim": 4000}, replace(LIMITS, when="always"))
    assert (catches[MSY], rows[MSY].note.endswith("does not apply.")) == (0, True)


def test_the_warning_of_blim_is_about_the_limited_catch():
    # FMSY leaves 2956 exp(-0.3) = 2190 t.
    assert any("leaves SSB below Blim" in text for text in advised({"tac": 1500, "blim": 2000})[2])
    options = {"tac": 100, "blim": 2000, "fmsy": 0.5}
    assert advised(options)[2] == []


def test_an_own_target_is_held_by_the_same_limits():
    _, catches, _ = advised({"tac": 650}, replace(LIMITS, options=["fbar=0.9", "fbar=0.3"]))
    assert (catches["fbar=0.9, limited"], catches["fbar=0.3, limited"]) == pytest.approx((747.5, CATCH_AT_FMSY))


@pytest.mark.parametrize("points", [{}, {"tac": 0}])
def test_limits_need_a_base(points):
    with pytest.raises(InputError, match="expected tac above 0"):
        advised(points)


INPUTS = "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,1000,0.2,0,0,0,1,0.2,1\n2,500,0.2,1,0,0,2,0.2,2\n"
SETTINGS = "[stock]\nfbar = [1, 2]\ntac = 500\n[inputs]\nfirst_year = 2020\nmean_recruits = 800\n"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "inputs.csv").write_text(INPUTS)
    (tmp_path / "icestools.toml").write_text(SETTINGS)
    return tmp_path


def test_the_tables_and_rows_of_a_tac_with_outside_discards_add_up(small, run):
    done = run("stf --discard-rate 0.2 --discard-survival 0.4")
    quantities = ("catch", "landings", "discards", "discards_surviving", "discards_dead")
    found = [done.figures.value(quantity, scenario="TAC unchanged", year=2021) for quantity in quantities]
    assert (found, done.stderr.count("Warning")) == (pytest.approx([500, 400, 100, 40, 60]), 0)
    (row,) = (line for line in done.stdout.splitlines() if line.startswith("TAC (2020) unchanged"))
    assert row.split()[3:8] == ["500", "400", "100", "40", "60"]
    landings = 1000 * (1 - exp(-0.4))
    (interim,) = (line for line in done.stdout.splitlines() if line.startswith("2020 "))
    assert interim.split()[-3:] == [f"{tonnes:.0f}" for tonnes in (landings, landings / 4, landings / 0.8)]
    assert "Discards: 20% of the total catch" in done.stdout


def test_a_command_that_leaves_those_discards_out_says_so(small, run):
    assert "Only stf" not in run("ypr").stderr
    (small / "icestools.toml").write_text(SETTINGS + "discard_rate = 0.2\n")
    assert "Only stf uses discard_rate" in run("ypr").stderr


def test_prepared_inputs_give_the_same_forecast(use, run):
    use("assessed_cod")
    flags = "--mohn-rho 0.2 --last-recruits mean --m-years 2010-2012 --discard-rate 0.1 --discard-survival 0.3"
    run(f"prepare {flags}", out="prepared")
    direct = run(f"stf {flags}").figures
    assert run("stf prepared").figures.rows == pytest.approx(direct.rows, rel=1e-12, nan_ok=True)
    first_ssb = {"quantity": "ssb", "scenario": "1", "year": direct.labels("year")[0]}
    assert direct.value(**first_ssb) < run("stf").figures.value(**first_ssb) / 1.2


def test_replicates_of_the_starting_numbers_are_not_corrected(small, run):
    (small / "replicates.txt").write_text("1000 500\n900 600\n")
    mtp = "mtp --recruitment mean --recruit-cv 0.3 --simulations 2 --years 3 --mohn-rho 0.2"
    assert "does not correct" not in run(mtp).stderr
    assert "mohn_rho does not correct" in run(f"{mtp} --numbers-bootstrap replicates.txt").stderr


def test_a_simulated_forecast_meets_the_limit_with_its_median_total_catch(use, run):
    use("assessed_cod")
    simulated = "stf --resample-recruits --ssb-sd 0.2 --simulations 21 --seed 1 --multipliers 1 --tac-changes none"
    figures = run(f"{simulated} --fmsy 0.3 --tac 1000 --max-increase 10 --limit-when always --discard-rate 0.2").figures
    year = figures.labels("year")[1]
    found = [figures.value(quantity, scenario=MSY, year=year) for quantity in ("catch", "landings", "discards")]
    assert found == pytest.approx([1100, 880, 220])
    assert figures.value("catch", scenario=MSY, year=year, statistic="p97.5") > 1200


def test_rho_comes_from_the_run_folders_retrospective(use, run):
    folder = use("simulated_cod")
    rho = run("xsa --retro 2", out="fit").figures.value("ssb", statistic="mohn_rho")
    given = run(f"prepare fit --mohn-rho {rho!r}").figures
    assert run("prepare fit --mohn-rho retrospective").figures.rows == pytest.approx(given.rows, nan_ok=True)
    (folder / "fit" / "other.txt").write_bytes((folder / "fit" / "index.txt").read_bytes())
    assert "found no rho" in run("prepare fit/other.txt --mohn-rho retrospective").stderr
    run("xsa --retro 0", out="plain")
    assert "found no rho" in run("prepare plain --mohn-rho retrospective").stderr


@pytest.mark.parametrize(("column", "way_out"), [("Season", "annual"), ("unit", "sexes"), ("area", "Merge the areas")])
def test_a_divided_stock_is_refused_with_the_way_out(small, run, column, way_out):
    header, *rows = INPUTS.splitlines()

    def write(*labels):
        lines = [f"{header},{column}", *(f"{row},{label}" for label in labels for row in rows)]
        (small / "inputs.csv").write_text("\n".join(lines) + "\n")

    write("all")
    assert run("stf").status == 0
    write(1, 2)
    (small / "flr.csv").write_text(f"slot,age,year,{column},data\nm,1,2020,1,0.1\nm,1,2020,2,0.1\n")
    for refused in (run("stf"), run("stf flr.csv")):
        assert f"2 {column.lower()}s" in refused.stderr
        assert way_out in refused.stderr
