"""Time `icestools hcr` with XSA in the loop: 1000 simulations of 20 years, on the XSA run of simulated_cod.

python tests/benchmarks/xsa_loop.py
"""

import argparse
import subprocess
from functools import partial

from timing import NUMPY, ROOT, icestools, once, side_by_side

RULE = ("--fmsy", 0.3, "--btrigger", 250_000, "--blim", 180_000, "--years", 20, "--simulations", 1000, "--seed", 1)


def assess(folder):
    subprocess.run(icestools("xsa", "index.txt"), cwd=folder, check=True, capture_output=True)
    (folder / "out").rename(folder / "assessment")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median is shown")
    repeats = parser.parse_args().repeats
    jobs = {"import numpy": partial(once, NUMPY)}
    for flags in ("--assessment shortcut", "--assessment xsa", "--assessment xsa --workers 1"):
        command = icestools("hcr", "assessment", *RULE, *flags.split())
        jobs[f"hcr {flags}"] = partial(once, command, ROOT / "standard_datasets" / "simulated_cod", assess)
    costs = side_by_side(jobs, repeats)
    print("| Run | Seconds | Times `import numpy` | MB |\n" + "|---" * 4 + "|")
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"| {name} | {cost.seconds:.2f} | {ratio:.0f} | {cost.megabytes:.0f} |")


if __name__ == "__main__":
    main()
