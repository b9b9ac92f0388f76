"""The run log, and rerun."""

import hashlib
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import edit, read, write

from icestools.runs import log
from icestools.runs.figures import Figures


def test_log_documents_the_run(haddock, run):
    outcome = run("stf --years 4 --option catch=1e9")
    logged = tomllib.loads(read(outcome.folder / "stf.log"))
    assert re.fullmatch(r"icestools-[\d.]+-stf-\d{8}T\d{6}Z-[0-9a-f]{6}", logged["run_id"])
    assert logged["settings"]["stf.years"] == {"value": 4, "from": "flag"}
    assert logged["settings"]["inputs.weight_years"] == {"value": 3, "from": "default"}
    assert logged["settings"]["stock.fbar"] == {"value": [2, 6], "from": "icestools.toml"}
    assert any("out of reach" in warning for warning in logged["warnings"])
    assert len(logged["input"]) == 14
    checksums = logged["outputs"] | {entry["path"]: entry["sha256"] for entry in logged["input"]}
    for path, checksum in checksums.items():
        assert hashlib.sha256(Path(path).read_bytes()).hexdigest() == checksum
    assert {Path(p).name for p in logged["outputs"]} == {p.name for p in outcome.folder.iterdir()} - {"stf.log"}


@pytest.mark.parametrize("command", ["stf data --option catch=9e4", "prepare data/index.txt", "check data"])
def test_rerun_needs_only_the_log(run, command):
    run("example haddock data", out=False)
    write("data/index.txt", read("data/index.txt").replace("n.dat", "C:\\OLD\\N.DAT"))
    first = run(command)
    shutil.rmtree("data")
    again = run(f"rerun {first.folder.name}")
    assert "The figures agree: all" in again.stdout
    assert again.figures.rows.keys() == first.figures.rows.keys()
    assert "The figures agree: all" in run(f"rerun {again.folder.name}").stdout


def test_a_log_from_windows_reruns_anywhere(haddock, run):
    text = read(run(f"stf '{haddock.as_posix()}'").folder / "stf.log").replace(haddock.as_posix(), "D:/WG 2020/had")
    Path("sent.log").write_bytes(text.replace("\n", "\r\n").encode())
    assert "The figures agree: all" in run("rerun sent.log").stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"inputs.selection_years" = { value = 3', '"inputs.selection_years" = { value = 4', "figures DIFFER"),
        ("0.0016\t0.1241", "0.0017\t0.1241", "does not match its checksum"),
        ("format = 1", "format = 99", "Upgrade icestools"),
        ('command = "stf"', 'command = "base"', "expected a known command"),
        ("[figures]", "[figure", "expected a whole icestools log"),
    ],
)
def test_a_changed_log_is_noticed(haddock, run, old, new, message):
    run("stf", out="first")
    edit("first/stf.log", old, new)
    outcome = run("rerun first/stf.log")
    assert outcome.status == 1
    assert message in outcome.stdout + outcome.stderr


@pytest.mark.parametrize(("factor", "agrees"), [(1 + 5e-10, True), (1 + 2e-9, False), (float("nan"), False)])
def test_figures_agree_within_a_billionth(factor, agrees):
    then, now = Figures(), Figures()
    then.add("ssb", 1000.0)
    now.add("ssb", 1000.0 * factor)
    entry = log.Log("id", "stf", "", "/", ("a",), {"icestools": "0.1.2"}, {}, [], {}, 1, "", then.rows, {})
    found, verdict = log.compare(entry, now)
    assert (found, "docs/upgrading.md" in verdict) == (agrees, not agrees)


@pytest.mark.parametrize(("sd", "agrees"), [(5e-11, True), (1e-5, False)])
def test_the_sd_of_a_fixed_catch_is_judged_by_its_mean(sd, agrees):
    def figures(sd):
        made = Figures()
        made.add("catch", [60_000, sd], statistic=["mean", "sd"])
        return made

    entry = log.Log("id", "hcr", "", "/", ("a",), {}, {}, [], {}, 2, "", figures(2e-11).rows, {})
    assert log.compare(entry, figures(sd))[0] == agrees


@given(
    st.binary()
    | st.text("a'\"\\\r\n\t\x00\x1a\x7f\xe6\ufeff").map(str.encode)
    | st.text().map(lambda t: t.encode("utf-16"))
)
def test_any_bytes_survive_the_log(data):
    entry = log.Log("id", "stf", "", "/", ("a",), {}, {}, [], {}, 0, "", {}, {"/a": data})
    assert log.parse(log.render(entry, ""), Path("x.log")).contents == {"/a": data}
