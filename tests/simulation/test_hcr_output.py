"""What `hcr` warns of, shows and writes for our own inputs."""

import numpy as np
import pytest
from hcr_model import MODEL, Model, ices
from support import edit, read, write


def test_a_cap_below_the_lowest_f_is_warned_of(run):
    MODEL.write()
    assert "overrules it" in run("hcr --no-noise --min-f 0.5 --cap-f 0.4").stderr


def test_an_interim_catch_out_of_reach_is_reported(run):
    MODEL.write()
    most = MODEL.catch([1000, 400, 150], 0.6)
    within, beyond = (run(f"hcr --no-noise --max-f 0.6 --interim catch={most + more}") for more in (-1, 1))
    assert "out of reach" not in within.stderr
    assert "The catch of 2020 is out of reach in 1 of 1 simulations" in beyond.stderr
    assert beyond.figures.value("at_max_f", year=2020, statistic="share") == 1


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--max-decrease 5", "no SSB at which the change limits would stop"),
        ("--min-f 0.1 --banking 10", "no SSB at which min_f or banking would stop"),
        ("--trigger 100,200", "The trigger changes no quota"),
        ("--trigger 100 --max-increase 0.25", "this is 0.25%. Was 25 meant?"),
        ("--trajectories --large-increase 0.2", "this is 0.2%. Was 20 meant?"),
        ("--trigger 0 --max-decrease 5", None),
        ("--max-decrease 5 --limit-when always", None),
    ],
)
def test_settings_that_would_mislead_are_warned_of(run, flags, said):
    MODEL.write()
    edit("icestools.toml", "btrigger = 800\n", "")
    warned = run(f"hcr --no-noise --rule constant_f -f 0.1 {flags}").stderr
    assert said in warned if said else "Warning" not in warned


def test_escapement_under_density_dependence_is_warned_of(run):
    MODEL.write()
    effect = '[[hcr.density]]\nfunction = "stockweight"\nages = [2, 3]\nalpha = -100\nbeta = [1, 2]\n'
    write("icestools.toml", read("icestools.toml") + effect)
    assert "can lie off the escapement" in run("hcr --no-noise --rule escapement --escapement 500").stderr


def test_resampling_a_table_that_never_changes_is_warned_of(haddock, run):
    assert "resampling them varies nothing" in run("hcr -i 5 --years 3 --resample m").stderr


def test_a_best_rule_with_a_high_risk_in_another_period_is_warned_of(run):
    MODEL.write()
    first = MODEL.run(lambda n, *_: MODEL.catch(n, 0.1))[0]["ssb"]
    warned = run(f"hcr --no-noise --rule constant_f -f 0.05,0.1 --blim {first + 1}").stderr
    assert "chosen on 2026-2029 alone. In 2021-2025 its risk 3 is 100%" in warned


def test_the_grid_table_fits_the_rule(run):
    MODEL.write()
    shown = run("hcr --no-noise --rule escapement --escapement 1e5 --trigger 100,200 --banking 10").stdout
    table = shown[shown.index("Catch and risk") : shown.index("Performance")]
    assert "Target F" not in table
    assert "Mean" in table
    assert "Closed for the escapement" in shown


def table_in(path, skip):
    return np.array([line.split(", ") for line in read(path).splitlines()[skip:]], dtype=float)


@pytest.mark.parametrize("model", [MODEL, Model(pf=0.6, pm=0.4)])
def test_prosts_files_from_our_own_inputs(run, model):
    model.write()
    folder = run("hcr --no-noise --trajectories -f 0.2,0.5 --periods p=2020-2029 --large-increase 3").folder
    rows = model.run(lambda n, f, *_: ices(n, f, model))
    for name, key in {"ssb": "ssb", "catch": "catch", "distortedfishing": "f"}.items():
        assert table_in(folder / f"F0.5-{name}.csv", 2)[0, 2:11] == pytest.approx([row[key] for row in rows], rel=1e-6)
    summary = np.array(read(folder / "F0.5-summary.csv").splitlines()[11].split(", "), dtype=float)
    quota, ssb = (np.array([row[key] for row in rows]) for key in ("quota", "ssb"))
    expected = [sum(ssb < 600), np.nan, np.nan, sum(quota[1:] > 1.03 * quota[:-1])]
    assert summary[8:12] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("rule", ["ices --lookahead 2", "escapement --banking 10 --advice-interval 2"])
def test_the_files_change_no_figure_of_our_own_inputs(haddock, run, rule):
    plain, *others = (run(f"hcr -r 1 -i 30 --years 5 --rule {rule} {flag}") for flag in ("", "--trajectories", "-o"))
    assert not (plain.folder / "ssb.csv").exists()
    for other in others:
        assert other.figures.rows == pytest.approx(plain.figures.rows, rel=0, abs=0, nan_ok=True)
    assert read(others[1].folder / "out.csv").count("Stock output, simulation") == 30
    mean = plain.figures.array("ssb", year=range(1998, 2003), statistic="mean")
    assert table_in(others[0].folder / "ssb.csv", 2)[:, 1:6].mean(axis=0) == pytest.approx(mean, rel=1e-6)
