"""The run at the top of a command's page prints what the page shows. Pages with long simulations are left out."""

import re

import pytest
from support import ROOT, read


@pytest.mark.parametrize("page", ["check", "prepare", "rct3", "sr", "stf", "ypr"])
def test_the_opening_run_prints_what_is_shown(page, use, run):
    text = read(ROOT / "docs" / "commands" / f"{page}.md")
    opening = r"```sh\nicestools example (\w+)\ncd \1\nicestools (.*?)\n```\n\n```text\n(.*?)```"
    example, command, shown = re.search(opening, text, re.DOTALL).groups()
    use(example)
    done = run(command, out=False)
    assert [part for part in shown.split("...") if part.strip() not in done.stdout + done.stderr] == []
