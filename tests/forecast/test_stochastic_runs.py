"""`stf` on inputs with uncertainty. The figures of the fit are those of SAM 0.12.0's own forecast."""

import shutil

import numpy as np
import pytest
from flr_samples import example, save, scaled
from support import DATA, write

import icestools
from icestools.core.stock import Role

ONLY = "--multipliers none --recruit-years 2016-2026"


@pytest.fixture
def fit(tmp_path):
    shutil.copyfile(DATA / "sam" / "fit.RData", tmp_path / "fit.RData")


def at(figures, quantity, year, statistic=None, scenario="fmult=1", **labels):
    return figures.value(quantity, scenario=scenario, year=year, statistic=statistic, **labels)


def test_without_noise(fit, run):
    figures = run("stf fit.RData --no-noise --interim catch_exact=400000 --option landings=450000").figures
    found = [at(figures, quantity, 2028, "p50", "landings=450000") for quantity in ("ssb", "f", "catch", "landings")]
    assert found == pytest.approx([2428268, 0.1209109, 472138.3, 464885.7], rel=3e-4)


def test_a_fixed_selection_from_the_year_before_the_last(fit, run):
    write(
        "icestools.toml",
        "[inputs]\nfirst_year = 2025\naverage_years = [2022, 2024]\nrecruit_years = [2010, 2024]\n"
        'fixed_selection_years = [2015, 2025]\n[stf]\nyears = 4\ninterim = { 2026 = "catch=400000" }\n',
    )
    outcome = run("stf fit.RData --no-noise --multipliers none")
    assert at(outcome.figures, "f", 2026) == pytest.approx(0.1202551, rel=3e-4)
    assert at(outcome.figures, "recruitment", 2026) == pytest.approx(478487.5)
    assert "Warning" not in outcome.stderr


def test_with_noise(fit, run):
    flags = "--multipliers none --interim catch=400000 --option fbar=0.2 --blim 2000000 --no-advice-tables"
    outcome = run(f"stf fit.RData {flags} --simulations 10000 --seed 1")

    def figure(quantity, statistic=None, **labels):
        return at(outcome.figures, quantity, 2027, statistic, "fbar=0.2", **labels)

    assert [figure("catch", name) for name in ("p05", "p50", "p95")] == pytest.approx(
        [514843, 732039, 1012370], rel=0.025
    )
    assert figure("ssb", "p_below_blim") == pytest.approx(0.1193, abs=0.016)
    assert figure("n", "p50", age=6) == pytest.approx(204094, rel=0.02)
    assert figure("f") == pytest.approx(0.2)
    assert figure("discards") == pytest.approx(figure("catch", "p50") - figure("landings", "p50"))
    assert figure("discards", "p50") == pytest.approx(12987, rel=0.02)
    assert figure("ssb", "p2.5") < figure("ssb", "p05") < figure("ssb", "p95") < figure("ssb", "p97.5")
    assert "even number of years" in outcome.stderr


def test_scenarios_share_their_draws_and_a_drawn_seed_reruns(fit, run):
    first = run(f"stf fit.RData {ONLY} --simulations 101 --option fmult=1.0")
    assert "Warning" not in first.stderr
    assert at(first.figures, "ssb", 2028, "sd") == at(first.figures, "ssb", 2028, "sd", "fmult=1.0") > 0
    assert run(f"rerun {first.folder.name}/stf.log").figures.rows == first.figures.rows


@pytest.mark.parametrize("name", ["sam_gadoid.rds", "sam_herring.rds"])
def test_a_fit_in_memory_gives_the_figures_of_its_file(name):
    path = DATA / "r" / name
    choices = {"multipliers": "none", "recruit_years": (2015, 2025), "simulations": 50, "seed": 1}
    in_memory = icestools.stf(icestools.read_stock(path), **choices)
    assert in_memory.figures.rows == pytest.approx(icestools.stf(path, **choices).figures.rows, rel=1e-9)


def test_given_recruits_replace_the_draws(fit, run):
    figures = run(f"stf fit.RData {ONLY} --simulations 101 --recruits 2027=5e5 --no-f-noise").figures
    assert (at(figures, "recruitment", 2027), at(figures, "recruitment", 2027, "sd")) == (5e5, 0)
    assert at(figures, "recruitment", 2028, "sd") > 0
    assert at(figures, "f", 2028, "sd") == pytest.approx(at(figures, "f", 2026, "sd"))
    constant = run("stf fit.RData --multipliers none --simulations 101 --mean-recruits 4e5").figures
    assert at(constant, "recruitment", 2028, "p95") == 4e5


def test_a_discard_rate_adds_to_the_landings_of_each_simulation(use, run):
    use("assessed_cod")
    figures = run("stf --multipliers none --resample-recruits --simulations 21 --discard-rate 0.2").figures
    year = int(figures.labels("year")[-1])
    assert at(figures, "catch", year, "p95") == pytest.approx(at(figures, "landings", year, "p95") / 0.8)


def test_the_plain_forecast_of_a_fit(fit, run):
    outcome = run("stf fit.RData --no-stochastic --selection-years 5")
    assert outcome.figures.labels("statistic") == []
    assert "mean F at age of 2021-2025" in outcome.stdout
    assert "no effect" not in outcome.stderr


@pytest.mark.parametrize(
    ("command", "keys", "warning"),
    [
        ("stf --no-noise", "selection_years = 5", "selection_years had no effect"),
        ("stf --no-stochastic", "average_years = [2020, 2024]", "average_years had no effect"),
        ("prepare", "average_years = [2020, 2024]", "Only stf uses average_years"),
    ],
)
def test_keys_of_the_other_kind_of_forecast_are_warned_of(fit, run, command, keys, warning):
    write("icestools.toml", f"[inputs]\n{keys}\n")
    assert warning in run(f"{command} fit.RData").stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("stf --first-year 2020", "expected 2025 or 2026"),
        ("stf --average-years 2025-2027", "average_years: expected years of the fit"),
        ("stf --fixed-selection-years 1990-2005", "fixed_selection_years: expected years of the fit"),
        ("stf --mean-recruits 5e5 --resample-recruits", "found both"),
        ("stf --simulations 1000000", "fewer simulations"),
        ("mtp --blim 2e6 --option risk=0.05", "--rebuild-year"),
    ],
)
def test_refusals(fit, run, command, message):
    outcome = run(f"{command} fit.RData")
    assert outcome.status == 1
    assert message in outcome.stderr


def test_mtp_takes_an_exact_catch(haddock, run):
    flags = "--recruitment mean --simulations 5 --seed 1 --years 3"
    assert (
        run(f"mtp {flags} --interim catch_exact=9e4").figures.rows
        == run(f"mtp {flags} --interim catch=9e4").figures.rows
    )


def test_iterations_each_get_the_ordinary_forecast(run, tmp_path):
    stock, _ = example()
    save(tmp_path / "s.rds", scaled(scaled(stock, "stock.n", [0.5, 1, 4]), "harvest", [3, 2, 1]))
    command = "stf s.rds --multipliers none --mean-recruits 50000"
    each = [at(run(f"{command} --iteration {k}").figures, "catch", 2033) for k in (1, 2, 3)]
    figures = run(f"{command} --simulations 6").figures
    assert (at(figures, "catch", 2033), at(figures, "catch", 2033, "mean")) == pytest.approx(
        (np.median(each), np.mean(each))
    )
    assert run(command).figures.labels("statistic") == []


@pytest.mark.parametrize(("flags", "has_error"), [("102", False), ("101", True), ("102 --resample-recruits", True)])
def test_iterations_used_equally_often_have_no_monte_carlo_error(run, tmp_path, flags, has_error):
    save(tmp_path / "s.rds", scaled(example()[0], "stock.n", [0.9, 1, 1.1, 1.2, 1.3, 1.4]))
    figures = run(f"stf s.rds --multipliers none --fmsy 0.3 --btrigger 1 --seed 1 --simulations {flags}").figures
    error = at(figures, "catch", 2032, "mc_se", "MSY approach")
    assert (error > 0) == has_error


def test_any_history_can_have_its_recruits_resampled(haddock, run):
    flags = "--multipliers none --resample-recruits --recruit-years 1990-1992 --blim 1e5 --no-advice-tables --seed 1"
    assert "resample_recruits had no effect" in run(f"stf {flags} --simulations 2").stderr
    outcome = run(f"stf {flags} --simulations 200 --years 4")
    assert "no effect" not in outcome.stderr
    pool = icestools.read_stock("index.txt").tables[Role.N].at(range(1990, 1993))[:, 0]
    assert [at(outcome.figures, "recruitment", 2001, name) for name in ("p05", "p50", "p95")] == sorted(pool)
    assert at(outcome.figures, "ssb", 1998, "sd") < 0.01 * at(outcome.figures, "ssb", 1998)
    assert "takes the assessment as exact" in outcome.stderr
    uncertain = run(f"stf {flags} --ssb-sd 0.2")
    assert at(uncertain.figures, "ssb", 1998, "sd") / at(outcome.figures, "ssb", 1998) == pytest.approx(0.206, rel=0.1)
    assert "as exact" not in uncertain.stderr
    assert "past recruitments" in run(f"stf {outcome.folder.name} --resample-recruits").stderr


def test_a_stated_sd_adds_the_risk_and_changes_no_figure(haddock, run):
    plain, risky = (run(f"stf --blim 1e5 {flag}").figures for flag in ("", "--ssb-sd 0.2"))
    assert plain.rows.items() <= risky.rows.items()
    assert at(risky, "ssb", 2000, "p_below_blim", "SSB = Blim") == pytest.approx(0.5)
