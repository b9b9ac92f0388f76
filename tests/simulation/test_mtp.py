"""`mtp` on our own inputs, against `stf` and closed forms."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from support import read, write

from icestools.simulation import simulator

Z95 = NormalDist().inv_cdf(0.95)
QUANTITIES = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")


@pytest.mark.parametrize(
    ("case", "target"),
    [
        ("haddock", "catch=90000"),
        ("haddock", "fbar=0.4"),
        ("haddock", "Ind:fbar=0.05"),
        ("haddock", "all:landings=60000"),
        ("haddock", "Hcons:landings=60000,Ind:catch=12000"),
        ("forecast/five-years-varying", "landings=9000"),
        ("forecast/autumn-spawner", "fmult=1.3"),
        ("forecast/no-plus-group", "fmult=0"),
    ],
)
def test_without_noise_it_equals_stf(use, run, case, target):
    use(case)
    common = "--years 6 --mean-recruits 9e6 --pf 0.3" if case == "haddock" else "--years 6 --mean-recruits 60000"
    short = run(f"stf {common} --interim {target} --option {target} --no-advice-tables").figures
    years = short.labels("year")
    if case != "haddock":  # Its own scenarios are not wanted here.
        write("icestools.toml", read("icestools.toml").partition("[stf]")[0])
    medium = run(f"mtp {common} --interim {target} --target {target} --no-noise --recruitment mean").figures
    for quantity in QUANTITIES:
        expected = short.array(quantity, scenario=target, year=years[:-1])
        assert medium.array(quantity, statistic="p50", year=years[:-1]) == pytest.approx(expected, rel=1e-9)


@pytest.fixture
def simple(run):
    """Ages 1 and 2, no plus group; only age 2 is mature and fished. SSB is last year's recruits times exp(-0.2)."""
    write(
        "inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,1000,0.2,0,0,0,1,0,1\n2,500,0.2,1,0,0,1,0.3,1\n"
    )
    base = "--fbar 2-2 --no-plus-group --first-year 2020 --years 5 --mean-recruits 1000 --seed 3 --simulations 20000"
    return lambda more="": run(f"mtp inputs.csv {base} {more}")


def spread(figures, quantity, year, **labels):
    """The median, and the s.d. of the logarithm."""
    low, median, high = figures.array(quantity, year=year, statistic=["p05", "p50", "p95"], **labels)
    return pytest.approx((median, math.log(high / low) / (2 * Z95)), rel=0.025)


def test_recruitment_errors_and_risk(simple):
    figures = simple("--recruit-cv 0.6 --blim 500").figures
    assert spread(figures, "ssb", 2023) == (1000 * math.exp(-0.2), 0.6)
    risk = NormalDist(math.log(1000) - 0.2, 0.6).cdf(math.log(500))
    assert figures.value("ssb", year=2023, statistic="p_below_blim") == pytest.approx(risk, abs=0.01)


@pytest.mark.parametrize("flag", ["--numbers-cv 1=0.5,2=0.1", "--numbers-covariance cov.csv"])
def test_uncertain_starting_numbers(simple, flag):
    write("cov.csv", f"a1;a2\n{math.log(1.25)};0.01\n0.01;{math.log(1.01)}\n".replace(".", ","))
    figures = simple(flag).figures
    assert spread(figures, "ssb", 2020) == (500, math.sqrt(math.log(1.01)))
    assert spread(figures, "recruitment", 2020) == (1000, math.sqrt(math.log(1.25)))


def test_bootstrap_rows_are_used_in_turn(simple):
    write("boot.txt", "1000 400\n1000 700\n")
    assert simple("--numbers-bootstrap boot.txt").figures.value("ssb", year=2020, statistic="mean") == 550


@pytest.mark.parametrize(("flag", "quantity"), [("--weight-cv 0.3", "ssb"), ("--weight-cv 0.3", "catch")])
def test_weight_errors_keep_the_mean(simple, flag, quantity):
    plain, varied = (simple(f"--numbers-cv 0 {more}").figures for more in ("", flag))
    mean = plain.value(quantity, year=2020, statistic="mean")
    assert varied.array(quantity, year=2020, statistic=["mean", "sd"]) == pytest.approx([mean, 0.3 * mean], rel=0.02)


def test_m_errors_reach_the_survivors(simple):
    figures = simple("--numbers-cv 0 --m-cv 0.4").figures
    sd = math.sqrt(math.log(1.16))
    high_m = 0.2 * math.exp(Z95 * sd - sd**2 / 2)
    assert figures.value("ssb", year=2021, statistic="p05") == pytest.approx(1000 * math.exp(-high_m), rel=0.005)


def test_the_curve_gets_the_ssb_of_the_parents(simple):
    write("sets.csv", "model,a,b,cv\nbevholt,4,0.002,0\n")
    figures = simple("--sr sets.csv --no-noise").figures
    assert figures.value("recruitment", year=2021, statistic="p50") == pytest.approx(4 * 500 / 2)
    ssb = 1000 * math.exp(-0.2)
    assert figures.value("recruitment", year=2022, statistic="p50") == pytest.approx(4 * ssb / (1 + 0.002 * ssb))


def test_residuals_and_autocorrelation_come_from_the_pairs(simple):
    write("pairs.csv", "year_class,ssb,recruits\n2017,9,500\n2018,8,2000\n2019,7,4000\n")
    figures = simple("--stock-recruit pairs.csv --recruit-error residuals").figures
    assert figures.array("recruitment", year=2022, statistic=["p05", "p50", "p95"]) == pytest.approx([500, 2000, 4000])
    figures = simple("--stock-recruit pairs.csv --recruit-rho 0.8 --recruit-cv 0.5").figures
    # The year class 2019 recruits in the first simulated year, so the last residual before it is that of 2018.
    assert spread(figures, "recruitment", 2021) == (1000 * 2**0.64, 0.5 * math.sqrt(1 - 0.8**4))
    figures = simple("--stock-recruit pairs.csv --recruit-rho 0.8 --recruit-cv 0.5 --recruit-start undated").figures
    assert spread(figures, "recruitment", 2021) == (1000 * 4**0.64, 0.5 * math.sqrt(1 - 0.8**4))


def test_pstar_has_its_closed_form(simple):
    outcome = simple("--recruit-cv 0.4 --pstar 0.1,0.5 --pstar-year 2023 --pstar-f 0.5")
    for level in (0.1, 0.5):
        stock = 1000 * math.exp(-0.2 + 0.4 * NormalDist().inv_cdf(level))
        catch = stock * 0.5 / 0.7 * (1 - math.exp(-0.7))
        assert outcome.figures.value("pstar_catch", scenario=level, year=2023) == pytest.approx(catch, rel=0.015)
    assert outcome.figures.value("f", scenario="P* = 0.5", year=2023, statistic="p50") == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize("by", ["f", "catch"])
def test_rebuilding_finds_the_largest_value_that_does_it(haddock, run, by):
    common = "mtp --seed 1 --simulations 500 --years 7 --bpa 250000"
    figures = run(f"{common} --rebuild-year 2004 --rebuild-probability 0.8 --rebuild-by {by}").figures
    assert figures.value("ssb", scenario="rebuild", year=2004, statistic="p_below_bpa") == pytest.approx(0.2)
    more = f"{'fbar' if by == 'f' else by}={figures.value(f'rebuild_{by}', year=2004) * 1.001}"
    assert run(f"{common} --target {more}").figures.value("ssb", year=2004, statistic="p_below_bpa") > 0.2


def test_a_search_without_an_answer_says_so(haddock, run):
    outcome = run("mtp --simulations 50 --rebuild-year 2001 --rebuild-ssb 9e6")
    assert np.isnan(outcome.figures.value("rebuild_f", year=2001))
    assert "cannot reach" in outcome.stderr


def test_a_quota_beyond_the_stock_is_counted(simple):
    outcome = simple("--target catch=1e6")
    assert outcome.figures.array("target_missed", year=[2020, 2021], statistic="share").tolist() == [0, 1]
    assert outcome.figures.value("f", year=2021, statistic="p50") == pytest.approx(5)
    assert "out of reach in 2021-2024" in outcome.stderr


def test_workers_and_other_scenarios_change_no_figure(haddock, run):
    common = "mtp --seed 5 --simulations 4500 --m-cv 0.2 --selection-cv 0.2 --resample weights,selection"
    one, two = (run(f"{common} --f-levels 0.2,0.5 --workers {n}").figures.rows for n in (1, 2))
    assert one == two
    assert run(f"{common} --f-levels 0.5").figures.rows.items() <= one.items()


def test_a_drawn_seed_is_logged_and_sr_output_is_taken(haddock, run):
    run("sr --models ricker,bevholt --bootstraps 50", out="fits")
    first = run("mtp --sr fits --simulations 100 --f-levels 0.2,0.4 --report txt")
    assert "50 parameter sets" in first.stdout
    assert "The figures agree: all" in run(f"rerun {first.folder.name}").stdout


def test_ctrl_c_stops_the_workers_and_leaves_nothing(haddock, run, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    before = set(haddock.iterdir())
    monkeypatch.setattr(simulator, "project", interrupted)
    assert run("mtp --simulations 9000 --workers 2").status == 130
    assert set(haddock.iterdir()) == before


def test_too_much_is_refused_before_it_starts(haddock, run):
    assert "Ask for fewer" in run("mtp --simulations 10000000 --years 200").stderr


def test_a_target_given_for_the_interim_year_holds_until_the_next(simple):
    outcome = simple("--no-noise --simulations 1 --target 2020=fbar=0.1,2023=fbar=0.5")
    f = outcome.figures.array("f", year=range(2020, 2025), statistic="mean")
    assert f == pytest.approx([0.1, 0.1, 0.1, 0.5, 0.5])
    assert "Interim year" not in outcome.stdout


def test_the_years_before_the_first_target_are_accounted_for(simple):
    assert "From 2021: fmult=1.\n- From 2023" in simple("--no-noise --simulations 1 --target 2023=fbar=0.5").stdout


def test_f_levels_need_a_year_after_the_interim(simple):
    assert "expected a year after the interim (2020)" in simple("--years 1 --f-levels 0.2,0.4").stderr


def test_falling_back_on_mean_recruitment_gives_a_warning(simple):
    assert "understates the risk" in simple("--simulations 10").stderr
    assert "Warning" not in simple("--simulations 10 --recruitment mean").stderr


def test_settings_that_the_recruitment_model_leaves_out_give_warnings(haddock, run):
    write("icestools.toml", read("icestools.toml") + '[uncertainty]\nrecruitment = "resample"\nrecruit_rho = 0.6\n')
    stderr = run("mtp --simulations 10 --recruit-years 1990-1997").stderr
    assert "recruit_rho under [uncertainty] had no effect" in stderr
    assert "recruit_years does not affect the simulated recruits" in stderr


def test_long_help_only_names_the_shared_flags(run):
    brief, whole = (run(f"mtp {flag}", out=False).stdout for flag in ("--help", "--help-all"))
    assert "--selection-years --weight-years" in brief
    assert "--selection-years N" in whole
