"""Files appear whole or not at all, and nothing is replaced unasked."""

import errno
import hashlib
from pathlib import Path

import pytest
from support import read, write

from icestools.commands import execution
from icestools.runs.output import Output


def contents(folder):
    return {path: path.read_bytes() if path.is_file() else None for path in Path(folder).rglob("*")}


def test_default_folder_is_named_after_the_run(haddock, run):
    outcome = run("stf", out=False)
    (folder,) = Path("runs").iterdir()
    for text in (outcome.stdout, *(read(folder / name) for name in ("results.csv", "forecast.txt", "by_age.txt"))):
        assert folder.name in "".join(text.splitlines()[:2])


def test_existing_files_are_replaced_only_with_force(haddock, run):
    run("stf", out="a")
    before = contents(".")
    assert "--force" in run("stf --years 4", out="a").stderr
    assert contents(".") == before
    assert run("stf --years 4 --force", out="a").figures.labels("year")[-1] == "2001"


def test_the_checksum_of_a_file_that_is_written_in_pieces(tmp_path):
    output = Output(tmp_path / "a", lambda folder, names: False)
    with output.staged():
        output.append("pieces.txt", b"a")
        output.append("pieces.txt", b"b", b"c")
        output.publish()
    assert read(tmp_path / "a" / "pieces.txt") == "abc"
    assert output.checksums() == {"pieces.txt": hashlib.sha256(b"abc").hexdigest()}


def test_inputs_are_never_replaced(haddock, run):
    before = contents(".")
    assert "input of this run" in run("prepare --force", out=".").stderr
    assert contents(".") == before


def fail_at_fourth_call(monkeypatch, method, failure):
    real, calls = getattr(Path, method), []

    def failing(path, *arguments, **keywords):
        if ".icestools-partial" in str((path, arguments)):
            calls.append(path)
            if len(calls) == 4:
                raise failure
        return real(path, *arguments, **keywords)

    monkeypatch.setattr(Path, method, failing)


@pytest.mark.parametrize(
    ("method", "failure", "status"),
    [
        ("open", OSError(errno.ENOSPC, "No space left on device"), 1),
        ("open", KeyboardInterrupt(), 130),
        ("replace", KeyboardInterrupt(), 130),
    ],
)
def test_a_failure_half_way_changes_nothing(haddock, run, monkeypatch, method, failure, status):
    run("stf", out="a")
    before = contents(".")
    fail_at_fourth_call(monkeypatch, method, failure)
    outcome = run("stf --force", out="a")
    assert (outcome.status, "Nothing was" in outcome.stderr) == (status, True)
    assert contents(".") == before


def test_another_failure_of_the_system_is_a_message_that_blames_no_folder(haddock, run, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.EIO, "Input/output error", "fonts.json")

    monkeypatch.setattr(execution, "as_text", refuse)
    outcome = run("stf", out="a")
    assert (outcome.status, "fonts.json" in outcome.stderr, "--out" in outcome.stderr) == (1, True, False)


def test_ctrl_c_after_the_files_are_in_place_says_so(haddock, run, monkeypatch):
    def interrupt(output):
        raise KeyboardInterrupt

    monkeypatch.setattr(Output, "_remove_stage", interrupt)
    outcome = run("stf", out="a")
    assert (outcome.status, Path("a/stf.log").exists()) == (130, True)
    assert "Stopped. The run is saved in a" in outcome.stderr
    assert "Nothing was" not in outcome.stderr


@pytest.mark.parametrize("name", ["=1+1", "+15% TAC", "@x"])
def test_names_do_not_become_formulas(haddock, run, name):
    write("own.toml", f'[stock]\nfbar = [2, 6]\n[[stf.scenario]]\nname = "{name}"\ntargets = {{ 1999 = "fmult=1" }}')
    assert f"'{name}" in run("stf --settings own.toml").figures.labels("scenario")


def test_example_does_not_replace_edited_files(run):
    assert run("example haddock", out=False).status == 0
    write("haddock/index.txt", "edited")
    assert (run("example haddock", out=False).status, read("haddock/index.txt")) == (1, "edited")


def test_files_left_of_a_replaced_run_are_named(use, run):
    use("prost/layout")
    run("hcr stock.dat -i 1", out="first").folder.rename("a")
    assert "still holds" not in run("hcr stock.dat -i 2 --force", out="a").stderr
    assert "still holds fishing.csv, " in run("hcr stock.dat -i 3 --no-trajectories --force", out="a").stderr
    assert "still holds summary.csv of" in run("check stock.dat --force", out="a").stderr
    write("a/hcr.log", "not a log")
    assert run("hcr stock.dat -i 1 --force", out="a").status == 0
