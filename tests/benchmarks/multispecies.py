"""100 parameter sets of a Bormicon model on one core. Run: python tests/benchmarks/multispecies.py MAIN"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from timing import NUMPY, icestools, once, side_by_side

from icestools.formats.bormicon.main import read_model

SETS = 100

if __name__ == "__main__":
    main = Path(sys.argv[1]).absolute()
    values = read_model(main).switches.values
    with tempfile.TemporaryDirectory() as folder:
        sets = Path(folder, "sets.in")
        np.savetxt(sets, values * np.random.default_rng(1).uniform(0.9, 1.1, (SETS, len(values))))
        command = icestools("multispecies", str(main), "-s", "-i", str(sets), "--workers", "1")
        costs = side_by_side({"numpy": partial(once, NUMPY), "sets": partial(once, command)}, 3)
    each = costs["sets"].seconds / SETS
    print(f"{each:.3f} s a simulation, {each / costs['numpy'].seconds:.2f} x numpy; {costs['sets'].megabytes:.0f} MB")
