"""Year classes that RCT3 predicted, or that nobody estimated."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import icestools
from icestools.core.recruitment import ParameterSets
from icestools.simulation.blocks import Block
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Median
from icestools.simulation.recruitment_timing import Recruiting
from icestools.simulation.tables import Fixed

MTP = "--years 3 --seed 1 --simulations 2000 --recruitment mean --recruit-cv 0.8 --recruit-rho 0"


@pytest.fixture
def assessed(use, run):
    use("simulated_cod")
    Path("rct3.csv").write_text(
        "year_class,age,prediction,internal_se,external_se\n2020,1,250000,0.1,0.45\n2021,1,300000,0.6,0.2\n",
        encoding="utf-8",
    )
    return run("xsa --retro 0", out="a")


def log_sd(outcome, year):
    low, high = (outcome.figures.value("recruitment", year=year, statistic=name) for name in ("p05", "p95"))
    return math.log(high / low) / 3.29


def test_older_ages_come_from_their_own_parents():
    population = Population(
        years=range(2001, 2003),
        ages=range(1, 5),
        fleets=("all",),
        start=Fixed(np.ones((1, 4))),
        tables={},
        pf=np.zeros((1, 1)),
        pm=np.zeros((1, 1)),
        recruitment=Median(replace(ParameterSets.single("segreg", 2, cv=0), b=np.array([1e6]))),
        lag=1,
        known_recruits={},
        survival_from_model={1: 0.5, 2: 0.1},
        past_ssb=(100, 200, 300),
    )
    block = Block(seed=1, start=0, size=1)
    recruiting = Recruiting(population, block, years=2, start=np.ones((4, 1)), unfished_ssb=np.ones(1))
    assert recruiting.start[1:, 0] == pytest.approx([2 * 200 * 0.5, 2 * 100 * 0.1, 1])
    assert recruiting.in_year(0) == pytest.approx([600])


def test_predictions_have_their_own_se_by_every_route(assessed, run):
    run("prepare a --rct3 rct3.csv", out="p")
    run("stf p", out="s")
    for source in ("a --rct3 rct3.csv", "p", "s"):
        outcome = run(f"mtp {source} {MTP}")
        assert [log_sd(outcome, year) for year in (2021, 2022, 2023)] == pytest.approx([0.45, 0.6, 0.8], rel=0.07)
    before = run(f"mtp p {MTP} --no-rct3-errors")
    assert [log_sd(before, year) for year in (2021, 2022)] == pytest.approx([0.2, 0.294], rel=0.07)
    assert log_sd(run(f"mtp p {MTP} --recruits 2022=200000"), 2022) == pytest.approx(0.294, rel=0.07)


@pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
def test_results_in_python_carry_the_se(assessed):
    recruits = icestools.rct3("a", survey_ages=[1, 2], leave_out=1, shrink=True)
    se = recruits.predictions.loc[2019, ["internal_se", "external_se"]].max()
    for data, more in (("a", {"rct3": recruits}), (icestools.prepare("a", rct3=recruits), {})):
        result = icestools.mtp(data, years=2, simulations=5, seed=1, recruitment="mean", **more)
        assert any(f"2019: {se:.3g}" in sentence for sentence in result.about["assumptions"])


def test_an_se_in_per_cent_is_refused(assessed, run):
    Path("rct3.csv").write_text("year_class,age,prediction,internal_se\n2020,1,250000,45\n", encoding="utf-8")
    assert "at most 5, found 45" in run(f"mtp a --rct3 rct3.csv {MTP}").stderr


def test_filled_in_recruits_are_drawn_unless_the_user_changes_them(assessed, run):
    run("prepare a", out="p")
    assert log_sd(run(f"mtp p {MTP}"), 2021) == pytest.approx(0.8, rel=0.07)
    assert log_sd(run(f"mtp p {MTP} --no-draw-filled-in"), 2021) == pytest.approx(0.2, rel=0.07)
    assert log_sd(run(f"mtp a {MTP} --recruits 2021=200000"), 2021) == pytest.approx(0.294, rel=0.07)
    inputs = Path("p/inputs.csv")
    inputs.write_text(inputs.read_text(encoding="utf-8").replace("246732.", "200000."), encoding="utf-8")
    assert log_sd(run(f"mtp p {MTP}"), 2021) == pytest.approx(0.2, rel=0.07)
    kept = run(f"mtp p {MTP} --from-curve 1 --no-noise").figures.value("recruitment", year=2021, statistic="p50")
    assert kept == pytest.approx(200000, abs=1)


def test_ica_errors_are_taken_as_a_lower_bound(use, run):
    use("simulated_herring")
    assert "lower bound on the width" in " ".join(run("ica --retro 0", out="a").stdout.split())
    assert log_sd(run(f"mtp a {MTP} --recruits 2021=500000"), 2021) == pytest.approx(0.294, rel=0.07)
    for more, is_raised in (("", False), ("--least-start-sd 0.3", True)):
        said = " ".join(run(f"mtp a {MTP} {more}").stdout.split())
        assert "which is a lower bound" in said
        assert ("raises it to 0.3" in said) == is_raised


def test_prepared_inputs_give_the_same_unknown_year_classes(assessed, run):
    flags = "--years 2 --seed 1 --simulations 50 --start-sd 0.2 --recruitment ricker --no-parameter-uncertainty"
    run("prepare a --last-recruits mean", out="p")
    sources = ("a --last-recruits mean", "p", "a --from-curve 2", "a")
    ssb = [run(f"mtp {source} {flags}").figures.value("ssb", year=2022, statistic="p50") for source in sources]
    assert ssb[1:3] == pytest.approx([ssb[0], ssb[0]], rel=1e-6)
    assert ssb[3] != pytest.approx(ssb[0], rel=1e-3)
    assert "Give the assessment" in run("mtp p --from-curve 3").stderr
    assert "at most 9" in run("mtp a --from-curve 10").stderr


def test_the_first_quota_does_not_know_the_drawn_recruits(assessed, run):
    flags = f"{MTP.replace('2000', '100')} -f 0.3 --trigger 200000 --start-sd 0 --assessment-cv 0"

    def spread(more):
        figures = run(f"hcr a {flags} {more}").figures
        return [figures.value("quota", year=year, statistic="sd") for year in (2022, 2023)]

    first, second = spread("")
    assert first < 1e-3
    assert second > 1000
    assert spread("--no-draw-filled-in")[0] > 1000
