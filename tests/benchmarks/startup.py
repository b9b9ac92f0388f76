"""The everyday commands against `python -c "import numpy"`. Run: python tests/benchmarks/startup.py"""

from functools import partial

from timing import NUMPY, ROOT, icestools, once, side_by_side

HADDOCK = ROOT / "standard_datasets" / "haddock"
JOBS = {
    "import numpy": partial(once, NUMPY),
    "check, haddock": partial(once, icestools("check"), HADDOCK),
    "stf, haddock": partial(once, icestools("stf"), HADDOCK),
    "ypr, haddock": partial(once, icestools("ypr"), HADDOCK),
    "xsa with 5 peels, simulated cod": partial(once, icestools("xsa"), ROOT / "standard_datasets" / "simulated_cod"),
    "eqsim, assessed cod": partial(once, icestools("eqsim"), ROOT / "standard_datasets/assessed_cod"),
    "refpts, haddock": partial(once, icestools("refpts"), HADDOCK),
}

if __name__ == "__main__":
    side_by_side(JOBS, 1)
    costs = side_by_side(JOBS, 7)
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"{name:32} {cost.seconds:6.3f} s {ratio:6.2f} x {cost.megabytes:6.0f} MB")
