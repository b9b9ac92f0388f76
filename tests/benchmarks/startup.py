"""The everyday commands against `python -c "import numpy"`. Run: python tests/benchmarks/startup.py"""

from functools import partial

from timing import NUMPY, ROOT, icestools, once, side_by_side

HADDOCK = ROOT / "standard_datasets" / "haddock"
HERRING = ROOT / "standard_datasets" / "simulated_herring"
SAM_FIT = ROOT / "tests" / "data" / "sam"
SIMULATED = ("stf", "fit.RData", "--simulations", 10_000, "--blim", 1_500_000)
SIX_SCENARIOS = (
    *("--multipliers", "0,1", "--no-advice-tables", "--interim", "catch=400000"),
    *(f"--option={target}" for target in ("fbar=0.2", "catch_exact=450000", "landings=450000", "ssb_next=2100000")),
)
ADVICE = ("--fmsy", 0.2, "--btrigger", 2_500_000, "--tac", 400_000)
JOBS = {
    "import numpy": partial(once, NUMPY),
    "check, haddock": partial(once, icestools("check"), HADDOCK),
    "stf, haddock": partial(once, icestools("stf"), HADDOCK),
    "stf, SAM fit, 6 scenarios": partial(once, icestools(*SIMULATED, *SIX_SCENARIOS), SAM_FIT),
    "stf, SAM fit, grid and advice": partial(once, icestools(*SIMULATED, *ADVICE), SAM_FIT),
    "ypr, haddock": partial(once, icestools("ypr"), HADDOCK),
    "xsa with 5 peels, simulated cod": partial(once, icestools("xsa"), ROOT / "standard_datasets" / "simulated_cod"),
    "ica, simulated herring": partial(once, icestools("ica", "--retro", 0), HERRING),
    "ica with 5 peels": partial(once, icestools("ica"), HERRING),
    "dls, rfb": partial(once, icestools("dls"), ROOT / "standard_datasets" / "index_and_lengths"),
    "production, 1000 bootstraps": partial(once, icestools("production"), ROOT / "standard_datasets/namibian_hake"),
    "eqsim, assessed cod": partial(once, icestools("eqsim"), ROOT / "standard_datasets/assessed_cod"),
    "refpts, haddock": partial(once, icestools("refpts"), HADDOCK),
}

if __name__ == "__main__":
    side_by_side(JOBS, 1)
    costs = side_by_side(JOBS, 7)
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"{name:32} {cost.seconds:6.3f} s {ratio:6.2f} x {cost.megabytes:6.0f} MB")
