"""Time whole processes side by side, in one run."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NUMPY = [sys.executable, "-c", "import numpy"]


@dataclass
class Cost:
    """Medians. Memory is the peak of the largest process, where the platform tells it."""

    seconds: float
    megabytes: float


def icestools(*arguments):
    return [sys.executable, "-m", "icestools", *map(str, arguments), "--out", "out"]


def chosen(description, names, repeats):
    """The `names` that the command line asks for, and how often to run each."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("commands", nargs="*", metavar="COMMAND", help="time only these")
    parser.add_argument("--repeats", type=int, default=repeats, help="runs of each; the median is shown")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.commands if name not in names]:
        parser.error(f"expected some of {', '.join(names)}, found {', '.join(unknown)}")
    return arguments.commands or list(names), arguments.repeats


def once(command, folder=None, prepare=None, statuses=(0,)):
    """Run a command in a scratch copy of `folder`."""
    with tempfile.TemporaryDirectory() as scratch:
        if folder:
            shutil.copytree(folder, Path(scratch, "case"), copy_function=shutil.copyfile)
        place = Path(scratch, "case")
        place.mkdir(exist_ok=True)
        place.chmod(0o755)
        if prepare:
            prepare(place)
        # An installed package has its bytecode; so should a checkout that is being timed.
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=place, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        else:
            process.wait()
            megabytes = float("nan")
        seconds = time.perf_counter() - start
    if process.returncode not in statuses:
        raise SystemExit(f"{' '.join(command)} failed with status {process.returncode}")
    return Cost(seconds, megabytes)


def side_by_side(jobs, repeats):
    """Costs by name. `jobs` maps a name to a function that runs once; they take turns, so load hits all alike."""
    rounds = [{name: job() for name, job in jobs.items()} for _ in range(repeats)]
    return {
        name: Cost(*(statistics.median(getattr(r[name], field) for r in rounds) for field in ("seconds", "megabytes")))
        for name in jobs
    }
