"""advise gives what its steps give when they are run one by one, and keeps them together."""

import shutil
from pathlib import Path

import pytest
from support import edit, read, write

import icestools
from icestools.commands.advise import plan, sheet
from icestools.commands.advise.settings import SETTINGS
from icestools.commands.settings_file import from_file
from icestools.formats import stored_run
from icestools.settings.model import Settings

POINTS = "--fmsy 0.3 --btrigger 150000 --blim 100000"
UPLOAD = "--stock-code cod.27.0 --category 1 --contact me@example.org"


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    """The sheet has its own tests, and takes most of the time."""
    monkeypatch.setattr(sheet, "sheet_files", lambda steps: {"advice.docx": b"", "advice.html": b""})


@pytest.fixture
def cod(use, run):
    use("simulated_cod")
    edit("icestools.toml", "[xsa]", "[stf]\nmultipliers = [1]\n[xsa]\nretro = 1\nuncertainty = false")


def advised(figures):
    (year,) = figures.labels("year", quantity="catch")
    return int(year), figures.value("catch", year=year)


def test_the_steps_are_ordinary_runs(cod, run):
    whole = run(f"advise {POINTS} {UPLOAD}", out="a")
    assert "The assessment is xsa, since the settings have [xsa]" in whole.stdout
    assert whole.stderr.splitlines()[:4] == ["check  done", "xsa    done", "stf    done", "sag    done"]
    assert "Warning" not in whole.stderr
    assert "Set name" not in whole.stdout
    assert "such as a/stf" in run("ypr a").stderr.replace("\\", "/")
    assert Path("a/sag/cod.27.0_2021.xml").is_file()
    run("xsa", out="alone")
    forecast = run(f"stf alone {POINTS}").figures
    assert advised(whole.figures) == (2022, forecast.value("catch", scenario="MSY approach", year=2022))
    assert run("stf a/xsa").figures.rows == pytest.approx(forecast.rows, nan_ok=True)
    for file in Path().glob("*.txt"):
        file.unlink()
    shutil.move("a", "moved")
    for log in ("moved", "moved/stf", "moved/sag"):
        assert "are identical" in run(f"rerun {log}").stdout


def test_a_drawn_seed_is_in_the_log_of_the_whole(haddock, run):
    write("own.toml", "[stock]\nfbar = [2, 6]\n[stf]\nresample_recruits = true\nmultipliers = [1]\n")
    run(f"advise --settings own.toml --simulations 20 {POINTS}", out="a")
    assert "Set name under [stock]" in " ".join(read("a/advise.log").split())
    assert '"drawn"' in read("a/advise.log")
    assert "are identical" in run("rerun a").stdout


def test_force_replaces_and_does_not_read_the_old_steps(cod, run):
    first = run(f"advise {POINTS}", out="a").figures.rows
    assert "already holds" in run(f"advise {POINTS}", out="a").stderr
    write("a/xsa/n.txt", "spoilt")
    write("a/xsa/uncertainty.json", "left by another run")
    assert run(f"advise {POINTS} --force", out="a").figures.rows == first


def test_a_step_that_fails_names_itself_and_leaves_nothing(cod, run):
    edit("icestools.toml", "[stf]", '[stf]\ninterim = "catch=tac"')
    before = set(Path().iterdir())
    outcome = run(f"advise {POINTS}")
    assert (outcome.status, "The step stf failed" in outcome.stderr) == (1, True)
    assert set(Path().iterdir()) == before


def test_an_error_of_check_stops_the_chain(cod, run):
    write("canum.txt", "nonsense")
    stderr = run(f"advise {POINTS}").stderr
    assert "The step check failed" in stderr
    assert "done" not in stderr


def test_a_warning_is_said_once_with_its_step(cod, run):
    stderr = run(f"advise {POINTS} --bpa 90000 {UPLOAD}").stderr
    (line,) = [line for line in stderr.splitlines() if "is above bpa" in line]
    assert line.startswith(("Warning: xsa: ", "Warning: stf: "))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--fmsy 0.3", "Expected btrigger and blim for the advice"),
        (f"{POINTS} --stock-code cod.27.0", "Expected category and contact for the upload"),
        (f"{POINTS} {UPLOAD} --assessment given", "Expected model_name and retro"),
        (f"{POINTS} --previous nowhere", "found no such run at nowhere"),
        (f"{POINTS} --previous .", "found no such run"),
        ("--assessment dls", "expected stock.csv"),
    ],
)
def test_what_is_missing_is_said_before_any_step(cod, run, flags, message):
    outcome = run(f"advise {flags}")
    assert (outcome.status, message in outcome.stderr, "done" in outcome.stderr) == (1, True, False)


@pytest.mark.parametrize("settings", ["", "[xsa]\nqage = 7\n[ica]\nsep_years = 6"])
def test_no_model_is_guessed(cod, run, settings):
    write("icestools.toml", settings)
    assert "under [advise]" in run(f"advise {POINTS}").stderr


@pytest.mark.parametrize(
    ("data", "assessment", "peels"),
    [("sam_roundfish", "sam", 5), ("flr_stock", "given", None), ("haddock", "given", None)],
)
def test_the_obvious_is_inferred(use, run, data, assessment, peels):
    use(data)
    points = "[stock]\nfmsy = 0.3\nbtrigger = 2\nblim = 1\n"
    upload = '[sag]\nstock_code = "a.27"\ncategory = 1\ncontact = "a@b"' if peels else ""
    write("own.toml", points + upload)
    made = plan.make_plan(Path(), Settings(SETTINGS, from_file(Path("own.toml"))))
    assert made.assessment == assessment
    assert getattr(made.entries.get("sam.retro"), "value", None) == peels


def test_a_run_named_in_the_settings_brings_its_own(cod, run):
    expected = advised(run(f"advise {POINTS}", out="a").figures)
    Path("other").mkdir()
    write("other/icestools.toml", '[advise]\ninput = "../a/xsa"\n')
    edit("a/xsa/icestools.toml", "[stock]", '[stock]\nunconverged = "a fit"')
    outcome = run("advise --settings other")
    assert advised(outcome.figures) == expected
    assert "NOT CONVERGED" in " ".join(outcome.stdout.split())
    assert outcome.stderr.count("did not converge") == 1


def test_category_3(use, run):
    use("index_and_lengths")
    assert run("advise", out="a").figures.rows == run("dls").figures.rows
    assert "dls makes none" in run("advise --previous a").stderr
    assert "--tac had no effect" in run("advise --tac 5").stderr


def test_a_category_3_stock_without_a_name_is_called_by_its_code(use, run):
    use("index_and_lengths")
    upload = "--stock-code ple.27.0 --category 3 --contact me@example.org"
    assert "Advice: Flatfish" in run(f"advise {upload} --name Flatfish").stdout
    lines = read("icestools.toml").splitlines()
    write("icestools.toml", "\n".join(line for line in lines if not line.startswith("name")))
    assert "Advice: ple.27.0" in run(f"advise {upload}").stdout


def test_an_unconverged_step_is_warned_of_once(cod, run):
    edit("icestools.toml", "retro = 1", "retro = 0\nmaxit = 3")
    outcome = run(f"advise {POINTS}")
    assert "NOT CONVERGED" in " ".join(outcome.stdout.split())
    assert outcome.stderr.count("did not converge") == 1


def test_python_needs_no_folder(cod):
    before = set(Path().iterdir())
    points = {"fmsy": 0.3, "btrigger": 150000, "blim": 100000}
    result = icestools.advise(**points, stock_code="cod.27.0", category=1, contact="me@example.org")
    assert set(Path().iterdir()) == before
    forecast = icestools.stf(icestools.xsa(), **points)
    assert result.catch == result.advice.loc[2022, "catch"]
    assert result.catch == forecast.figures.value("catch", scenario="MSY approach", year=2022)
    assert f"{result.catch:.0f} tonnes" in result.sentence
    assert f"stf/{stored_run.RESULTS}" in result.files


def test_previous_reaches_the_forecast_and_is_never_replaced(haddock, run):
    last = run("advise", out="last").figures
    year, catch = advised(last)
    run("advise --fmsy 0.2 --previous last", out="a")
    assert stored_run.read_run(Path("a/stf")).figures.value("previous_advice", year=year) == pytest.approx(catch)
    assert "would be replaced" in run("advise --previous last --force", out="last").stderr
    shutil.rmtree("last")
    assert "are identical" in run("rerun a").stdout
