"""The examples of docs/guides/python.md run in turn, and print what the page shows."""

import re

import matplotlib
import pytest
from matplotlib import pyplot
from support import ROOT, read

import icestools
from icestools.commands.registry import COMMANDS

GUIDE = read(ROOT / "docs" / "guides" / "python.md")


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
def test_the_examples(use, run, capsys):
    use("simulated_cod")
    matplotlib.use("agg")
    names = {}
    examples = re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", GUIDE, re.DOTALL)
    assert len(examples) == GUIDE.count("```python") > 0
    for code, shown in examples:
        exec(code, names)
        assert capsys.readouterr().out.split() == shown.split(), code
    pyplot.close("all")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_table_is_listed(command):
    row = next(line for line in GUIDE.partition("## Results")[2].splitlines() if line.startswith(f"| `{command}` |"))
    listed = re.findall(r"`(\w+)`", row)[1:]
    assert sorted(listed) == sorted(getattr(icestools, f"{command.capitalize()}Result").part_names())
