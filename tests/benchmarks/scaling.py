"""Time and memory at the usual size and at ten times it. Run: python tests/benchmarks/scaling.py"""

from functools import partial

import numpy as np
from timing import ROOT, icestools, once, side_by_side

HADDOCK = ROOT / "standard_datasets" / "haddock"
# Years and ages.
USUAL, TENFOLD = (40, 10), (160, 25)
SIMULATIONS = {"mtp": 10_000, "hcr": 10_000, "eqsim": 1000}


def write_stock(year_count, age_count, folder):
    """An invented Lowestoft file set, with catches, a survey, and the true N and F."""
    random, ages, shape = np.random.default_rng(1), np.arange(1, age_count + 1), (year_count, age_count)
    f = random.uniform(2.5, 3.5, (year_count, 1)) / age_count / (1 + np.exp(2.5 - ages))
    z, n = f + 0.2, np.empty(shape)
    n[:, 0] = random.lognormal(12, 0.4, year_count)
    n[0, 1:] = n[0, 0] * np.exp(-np.cumsum(z[0, :-1]))
    for year in range(1, year_count):
        left = n[year - 1] * np.exp(-z[year - 1])
        n[year, 1:] = left[:-1]
        n[year, -1] += left[-1]
    caught, weight = n * f / z * (1 - np.exp(-z)), 8 * (1 - np.exp(-0.3 * ages)) ** 3
    maturity = 1 / (1 + np.exp(6 - 2 * ages))
    tables = {2: caught, 3: weight, 4: weight, 5: 0.2, 6: maturity, 7: 0, 8: 0, 12: f, 13: n}
    years = f"{2021 - year_count} 2020"
    for kind, values in tables.items():
        header = f"Invented\n1 {kind}\n{years}\n1 {age_count}\n1"
        np.savetxt(folder / f"{kind}.txt", np.broadcast_to(values, shape), "%.6g", header=header, comments="")
    survey = np.column_stack([np.ones(year_count), (n * random.lognormal(-7, 0.2, shape))[:, :-1]])
    header = f"Invented\n101\nSurvey\n{years}\n1 1 0 0.1\n1 {age_count - 1}"
    np.savetxt(folder / "fleet.txt", survey, "%.6g", header=header, comments="")
    for index, names in (("index", tables), ("catches", [*range(2, 9), "fleet"])):
        (folder / f"{index}.txt").write_text("Invented\n1\n" + "".join(f"{name}.txt\n" for name in names))
    (folder / "icestools.toml").write_text("[stock]\nfbar = [3, 6]\n")


def jobs(command):
    if command in SIMULATIONS:
        words = (command, "--seed", 1, "--workers", 1, "--simulations")
        return [partial(once, icestools(*words, SIMULATIONS[command] * times), HADDOCK) for times in (1, 10)]
    line = icestools(command, "catches.txt" if command == "xsa" else "index.txt")
    return [partial(once, line, prepare=partial(write_stock, *size)) for size in (USUAL, TENFOLD)]


if __name__ == "__main__":
    print(f"{'':6}{'usual':>18}{'ten times':>20}{'time':>9}{'memory':>9}")
    for command in ("check", "xsa", "stf", "ypr", *SIMULATIONS):
        repeats = 1 if command == "eqsim" else 3  # Its large run is half of the whole time.
        usual, large = side_by_side(dict(enumerate(jobs(command))), repeats).values()
        costs = "".join(f"{cost.seconds:8.2f} s{cost.megabytes:6.0f} MB" for cost in (usual, large))
        print(f"{command:6}{costs}{large.seconds / usual.seconds:7.1f} x{large.megabytes / usual.megabytes:7.1f} x")
