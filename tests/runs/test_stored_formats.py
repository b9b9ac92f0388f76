"""What earlier versions stored still opens. If a test here fails, mend the code and leave the files alone."""

import shutil

import pytest
from support import DATA

from icestools.commands.base import load
from icestools.commands.registry import COMMANDS
from icestools.formats import stored_run
from icestools.report.table import Table

VERSIONS = sorted(path for path in (DATA / "stored").iterdir() if path.is_dir())
RUNS = [log.parent for version in VERSIONS for log in sorted(version.glob("*/*.log"))]


def named(path):
    return path.relative_to(DATA / "stored").as_posix()


def test_every_command_is_stored():
    assert {folder.name for folder in RUNS} >= {*COMMANDS, "report"}


@pytest.mark.parametrize("folder", RUNS, ids=named)
def test_a_log_reruns(run, folder):
    outcome = run(f"rerun '{folder.as_posix()}'")
    assert "The figures agree" in outcome.stdout, outcome.stderr


@pytest.mark.parametrize("folder", [folder for folder in RUNS if folder.name != "report"], ids=named)
def test_a_run_gives_its_tables(folder):
    result = stored_run.read_run(folder)
    views = load(result.command).views
    assert any(isinstance(block, Table) and block.rows for block in views.printed(result))
    assert any(isinstance(block, Table) and block.rows for block in views.reported(result))


@pytest.mark.parametrize("version", [version for version in VERSIONS if (version / "prepare").is_dir()], ids=named)
def test_files_for_the_next_command(haddock, run, version):
    shutil.copytree(version, "old")
    forecast = run("stf old/prepare --multipliers 1 --no-advice-tables").figures
    assert forecast.rows == pytest.approx(stored_run.read_run(version / "stf").figures.rows, rel=1e-9, nan_ok=True)
    assert run("eqsim --sr-sets old/sr/sr_sets.csv --settings old/refpts/icestools.toml").status == 0
