"""Time a refit of SAM in the loop of `hcr`. It should take at most twice as long as `python -c "import numpy"`.

    python tests/benchmarks/sam_in_loop.py [FOLDER ...]

Each FOLDER is a SAM folder with its model.cfg; by default the standard data set. The processor time of the whole
evaluation is shared out over the refits, so it includes the first fit, the sampling and the forecasts.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
import warnings
from pathlib import Path

from timing import ROOT

YEARS = 20
# The first year's fit is to the real data, and the last year's advice is never fished.
REFITS_A_SIMULATION = YEARS - 2


def seconds_to_import_numpy():
    """Processor time, like that of the refits, so that other work on the machine does not count."""
    code = "import numpy, time; print(time.process_time())"
    return float(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="*", default=[ROOT / "standard_datasets" / "sam_roundfish"])
    parser.add_argument("--simulations", type=int, default=10)
    parser.add_argument("--target-f", type=float, default=0.3)
    arguments = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command does, before NumPy is imported.
    numpy_seconds = statistics.median(seconds_to_import_numpy() for _ in range(7))
    import icestools

    warnings.simplefilter("ignore")
    print("| Stock | Seconds a refit | Times `import numpy` | Failed fits |\n" + "|---" * 4 + "|")
    for folder in arguments.folders:
        fit = icestools.sam(folder, workers=1)
        start = time.process_time()
        result = icestools.hcr(
            fit,
            assessment="sam",
            target_f=arguments.target_f,
            trigger=fit.summary["ssb"].median(),
            years=YEARS,
            simulations=arguments.simulations,
            seed=1,
            workers=1,
        )
        seconds = (time.process_time() - start) / (arguments.simulations * REFITS_A_SIMULATION)
        failed = result.figures.value("failed_fits", statistic="count")
        print(f"| {folder.name} | {seconds:.3f} | {seconds / numpy_seconds:.2f} | {failed:.0f} |", flush=True)


if __name__ == "__main__":
    main()
