"""Worker processes."""

import importlib
import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from icestools.errors import InputError, collecting_warnings, warn
from icestools.parallel import processes
from icestools.parallel.backlog import Backlog
from icestools.parallel.processes import Processes
from icestools.simulation.statistics import describe_each

SQUARES = [item * item for item in range(30)]


def shared_work(tmp_path, in_worker):
    """A task that squares its item. In this process it first waits until a worker has taken one."""
    parent, sign = os.getpid(), tmp_path / "a worker was here"

    def task(item):
        if os.getpid() != parent:
            sign.touch()
            in_worker()
        for _ in range(3000):
            if sign.exists():
                break
            time.sleep(0.01)
        return item * item, os.getpid()

    return task


def squares_and_processes(task, progress=None):
    with Processes(2, progress) as runner:
        squares, ids = zip(*runner.map(task, range(30), "Squaring"), strict=True)
    return list(squares), len(set(ids))


def test_results_and_warnings_come_in_order_from_several_processes(tmp_path):
    reports, warnings = [], []
    task = shared_work(tmp_path, lambda: warn("From a worker."))
    with collecting_warnings(warnings):
        assert squares_and_processes(task, lambda *report: reports.append(report)) == (SQUARES, 2)
    assert reports == [("Squaring", done, 30) for done in range(31)]
    assert warnings == ["From a worker."]


def test_a_block_may_print_and_start_programs_that_print_or_read(tmp_path):
    def noisy():
        print("x", flush=True)
        os.write(1, b"x\n")
        subprocess.run([sys.executable, "-Sc", "import sys; print('x'); sys.stdin.read()"], check=True)

    assert squares_and_processes(shared_work(tmp_path, noisy)) == (SQUARES, 2)


@pytest.mark.parametrize("change", ["in memory", "on disk"])
def test_workers_see_a_users_module_as_it_is_here(tmp_path, monkeypatch, change):
    source = "import my_rules\nPOWER = {}\ndef rule(item):\n    return item**my_rules.POWER\n"
    file = tmp_path / "my_rules.py"
    file.write_text(source.format(3 if change == "in memory" else 2), encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("my_rules")
    try:
        module.POWER = 2
        file.write_text(source.format(3.0), encoding="utf-8")
        rule, wait = module.rule, shared_work(tmp_path, lambda: None)
        assert squares_and_processes(lambda item: (rule(item), wait(item)[1])) == (SQUARES, 2)
        assert squares_and_processes(lambda item: (module.rule(item), 0))[0] == SQUARES
    finally:
        del sys.modules["my_rules"]


def test_an_installation_that_prints_as_python_starts(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', end='', flush=True)", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert squares_and_processes(shared_work(tmp_path, lambda: None)) == (SQUARES, 2)


@pytest.mark.parametrize("trouble", [lambda: os._exit(9), lambda: 1 / 0], ids=["death", "error"])
def test_the_work_of_a_failed_worker_is_done_here(tmp_path, trouble):
    assert squares_and_processes(shared_work(tmp_path, trouble)) == (SQUARES, 1)
    assert (tmp_path / "a worker was here").exists()


def test_a_worker_that_dies_half_way_through_its_answer(tmp_path):
    parent, square = os.getpid(), shared_work(tmp_path, lambda: None)

    class Fatal:
        def __reduce__(self):
            os._exit(9)

    def task(item):
        return square(item) if os.getpid() == parent else (square(item), np.ones(1_000_000), Fatal())

    assert squares_and_processes(task) == (SQUARES, 1)


def test_an_error_in_a_block_reaches_the_caller():
    def task(item):
        if item == 20:
            raise InputError("no")

    with Processes(2) as runner, pytest.raises(InputError):
        list(runner.map(task, range(30), ""))


def test_leaving_half_way_ends_the_workers_and_their_threads(tmp_path):
    threads = set(threading.enumerate())
    with Processes(2) as runner:
        results = runner.map(shared_work(tmp_path, lambda: None), range(30), "")
        next(results)
    assert set(threading.enumerate()) <= threads


def test_no_worker_starts_for_a_small_run_or_for_work_that_cannot_be_sent(monkeypatch):
    monkeypatch.setattr(processes, "WorkerProcess", lambda: pytest.fail("a worker was started"))
    lock = threading.Lock()
    with Processes(4) as runner:
        assert list(runner.map(abs, [-1, -2, -3], "")) == [1, 2, 3]
        assert list(runner.map(lambda item: lock and item * item, range(30), "")) == SQUARES


def test_a_worker_that_needs_scipy_is_not_started_for_a_second_of_work(monkeypatch):
    monkeypatch.setattr(processes, "WorkerProcess", lambda: pytest.fail("a worker was started"))
    with Processes(4, needs_scipy=True) as runner:
        assert list(runner.map(abs, [-1, -2, -3], "", seconds=0.5)) == [1, 2, 3]


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        """
import os, time
from icestools.parallel.processes import Processes
from icestools.simulation.statistics import describe_each
with open("runs.txt", "a") as file:
    file.write("ran")
def rule(item):
    open(f"pid{os.getpid()}", "w").close()
    while sum(name.startswith("pid") for name in os.listdir()) < 2:
        time.sleep(0.01)
    return item
with Processes(2) as runner:
    print(sum(runner.map(rule, range(30), "")))
""",
        encoding="utf-8",
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, check=True, timeout=60)
    assert (done.stdout.strip(), done.stderr, (tmp_path / "runs.txt").read_bytes()) == (b"435", b"", b"ran")


def test_nobody_works_further_ahead_than_the_window():
    backlog, worked = Backlog(10, window=3), []
    slow = backlog.claim()
    threading.Timer(0.2, backlog.deliver, (slow, "slow")).start()
    assert backlog.next_result(worked.append) == "slow"
    assert set(worked) <= {1, 2}


def test_statistics_are_the_same_with_the_help_of_workers():
    totals = {name: np.arange(101.0)[None] * factor for factor, name in enumerate("abcdef", 1)}
    with Processes(2) as runner:
        assert list(runner.map(abs, [-1, -2], "Starting a worker", seconds=1)) == [1, 2]
        found = describe_each(totals, [5], runner=runner)
    assert {name: found[name]["p05"].item() for name in totals} == {"a": 5, "b": 10, "c": 15, "d": 20, "e": 25, "f": 30}
