"""`icestools verify` passes, covers every command, and fails when it should."""

import shutil

import pytest
from support import edit, write

from icestools.commands import verification
from icestools.commands.registry import COMMANDS


def test_every_command_is_checked_and_passes(run):
    outcome = run("verify", out=False)
    assert outcome.status == 0, outcome.stdout
    rows = [line.split() for line in outcome.stdout.splitlines() if line.endswith(("pass", "ran"))]
    assert {row[0] for row in rows} == {*COMMANDS, "report", "rerun"}
    assert {row[0] for row in rows if row[-1] == "ran"} == {"prepare", "report"}


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("check.csv", "2338300", "2338301", "expected 2338301 within 0, found 2338300"),
        ("check.csv", "1963,0", "1863,0", "no such row"),
        ("check.csv", "2338300", "", "expected nan"),
        ("checks.toml", "haddock", "hake", "hake"),
    ],
)
def test_a_difference_fails(name, old, new, words, run, tmp_path, monkeypatch):
    shutil.copyfile(verification.EXPECTED / "check.csv", "check.csv")
    write("checks.toml", '[[check]]\ncommand = "check {data}/haddock"\nexpected = "check.csv"\n')
    edit(name, old, new)
    monkeypatch.setattr(verification, "EXPECTED", tmp_path)
    outcome = run("verify", out=False)
    assert outcome.status == 1
    assert words in " ".join(outcome.stdout.split())
