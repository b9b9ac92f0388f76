"""Every command's help has examples that work, and the shells can complete a command line."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections import defaultdict

import click
import pytest
from click.shell_completion import ShellComplete
from support import ROOT, read

from icestools.cli.main import main
from icestools.commands import registry
from icestools.commands.base import load

COMMANDS = main.list_commands(click.Context(main))
FEW = " --simulations 20 --workers 1"
SMALLER = {"advise": " --simulations 20", "mtp": FEW, "hcr": FEW, "eqsim": FEW, "refpts": FEW}


# The example of verify is the whole of test_verify.py.
@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "verify"])
def test_the_examples_work_as_written(command, run, monkeypatch):
    lines = [
        line.strip() for line in run(f"{command} --help", out=False).stdout.partition("Examples:\n")[2].splitlines()
    ]
    assert any(line.startswith(f"icestools {command}") for line in lines)
    for line in lines:
        program, rest = line.split(" ", 1)
        if program == "cd":
            monkeypatch.chdir(rest)
        else:
            outcome = run(rest + SMALLER.get(rest.split()[0], ""), out=False)
            assert outcome.status == 0, f"{line}\n{outcome.stderr}"
            assert "had no effect" not in outcome.stderr


def test_the_commands_are_grouped_by_stage_without_loading_numpy():
    code = "import sys; sys.modules['numpy'] = None; from icestools.cli.main import program; program()"
    text = subprocess.run([sys.executable, "-c", code, "--help"], capture_output=True, text=True, check=True).stdout
    sections = re.findall(r"^(\w+):\n((?:  .*\n)+)", text, re.MULTILINE)
    groups = {stage: re.findall(r"^  (\w+)", lines, re.MULTILINE) for stage, lines in sections}
    assert list(groups) == ["Options", "Data", "Assessment", "Advice", "Simulation", "Runs"]
    assert ("example" in groups["Data"], groups["Runs"]) == (True, ["report", "rerun", "verify"])
    assert sorted(name for names in groups.values() for name in names) == sorted(COMMANDS)


def test_a_flag_takes_the_same_kind_of_value_in_every_command():
    kinds = defaultdict(set)
    for name in registry.COMMANDS:
        for setting in load(name).settings:
            kinds[setting.flag].add(setting.kind.metavar.removesuffix("|FROM:TO:STEP"))
    # xsa asks for so many peels, and sag is told what they showed.
    assert kinds.pop("--retro") == {"N", "KEY=VALUE,..."}
    # rct3 leaves out so many values, and sam each survey in turn.
    assert kinds.pop("--leave-out") == {"N", ""}
    # dls has its own rules and columns, and takes discards in percent, as an advice sheet gives them.
    for flag in ("--rule", "--columns", "--discard-rate", "--discard-survival", "--discard-years"):
        assert len(kinds.pop(flag)) == 2
    assert {flag: found for flag, found in kinds.items() if len(found) > 1} == {}


def completions(line):
    *words, typed = line.split(" ")
    return ShellComplete(main, {}, "icestools", "_ICESTOOLS_COMPLETE").get_completions(words, typed)


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("re", ["refpts", "report", "rerun"]),
        ("--v", ["--version"]),
        ("xsa --fleet-", ["--fleet-years", "--fleet-ages"]),
        ("stf --basis ", ["msy", "range"]),
        ("hcr --rule con", ["constant_f", "constant_catch"]),
        ("sr --models ricker,s", ["ricker,segreg", "ricker,shepherd"]),
        ("stf --report html,d", ["html,docx"]),
        ("report --format x", ["xlsx"]),
        ("example sim", ["simulated_cod", "simulated_herring"]),
        ("nothing --x", []),
    ],
)
def test_words_are_completed(line, offered):
    assert [item.value for item in completions(line)] == offered


@pytest.mark.parametrize(
    ("line", "kind"),
    [("stf in", "file"), ("xsa --tuning ", "file"), ("stf --settings ", "file"), ("stf --out ", "dir")],
)
def test_paths_are_left_to_the_shell(line, kind):
    assert [item.type for item in completions(line)] == [kind]


# Outside an interactive zsh, the functions of its completion system are stood in for.
SHELLS = {
    "bash": "{}; COMP_WORDS=(icestools stf --basis r); COMP_CWORD=3; _icestools_completion icestools; echo $COMPREPLY",
    "zsh": "compdef() {{ :; }}; compadd() {{ echo ${{(P)@[-1]}}; }}; {}; words=(icestools stf --basis r); CURRENT=4; "
    "_icestools_completion",
    "fish": "{}; complete -C 'icestools stf --basis r'",
}


@pytest.mark.parametrize("shell", SHELLS)
def test_the_line_of_the_tutorial_sets_up_completion(shell, tmp_path):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    if os.name == "nt" or not (shutil.which(shell) and shutil.which("icestools", path=path)):
        pytest.skip(f"needs {shell} and the installed program")
    row = next(
        line for line in read(ROOT / "docs" / "guides" / "tutorial.md").splitlines() if f"{shell}_source" in line
    )
    script = SHELLS[shell].format(row.split("`")[-2].replace("\\|", "|"))
    environment = os.environ | {"PATH": path, "HOME": str(tmp_path)}
    done = subprocess.run([shell, "-c", script], env=environment, capture_output=True, text=True, check=False)
    if "not supported for Bash" in done.stderr:
        pytest.skip("needs bash 4.4")
    assert done.stdout.split() == ["range"], done.stderr
