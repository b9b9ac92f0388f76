"""What Excel and Windows' shells need. All of it can be tried on any system."""

import codecs
import csv
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import click.core
import pandas as pd
import pytest
from support import read, write

from icestools.cli import shell
from icestools.cli.main import program
from icestools.formats import stored_run
from icestools.formats.text.csv_text import write_csv

NAME = "Þorskur"


@pytest.fixture
def icelandic(haddock, run):
    """The results.csv of a forecast with a scenario called NAME."""
    write("own.toml", f'[stock]\nfbar = [2, 6]\n[[stf.scenario]]\nname = "{NAME}"\ntargets = {{ 1999 = "fmult=1" }}')
    return run("stf --settings own.toml").folder / "results.csv"


def test_only_a_file_with_other_letters_gets_the_mark_and_its_column():
    assert write_csv(["name", "n"], [["Cod", 1]]) == "name,n\nCod,1\n"
    assert write_csv(["name", "n"], [[NAME, 1], ["a\nb", 2]]) == f'\ufeff,name,n\n,{NAME},1\n,"a\nb",2\n'


def test_python_finds_every_column(icelandic):
    assert icelandic.read_bytes().startswith(codecs.BOM_UTF8)
    with icelandic.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    frame = pd.read_csv(icelandic)
    ours = stored_run.read_run(icelandic.parent)
    assert {row["run_id"] for row in rows} == set(frame["run_id"]) == {ours.run_id}
    assert NAME in {row["scenario"] for row in rows} & set(frame["scenario"]) & set(ours.figures.labels("scenario"))


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_r_finds_every_column(icelandic):
    write("read.R", "d <- read.csv(commandArgs(TRUE)); cat(names(d)[-1], is.numeric(d$value))")
    done = subprocess.run(["Rscript", "read.R", icelandic], capture_output=True, text=True, check=True)
    assert done.stdout.split() == [*read(icelandic).splitlines()[0].split(",")[1:], "TRUE"]


def test_prepared_inputs_with_such_a_fleet_are_read_back(haddock, run):
    for path in haddock.glob("*.*"):
        path.write_bytes(path.read_bytes().replace(b"Hcons", NAME.encode()))
    prepared = run("prepare", out="prepared").folder
    assert (prepared / "inputs.csv").read_bytes().startswith(codecs.BOM_UTF8)
    direct = run("stf").figures
    for source in ("prepared", "prepared/inputs.csv"):
        again = run(f"stf {source}").figures
        assert again.labels("name") == direct.labels("name")
        assert again.value("ssb", scenario="1", year=2000) == pytest.approx(
            direct.value("ssb", scenario="1", year=2000)
        )


@pytest.fixture
def type_on_windows(haddock, run, monkeypatch):
    """Start the program as Windows does, with nothing expanded. Gives the exit status."""

    class WindowsOs:
        name = "nt"

        def __getattr__(self, name, real=click.core.os):
            return getattr(real, name)

    monkeypatch.setattr(click.core, "os", WindowsOs())
    monkeypatch.setattr(shell, "IS_WINDOWS", True)
    monkeypatch.setattr("gc.freeze", lambda: None)

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["icestools", *words])
        with pytest.raises(SystemExit) as end:
            program()
        return end.value.code

    return call


@pytest.mark.parametrize("title", ["*", "~", "TAC %PATH% $PATH"])
def test_titles_are_not_expanded(type_on_windows, title):
    assert type_on_windows("stf", "--name", title, "--out", "a") == 0
    assert tomllib.loads(read("a/stf.log"))["settings"]["stock.name"]["value"] == title


def test_paths_are_expanded(type_on_windows, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(Path.cwd()))
    assert type_on_windows("check", "[fn].dat", "--out", "~/a") == 0
    assert tomllib.loads(read("a/check.log"))["arguments"] == ["f.dat", "n.dat"]
    assert type_on_windows("stf", "ind*.txt", "--out", "b") == 0
    assert type_on_windows("stf", "*.dat") == 2


def test_a_new_output_folder_is_not_taken_for_one_that_it_matches(type_on_windows):
    Path("run1").mkdir()
    assert type_on_windows("stf", "--out", "run[1]") == 0
    assert Path("run[1]/stf.log").exists()


def test_the_logged_command_has_windows_quoting(type_on_windows):
    assert type_on_windows("stf", "--name", "North Sea's", "--out", "R&D") == 0
    assert tomllib.loads(read("R&D/stf.log"))["command_line"] == 'icestools stf --name "North Sea\'s" --out "R&D"'
    assert shell.command_line([r"C:\wg\index.txt", 'a"b', "R&D\\"]) == r'C:\wg\index.txt a\"b "R&D\\"'
