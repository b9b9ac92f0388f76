"""Fixtures that run the program as a user does, in a scratch folder."""

import csv
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from support import DATA, DATASETS

from icestools.cli.main import main
from icestools.runs.figures import LABELS, Figures

settings.register_profile(
    "seeded", derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @property
    def figures(self):
        assert self.status == 0, self.stderr
        with (self.folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        return Figures((tuple(row.get(name, "") for name in LABELS), float(row["value"] or "nan")) for row in rows)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """`run("stf index.txt")` in `tmp_path`, with a fresh --out unless `out=False`. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    calls = []

    def call(command_line, out=True):
        calls.append(command_line)
        folder = f"out{len(calls)}" if out is True else out or "."
        arguments = shlex.split(command_line) + (["--out", folder] if out else [])
        done = CliRunner().invoke(main, arguments, prog_name="icestools", catch_exceptions=False)
        return Outcome(done.exit_code, done.stdout, done.stderr, Path(folder).absolute())

    return call


@pytest.fixture
def use(tmp_path):
    """`use("forecast/discards")` copies a folder of tests/data, or a standard data set, into `tmp_path`."""

    def copy(name):
        shutil.copytree(DATA / name if (DATA / name).is_dir() else DATASETS / name, tmp_path, dirs_exist_ok=True)
        return tmp_path

    return copy


@pytest.fixture
def haddock(use):
    return use("haddock")
