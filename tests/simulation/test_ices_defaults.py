"""The start and the recruitment of `mtp` and `hcr` agree with the assumptions behind the reference points."""

import math
import re
from statistics import NormalDist, correlation, geometric_mean

import numpy as np
import pandas as pd
import pytest
from support import read, write

import icestools
from icestools.simulation.management.performance import median_catch_change, performance

Z95 = NormalDist().inv_cdf(0.95)
COMMANDS = ("mtp --target fbar=0.3", "hcr -f 0.3 --trigger 500")
YEARS = range(2000, 2020)
SSB = [1000 + 50 * (7 * place % 11) for place in range(20)]
# Ten good years and then ten poor ones.
RECRUITS = [(4000 if place < 10 else 1000) * (1.2, 1.0, 0.8)[place % 3] for place in range(20)]
LATE = "[sr]\nmodels = ['segreg']\nbreak = 200\nremove_years = ['2000-2009']\n"
LATE_MEAN = geometric_mean(RECRUITS[10:])


@pytest.fixture
def stock(run):
    """Ages 1 to 3 in 2021, of which 2 and 3 are mature, with the pairs of 2000-2019."""
    rows = ("1,1000,0.2,0,0,0,1,0,1", "2,600,0.2,1,0,0,1,0.3,1", "3,600,0.2,1,0,0,1,0.3,1")
    write("inputs.csv", "\n".join(["age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt", *rows]))
    pairs = (f"{year},{ssb},{recruits}" for year, ssb, recruits in zip(YEARS, SSB, RECRUITS, strict=True))
    write("pairs.csv", "\n".join(["year_class,ssb,recruits", *pairs]))
    write("flat.csv", "model,a,b,cv\nsegreg,20,100,0.3\n")

    def call(command, flags="", settings=""):
        write("icestools.toml", f"{settings}\n[stock]\nfbar = [2, 3]\nstock_recruit = 'pairs.csv'\n")
        return run(f"{command} inputs.csv --first-year 2021 --years 4 --seed 1 --workers 1 {flags}")

    return call


def median(outcome, year, quantity="recruitment"):
    return outcome.figures.value(quantity, year=year, statistic="p50")


def log_sd(outcome, year, quantity):
    low, high = outcome.figures.array(quantity, year=year, statistic=["p05", "p95"])
    return math.log(high / low) / (2 * Z95)


def words(outcome):
    return " ".join(outcome.stdout.split())


@pytest.mark.parametrize("command", COMMANDS)
def test_a_stock_at_bpa_has_a_risk_of_five_percent(stock, command):
    outcome = stock(command, f"--sr flat.csv --simulations 8000 --blim {1200 / math.exp(1.645 * 0.2)}")
    assert outcome.figures.value("ssb", year=2021, statistic="p_below_blim") == pytest.approx(0.05, abs=0.007)


@pytest.mark.parametrize(
    ("flags", "expected"), [("", 0.3), ("--start-sd 0.1", 0.1), ("--numbers-cv 0.1", 0.1 / math.sqrt(2))]
)
def test_the_start_takes_sigma_ssb_unless_told_otherwise(stock, flags, expected):
    outcome = stock("mtp", f"--sr flat.csv --simulations 8000 {flags}", "[refpts]\nsigma_ssb = 0.3")
    assert log_sd(outcome, 2021, "ssb") == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("choice", ["remove_years = ['2000-2009']", "year_classes = [2010, 2019]"])
def test_the_curve_is_that_of_sr(stock, command, choice):
    outcome = stock(command, "--no-noise", f"[sr]\nmodels = ['segreg']\nbreak = 200\n{choice}")
    assert median(outcome, 2023) == pytest.approx(LATE_MEAN)
    assert "year classes 2010-2019 with the break fixed at 200 t" in words(outcome)
    assert "Warning" not in outcome.stderr


def test_sr_can_be_left_aside(stock):
    outcome = stock("mtp", "--no-noise --no-follow-sr", LATE)
    assert median(outcome, 2023) == median(stock("mtp", "--no-noise"), 2023)
    assert "[sr] are not followed" in words(outcome)


def test_keys_of_sr_without_effect_are_named(stock):
    assert "models, break under [sr] had no effect" in stock("mtp", "--no-noise --recruitment ricker", LATE).stderr
    outcome = stock("mtp", "--no-noise --recruitment mean --mean-recruits 900", LATE + "bootstraps = 5")
    assert "models, break, remove_years under [sr] had no effect" in outcome.stderr
    assert "Only the command sr takes bootstraps" in words(outcome)


def test_given_sets_replace_the_models_without_a_warning_unless_refpts_had_others(stock):
    for flags, settings in (("--sr flat.csv", LATE), ("", f"{LATE}[eqsim]\nsr_sets = 'flat.csv'")):
        outcome = stock("mtp", f"--no-noise {flags}", settings)
        assert "sets take the place of models, break under [sr]" in words(outcome)
        assert "Warning" not in outcome.stderr
    note = "points_note = 'The reference points are those of an earlier run.'"
    write("points.toml", f"{LATE}[stock]\nfbar = [2, 3]\nstock_recruit = 'pairs.csv'\n{note}")
    outcome = stock("mtp", "--no-noise --sr flat.csv --settings points.toml")
    assert "models, break under [sr] had no effect" in outcome.stderr


def test_resampling_leaves_out_removed_years(stock):
    outcome = stock("mtp", "--recruitment resample --no-noise --remove-years 2000-2009")
    assert median(outcome, 2023) == pytest.approx(np.mean(RECRUITS[10:]))


def test_the_sets_of_eqsim_are_followed(stock):
    assert median(stock("mtp", "--no-noise", "[eqsim]\nsr_sets = 'flat.csv'"), 2023) == pytest.approx(2000)


def test_the_default_curves_of_refpts_are_followed(use, run):
    use("assessed_cod")
    points = run("refpts --stock-type 5 --simulations 20 --f-scan 0,0.3,2 --seed 1 --workers 1", out="points")
    assert points.status == 0
    fitted = run("sr --models ricker,segreg,bevholt --seed 1")
    outcome = run("mtp --settings points --simulations 10 --seed 1 --workers 1")
    names = [line.partition(",")[0] for line in read(fitted.folder / "sr_sets.csv").splitlines()[1:]]
    shares = dict(re.findall(r"(ricker|segreg|bevholt) (\d+)%", words(outcome)))
    assert shares == {name: f"{names.count(name) / 10:.0f}" for name in set(names)}


def rho_of(recruits):
    logs = np.log(recruits)
    return correlation(logs[:-1].tolist(), logs[1:].tolist())


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("flags", "kept", "years_on"),
    [("", slice(None), 2), ("--year-classes 2000-2015", slice(16), 6)],
)
def test_autocorrelation_goes_on_from_the_last_residual(stock, command, flags, kept, years_on):
    outcome = stock(command, f"--sr flat.csv --simulations 8000 {flags}")
    rho, last = rho_of(RECRUITS[kept]), math.log(RECRUITS[kept][-1] / 2000)
    assert median(outcome, 2022) == pytest.approx(2000 * math.exp(last * rho**years_on), rel=0.015)
    assert log_sd(outcome, 2022, "recruitment") == pytest.approx(0.3 * math.sqrt(1 - rho ** (2 * years_on)), rel=0.04)


def test_removed_years_count_in_the_autocorrelation(stock):
    assert f"autocorrelation {rho_of(RECRUITS):.2g} (estimated" in words(stock("mtp", "--simulations 10", LATE))


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        ("--recruit-rho 0", ""),
        ("--recruit-start random", ""),
        ("--recruit-cv 0", ""),
        ("--year-classes 2013-2019", ""),
        ("", "[eqsim]\nrecruit_rho = 0"),
    ],
)
def test_ways_to_start_on_the_curve(stock, flags, settings):
    outcome = stock("mtp", f"--sr flat.csv --simulations 8000 {flags}", settings)
    assert median(outcome, 2022) == pytest.approx(2000, rel=0.015)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("lag", [0, 2])
def test_the_lag_times_the_recruits(stock, command, lag):
    write("line.csv", "model,a,b,cv\nsegreg,0.6,1e6,0.3\n")
    outcome = stock(command, "--sr line.csv --no-noise", f"[sr]\nlag = {lag}")
    assert median(outcome, 2024) == pytest.approx(0.6 * median(outcome, 2024 - lag, "ssb"))


@pytest.mark.parametrize("command", COMMANDS)
def test_an_unknown_past_is_the_first_ssb_after_fishing(stock, command):
    write("line.csv", "model,a,b,cv\nsegreg,0.6,1e6,0.3\n")
    write("pairs.csv", "year_class,ssb,recruits\n2000,1000,600\n")
    outcome = stock(command, "--sr line.csv --no-noise --lag 3 --pf 0.5")
    assert [median(outcome, year) for year in (2022, 2023)] == pytest.approx([0.6 * 1200 * math.exp(-0.15)] * 2)


def test_prepared_inputs_keep_the_lag(use, run):
    use("assessed_cod")
    write("icestools.toml", read("icestools.toml").replace("[sr]", "[sr]\nlag = 2"))
    assert run("prepare", out="prepared").status == 0
    assert run("sr --bootstraps 0", out="fit").status == 0
    assert read("prepared/stock_recruit.csv") == read("fit/stock_recruit.csv")


def test_pairs_of_another_lag_are_warned_of(use, run):
    use("assessed_cod")
    assert run("sr --lag 3 --models ricker --bootstraps 0", out="fit").status == 0
    assert "Give --lag 3" in run("mtp --sr fit --no-noise").stderr
    assert "lag" not in run("mtp --sr fit --no-noise --lag 3").stderr


def test_a_log_of_an_earlier_version_ignores_sr(stock, run):
    old = stock(
        "mtp", "--simulations 20 --no-follow-sr --numbers-cv 0.2 --recruit-rho 0.5 --recruit-start undated", LATE
    )
    log = re.sub(r'(?m)^"?uncertainty\.(follow_sr|recruit_start|start_sd).*\n', "", read(old.folder / "mtp.log"))
    write("old.log", re.sub(r'(?m)^icestools = ".*"', 'icestools = "0.2.0"', log))
    assert "The figures agree" in run("rerun old.log").stdout
    write("new.log", log)
    assert "DIFFER" in (again := run("rerun new.log")).stdout + again.stderr


@pytest.mark.parametrize("heading", ["age2 age3 age4", "2 3 4", '"N_2" "N_3" "+gp"', "age3 age2 age1"])
@pytest.mark.parametrize(
    "flag", ["mtp --numbers-bootstrap", "mtp --numbers-covariance", f"{COMMANDS[1]} --assessment-covariance"]
)
def test_a_table_of_other_ages_is_refused(stock, flag, heading):
    write("table.txt", f"{heading}\n0.1 0 0\n0 0.1 0\n0 0 0.1\n")
    assert "line 1: expected the ages 1-3" in stock(f"{flag} table.txt", "--sr flat.csv").stderr


@pytest.mark.parametrize(
    ("heading", "warns"),
    [("1 2 3", False), ("Age 1 Age 2 Age 3+", False), ("V1 V2 V3", False), ("", False), ("0 1 2", True)],
)
def test_a_heading_is_no_replicate(stock, heading, warns):
    write("table.txt", f"{heading}\n1000 500 500\n1000 700 700\n")
    outcome = stock("mtp", "--sr flat.csv --numbers-bootstrap table.txt --simulations 6")
    assert outcome.figures.value("ssb", year=2021, statistic="mean") == pytest.approx(1200)
    assert ("Warning" in outcome.stderr) == warns


def test_the_ages_of_a_data_frame_are_checked(stock):
    def first_ssb(columns):
        table = pd.DataFrame([[1000, 500, 500]], columns=columns)
        options = {"fbar": (2, 3), "first_year": 2021, "sr": "flat.csv", "simulations": 2}
        result = icestools.mtp("inputs.csv", numbers_bootstrap=table, **options)
        assert not result.warnings
        return result.figures.value("ssb", year=2021, statistic="mean")

    assert first_ssb(None) == first_ssb([1, 2, 3]) == first_ssb(["age 1", "age 2", "age 3"]) == 1000
    for columns in ([0, 1, 2], range(2, 5), ["age2", "age3", "age4"]):
        with pytest.raises(icestools.InputError, match="expected the ages 1-3"):
            first_ssb(columns)


@pytest.mark.parametrize(("row", "warns"), [("510 245 130 60", True), ("1100 450 270 110", False)])
def test_replicates_of_shifted_ages_are_warned_of(stock, row, warns):
    rows = [f"{age},{2000 / 2**age},0.2,1,0,0,1,0.3,1" for age in range(1, 5)]
    write("inputs.csv", "\n".join(["age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt", *rows]))
    write("table.txt", row)
    outcome = stock("mtp", "--sr flat.csv --numbers-bootstrap table.txt --simulations 2")
    assert ("one age older" in outcome.stderr) == warns


def test_the_median_change_counts_the_step_into_the_period():
    catch = np.array([[10.0], [100.0], [150.0], [165.0]])
    totals = {"catch": catch, "ssb": catch, "f": catch, "quota": catch, "step": np.zeros((4, 1), np.int8)}
    assert performance(totals, range(2020, 2024), range(2022, 2024)).median_change == pytest.approx(0.3)
    assert performance(totals, range(2020, 2024), range(2020, 2024)).median_change == pytest.approx(0.5)
    assert median_catch_change(np.array([[0.0], [5.0], [0.0]])) == 1
    assert math.isnan(median_catch_change(np.zeros((3, 2))))


@pytest.mark.parametrize(("blim", "passes"), [(1250, True), (2000, False)])
def test_precautionary_covers_every_year_of_the_rule(stock, blim, passes):
    # SSB is 1200 t in the interim year and 1547 t in the next, and then rises past 2500 t.
    outcome = stock(COMMANDS[1], f"--sr flat.csv --no-noise --blim {blim} --periods late=2024-2024")
    assert outcome.figures.value("ssb", name="late", statistic="risk3") == 0
    assert outcome.figures.value("precautionary") == passes
    assert ("not precautionary" in words(outcome)) != passes
