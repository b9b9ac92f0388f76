"""The choice among the objects of an R file, in every command that takes one."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from flr_samples import example, holding, labelled, named_list, s4, save, scaled, texts, with_range, with_slots
from support import read

import icestools
from icestools.core.stock import Role

STOCK, INDICES = example()
SPRING, AUTUMN = INDICES.items
DOUBLE = scaled(STOCK, "stock.n", 2)
UNFITTED = scaled(scaled(STOCK, "stock.n", np.nan), "harvest", np.nan)
# As R prints stock.n(stk)["4", "2029"].
N = 11056.7457


def fit_of(stock, kind="a4aFitSA"):
    return s4(kind, {slot: stock.attribute(slot) for slot in ("stock.n", "harvest")})


def n_of(path, **choice):
    return icestools.read_stock(path, **choice).tables[Role.N].values[8, 3] / N


def words(text):
    return " ".join(text.split())


@pytest.fixture
def workspace(run):
    private = with_slots(STOCK, {"desc": texts("C:/Users/private")})
    save("w.RData", final=private, trial=DOUBLE, runs=named_list(low=named_list(a=DOUBLE)), tun=INDICES, x=texts("a"))


def test_objects_by_name(workspace):
    assert n_of("w.RData", object="final") == pytest.approx(1)
    for path, name in (("w.RData", "runs/low/a"), ("w.RData", "runs$low$a"), ("w.RData:runs.low.a", None)):
        assert n_of(path, object=name) == pytest.approx(2)
    save("one.RData", final=STOCK, retro=replace(named_list(a=DOUBLE, b=DOUBLE), attributes={}))
    assert (n_of("one.RData"), n_of("one.RData", object="retro/2")) == pytest.approx((1, 2))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "found 3 to choose from: final, trial and runs/low/a. Choose one with --object NAME"),
        ("--object fnal", "Did you mean final?"),
        ("--object a", "Did you mean runs/low/a?"),
        ("--object runs", "found a list in 'runs'. Choose from: runs/low/a."),
        ("--object tun", "found the FLIndices in 'tun'"),
        ("--object final --fit fit", "expected an FLR fit"),
    ],
)
def test_a_choice_that_fails_says_what_there_is(run, workspace, flags, message):
    outcome = run(f"stf w.RData {flags}")
    assert (outcome.status, message in words(outcome.stderr)) == (1, True)


def test_fits(run):
    save("one.RData", stk=UNFITTED, fit=fit_of(DOUBLE, "FLSAM"))
    save("own.RData", stk=STOCK, fit=fit_of(DOUBLE))
    save("two.RData", stk=UNFITTED, a=fit_of(STOCK), b=fit_of(DOUBLE))
    with pytest.warns(icestools.IcesWarning, match="the stock's own N and F are used"):
        own = n_of("own.RData")
    found = n_of("one.RData"), own, n_of("own.RData", fit="fit"), n_of("two.RData", fit="b")
    assert found == pytest.approx((2, 1, 2, 2))
    assert "--fit NAME, from: a and b" in words(run("stf two.RData").stderr)


@pytest.mark.parametrize(
    "command",
    [
        "stf",
        "prepare",
        "ypr",
        "mtp --simulations 5 --years 3 --seed 1 --recruitment mean",
        "hcr -f 0.3 --trigger 20000 --simulations 5 --seed 1 --recruitment mean",
        "sr --models ricker --bootstraps 0",
        "eqsim --simulations 3 --seed 1 --f-scan 0,0.3,0.6 --models ricker",
        "xsa --retro 0",
        "vpa --last-f 1=0.1,3=0.4 --oldest-ages 2",
        "rct3",
    ],
)
def test_every_command_takes_the_chosen_stock(run, workspace, command):
    Path("alone").mkdir()
    save("alone/s.rda", stk=STOCK, tun=INDICES)
    chosen = run(f"{command} w.RData --object final")
    np.testing.assert_equal(dict(chosen.figures.rows), dict(run(f"{command} alone").figures.rows))
    assert "no effect" not in chosen.stderr


def test_parts_from_other_r_files(run, workspace):
    save("bare.rds", UNFITTED)
    save("f.rds", STOCK.attribute("harvest"))
    for whole, parts in (
        ("prepare w.RData --object final", "prepare bare.rds --n w.RData:final --f f.rds"),
        ("xsa w.RData --object final --retro 0", "xsa bare.rds --tuning w.RData --retro 0"),
        ("sr w.RData:trial --bootstraps 0", "sr w.RData:final --stock-recruit w.RData:trial --bootstraps 0"),
    ):
        np.testing.assert_equal(dict(run(parts).figures.rows), dict(run(whole).figures.rows))
    assert "--n w.RData:NAME" in words(run("stf bare.rds --n w.RData --f f.rds").stderr)
    assert "--tuning FILE" in words(run("xsa bare.rds").stderr)


def test_a_run_repeats_without_its_file_and_hands_on_no_choice(run, workspace):
    assert run("xsa w.RData --object final --retro 0", out="fit").status == 0
    Path("w.RData").unlink()
    assert run("rerun fit").status == 0
    assert "object" not in read("fit/icestools.toml")


def test_a_choice_for_another_kind_of_file_has_no_effect(run, haddock):
    assert "--object had no effect" in words(run("ypr index.txt --object final").stderr)
    with pytest.warns(icestools.IcesWarning, match="object had no effect"):
        icestools.read_stock("index.txt", object="final")


def test_an_assessment_ends_with_the_last_catches(run):
    gap = np.array([*[1] * 9, np.nan]).reshape(10, 1, 1, 1, 1)
    stock = STOCK
    for slot in ("catch.n", "landings.n", "discards.n"):
        stock = scaled(stock, slot, gap)
    save("gap.RData", stk=stock, tun=INDICES)
    save("whole.RData", stk=STOCK, tun=INDICES)
    short, whole = run("xsa gap.RData --retro 0"), run("xsa whole.RData --retro 0 --last-year 2029")
    np.testing.assert_equal(dict(short.figures.rows), dict(whole.figures.rows))
    assert "no values after 2029" in words(short.stderr)
    assert "no values after" not in words(whole.stderr + run("xsa gap.RData --retro 0 --last-year 2029").stderr)


def test_a_simulated_forecast_draws_from_the_iterations(run):
    save("s.rds", scaled(STOCK, "stock.n", np.linspace(0.8, 1.2, 5)))
    assert "5 iterations" in run("stf s.rds").stderr
    simulated = run("stf s.rds --simulations 100 --seed 1")
    assert (simulated.status, "median is used" in words(simulated.stderr)) == (0, False)


def test_indices(run):
    quant = SPRING.attribute("index")
    total = labelled(holding(quant, quant.array()[:1] * 0 + 7), 0, ["all"])
    biomass = with_range(with_slots(SPRING, {"index": total, "class": texts("FLIndexBiomass")}), startf=np.nan)
    save("s.RData", stk=STOCK, idx=named_list(Q3=AUTUMN, SSB=biomass))
    autumn, ssb = icestools.read_stock("s.RData").surveys
    assert (autumn.name, autumn.catch.ages, autumn.index[-1, -1]) == ("Q3", range(2, 7), pytest.approx(0.8602))
    assert (autumn.start, autumn.end) == pytest.approx((0.7, 0.9))
    assert (ssb.catch.ages, ssb.has_timing, ssb.index[-1, 0]) == (None, False, 7)


def test_indices_that_cannot_be_used_stop_only_an_assessment(run):
    quant = SPRING.attribute("index")
    seasonal = with_slots(SPRING, {"index": holding(quant, quant.array() * np.ones((2, 1, 1)))})
    save("seasons.RData", stk=STOCK, idx=seasonal)
    save("two.RData", stk=STOCK, a=INDICES, b=INDICES)
    for name, message in (("seasons", "2 seasons"), ("two", "--tuning two.RData:NAME")):
        assert "Warning" not in run(f"stf {name}.RData").stderr
        assert message in words(run(f"xsa {name}.RData").stderr)
    assert "2 seasons" in words(run("check seasons.RData").stderr)


def test_check_lists_the_objects(run, workspace):
    listed = run("check w.RData").stdout
    assert "runs/low/a FLStock; --object runs/low/a 2021-2030 1-7" in words(listed)
    assert "--tuning w.RData:tun" in listed
    chosen = run("check w.RData --object final")
    assert "w.RData:harvest,2030,5,value,,0.52154" in read(chosen.folder / "results.csv")
    assert "private" not in listed + chosen.stdout + chosen.stderr
    save("s.rds", scaled(STOCK, "m", [1, 1]))
    assert "FLStock; 2 iterations" in run("check s.rds").stdout
