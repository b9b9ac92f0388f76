"""Time `icestools hcr` beside a Prost 0.4.1 that you have built, as whole processes.

    python tests/benchmarks/prost.py PEER DECK [DECK ...]

PEER is Prost's class path (a folder or a jar), or a command in quotes that starts it. DECK is a stock.dat or
its folder. Each run has a scratch copy of the folder. Prost always writes its default files.
"""

import argparse
import os
import shlex
from functools import partial
from pathlib import Path

from timing import icestools, once, side_by_side

RUNS = {"default files": [], "--no-trajectories": ["--no-trajectories"]}


def peer_command(peer):
    path = Path(peer)
    if path.is_dir() or (path.suffix == ".jar" and path.is_file()):
        return ["java", "-cp", str(path.resolve()), "no.imr.barents.prost.Prost"]
    return [str(path.resolve())] if path.is_file() else shlex.split(peer, posix=os.name != "nt")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", help="Prost's class path, or its command")
    parser.add_argument("decks", type=Path, nargs="+", help="Prost decks")
    parser.add_argument("--simulations", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median is shown")
    parser.add_argument("--workers", type=int, help="for icestools")
    arguments = parser.parse_args()
    common = ["-i", str(arguments.simulations), "-r", "1"]
    workers = ["--workers", arguments.workers] if arguments.workers else []
    print("| Deck | Run | Prost s | Prost MB | icestools s | icestools MB | Ratio |\n" + "|---" * 7 + "|")
    for deck in (path.resolve() for path in arguments.decks):
        folder = deck if deck.is_dir() else deck.parent
        commands = {name: icestools("hcr", "stock.dat", *common, *workers, *flags) for name, flags in RUNS.items()}
        commands["Prost"] = [*peer_command(arguments.peer), *common]
        costs = side_by_side({name: partial(once, line, folder) for name, line in commands.items()}, arguments.repeats)
        for name in RUNS:
            both = " | ".join(f"{cost.seconds:.2f} | {cost.megabytes:.0f}" for cost in (costs["Prost"], costs[name]))
            ratio = costs["Prost"].seconds / costs[name].seconds
            print(f"| {folder.name} | {name} | {both} | {ratio:.2f}x as fast |", flush=True)


if __name__ == "__main__":
    main()
