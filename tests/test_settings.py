"""Settings files, flags and help."""

from pathlib import Path

import pytest
from support import ROOT, read, write

from icestools.cli import settings_tables
from icestools.cli.main import main
from icestools.commands import settings_file


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[stock]\nfbar = [2, 6]\nblimm = 1",
            "line 3: expected a setting of [stock], found 'blimm'.\nDid you mean blim?",
        ),
        ("[stock]\nselection_years = 3", "belongs under [inputs]"),
        ("fbar = [2, 6]", "belongs under [stock]"),
        ("[stok]", "Did you mean stock?"),
        ("[stock]\n\nfbar = [6, 2]", "line 3: fbar: expected a first and a last age"),
        ("[stock]\nblim = nan", "expected a number above 0"),
        ("[stock]\nblim = true", "expected a number above 0"),
        ("[stock]\nfmsy = 0,3", "line 2: expected valid TOML"),
        ("[[stf.scenario]]\nname = 'a'\ntarget = {}", "Did you mean targets?"),
        ("[stf]\nmultipliers = '0:1e9:0.1'", "at most 10000"),
    ],
)
def test_bad_settings_name_line_and_way_out(haddock, run, text, message):
    write("icestools.toml", text)
    outcome = run("stf")
    assert outcome.status == 1
    assert message in outcome.stderr


@pytest.mark.parametrize("flag", ["--years 1", "--fbar x", "--multipliers 2:1:1", "--recruits 5", "--nonsense"])
def test_bad_flags_are_bad_usage(haddock, run, flag):
    outcome = run(f"stf {flag}")
    assert (outcome.status, flag.split()[0] in outcome.stderr) == (2, True)


def test_settings_saved_by_notepad(haddock, run):
    expected = run("stf").figures.rows
    Path("icestools.toml").write_bytes(read("icestools.toml").replace("\n", "\r\n").encode("utf-16"))
    assert run("stf").figures.rows == expected


def test_a_flag_without_effect_is_reported(use, run):
    use("forecast/discards")
    assert "--selection-years had no effect" in run("stf inputs.csv --selection-years 5").stderr


@pytest.mark.parametrize("command", main.list_commands(None))
def test_every_help_has_an_example(run, command):
    assert f"  icestools {command}" in run(f"{command} --help", out=False).stdout.partition("Example")[2]


def test_every_section_has_one_table_in_the_manual():
    marked = [name for page in (ROOT / "docs").rglob("*.md") for name in settings_tables.MARKED.findall(read(page))]
    assert sorted(marked) == sorted(filter(settings_file.declared_in, settings_file.SECTIONS))


def test_the_tables_of_the_manual_are_current():
    stale = [page.name for page in (ROOT / "docs").rglob("*.md") if settings_tables.filled(read(page)) != read(page)]
    assert stale == [], "Run python -m icestools.cli.settings_tables"


def test_a_table_replaces_only_what_is_between_its_marks():
    page = "Before\n<!-- settings [inputs] -->\n| stale |\n<!-- end of settings -->\nAfter\n"
    lines = settings_tables.filled(page).splitlines()
    assert (lines[0], lines[-1], "| stale |" in lines) == ("Before", "After", False)
    assert any(line.startswith("| `rescale_f` | `--rescale-f`, `--no-rescale-f` | `false` | ") for line in lines)
    unclosed = "<!-- settings [stock] -->\nProse.\n"
    assert settings_tables.filled(unclosed + page).startswith(unclosed)
