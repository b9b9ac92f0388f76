"""`eqsim` and `refpts`, against msy's and R's figures and against closed forms."""

import csv
import math
import tomllib

import numpy as np
import pytest
from scipy.optimize import brentq
from support import read, write

from icestools.reference_points.smoothing import local_regression

X = np.array([3, 5, 6, 10, 14, 15, 21, 30, 33, 40.0])
Y = np.array([1, 2.5, 2, 3.5, 3, 4.2, 3.9, 5, 4.1, 4.4])


def test_smoother_agrees_with_r():
    """R 4.2: lowess(f = 0.7, iter = 0, delta = 0) and loess(span = 0.7, surface = "direct")."""
    assert local_regression(X, X[[0, 4, 9]], span=0.7, degree=1) @ Y == pytest.approx(
        [1.50773081284, 3.53954712025, 4.50427547171]
    )
    assert local_regression(X, np.array([4, 20.0]), span=0.7, degree=2) @ Y == pytest.approx(
        [1.60157689033, 3.92736157199]
    )


def test_the_other_fmsy_figures_agree_with_msy(use, run):
    use("assessed_cod")
    outcome = run("eqsim --settings deterministic.toml --smooth --series")
    figures = outcome.figures
    smooth = figures.array("fmsy_loess", name="landings", statistic=["", "lower", "upper"])
    assert smooth == pytest.approx([0.25570571, 0.16689189, 0.37965465], abs=0.01)
    assert figures.value("fmsy_mean", name="catch") == figures.value("fmsy_replicate_median", name="catch") == 0.25
    last = list(csv.DictReader(read(outcome.folder / "series.csv").splitlines()))[-1]
    assert (float(last["year"]), float(last["ssb"])) == pytest.approx(
        (200, figures.value("ssb", scenario=0.975, statistic="p50"))
    )


def test_a_short_scan_is_warned_of(use, run):
    use("assessed_cod")
    outcome = run("eqsim --settings deterministic.toml --f-scan 0.1,0.2 --f-phi .5 --recruit-trim 2 --no-process-error")
    assert "--f-phi, recruit_rho under [eqsim], --recruit-trim had no effect" in outcome.stderr
    assert math.isnan(outcome.figures.value("fmsy", name="catch"))
    assert "The F scan is too short" in outcome.stderr


def test_workers_change_no_figure(use, run):
    use("assessed_cod")
    one, two = (run(f"eqsim --simulations 700 --seed 2 --workers {n}").folder / "eqsim.log" for n in (1, 2))
    assert tomllib.loads(read(one))["figures"]["sha256"] == tomllib.loads(read(two))["figures"]["sha256"]


def spawners_per_recruit(f):
    return math.exp(-0.5 * f) / -math.expm1(-f - 0.2)


@pytest.fixture
def hockey(run):
    """All ages alike, so that SSB per recruit has a closed form. Recruits are 0.5 SSB up to 1000 t, and 500 after."""
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,,0.2,1,0.5,0,1,1,1\n2,,0.2,1,0.5,0,1,1,1\n")
    ssb = [400, 600, 800, 1000, 1300, 1600, 2000, 2500, 3000]
    write(
        "pairs.csv",
        "year_class,ssb,recruits\n" + "".join(f"{2000 + i},{s},{0.5 * min(s, 1000)}\n" for i, s in enumerate(ssb)),
    )
    base = "inputs.csv --fbar 1-2 --stock-recruit pairs.csv --models segreg --simulations 2"
    base += " --f-cv 0 --f-scan 0:0.8:0.002 --years 2000"
    return lambda command, more="": run(f"{command} {base} {more}")


def test_the_procedure_on_a_stock_with_closed_forms(hockey):
    value = hockey("refpts", "--stock-type 2 --keep-flim").figures.value
    crash = brentq(lambda f: spawners_per_recruit(f) - 2, 0, 2)
    bpa = 1000 * math.exp(1.645 * 0.2)
    assert (value("blim"), value("bpa"), value("btrigger")) == pytest.approx((1000, bpa, bpa))
    assert (value("flim"), value("fmsy"), value("fcrash")) == pytest.approx((crash,) * 3, abs=0.006)
    # At Blim the rule fishes at target x Blim / Btrigger.
    assert value("fp05") == value("fpa") == pytest.approx(crash * bpa / 1000, abs=0.004)
    assert value("fmed") == pytest.approx(brentq(lambda f: spawners_per_recruit(f) - 1300 / 500, 0, 2))
    candidates = [value("blim_candidate", name=f"type {n}") for n in (1, 3, 5)]
    assert candidates == [1000, 3000, 400]


def test_the_older_points_follow_from_rs_smooth_and_percentiles(hockey):
    """R's lowess, as above, gives the smooth of Y at the lowest X."""
    ssb, recruits = 100 * X, 40 * np.exp(Y)
    rows = (f"{2000 + place},{s},{r}\n" for place, (s, r) in enumerate(zip(ssb, recruits, strict=True)))
    write("pairs.csv", "year_class,ssb,recruits\n" + "".join(rows))
    value = hockey("refpts", "--blim 300 --lowess-span 0.7 --seed 1").figures.value
    gloss, survival = 40 * math.exp(1.50773081284) / 300, sorted(recruits / ssb)
    assert value("gloss") == pytest.approx(gloss, rel=1e-9)
    for name, slope in {"floss": gloss, "flow": 0.1 * survival[0] + 0.9 * survival[1]}.items():
        assert slope * spawners_per_recruit(value(name)) == pytest.approx(1, rel=1e-8), name


def test_fmsy_is_capped_and_the_trigger_may_rise(hockey):
    outcome = hockey("refpts", "--blim 2000 --sigma-ssb 0 --fpa-basis flim --no-cap-at-fpa")
    value = outcome.figures.value
    safe = brentq(lambda f: 500 * spawners_per_recruit(f) - 2000, 0, 2)
    assert value("fmsy") == value("fmsy_upper") == value("fp05") == pytest.approx(safe, abs=0.003)
    assert value("fpa") == pytest.approx(value("flim") * math.exp(-1.645 * 0.2))
    assert "Capped at Fp.05" in outcome.stdout
    value = hockey("refpts", "--blim 300 --fished-at-fmsy").figures.value
    assert value("btrigger") == pytest.approx(500 * spawners_per_recruit(value("fmsy")), rel=1e-6)


def test_spawning_and_catch_use_the_same_years_f(hockey):
    """At age 2 and over there are no fish, so SSB / recruits shows that year's F exactly."""
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,,0.2,1,0.5,0,9,1,1\n2,,0.2,0,0,0,1,1,0\n")
    folder = hockey("eqsim", "--f-cv 0.3 --f-scan 0.3,0.4 --series --years 100").folder
    rows = np.loadtxt(folder / "series.csv", delimiter=",", skiprows=1)
    recruits, ssb, catch, _, f = rows[:, 3:].T
    assert f.std() > 0.05
    assert ssb == pytest.approx(9 * recruits * np.exp(-0.5 * f), rel=1e-5)
    assert catch == pytest.approx(recruits * f / (f + 0.2) * -np.expm1(-f - 0.2), rel=1e-5)


def test_without_blim_the_candidates_are_listed(hockey):
    assert "5  no signal: 400 t" in hockey("refpts").stderr
    outcome = hockey("refpts", "--stock-type 6 --no-blim-from-bpa --years 200 --report txt")
    assert (outcome.figures.value("bpa"), math.isnan(outcome.figures.value("flim"))) == (400, True)


def test_the_other_commands_take_the_block_as_it_is(haddock, run):
    found = run("refpts --simulations 100 --seed 1 --stock-type 5 --report txt", out="points").figures
    assert found.value("blim") == pytest.approx(63300)
    for name in ("stock.toml", "icestools.toml"):
        figures = run(f"stf --settings points/{name}").figures
        assert figures.value("f", scenario="MSY approach", year=1999) == pytest.approx(found.value("fmsy"), abs=5e-4)
    for command in ("mtp --option fbar=fmsy", "hcr"):
        assert run(f"{command} --simulations 20 --settings points/icestools.toml").status == 0


QUICK = "refpts --simulations 5 --seed 1 --years 100 --models segreg"


def test_the_last_fs_are_over_the_ages_of_fmsy(haddock, run):
    """The F file is brought below FMSY; the SUM file's F, at ages 2-6, stays far above it."""
    lines = read(haddock / "f.dat").splitlines()
    lines[5:] = [" ".join(str(float(f) / 20) for f in line.split()) for line in lines[5:]]
    write("f.dat", "\n".join(lines))
    for more in ("--fbar 2-5", "--f f.dat"):
        outcome = run(f"{QUICK} --blim 20000 {more}")
        assert outcome.figures.value("btrigger") > 2 * outcome.figures.value("bpa")


def test_bloss_counts_the_latest_ssb_of_the_source_of_the_pairs(haddock, run):
    ssb = [run(f"{QUICK} --stock-type 5 --source numbers --lag {lag}").figures.value("blim") for lag in (0, 8)]
    assert ssb[0] == ssb[1]


def test_an_fmsy_beyond_the_scan_is_capped(hockey):
    value = hockey("refpts", "--blim 2000 --sigma-ssb 0 --f-scan 0:0.1:0.002 --years 200").figures.value
    safe = brentq(lambda f: 500 * spawners_per_recruit(f) - 2000, 0, 2)
    assert value("fmsy") == value("fmsy_upper") == pytest.approx(safe, abs=0.003)


@pytest.mark.parametrize(
    ("command", "more", "message"),
    [
        ("refpts", "--stock-type 2 --break 1500", "not the one fixed with break"),
        ("refpts", "--blim 1", "Check that it is in tonnes"),
        ("eqsim", "--blim 1", "Check that it is in tonnes"),
        ("refpts", "--blim 2000 --f-scan 0:1:0.1", "is rough"),
        ("eqsim", "--blim 2000 --f-scan 0:1:0.1", "is rough"),
    ],
)
def test_rough_or_unlikely_points_are_warned_of(hockey, command, more, message):
    assert message in hockey(command, f"--years 100 --f-scan 0:1:0.02 {more}").stderr


def test_pairs_in_other_units_are_warned_of(haddock, run):
    rows = [line.split() for line in read(haddock / "haddock.sum").splitlines() if len(line.split()) == 12]
    write("pairs.csv", "year_class,ssb,recruits\n" + "".join(f"{row[0]},{row[2]},{row[1]}000\n" for row in rows))
    stderr = run(f"{QUICK} --stock-type 5 --stock-recruit pairs.csv").stderr
    assert "times the stock's own. Check that they are in tonnes" in stderr
    assert "thousands at age" not in stderr


def test_an_overruled_stock_type_is_not_passed_on(hockey):
    write("icestools.toml", "[refpts]\nstock_type = 5\n")
    saved = tomllib.loads(read(hockey("refpts", "--blim 900 --years 100 --f-scan 0:1:0.02").folder / "icestools.toml"))
    assert (saved["stock"]["blim"], saved.get("refpts", {}).get("stock_type")) == (900, None)
