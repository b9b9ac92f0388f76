"""The everyday commands against `python -c "import numpy"`, as rows for docs/performance.md.

python tests/benchmarks/startup.py [COMMAND ...] [--repeats N]
"""

import subprocess
import sys
from functools import partial

from timing import NUMPY, ROOT, chosen, icestools, once, side_by_side

DATA = ROOT / "standard_datasets"
SAM_FIT = ROOT / "tests" / "data" / "sam"
SIMULATED = ("stf", "fit.RData", "--simulations", 10_000, "--blim", 1_500_000)
SIX_SCENARIOS = (
    *("--multipliers", "0,1", "--no-advice-tables", "--interim", "catch=400000"),
    *(f"--option={target}" for target in ("fbar=0.2", "catch_exact=450000", "landings=450000", "ssb_next=2100000")),
)
ADVICE = ("--fmsy", 0.2, "--btrigger", 2_500_000, "--tac", 400_000)
UPLOAD = ("--stock-code", "cod.27.0", "--category", 1, "--contact", "assessor@example.org")


def job(dataset, *words, after=None):
    """A run in a copy of the data set. The command `after` goes first, untimed, into the folder `earlier`."""

    def prepare(folder):
        subprocess.run(icestools(after), cwd=folder, check=True, capture_output=True)
        (folder / "out").rename(folder / "earlier")

    return partial(once, icestools(*words), DATA / dataset, prepare if after else None)


JOBS = {
    "`check`, haddock": job("haddock", "check"),
    "`prepare`, haddock": job("haddock", "prepare"),
    "`xsa` with 5 peels, simulated cod": job("simulated_cod", "xsa"),
    "`ica`, simulated herring": job("simulated_herring", "ica", "--retro", 0),
    "`ica` with 5 peels, simulated herring": job("simulated_herring", "ica"),
    "`vpa`, simulated cod": job("simulated_cod", "vpa"),
    "`production` with 1,000 bootstraps and 5 peels, Namibian hake": job("namibian_hake", "production"),
    "`rct3`, recruit surveys": job("recruit_surveys", "rct3", "input.txt"),
    "`sr` with its bootstrap fits, assessed cod": job("assessed_cod", "sr"),
    "`advise`: SAM with 3 peels, the forecast, the upload file and the sheet": job("annual_advice", "advise"),
    "`stf`, haddock": job("haddock", "stf"),
    "`stf`, a SAM fit of 6 ages, 10,000 simulations: 6 scenarios": job(SAM_FIT, *SIMULATED, *SIX_SCENARIOS),
    "`stf`, the same with the default grid and the advice table": job(SAM_FIT, *SIMULATED, *ADVICE),
    "`dls`, the rfb rule": job("index_and_lengths", "dls"),
    "`sag`, an XSA run": job("simulated_cod", "sag", "earlier", *UPLOAD, after="xsa"),
    "`ypr`, haddock": job("haddock", "ypr"),
    "`eqsim` with its bootstrap fits, assessed cod": job("assessed_cod", "eqsim"),
    "`refpts`, haddock": job("haddock", "refpts"),
    "`report` of a forecast, as Word": job("haddock", "report", "earlier", "--format", "docx", after="stf"),
    "`rerun` of a forecast": job("haddock", "rerun", "earlier/stf.log", after="stf"),
    "`example`": partial(once, [sys.executable, "-m", "icestools", "example", "haddock"]),
    "`verify`": partial(once, [sys.executable, "-m", "icestools", "verify"]),
}

if __name__ == "__main__":
    command_of = {name: name.split("`")[1] for name in JOBS}
    commands, repeats = chosen(__doc__, dict.fromkeys(command_of.values()), repeats=7)
    jobs = {"import numpy": partial(once, NUMPY)} | {name: JOBS[name] for name in JOBS if command_of[name] in commands}
    # It runs every other command, so its repeats would take as long as all of theirs.
    run_once = {name: jobs.pop(name) for name in ["`verify`"] if name in jobs}
    if repeats > 1:
        side_by_side(jobs, 1)  # Fills the caches of bytecode and of the disk.
    costs = side_by_side(jobs, repeats) | side_by_side(run_once, 1)
    print('| Run | Seconds | Times `python -c "import numpy"` | MB |\n|---|---|---|---|')
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"| {name} | {cost.seconds:.2f} | {ratio:.1f} | {cost.megabytes:.0f} |")
