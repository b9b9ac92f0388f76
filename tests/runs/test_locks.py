"""A file that another program holds, as a virus scanner or Excel does on Windows, never costs a finished run."""

import errno
import re
from pathlib import Path

import pytest
from support import read

import icestools
from icestools.runs import moving, output


@pytest.fixture
def lock(monkeypatch):
    """`lock("replace", "results.csv", 3)` refuses that method of Path on files of that name, three times."""
    monkeypatch.setattr(moving, "RETRY_SECONDS", 0.4)

    def arrange(method, pattern, times=1000):
        real, refusals = getattr(Path, method), []

        def refusing(path, *arguments, **keywords):
            if path.match(pattern) and len(refusals) < times:
                refusals.append(path)
                raise PermissionError(errno.EACCES, "The file is in use", str(path))
            return real(path, *arguments, **keywords)

        monkeypatch.setattr(Path, method, refusing)
        return refusals

    return arrange


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def kept_folder(outcome):
    assert outcome.status == 1
    return Path(re.search(r"is kept in (.*)", outcome.stderr)[1])


@pytest.mark.parametrize(
    ("method", "pattern", "out"),
    [
        ("replace", "a/results.csv", "a"),
        ("replace", ".icestools-partial-*/run.json", "a"),
        ("replace", ".icestools-partial-*", "new"),
        ("open", "forecast.txt", "a"),
        ("rmdir", ".icestools-lock", "a"),
        ("mkdir", ".icestools-replaced", "a"),
    ],
)
def test_a_brief_lock_is_waited_for(haddock, run, lock, method, pattern, out):
    run("stf", out="a")
    refusals = lock(method, pattern, times=2)
    assert run("stf --years 4 --force", out=out).figures.labels("year")[-1] == "2001"
    assert len(refusals) == 2
    assert not list(Path().rglob(".icestools-*"))


def test_a_lasting_lock_is_named_and_the_results_are_kept(haddock, run, lock):
    run("stf", out="a")
    before = files_in("a")
    lock("replace", "a/results.csv")
    outcome = run("stf --years 4 --force", out="a")
    assert f"{Path('a/results.csv')}: the results cannot be moved" in outcome.stderr
    assert files_in("a") == before
    kept = kept_folder(outcome)
    assert {path.name for path in kept.iterdir()} == before.keys()
    assert ",2001," in read(kept / "results.csv")
    assert "The figures agree: all" in run(f"rerun '{kept.as_posix()}'").stdout


def test_results_that_cannot_even_be_renamed_stay_where_they_are(haddock, run, lock):
    lock("replace", ".icestools-partial-*")
    lock("rename", ".icestools-partial-*")
    assert "stf.log" in files_in(kept_folder(run("stf", out="new/a")))
    assert not Path("new").exists()


def test_results_are_kept_if_another_run_never_leaves_the_folder(haddock, run, monkeypatch):
    monkeypatch.setattr(output, "_LOCK_SECONDS", 0)
    Path("a/.icestools-lock").mkdir(parents=True)
    outcome = run("stf", out="a")
    assert "another run is writing there" in outcome.stderr
    assert "stf.log" in files_in(kept_folder(outcome))


def test_a_failure_after_the_files_are_in_place_is_no_failure_of_the_run(haddock, run, lock):
    run("stf", out="a")
    lock("rmdir", ".icestools-lock")
    assert run("stf --years 4 --force", out="a").figures.labels("year")[-1] == "2001"


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
def test_a_rules_own_error_is_not_blamed_on_the_folder(haddock, run):
    with pytest.raises(FileNotFoundError, match=r"my_table\.csv"):
        icestools.hcr(rule=lambda stock: read("my_table.csv"), simulations=2, out="a")
    assert not [*Path().glob("a"), *Path().glob(".icestools-*")]
