"""Several operating models in one run of `hcr`."""

from pathlib import Path

import hcr_model
import numpy as np
import pytest
from hcr_model import MODEL, YEARS, assert_same, ices
from scipy.optimize import brentq
from support import DATASETS, read, write

import icestools
from icestools.commands.hcr.operating_rows import figures_of_model
from icestools.simulation.management.choice import choose_robust_rule


def with_models(*tables, folder="."):
    """Add tables to the settings file. They are named A, B and so on, unless they give a name."""
    path = f"{folder}/icestools.toml"
    names = ("" if "name" in table else f'name = "{letter}"\n' for letter, table in zip("ABC", tables, strict=False))
    blocks = [f"[[hcr.operating_model]]\n{name}{table}\n" for name, table in zip(names, tables, strict=True)]
    write(path, read(path) + "".join(blocks))


def test_the_fleet_takes_more_than_it_reports(run):
    MODEL.write()
    with_models("unreported_catch = 0.25")
    figures = figures_of_model(run("hcr --no-noise").figures, "A")
    rows = MODEL.run(lambda n, *_: ices(n), take=lambda quota, turn: 1.25 * quota)
    assert_same(figures, [{**row, "reported_catch": row["quota"]} for row in rows])
    reported = figures.value("reported_catch", name="short", statistic="p50")
    assert reported == pytest.approx(np.median([row["quota"] for row in rows[:5]]))


def test_an_interim_catch_is_a_reported_one(run):
    MODEL.write()
    with_models("unreported_catch = 0.25")
    figures = figures_of_model(run("hcr --no-noise --interim catch=200").figures, "A")
    assert figures.value("catch", year=2020, statistic="mean") == pytest.approx(250)
    assert figures.value("reported_catch", year=2020, statistic="mean") == pytest.approx(200)


@pytest.mark.parametrize("biology", ["mean", "true"])
def test_the_manager_does_not_know_the_higher_m(run, monkeypatch, biology):
    MODEL.write()
    with_models("m_factor = 1.5")
    figures = figures_of_model(run(f"hcr --no-noise --forecast-biology {biology}").figures, "A")
    start = [1000, 400, 150]
    quota = ices(MODEL.step(start, 0.4))
    monkeypatch.setattr(hcr_model, "M", [0.6, 0.45, 0.3])
    n = MODEL.step(start, 0.4)
    f = brentq(lambda f: MODEL.catch(n, f) - quota, 0, 2)
    found = [figures.value(quantity, year=2021, statistic="mean") for quantity in ("quota", "ssb", "f")]
    assert found == pytest.approx([quota, MODEL.ssb(n, f), f])


def test_other_recruitment_by_a_factor_or_a_file_beside_the_settings(run, monkeypatch):
    Path("stock").mkdir()
    with monkeypatch.context() as inside:
        inside.chdir("stock")
        MODEL.write()
        write("low.csv", "model,a,b,cv\nbevholt,2,0.0025,0\n")
    with_models("recruit_factor = 0.5", 'sr = "low.csv"', folder="stock")
    done = run("hcr stock --no-noise")
    low = hcr_model.Model()
    low.recruits = lambda ssb: 2 * ssb / (1 + ssb / 400)
    for name in "AB":
        assert_same(figures_of_model(done.figures, name), low.run(lambda n, *_: ices(n)))
    Path("stock/low.csv").unlink()
    assert "The figures agree" in run(f"rerun {done.folder.name}").stdout


def test_the_base_keeps_its_rows_and_a_model_may_have_its_own_blim(run):
    MODEL.write()
    command = "hcr --no-noise -f 0.1,0.3,0.7 --blim 400 --interim fbar=0 --choose-by short"
    alone = run(command).figures
    lowest = [alone.array("ssb", scenario=rule, year=YEARS, statistic="mean").min() for rule in ("0.3", "0.7")]
    with_models(f'name = "=Strict"\nblim = {np.mean(lowest)}')
    done = run(command)
    figures = done.figures
    np.testing.assert_equal({key: figures.rows[key] for key in alone.rows}, alone.rows)
    assert not any(alone.has(key[6]) for key in figures.rows.keys() - alone.rows.keys())
    rules = ["0.1", "0.3", "0.7"]
    assert figures.array("best", scenario=rules).tolist() == [0, 0, 1]
    assert figures.array("precautionary_under_all", scenario=rules).tolist() == [1, 1, 0]
    assert figures.array("best_under_all", scenario=rules).tolist() == [0, 1, 0]
    assert "'=Strict" in figures.labels("area")
    assert "t in =Strict" in done.stdout
    assert "operating model" not in done.stderr.lower()


def test_a_grid_without_a_safe_rule_names_those_that_recover(run):
    MODEL.write()
    with_models("blim = 1000")
    message = "precautionary in every year under all operating models. In 2026-2029 alone, these pass: 0.05."
    assert message in run("hcr --no-noise -f 0.05,1.5").stderr


def test_the_choice_takes_the_worst_model():
    catch, risk = np.array([10.0, 20, 30]), np.array([[0, 0.01, 0.02], [0.01, 0.05, 0.2]])
    choice = choose_robust_rule(catch, risk, simulations=1000)
    assert (choice.is_precautionary.tolist(), choice.best, choice.is_close_call) == ([True, True, False], 1, True)
    assert not choose_robust_rule(catch, risk / 2, simulations=1000).is_close_call
    assert choose_robust_rule(catch, risk + 0.05, simulations=1000).best is None


NOISY = {"fmsy": 0.3, "btrigger": 1, "blim": 1, "years": 4, "simulations": 30, "seed": 1, "weight_cv": 0.1}


@pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
def test_a_model_is_the_run_with_its_settings_on_the_same_random_numbers():
    stock, options = DATASETS / "assessed_cod", {**NOISY, "recruitment": "geomean", "start_sd": 0.1}
    changes = {"models": "ricker", "year_classes": [1995, 2015], "numbers_cv": 0.3, "implementation_cv": 0.1}
    models = [{"name": "other", **changes}, {"name": "half", "recruit_factor": 0.5}, {"name": "m", "m_cv": 0.3}]
    result = icestools.hcr(stock, operating_model=models, **options)
    alone = icestools.hcr(stock, **NOISY, **changes)
    assert result.model_summary.loc["other"].equals(alone.summary)
    assert result.model_performance.loc["other"].equals(alone.performance)
    assert result.model_risks.loc["base"].equals(result.risks)
    assert result.model_verdicts.loc[""].to_dict() == dict.fromkeys(["base", "other", "half", "m"], True)
    recruits = result.model_summary.recruitment.xs(result.summary.index[-1][1], level="year").droplevel("rule")
    assert (recruits["m"], recruits["half"]) == (recruits["base"], recruits["base"] / 2)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["m_facter = 2"], "Did you mean m_factor"),
        (["m_factor = 0"], "m_factor must be a number above 0"),
        (["unreported_catch = 20"], "unreported_catch must be"),
        ([""], "does not differ from the base"),
        (["name = 3\nm_factor = 2"], "a name in quotes"),
        (['name = "Base"\nm_factor = 2'], "a name of its own"),
        (["m_factor = 2", 'name = "a"\nm_factor = 3'], "a name of its own"),
        (["catchability_drift = 0.02"], "Give --assessment xsa or sam"),
        (['recruitment = "ricker"'], "Operating model 'A': ricker: expected stock-recruit pairs"),
    ],
)
def test_a_bad_table_is_refused(run, tables, message):
    MODEL.write()
    with_models(*tables)
    done = run("hcr")
    assert done.status and message in done.stderr
    assert not done.folder.exists()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("break = 500", "Operating model 'A': With this input and these settings, break had no effect"),
        ("year_classes = [2000, 2010]", "The stored curves are not fitted again for year_classes"),
        ("unreported_catch = 3", "not in percent"),
    ],
)
def test_a_doubtful_key_is_warned_of(run, table, message):
    MODEL.write()
    with_models(table)
    assert message in run("hcr --no-noise").stderr


def test_a_model_that_repeats_the_base_is_warned_of_once(run):
    MODEL.write()
    with_models("m_factor = 1", "m_factor = 1.001", "break = 500")
    said = run("hcr --no-noise").stderr
    assert "Operating model 'A': Its figures are exactly those of the base" in said
    assert said.count("exactly those") == 1
