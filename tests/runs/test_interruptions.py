"""A full disk, Ctrl-C, SIGTERM, a closed pipe or a second run: nothing is lost or half written."""

import errno
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import read

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


def start(command, before="", stdout=subprocess.DEVNULL):
    """The program in a process group of its own, after the statements in `before`."""
    # A background job inherits an ignored SIGINT.
    code = f"import signal; signal.signal(2, signal.default_int_handler)\n{before}\nimport icestools.cli.start as m"
    words = [sys.executable, "-c", f"{code}\nm.program()", *command.split()]
    # Under a limit on file size, it or its helpers would leave cut-off bytecode that breaks every later import.
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.Popen(words, env=env, stdout=stdout, stderr=subprocess.PIPE, text=True, start_new_session=True)


def finish(process):
    try:
        errors = process.communicate(timeout=60)[1]
    finally:
        process.kill()
    assert "Traceback" not in errors
    return process.returncode, errors


def contents():
    return {path: path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}


def assert_whole(folder):
    (log,) = Path(folder).glob("*.log")
    outputs = tomllib.loads(read(log))["outputs"]
    assert outputs == {name: hashlib.sha256(Path(name).read_bytes()).hexdigest() for name in outputs}
    assert not list(Path().rglob(".icestools-*"))


@posix
@pytest.mark.parametrize("command", ["stf --out a --force", "eqsim --simulations 20 --series --out new/b"])
def test_a_full_disk(haddock, run, command):
    run("stf", out="a")
    before = contents()
    status, errors = finish(start(command, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))"))
    assert (status, "cannot be written" in errors) == (1, True)
    assert contents() == before


@posix
def test_a_disk_that_fills_under_the_trajectories(use, run):
    use("prost_rule")
    before = contents()
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))"
    status, errors = finish(start("hcr stock.dat -i 3000 --out a", limit))
    assert (status, "cannot be written" in errors, contents()) == (1, True, before)


def test_an_unwritable_folder_shows_before_the_work(run, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "mkdir", refuse)
    assert "cannot be written (Permission denied)" in run("stf absent.txt").stderr


def test_old_files_outlive_a_failure_to_put_them_back(haddock, run, monkeypatch):
    run("stf", out="a")
    before, real, calls = set(contents().values()), Path.replace, []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) >= 4:
            raise OSError(errno.EIO, "Input/output error")
        return real(*arguments)

    monkeypatch.setattr(Path, "replace", failing)
    assert "move them back" in run("stf --force", out="a").stderr
    assert before <= set(contents().values())


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", -15)])
@pytest.mark.parametrize(
    ("command", "module", "method", "call"),
    [
        ("hcr --simulations 200000 --workers 2", "parallel.backlog", "Backlog.next_result", 8),
        ("stf", "runs.moving", "Path.replace", 4),
    ],
)
def test_a_signal_leaves_no_file_and_no_worker(haddock, run, command, module, method, call, name, status):
    run("stf", out="a")
    before = contents()
    pause = f"""
import itertools, time, icestools.{module} as module, icestools.runs.saved_blocks as saved_blocks
saved_blocks.JUDGING_SECONDS = 1e9  # A short run, however busy the machine is.
def pausing(*arguments, real=module.{method}, calls=itertools.count(1)):
    if next(calls) == {call}:
        print("now", flush=True)
        for _ in range(600):
            time.sleep(0.05)
    return real(*arguments)
module.{method} = pausing"""
    process = start(f"{command} --out a --force", pause, subprocess.PIPE)
    assert process.stdout.readline() == "now\n"
    process.send_signal(getattr(signal, name))
    found, errors = finish(process)
    assert (found, "Stopped. Nothing was written." in errors) == (status, True)
    assert contents() == before
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.fixture
def ctrl_c_at(monkeypatch):
    """Press Ctrl-C just before and after each call of a function on a path that matches."""

    def arrange(owner, name, pattern):
        real = getattr(owner, name)

        def pressing(path, *arguments, **keywords):
            if not path.match(pattern):
                return real(path, *arguments, **keywords)
            signal.raise_signal(signal.SIGINT)
            real(path, *arguments, **keywords)
            return signal.raise_signal(signal.SIGINT)

        monkeypatch.setattr(owner, name, pressing)

    original = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield arrange
    signal.signal(signal.SIGINT, original)


@pytest.mark.parametrize(
    ("owner", "name", "pattern", "is_saved"),
    [
        (Path, "mkdir", ".icestools-lock", False),
        (Path, "rmdir", ".icestools-lock", True),
        (shutil, "rmtree", ".icestools-partial-*", True),
    ],
)
def test_ctrl_c_leaves_no_lock_and_no_partial_folder(haddock, run, ctrl_c_at, owner, name, pattern, is_saved):
    run("stf", out="a")
    before = contents()
    ctrl_c_at(owner, name, pattern)
    outcome = run("stf --force", out="a")
    assert (outcome.status, "is saved" in outcome.stderr, contents() != before) == (130, is_saved, is_saved)
    assert_whole("a")


def test_a_second_ctrl_c_does_not_stop_the_old_files_going_back(haddock, run, ctrl_c_at):
    run("stf", out="a")
    before = contents()
    ctrl_c_at(Path, "replace", "a/run.json")
    ctrl_c_at(Path, "replace", ".icestools-replaced/*")
    assert "Nothing was written" in run("stf --force", out="a").stderr
    assert contents() == before


@posix
def test_sigterm_in_a_script_leaves_no_partial_folder(haddock, run):
    before = contents()
    script = "import icestools, signal; icestools.hcr(rule=lambda stock: signal.raise_signal(15), out='a')"
    assert finish(start("", script))[0] == -15
    assert contents() == before


def test_a_callers_signal_handlers_stay_as_they_were(haddock, run):
    for handler in (signal.SIG_DFL, signal.SIG_IGN):
        original = signal.signal(signal.SIGTERM, handler)
        run("stf")
        assert signal.signal(signal.SIGTERM, original) == handler


@posix
def test_a_closed_pipe_loses_no_file(haddock, run):
    reading, writing = os.pipe()
    os.close(reading)
    process = start("stf --out a", stdout=writing)
    os.close(writing)
    finish(process)
    assert_whole("a")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_tables_printed_to_a_full_disk_lose_no_file(haddock, run):
    with Path("/dev/full").open("wb") as full:
        status, errors = finish(start("stf --out a", stdout=full))
    assert (status, "the run is saved" in errors, "Traceback" in errors) == (1, True, False)
    assert_whole("a")


@pytest.mark.parametrize(("flag", "statuses"), [("", [0, 1]), ("--force", [0, 0])])
def test_two_runs_into_one_folder(haddock, run, flag, statuses):
    meet = """
import glob, os, time
from icestools.runs.output import Output
def together(*arguments, real=Output.publish):
    open(f"ready{os.getpid()}", "w").close()
    deadline = time.monotonic() + 30
    while len(glob.glob("ready*")) < 2 and time.monotonic() < deadline:
        time.sleep(0.001)
    real(*arguments)
Output.publish = together"""
    processes = [start(f"stf --years {years} --out a {flag}", meet) for years in (3, 4)]
    assert sorted(finish(process)[0] for process in processes) == statuses
    assert_whole("a")


@pytest.mark.parametrize("module", ["start", "main"])
def test_the_scripts_of_older_installations(module):
    code = f"import sys; from icestools.cli.{module} import program; sys.exit(program())"
    done = subprocess.run([sys.executable, "-c", code, "--version"], capture_output=True, text=True, check=True)
    assert done.stdout.startswith("icestools, version")
