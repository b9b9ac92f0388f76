"""Time a Bormicon or Gadget deck: one run, 100 parameter sets on one core, and a fit; beside Gadget, if given.

Run: python tests/benchmarks/multispecies.py MAIN [-i SWITCHES] [--fit] [--gadget PROGRAM [--gadget-opt FILE]]
The deck's folder is copied for each run. SWITCHES and FILE are named from there.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from timing import NUMPY, icestools, once, side_by_side

from icestools.commands.multispecies.decks import Deck

SETS = 100


def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("main", type=Path)
    parser.add_argument("-i", dest="switches", help="the parameter file")
    parser.add_argument("--folder", type=Path, help="the deck's folder, if the main file is in a subfolder")
    parser.add_argument("--fit", action="store_true", help="also time -l")
    parser.add_argument("--gadget", type=Path, help="the Gadget program; it needs a Gadget deck")
    parser.add_argument("--gadget-opt", help="the optimiser file of Gadget's fit")
    parser.add_argument("--repeats", type=int, default=3)
    return parser.parse_args()


def write_sets(path, main, switches):
    """Parameter sets within a tenth of the given one, in the form that both kinds of deck read."""
    deck = Deck.at(main)
    model = deck.read_model()
    values = deck.read_parameter_sets(switches, model).values[0] if switches else model.switches.values
    sets = values * np.random.default_rng(1).uniform(0.9, 1.1, (SETS, len(values)))
    header = " ".join(["switches", *map(str, model.switches.labels)]) if deck.is_gadget else ""
    np.savetxt(path, sets, header=header, comments="")


def commands(given, main, sets):
    switches = ["-i", given.switches] if given.switches else []
    flags = {"one run": ["-s", *switches], f"{SETS} sets": ["-s", "-i", str(sets)]}
    if given.fit:
        flags["fit"] = ["-l", *switches]
    by_name = {}
    for name, words in flags.items():
        cores = ["--workers", "1"] if name == f"{SETS} sets" else []
        by_name[name] = icestools("multispecies", main, *words, *cores)
        if given.gadget:
            optimiser = ["-opt", given.gadget_opt] if name == "fit" and given.gadget_opt else []
            by_name[f"Gadget, {name}"] = [str(given.gadget.absolute()), "-main", main, *words, *optimiser]
    return by_name


if __name__ == "__main__":
    given = arguments()
    folder = (given.folder or given.main.parent).resolve()
    main = given.main.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        sets = Path(scratch, "sets.in")
        write_sets(sets, main, folder / given.switches if given.switches else None)
        by_name = commands(given, main.relative_to(folder).as_posix(), sets)
        jobs = {name: partial(once, command, folder) for name, command in by_name.items()}
        costs = side_by_side({"import numpy": partial(once, NUMPY), **jobs}, given.repeats)
    for name, cost in costs.items():
        times = cost.seconds / costs["import numpy"].seconds
        print(f"{name:18} {cost.seconds:7.2f} s {times:7.1f} x numpy {cost.megabytes:5.0f} MB")
