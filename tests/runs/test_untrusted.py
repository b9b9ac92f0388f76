"""Someone else's log or run folder: only it is read, only the output folder is written, and nothing in it is run."""

import json
import os
import re
import shutil
import socket
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from support import read, write

from icestools.runs import log

UNFIT = ["CON", "nul.txt", "COM1 .x", "a.", "a ", "a:b:c", "..", "a\nb", ".icestools-lock", ".icestools-replaced"]
PATHS = ["../x", "..\\x", "C:x", "{here}/x"]
_watchers = []
sys.addaudithook(lambda event, arguments: _watchers[-1](event, arguments) if _watchers else None)


@pytest.fixture
def confined(run, tmp_path, monkeypatch):
    """Runs a command on `sent`, and fails if it opens or leaves anything else in the scratch folder."""

    def no_socket(*_, **__):
        pytest.fail("a socket was asked for")

    def call(command):
        touched, before = [], set(tmp_path.rglob("*"))

        def watch(event, arguments):
            if event in ("open", "os.listdir", "os.scandir", "os.mkdir") and isinstance(arguments[0], str | Path):
                touched.append(arguments[0])

        monkeypatch.setattr(socket.socket, "__init__", no_socket)
        Path("new").mkdir()
        _watchers.append(watch)
        try:
            outcome = run(command, out=(tmp_path / "new" / "out").as_posix())
        finally:
            _watchers.pop()
        # Clearing up opens the folders by their bare names.
        paths = [Path(name).resolve() for name in touched if not str(name).startswith(".icestools-")]
        assert {p.relative_to(tmp_path).parts[0] for p in paths if tmp_path in p.parents} <= {"sent", "new"}
        assert {path.name for path in Path("new").iterdir()} <= {"out"}
        outcome.names = {path.name for path in outcome.folder.glob("*")}
        shutil.rmtree("new")
        assert set(tmp_path.rglob("*")) == before
        return outcome

    return call


def logged(run, command):
    (path,) = run(command).folder.glob("*.log")
    return log.parse(read(path), path)


def send(old, settings=(), swap=(b"", b""), **changes):
    """An edited log, with checksums that fit."""
    changes.setdefault("contents", {name: data.replace(*swap) for name, data in old.contents.items()})
    given = {name: {"value": value, "from": "flag"} for name, value in dict(settings).items()}
    write("sent", log.render(replace(old, settings={**old.settings, **given}, **changes), ""))


@pytest.mark.parametrize("setting", ["trace", "columns", "initial_state", "final_state"])
def test_multispecies_names_in_settings(use, run, confined, setting):
    here = use("bormicon/f_fit")
    old = logged(run, "multispecies main -s --workers 1")
    for name in ["CON", "a.", "results.csv", *PATHS]:
        send(old, {f"multispecies.{setting}": name.format(here=here)})
        outcome = confined("rerun sent --workers 1")
        assert "x" in outcome.names if name in PATHS else outcome.status == 1


def test_multispecies_printers(use, run, confined):
    here = use("bormicon/a_ageing")
    old = logged(run, "multispecies main")
    for name in [*UNFIT, *PATHS]:
        send(old, swap=(b"fish.std", name.format(here=here).encode()))
        assert confined("rerun sent").names & set(UNFIT) == set()
    for name in UNFIT:
        send(old, {"multispecies.final_state": name})
        assert confined("rerun sent").status == 1, name


@pytest.mark.parametrize(
    ("data", "command"), [("agepro/det_f_only", "mtp case.inp"), ("prost/d03_constf_low", "hcr stock.dat -i 2")]
)
def test_names_of_decks(use, run, confined, data, command):
    here = use(data).as_posix()
    old = logged(run, command)
    deck = old.contents[f"{here}/{old.arguments[0]}"]
    for name in ("CON.inp", "a.", "C:x", "..\\x.inp", "...inp"):
        send(old, arguments=(name,), contents={**old.contents, f"{here}/{name}": deck})
        assert not any(re.search(r"^CON\b|[:\\]|\.$", written) for written in confined("rerun sent").names)


@pytest.mark.parametrize(
    ("data", "command", "fleet"),
    [("haddock", "prepare", b"Hcons"), ("haddock", "stf", b"Hcons"), ("simulated_cod", "xsa", b"Survey Q1")],
)
def test_fleet_and_stock_names(use, run, confined, data, command, fleet):
    use(data)
    old = logged(run, command)
    for name in ("../x", "CON", "C:x"):
        send(old, {"stock.name": name}, (fleet, name.encode()))
        confined("rerun sent")


def test_files_that_the_log_lacks_are_not_taken_from_the_disk(haddock, run, confined):
    old = logged(run, "stf")
    send(
        old,
        {"stock.n": (haddock / "n.dat").as_posix()},
        contents={name: data for name, data in old.contents.items() if not name.endswith("/n.dat")},
    )
    assert confined("rerun sent").status == 1


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("hcr.rule", "python", "needs the function itself"),
        ("hcr.rule", "os.getcwd", "rule: expected"),
        ("uncertainty.recruitment", "os:getcwd", "recruitment: expected"),
        ("hcr.templates", ".", "expected known settings"),
        ("hcr.scheduler", "tcp://scheduler.invalid:1", "expected known settings"),
        ("hcr.out", "elsewhere", "expected known settings"),
        ("sources.FILE_NAME", "x", "expected known settings"),
    ],
)
def test_settings_that_name_code_or_places(haddock, run, confined, name, value, message):
    send(logged(run, "hcr --simulations 2 --years 3"), {name: value})
    assert message in confined("rerun sent").stderr


def test_a_port_is_not_opened(use, run, confined):
    use("prost/d03_constf_low")
    send(logged(run, "hcr stock.dat -i 1"), {"hcr.socket": 50_000})
    assert "the log does not hold this file" in confined("rerun sent").stderr


def test_text_in_a_run_folder_stays_text(haddock, run, confined):
    run("stf", out="sent")
    facts, text = json.loads(read("sent/run.json")), r"<script>{{ 1234 * 2 }}\input{n.dat}"
    facts["about"] |= {"title": text, "assumptions": [text], "templates": ".", "files": ["../x"]}
    write("sent/run.json", json.dumps(facts | {"warnings": [text]}))
    assert confined("report sent --format html,md,txt").status == 0
    folder = run("report sent --format html,tex").folder
    assert "&lt;script&gt;{{ 1234 * 2 }}" in read(folder / "report.html")
    assert "<script>{{" not in read(folder / "report.html")
    assert r"\input{" not in read(folder / "report.tex")
    write("sent/run.json", json.dumps(facts | {"command": "__init__"}))
    assert "expected a run of" in confined("report sent").stderr


def test_escape_codes_do_not_reach_the_terminal(haddock, run):
    # The first sets the title of the window, and the second is the one-character form of "clear the screen".
    codes = "\x1b]0;title\x07\x9b2J"
    old = logged(run, "stf")
    send(old, {"stock.name": codes}, run_id=codes)
    agreeing = run("rerun sent")
    send(old, arguments=(codes,))
    failing = run("rerun sent")
    assert "those of ?]0;title??2J" in agreeing.stdout
    assert "?]0;title??2J" in failing.stderr
    assert not re.search("[\x1b\x07\x9b]", agreeing.stdout + agreeing.stderr + failing.stderr)


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege")
@pytest.mark.parametrize(("command", "name"), [("report", "results.csv"), ("report", "run.json"), ("rerun", "stf.log")])
def test_links_out_of_a_run_folder(haddock, run, confined, command, name):
    run("stf", out="sent")
    Path("sent", name).rename("private")
    Path("sent", name).symlink_to("../private")
    assert "a link out of its folder" in confined(f"{command} sent").stderr
