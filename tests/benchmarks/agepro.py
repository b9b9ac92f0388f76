"""Time `icestools mtp` beside an AGEPRO 4.25 that you have built, as whole processes.

    python tests/benchmarks/agepro.py PATH/TO/agepro FILE.inp [FILE.inp ...]

Each file runs in a scratch copy of its folder: with no auxiliary files, with all trajectory files, and
(icestools only) with ten times the simulations.
"""

import argparse
import re
from functools import partial
from pathlib import Path

from timing import icestools, once, side_by_side

# On Linux AGEPRO aborts while cleaning up, after its output is complete.
PEER_STATUSES = (0, -6, 134)


def prepare(name, options, folder):
    """Give both programs the same file, with the LF line ends and plain file names that AGEPRO needs on Linux."""
    beside = {path.name.lower(): path.name for path in folder.iterdir()}
    lines = (folder / name).read_text(encoding="latin-1").split("\n")
    lines = [beside.get(re.split(r"[/\\]", line.strip())[-1].lower(), line) for line in lines]
    text = re.sub(r".*OPTIONS.*\n.*\n?", "", "\n".join(lines)).strip()
    (folder / name).write_text(f"{text}\n[OPTIONS]\n{options}\n", encoding="latin-1", newline="\n")


def realisations(path):
    """Not read with icestools: a child's peak memory starts from this process's, which must stay small."""
    text = path.read_text(encoding="latin-1")
    general, bootstrap = (re.search(rf"{keyword}.*\n(.*)", text)[1].split() for keyword in ("GENERAL", "BOOTSTRAP"))
    return int(general[4]) * int(bootstrap[0])


def jobs_for(peer, path, arguments):
    def job(command, options, statuses=(0,)):
        return partial(once, command, path.parent, partial(prepare, path.name, options), statuses)

    ours = icestools("mtp", path.name, *(["--workers", arguments.workers] if arguments.workers else []))
    jobs = {}
    for name, options in (("no files", "2 0 0"), ("all files", f"1 {int(arguments.process_errors)} 0")):
        jobs[name, "AGEPRO"] = job([str(peer), path.name], options, PEER_STATUSES)
        jobs[name, "icestools"] = job(ours, options)
    return jobs | {("10x", "icestools"): job([*ours, "--simulations", str(10 * realisations(path))], "2 0 0")}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", type=Path, help="the AGEPRO program")
    parser.add_argument("inputs", type=Path, nargs="+", help="AGEPRO input files")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median is shown")
    parser.add_argument("--workers", type=int, help="for icestools")
    parser.add_argument("--process-errors", action="store_true", help="let 'all files' include the .xxx files")
    arguments = parser.parse_args()
    print("| Input | Run | AGEPRO s | AGEPRO MB | icestools s | icestools MB | Ratio |\n" + "|---" * 7 + "|")
    for path in (path.resolve() for path in arguments.inputs):
        costs = side_by_side(jobs_for(arguments.peer.resolve(), path, arguments), arguments.repeats)
        for name in ("no files", "all files", "10x"):
            ours, peer = costs[name, "icestools"], costs.get((name, "AGEPRO"))
            if peer:
                theirs, ratio = (
                    f"{peer.seconds:.2f} | {peer.megabytes:.0f}",
                    f"{peer.seconds / ours.seconds:.1f}x as fast",
                )
            else:
                theirs, ratio = " | ", f"{ours.seconds / costs['no files', 'icestools'].seconds:.1f}x the time"
            cells = (
                f"{path.parent.name}/{path.name}",
                name,
                theirs,
                f"{ours.seconds:.2f} | {ours.megabytes:.0f}",
                ratio,
            )
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
