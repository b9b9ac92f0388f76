"""Worker processes."""

import os
import time

import numpy as np
import pytest

from icestools.errors import InputError
from icestools.parallel.processes import Processes
from icestools.simulation import background


def shared_work(tmp_path, in_helper):
    """A task that waits, in this process, until a helper has taken an item."""
    parent, sign = os.getpid(), tmp_path / "helper was here"

    def task(item):
        if os.getpid() != parent:
            sign.touch()
            return in_helper(item)
        for _ in range(3000):
            if sign.exists():
                break
            time.sleep(0.01)
        return item * item, parent

    return task


def test_results_come_in_order_from_several_processes(tmp_path):
    told = []
    with Processes(2, lambda *progress: told.append(progress)) as runner:
        squares, ids = zip(
            *runner.map(shared_work(tmp_path, lambda i: (i * i, os.getpid())), range(30), "x"), strict=True
        )
    assert (list(squares), len(set(ids)), told[-1]) == ([i * i for i in range(30)], 2, ("x", 30, 30))


@pytest.mark.parametrize("trouble", [lambda item: os._exit(9), lambda item: 1 / 0])
def test_the_work_of_a_failed_helper_is_done_here(tmp_path, trouble):
    with Processes(2) as runner:
        assert [square for square, _ in runner.map(shared_work(tmp_path, trouble), range(30), "")] == [
            i * i for i in range(30)
        ]
    assert (tmp_path / "helper was here").exists()


def test_an_error_in_a_block_reaches_the_caller():
    def task(item):
        if item == 20:
            raise InputError("no")

    with Processes(2) as runner, pytest.raises(InputError):
        list(runner.map(task, range(30), ""))


def test_a_background_step_gives_its_value_or_its_error_under_the_callers_settings():
    assert background.begin(lambda: np.float64(2) ** 10)() == 1024
    with np.errstate(over="raise"):
        outcome = background.begin(lambda: np.float64(2) ** 2000)
    with pytest.raises(FloatingPointError):
        outcome()
