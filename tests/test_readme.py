"""The README and the manual show what really runs."""

import re

import pytest
from support import ROOT, read

from icestools.cli.main import main


def test_the_table_is_what_the_first_command_prints(haddock, run):
    shown = read(ROOT / "README.md").partition("```text\n")[2].partition("\n...")[0]
    assert "MSY approach" in shown
    assert shown in run("stf").stdout


def test_two_runs_on_one_stock_show_its_history_once(haddock, run):
    run("stf", out="a")
    run("ypr", out="b")
    assert read(run("report a b --format txt").folder / "report.txt").count(". Stock summary") == 1


def test_the_index_lists_every_page():
    index = read(ROOT / "docs" / "README.md")
    names = [page.relative_to(ROOT / "docs").as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [name for name in names if f"({name})" not in index] == ["README.md"]


@pytest.mark.parametrize("page", ["README.md", "docs/verification.md", "docs/performance.md"])
def test_every_command_is_named(page):
    text = read(ROOT / page)
    assert [name for name in main.list_commands(None) if not re.search(f"`(icestools )?{name}`", text)] == []


def test_the_ratios_of_the_readme_are_among_the_measurements():
    speed = read(ROOT / "README.md").partition("## Speed")[2].partition("\n## ")[0]
    ratios = re.findall(r"([\d.]+) (?:times|to) ", speed)
    measured = read(ROOT / "docs" / "performance.md")
    assert ratios
    assert [ratio for ratio in ratios if not re.search(rf"[|s] {re.escape(ratio)} (\||times)", measured)] == []


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", read(page)):
            target = page.parent / name if name else page
            assert target.is_file(), (page.name, name)
            headings = re.findall(r"(?m)^#+ (.*)", read(target)) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], page.name
