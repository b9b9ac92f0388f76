"""`icestools report`, and --report on other commands."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import read, write

import icestools
from icestools.report import drawing
from icestools.report.document import Picture


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    """Drawing is slow, and tested with the formats."""
    monkeypatch.setattr(drawing, "draw", lambda chart, run_id: Picture(b"", b"", 5))


def test_stored_results_give_the_same_report_as_the_run(haddock, run):
    first = run("stf --report html,txt", out="s")
    outputs = tomllib.loads(read("s/stf.log"))["outputs"]
    assert {"report.html", "report.txt", "standard_graphs.svg"} <= {Path(name).name for name in outputs}
    Path("bare").mkdir()
    for name in ("results.csv", "run.json"):
        shutil.copy(first.folder / name, "bare")
    for source in ("bare", "bare/results.csv", "s/stf.log"):
        assert read(run(f"report {source}").folder / "report.html") == read("s/report.html")


def test_several_runs_make_one_document(haddock, run):
    run("stf", out="s")
    run("ypr", out="y")
    text = read(run("report s y --report txt --title Both").folder / "report.txt")
    assert text.startswith("Both\n")
    assert text.count("Table 1. ") == 1
    assert all(json.loads(read(f"{name}/run.json"))["run_id"] in text for name in "sy")


def test_a_file_of_another_program(haddock, run):
    assert "Stock summary" in read(run("report haddock.sum").folder / "report.html")


def test_rerun_keeps_title_and_formats_but_not_templates(haddock, run):
    run("check", out="c")
    Path("own").mkdir()
    write("own/report.md.j2", "Ours: {{ md(title) }}")
    run("report c --format md --title a_b --templates own", out="r")
    assert read("r/report.md") == "Ours: a\\_b"
    assert "Ours" not in read("r/report.log")
    shutil.rmtree("c")
    again = run("rerun r")
    assert "The figures agree" in again.stdout
    assert read(again.folder / "report.md").startswith("# a\\_b")


def test_a_broken_template_leaves_nothing(haddock, run):
    Path("own").mkdir()
    write("own/report.html.j2", "{{ nonsense }}")
    outcome = run("check --report html --templates own")
    assert (outcome.status, "nonsense" in outcome.stderr, outcome.folder.exists()) == (1, True, False)


@pytest.mark.parametrize("command", ["stf missing --report pdf", "report missing --format html,pdf"])
def test_a_bad_format_is_refused_first(run, command):
    outcome = run(command)
    assert (outcome.status, "html, docx, xlsx, md, tex, txt" in outcome.stderr) == (2, True)


def test_results_without_description_give_totals(haddock, run):
    run("stf", out="s")
    Path("s/run.json").unlink()
    outcome = run("report s --format txt")
    assert "plain table" in outcome.stderr
    assert "Table 1. Totals" in read(outcome.folder / "report.txt")


def test_a_damaged_description_is_an_input_error(haddock, run):
    run("stf", out="s")
    facts = json.loads(read("s/run.json"))
    changes = [{"about": {}}, {"command": "os"}, {"about": facts["about"] | {"years": 3}}, {"run_id": "other"}]
    for text in ["{", "[]", *(json.dumps(facts | change) for change in changes)]:
        write("s/run.json", text)
        outcome = run("report s")
        assert (outcome.status, "run.json: expected" in outcome.stderr) == (1, True)


def test_python_functions(haddock, monkeypatch):
    monkeypatch.chdir(haddock)
    icestools.prepare(out="p", report=["md"])
    assert icestools.write_report("p", out="r", format="md").command == "report"
    assert read("r/report.md") == read("p/report.md")
    with pytest.raises(icestools.InputError, match="out="):
        icestools.prepare(report="html")


def test_nothing_is_loaded_unless_a_report_is_asked_for(haddock):
    code = "import sys, icestools.cli.generated; icestools.stf(out='s'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], cwd=haddock, capture_output=True, check=True)
    assert not {"matplotlib", "docx", "openpyxl", "icestools.report.document"} & set(done.stdout.decode().split())


def test_the_printed_tables_have_a_template_too(haddock, run):
    (haddock / "own").mkdir()
    plain, through_template = (run(f"stf {flag}").stdout.splitlines() for flag in ("", "--templates own"))
    assert plain[2:] == through_template[2:]
    (haddock / "own" / "run.txt.j2").write_text("{{ text(blocks[0]) | upper }}", encoding="utf-8")
    assert run("stf --templates own").stdout.startswith("ASSUMPTIONS\n- ")
