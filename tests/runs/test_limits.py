"""Input past a limit is refused at once, and docs/limits.md states the limits."""

import re
import tracemalloc
from pathlib import Path

import pytest
from support import ROOT, edit, read, write

from icestools.core import limits
from icestools.runs import toml_text


def refused(run, command, message):
    tracemalloc.start()
    try:
        outcome, peak = run(command), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert outcome.status in (1, 2)
    assert message in outcome.stderr
    assert peak < 100e6
    assert not outcome.folder.exists()


def test_the_docs_state_every_limit():
    rows = re.findall(r"^\| `([A-Z_]+)` \| ([\d,e]+) \|", read(ROOT / "docs" / "limits.md"), re.MULTILINE)
    stated = {name: float(value.replace(",", "")) for name, value in rows}
    assert stated == {name: value for name, value in vars(limits).items() if name.isupper()}


@pytest.mark.parametrize(
    ("data", "command", "name", "old", "new"),
    [
        ("haddock", "stf", "n.dat", "1963\t1998", "1 1000000000"),
        ("haddock", "ypr", "n.dat", "0\t10", "0 1000000000"),
        ("haddock", "sr haddock.sum", "haddock.sum", "1963 1997", "1 1000000000"),
        ("simulated_cod", "xsa", "fleet.txt", "1992 2020", "1 1000000000"),
        ("simulated_cod", "xsa", "fleet.txt", "\n1 6\n", "\n1 1000000000\n"),
    ],
)
def test_a_header_cannot_claim_a_billion(use, run, data, command, name, old, new):
    use(data)
    edit(name, old, new)
    refused(run, command, f"{name}, line")


@pytest.mark.parametrize(
    "command",
    [
        "mtp --simulations 10000000 --years 200",
        "mtp --simulations 10 --years 200 --f-levels 0:0.99:0.0001",
        "hcr --simulations 10000000 --years 200",
        "hcr --simulations 2 --years 200 --target-f 0.001:1:0.001",
        "eqsim --simulations 10000000",
        "refpts --simulations 10000000",
        "stf --years 200 --multipliers 0:0.9:0.0001",
    ],
)
def test_products_of_allowed_values(haddock, run, command):
    refused(run, command, "Expected at most")


@pytest.mark.parametrize("command", ["check", "rerun", "report"])
def test_an_oversized_file(run, monkeypatch, command):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    write("big", "1" * 101)
    refused(run, f"{command} big", "at most 100 bytes")


def test_too_many_lines(run):
    Path("long").write_bytes(b"1\n" * (limits.FILE_LINES + 1))
    refused(run, "check long", "lines in long")


DEEP = {
    "lists": "a = " + "[" * 100_000,
    "closed lists": "a = " + "[" * 40 + "]" * 40,
    "key": "a." * 100_000 + "a = 1",
    "quoted key": "x = '''a''''\n" + "\"a\" . 'b'." * 50_000 + "a = 1",
    "heading": "[" + "a." * 100_000 + "a]",
    "number": "[stf]\nyears = 0x" + "f" * 100_000,
}


@pytest.mark.parametrize("command", ["stf --settings", "rerun"])
@pytest.mark.parametrize("kind", DEEP)
def test_deep_toml(haddock, run, command, kind):
    write("deep", DEEP[kind])
    refused(run, f"{command} deep", "digits" if kind == "number" else "nesting")


@pytest.mark.parametrize("text", [".5 " * 100, "'''\"\n" + "a." * 100])
def test_dots_in_text_are_not_nesting(text):
    written = f"a = {toml_text.block(text)}\nb = {toml_text.value(text)} # {'a.' * 100}"
    assert toml_text.parse(written) == {"a": text, "b": text}
