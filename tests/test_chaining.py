"""What one command hands to the next, and what is said when a step goes astray."""

import pytest
from support import write


@pytest.fixture
def cod(use):
    return use("simulated_cod")


def test_rct3_keeps_to_the_fleets_of_the_assessment(cod, run):
    run("xsa --fleets 2,3 --retro 0", out="a")
    followed = run("rct3 a", out="r").stdout
    assert "Survey Q3" in followed
    assert "Survey Q1" not in followed
    assert "those chosen for xsa" in followed
    assert run("rerun r").status == 0
    assert "Survey Q3" not in run("rct3 a --fleets 1").stdout


def test_an_unusable_fleet_gets_one_warning(cod, run):
    assert run("xsa --fleet-years 1=1992-2003 --retro 0").stderr.count("Survey Q1") == 1


def test_a_strong_retrospective_pattern_is_warned_of(cod, run):
    mortality = cod / "natmor.txt"
    assert "Mohn" not in run("xsa").stderr
    mortality.write_text("M\n1 5\n1985 2020\n1 10\n3\n0.2\n")
    catches = (cod / "canum.txt").read_text().splitlines()
    catches[-6:] = [" ".join(str(float(value) / 4) for value in line.split()) for line in catches[-6:]]
    (cod / "canum.txt").write_text("\n".join(catches))
    assert "Mohn's rho of SSB" in run("xsa").stderr


def test_a_folder_without_an_index_txt_names_the_likely_index(cod, run):
    (cod / "index.txt").rename("codidx.dat")
    assert "such as codidx.dat" in run("xsa").stderr


def test_reference_points_given_as_the_input_are_pointed_to_settings(cod, run):
    (cod / "points").mkdir()
    (cod / "points" / "refpts.log").touch()
    assert "add --settings points" in run("stf points").stderr


def test_only_an_fpa_from_refpts_may_exceed_flim_in_silence(haddock, run):
    note = "The reference points are those of a run."
    (haddock / "p.toml").write_text(f'[stock]\nfbar = [2, 6]\nfpa = 0.9\nflim = 0.8\npoints_note = "{note}"\n')
    assert "swapped" not in run("stf --settings p.toml").stderr
    assert "swapped" in run("stf --settings p.toml --fpa 1").stderr


def test_settings_from_refpts_do_not_replace_a_newer_assessment_in_silence(cod, run):
    run("xsa --retro 0", out="old")
    run("xsa --retro 0 --qage 5", out="new")
    write(
        "p.toml", '[stock]\nfbar = [3, 6]\nn = "old/n.txt"\npoints_note = "The reference points are those of a run."\n'
    )
    assert "refpts replace the stock numbers" in run("stf new --settings p.toml").stderr
    assert "refpts" not in run("stf old --settings p.toml").stderr
    assert "refpts" not in run("stf new --settings p.toml --n old/n.txt").stderr


def test_a_stock_that_grows_without_bound_is_warned_of_and_can_be_reported(use, run):
    (use("assessed_cod") / "sets.csv").write_text("model,a,b,cv\n" + "ricker,2,2e-6,0.3\n" * 3 + "ricker,2,1e-45,0.3\n")
    outcome = run("eqsim --sr-sets sets.csv --simulations 20 --seed 1 --workers 1", out="e")
    assert "grows without bound" in outcome.stderr
    assert run("report e --format txt").status == 0
