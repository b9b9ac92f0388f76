"""The choices of `refpts` as settings, and what it hands on."""

import math
import tomllib

import numpy as np
import pytest
from support import read, write

from icestools.commands import settings_file
from icestools.commands.refpts.settings import SETTINGS

SSB = np.array([400, 600, 800, 1000, 1300, 1600, 2000, 2500, 3000, 2200, 1800, 1500, 1200, 1400])
# The last six year classes are weaker, and alternate.
RECRUITS = np.array([200, 300, 400, 500, 500, 500, 500, 500, 300, 400, 300, 400, 300, 400])
MARGIN = math.exp(0.329)


@pytest.fixture
def refpts(run):
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,,0.2,1,0.5,0,1,1,1\n2,,0.2,1,0.5,0,1,1,1\n")
    rows = (
        f"{2000 + place},{ssb},{recruits}\n" for place, (ssb, recruits) in enumerate(zip(SSB, RECRUITS, strict=True))
    )
    write("pairs.csv", "year_class,ssb,recruits\n" + "".join(rows))
    base = "inputs.csv --fbar 1-2 --stock-recruit pairs.csv --simulations 4 --years 100 --seed 1 --f-scan 0:1:0.02"
    return lambda more, **keywords: run(f"refpts {base} {more}", **keywords)


def said(outcome):
    return " ".join(outcome.stdout.split())


def test_the_points_in_force_do_not_pin_new_ones(refpts):
    write("icestools.toml", "[stock]\nblim = 500\nbpa = 900\nbtrigger = 950\n")
    afresh = refpts("--models segreg")
    assert afresh.figures.value("bpa") == afresh.figures.value("btrigger") == pytest.approx(500 * MARGIN)
    assert "not taken from [stock]: bpa and btrigger" in said(afresh)

    fixed = refpts("--models segreg --bpa 800 --btrigger 1500", out="fixed")
    assert (fixed.figures.value("bpa"), fixed.figures.value("btrigger")) == (800, 1500)
    assert fixed.figures.value("fp05") > afresh.figures.value("fp05")
    assert "not taken from" not in said(fixed)
    assert "earlier refpts run" not in fixed.stderr
    assert "earlier refpts run fix bpa and btrigger again" in refpts("--settings fixed").stderr


def test_blim_and_the_simulated_recruitment_have_their_own_years(refpts):
    outcome = refpts("--models segreg --stock-type 2 --blim-years 2000-2007 --year-classes 2008-2013 --break-at-blim")
    assert outcome.figures.value("blim") == pytest.approx(1000)
    assert "bootstrap of 2008-2013, with the break fixed at 1000 t" in said(outcome)
    assert "identified" not in outcome.stderr
    assert refpts("--models segreg --stock-type 5 --year-classes 2008-2013").figures.value("blim") == 400


def test_removed_years_enter_the_autocorrelation_and_cut_ones_do_not(refpts):
    base = "--models segreg --blim 1000 --break 1000"
    assert "autocorrelation -1 " in said(refpts(f"{base} --year-classes 2008-2013"))
    residuals = np.log(RECRUITS / np.minimum(SSB, 1000))
    removed = said(refpts(f"{base} --remove-years 2000-2007"))
    assert f"autocorrelation {np.corrcoef(residuals[1:], residuals[:-1])[0, 1]:.2g} " in removed
    assert "(2000-2007) still enter" in removed


@pytest.mark.parametrize(("fixed_break", "words"), [(1, "in other units"), (3100, "levels off"), (1000, None)])
def test_a_fixed_break_outside_the_ssbs_is_warned_of(refpts, fixed_break, words):
    stderr = refpts(f"--models segreg --blim 500 --break {fixed_break}").stderr
    assert words in stderr if words else "fixed break" not in stderr


@pytest.mark.parametrize(("command", "flag"), [("sr", "blim"), ("eqsim", "bpa"), ("eqsim", "btrigger")])
def test_points_in_thousand_tonnes_are_warned_of(haddock, run, command, flag):
    quick = {"sr": "--bootstraps 0", "eqsim": "--simulations 1 --years 100 --f-scan 0,0.5"}[command]
    line = f"{command} {quick} --models ricker --{flag}"
    assert f"{flag} (140) is out of scale" in run(f"{line} 140").stderr
    assert "out of scale" not in run(f"{line} 140000").stderr


def test_a_flag_chooses_blim_over_the_file(refpts):
    write("icestools.toml", '[refpts]\nstock_type = 5\n[sr]\nmodels = ["segreg"]\n')
    outcome = refpts("--blim-basis unfished --unfished-share 0.2 --year-classes 2000-2007")
    unfished = outcome.figures.value("ssb", name="fmsy", scenario=0, statistic="p50")
    assert outcome.figures.value("blim") == pytest.approx(0.2 * unfished)
    assert "stock_type" not in read(outcome.folder / "icestools.toml")
    assert "found both" in refpts("--blim-basis unfished --stock-type 5").stderr


def test_the_recruitment_behind_the_points_is_handed_on(refpts):
    folder = refpts(
        "--stock-type 5 --break-at-blim --year-classes 2001-2013 --remove-years 2009 --recruit-rho 0.3"
    ).folder
    for name in ("icestools.toml", "stock.toml"):
        saved = tomllib.loads(read(folder / name))
        assert saved["sr"] == {
            "models": ["ricker", "segreg", "bevholt"],
            "break": 400,
            "weighting": "likelihood",
            "year_classes": [2001, 2013],
            "remove_years": [2009],
        }
        assert saved["uncertainty"] == {"recruit_rho": 0.3}
        assert saved["stock"]["stock_recruit"].endswith("pairs.csv")
    again = refpts(f"--settings '{folder.as_posix()}' --recruit-rho 0.1").folder
    assert tomllib.loads(read(again / "icestools.toml"))["uncertainty"] == {"recruit_rho": 0.1}


def test_given_sets_are_handed_on_but_do_not_replace_the_users_own_model(refpts):
    write("sets.csv", "model,a,b,cv\nsegreg,0.5,1000,0.2\n")
    saved = tomllib.loads(read(refpts("--blim 500 --sr-sets sets.csv").folder / "icestools.toml"))
    assert saved["eqsim"]["sr_sets"].endswith("sets.csv")
    write("icestools.toml", '[uncertainty]\nrecruitment = "ricker"\nrecruit_rho = 0.5\n')
    saved = tomllib.loads(read(refpts("--blim 500 --sr-sets sets.csv").folder / "icestools.toml"))
    assert saved["uncertainty"] == {"recruitment": "ricker", "recruit_rho": 0.5}


def test_a_projection_from_either_file_has_the_errors_behind_the_points(refpts, run):
    run("sr pairs.csv --models segreg --break 1000 --year-classes 2008-2013 --bootstraps 4 --seed 1", out="fit")
    points = refpts("--blim 500 --sr-sets fit --sigma-ssb 0.3", out="points")
    residuals = np.log(RECRUITS / np.minimum(SSB, 1000))
    rho = f"autocorrelation {np.corrcoef(residuals[1:], residuals[:-1])[0, 1]:.2g} "
    assert rho in said(points)
    assert "estimated from the year classes 2000-2013, whichever" in said(points)
    write("start.csv", read("inputs.csv").replace(",,", ",400,"))
    for name in ("icestools.toml", "stock.toml"):
        outcome = run(f"mtp start.csv --settings points/{name} --first-year 2015 --simulations 5")
        assert rho in said(outcome)
        assert "SSB a log s.d. of 0.3." in said(outcome)
        assert "Warning" not in outcome.stderr


@pytest.mark.parametrize("given", ["--sr-sets fit", "--stock-recruit fit/stock_recruit.csv"])
def test_pairs_of_another_lag_are_warned_of(use, run, given):
    use("assessed_cod")
    run("sr --models ricker --lag 2 --bootstraps 4 --seed 1", out="fit")
    line = f"eqsim --simulations 2 --years 100 --f-scan 0,0.5 --seed 1 {given}"
    assert "a lag of 2 from spawning to recruitment, but the simulation one of 1" in run(line).stderr
    assert "a lag of" not in run(f"{line} --lag 2").stderr


def test_the_run_says_whose_f_acts_before_spawning(refpts):
    assert "under the same year's F" in said(refpts("--blim 500 --models segreg"))
    assert "under last year's F and M" in said(refpts("--blim 500 --models segreg --spawning-f last_year"))


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            "--msy-yield catch --years-at-fmsy 3 --keep-flim",
            {"msy_yield": "catch", "years_at_fmsy": 3, "keep_flim": True},
        ),
        ("--no-limit-btrigger", {"limit_btrigger": False, "recompute_lower": True}),
        ("--no-recompute-lower --fpa-basis flim", {"recompute_lower": False, "cap_at_fpa": True}),
        ("--no-cap-at-fpa --fpa-basis flim", {"cap_at_fpa": False, "limit_btrigger": True}),
    ],
)
def test_each_flag_reaches_its_option(refpts, monkeypatch, flags, expected):
    def stop(data, biomass, options, **_):
        raise KeyboardInterrupt(seen.update(vars(options)))

    seen = {}
    monkeypatch.setattr("icestools.commands.refpts.command.fishing_points", stop)
    refpts(f"--blim 500 --models segreg {flags}")
    assert {key: seen[key] for key in expected} == expected


def test_an_old_log_takes_the_former_steps():
    former = {name: entry.value for name, entry in settings_file.former_defaults(SETTINGS, (0, 2, 0)).items()}
    assert (
        former.items()
        >= {
            "refpts.large_year_class": 80,
            "refpts.blim_from_bpa": False,
            "refpts.limit_btrigger": False,
            "refpts.cap_at_fpa": False,
            "refpts.recompute_lower": False,
            "refpts.keep_flim": True,
            "sr.weighting": "aicc",
        }.items()
    )
