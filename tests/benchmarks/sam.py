"""Time `icestools sam` with a retrospective as a whole process, and a fit by itself against the number of years.

    python tests/benchmarks/sam.py FOLDER [--peer "Rscript /path/to/script.R"]

FOLDER is a SAM folder with its model.cfg. The peer is any command that does the same work in a copy of that folder.
"""

import argparse
import os
import shlex
import sys
import time
from functools import partial
from pathlib import Path

from timing import NUMPY, icestools, once, side_by_side

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

YEAR_COUNTS = (30, 60, 120, 240)
STOCKS = 3


def whole_processes(folder, peer, repeats):
    commands = {
        "import numpy": NUMPY,
        "sam": icestools("sam", "."),
        "sam --retro 5": icestools("sam", ".", "--retro", 5),
        "sam --retro 5 --leave-out --residuals": icestools("sam", ".", "--retro", 5, "--leave-out", "--residuals"),
    }
    if peer:
        commands["peer"] = shlex.split(peer, posix=os.name != "nt")
    costs = side_by_side({name: partial(once, command, folder) for name, command in commands.items()}, repeats)
    print("| Run | Seconds | Times `import numpy` | MB |\n" + "|---" * 4 + "|")
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"| {name} | {cost.seconds:.2f} | {ratio:.1f} | {cost.megabytes:.0f} |", flush=True)


def seconds_of_a_fit(year_count, *, with_fields):
    """Processor time with standard errors: the median over a few simulated stocks."""
    # Imported this late, since a child process inherits the peak memory of this one.
    from sam_stocks import simulated

    from icestools.assessment.sam.whole_fitting import fit_whole

    seconds = []
    for seed in range(STOCKS):
        # Over centuries, the usual steps would take F to where no fish is left.
        truth, model = simulated(seed, year_count, with_fields=with_fields, logSdLogFsta_0=-2.8)
        start = time.process_time()
        fit_whole(truth.data, model)
        seconds.append(time.process_time() - start)
    return sorted(seconds)[STOCKS // 2]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="a SAM folder")
    parser.add_argument("--peer", help="a command to time beside it")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median is shown")
    arguments = parser.parse_args()
    whole_processes(arguments.folder.resolve(), arguments.peer, arguments.repeats)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command does.
    print("\n| Years | Fit, s | With modelled weights and maturity, s |\n" + "|---" * 3 + "|")
    for count in YEAR_COUNTS:
        plain, modelled = (seconds_of_a_fit(count, with_fields=with_fields) for with_fields in (False, True))
        print(f"| {count} | {plain:.2f} | {modelled:.2f} |", flush=True)


if __name__ == "__main__":
    main()
