"""`--scheduler`, against a real scheduler and worker processes on loopback."""

import importlib
import os
import socket
import subprocess
import sys
import threading
import time
from functools import partial

import distributed
import numpy as np
import psutil
import pytest
from support import edit, write

import icestools
from icestools.errors import InputError, collecting_warnings
from icestools.parallel import cluster, cluster_task, processes

pytestmark = pytest.mark.filterwarnings("ignore::icestools.IcesWarning")

# A node ends when its standard input closes, so none outlives the tests.
NODE = """
import asyncio, sys
import distributed

async def main(address=None):
    local = dict(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    if address:
        node = await distributed.Worker(address, nthreads=1, memory_limit=0, local_directory=".", **local)
    else:
        sys.modules["icestools"] = None  # The scheduler must do without.
        node = await distributed.Scheduler(**local)
    print(node.address, flush=True)
    await asyncio.to_thread(sys.stdin.read)

asyncio.run(main(*sys.argv[1:]))
"""


class Nodes:
    def __init__(self, folder):
        self.folder, self.processes, self.workers = folder, [], []

    def start(self, *arguments):
        # A worker that was killed is given up quickly.
        env = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        command = [sys.executable, "-c", NODE, *arguments]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=env, text=True, **pipes))
        return self.processes[-1]

    def with_workers(self, count):
        """Replace whatever an earlier test has killed."""
        if not self.processes or self.scheduler.poll() is not None:
            self.scheduler = self.start()
            self.address = self.scheduler.stdout.readline().strip()
            assert self.address.startswith("tcp://127.0.0.1:")
        new = [self.start(self.address) for _ in range(count - len(self.workers))]
        assert all(worker.stdout.readline() for worker in new)
        self.workers += new
        return self

    def kill_worker(self):
        worker = self.workers.pop(0)
        worker.kill()
        worker.wait()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        for process in self.processes:
            process.kill()
            process.communicate()


@pytest.fixture(scope="module")
def shared_nodes(tmp_path_factory):
    with Nodes(tmp_path_factory.mktemp("nodes")) as nodes:
        yield nodes


@pytest.fixture
def nodes(shared_nodes):
    return shared_nodes.with_workers(2)


@pytest.fixture
def client(nodes):
    with distributed.Client(nodes.address, set_as_default=False) as client:
        yield client


@pytest.fixture
def after_first_block(monkeypatch):
    """Call something once, from the progress report, while other blocks are under way."""
    real = cluster.connected

    def arrange(action):
        waiting = [action]

        def progress(stage, done, total):
            if waiting and 0 < done < total:
                waiting.pop()()

        monkeypatch.setattr(cluster, "connected", lambda address, _=None: real(address, progress))
        return waiting

    return arrange


def test_every_listener_is_on_loopback(nodes):
    for process in (nodes.scheduler, *nodes.workers):
        links = psutil.Process(process.pid).net_connections()
        assert {link.laddr.ip for link in links if link.status == psutil.CONN_LISTEN} <= {"127.0.0.1"}


def test_results_come_in_order_from_both_workers_with_few_in_flight(nodes, client):
    reports, packings = [], []

    class Ballast:
        def __reduce__(self):
            packings.append(1)
            return bytes, (100_000,)

    with cluster.connected(nodes.address, lambda *report: reports.append(report)) as runner:
        results = runner.map(lambda item, ballast=Ballast(): (item, os.getpid()), range(20), "Counting")  # noqa: B008
        first = next(results)
        assert client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)) <= 5
        items, processes = zip(first, *results, strict=True)
    assert items == tuple(range(20))
    assert len(set(processes) - {os.getpid()}) == 2
    assert reports == [("Counting", done, 20) for done in range(21)]
    assert len(packings) == 1


def test_failures_of_the_work_itself(nodes):
    lock = threading.Lock()

    class Absent:
        def __reduce__(self):
            return __import__, ("rules_of_my_own",)

    with cluster.connected(nodes.address) as runner:
        with pytest.raises(OverflowError):
            list(runner.map(np.exp, [1.0, 1e9, 1.0], ""))
        with pytest.raises(InputError, match="cannot be sent"):
            list(runner.map(lambda item: lock, [1], ""))
        with pytest.raises(InputError, match=r"could not load.*rules_of_my_own"):
            list(runner.map(Absent(), [1], ""))


def test_a_users_module_travels_as_it_is_here_or_is_warned_of(nodes, tmp_path, monkeypatch):
    write(tmp_path / "my_rates.py", "RATE = 1\ndef rule(item):\n    return RATE * item\n")
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("my_rates")
    try:
        with cluster.connected(nodes.address) as runner, collecting_warnings(warnings := []):
            module.RATE = 4
            assert (list(runner.map(module.rule, [1, 2], "")), warnings) == ([4, 8], [])
            module.RATE = threading.Lock()
            with pytest.raises(InputError, match=r"could not load.*my_rates"):
                list(runner.map(module.rule, [1], ""))
        assert "import their copy" in warnings[0]
    finally:
        del sys.modules["my_rates"]


def test_workers_with_other_software(nodes, client, monkeypatch):
    with cluster.connected(nodes.address) as runner:
        with monkeypatch.context() as patch, collecting_warnings(warnings := []):
            patch.setattr(np, "__version__", "2.0.99")
            assert list(runner.map(abs, [-1, -2], "")) == [1, 2]
        assert len(warnings) == 1 and "not 2.0.99" in warnings[0]
        with monkeypatch.context() as patch, pytest.raises(InputError, match=r"expected icestools 99, found \d"):
            patch.setattr(cluster_task, "__version__", "99")
            list(runner.map(abs, [1], ""))
        client.run(lambda: sys.modules.update({"icestools.version": None}))
        try:
            with pytest.raises(InputError, match="found none that loads"):
                list(runner.map(abs, [1], ""))
        finally:
            client.run(lambda: sys.modules.pop("icestools.version"))


def test_another_python_is_named_before_any_work_is_sent(nodes, monkeypatch):
    real = distributed.Client.get_versions

    def with_an_odd_worker(client):
        versions = real(client)
        next(iter(versions["workers"].values()))["host"]["python"] = "3.99.1.final.0"
        return versions

    monkeypatch.setattr(distributed.Client, "get_versions", with_an_odd_worker)
    monkeypatch.setattr(distributed.Client, "submit", None)
    message = r"Worker tcp://.*: expected Python 3\.\d+ as here, found 3\.99\."
    with cluster.connected(nodes.address) as runner, pytest.raises(InputError, match=message):
        list(runner.map(abs, [1], ""))


def test_a_worker_with_another_python_that_was_not_seen_in_time_runs_no_bytecode(nodes, monkeypatch):
    real = cluster_task.call

    def from_another_python(*arguments):
        function, source, names = real(*arguments)
        return function, source, names | {"python_version": partial(str, "3.99.1"), "task": b"would crash"}

    monkeypatch.setattr(cluster_task, "call", from_another_python)
    with cluster.connected(nodes.address) as runner, pytest.raises(InputError, match=r"Worker tcp://.* found 3\.99\."):
        list(runner.map(abs, [1], ""))


def test_ctrl_c_cancels_the_rest_and_leaves_nothing(haddock, run, nodes, client, after_first_block):
    def interrupt():
        raise KeyboardInterrupt

    before = set(haddock.iterdir())
    after_first_block(interrupt)
    assert run(f"mtp --simulations 50000 --scheduler {nodes.address}").status == 130
    assert set(haddock.iterdir()) == before
    deadline = time.monotonic() + 10
    while client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_search_and_its_rerun(haddock, run, nodes):
    values = {"simulations": 200, "seed": 1, "rebuild_year": 2002}
    there = icestools.mtp(**values, scheduler=nodes.address, out="there")
    assert there.figures.rows == icestools.mtp(**values).figures.rows
    assert icestools.rerun("there", scheduler=nodes.address)[1]


def test_a_rule_of_ones_own_travels(haddock, run, nodes):
    values = {"simulations": 100, "seed": 1, "rule": lambda stock: 0.2 * stock.ssb}
    there = icestools.hcr(**values, scheduler=nodes.address)
    np.testing.assert_equal(there.figures.rows, icestools.hcr(**values).figures.rows)


@pytest.mark.parametrize("command", ["mtp --simulations 12600", "hcr --target-f 0.2,0.3,0.4 --simulations 2600"])
def test_a_killed_worker_changes_no_figure(haddock, run, nodes, after_first_block, command):
    command += " --seed 3"
    waiting = after_first_block(nodes.kill_worker)
    there = run(f"{command} --scheduler {nodes.address}")
    assert there.status == 0 and not waiting, there.stderr
    here = run(f"{command} --workers 1")
    np.testing.assert_equal(there.figures.rows, here.figures.rows)


def test_xsa_in_the_loop_is_the_same_on_any_workers_and_when_resumed(use, run, nodes, after_first_block, monkeypatch):
    use("simulated_cod")
    assert run("xsa --first-year 2006 --retro 0", out="fit").status == 0
    command = "hcr fit --assessment xsa --target-f 0.2,0.3,0.4 --trigger 250000 --years 2 --simulations 130 --seed 3"
    here = run(f"{command} --workers 1")
    monkeypatch.setattr(processes, "_WORTH_SECONDS", 0)
    others = [run(f"{command} --workers 2")]

    waiting = after_first_block(nodes.kill_worker)
    others.append(run(f"{command} --scheduler {nodes.address}"))
    assert not waiting

    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.3)
    after_first_block(nodes.kill_worker)
    lost = run(f"{command} --scheduler {nodes.address} --resume", out="lost")
    assert lost.status == 1 and "all workers were lost" in lost.stderr and "of 6 blocks are saved" in lost.stderr
    others.append(run(f"{command} --workers 1 --resume", out="lost"))
    assert "Resuming" in others[-1].stderr
    for other in others:
        np.testing.assert_equal(other.figures.rows, here.figures.rows)


def test_a_killed_worker_changes_no_trajectory_file(use, run, nodes, after_first_block):
    use("agepro/rec14")
    edit("case.inp", "[OPTIONS]\n1  0  0", "[OPTIONS]\n1  1  0")
    waiting = after_first_block(nodes.kill_worker)
    there = run(f"mtp case.inp --simulations 15000 --scheduler {nodes.address}")
    assert there.status == 0 and not waiting, there.stderr
    here = run("mtp case.inp --simulations 15000 --workers 1")
    names = [path.name for path in here.folder.glob("*.xx*")]
    assert len(names) > 3
    np.testing.assert_equal(there.figures.rows, here.figures.rows)
    for name in names:
        assert (there.folder / name).read_bytes() == (here.folder / name).read_bytes()


def test_losing_the_workers_and_then_the_scheduler(haddock, run, nodes, after_first_block, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.3)
    command = f"mtp --simulations 50000 --scheduler {nodes.address}"
    after_first_block(lambda: [nodes.kill_worker() for _ in range(2)])
    for expected in ("all workers were lost", "no workers came within 0.3 seconds"):
        done = run(command)
        assert done.status == 1 and expected in done.stderr
        assert not done.folder.exists()
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1.0)
    with pytest.raises(InputError, match="connection was lost"), cluster.connected(nodes.address) as runner:
        nodes.scheduler.kill()
        nodes.scheduler.wait()
        list(runner.map(abs, [1], ""))


def test_an_unreachable_scheduler_and_a_log_that_names_it(haddock, run, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
    done = run(f"mtp --scheduler {address}")
    assert done.status == 1 and "reached none in 0.3 seconds" in done.stderr
    assert not done.folder.exists()

    monkeypatch.setattr(cluster, "connected", None)
    monkeypatch.setattr(sys, "argv", ["icestools", "mtp", "--scheduler", address])
    log = run("mtp --simulations 50").folder / "mtp.log"
    assert address in log.read_text(encoding="utf-8")
    assert icestools.rerun(log)[1]
    write("mine.toml", f'[mtp]\nscheduler = "{address}"\n')
    assert "scheduler" in run("mtp --settings mine.toml").stderr


def test_wrong_uses_never_get_as_far_as_dask(haddock, run, monkeypatch):
    assert run("stf", out="forecast").status == 0
    monkeypatch.setitem(sys.modules, "distributed", None)
    flag = "--scheduler tcp://127.0.0.1:8786"
    for address in ("''", "127.0.0.1", "tcp://:8786", "http://127.0.0.1:8786", "127.0.0.1:99999", "127.0.0.1:x"):
        done = run(f"mtp --scheduler {address}")
        assert done.status == 2 and "expected an address" in done.stderr
    for command in ("mtp --workers 2", "stf", "rerun forecast"):
        assert run(f"{command} {flag}").status == 2
    done = run(f"mtp {flag}")
    assert done.status == 1 and "extra `cluster`" in done.stderr


def test_dask_is_not_imported_without_the_flag(haddock):
    code = "import sys, icestools; icestools.mtp(simulations=50); assert not {'dask', 'distributed'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], cwd=haddock, check=True, capture_output=True)
