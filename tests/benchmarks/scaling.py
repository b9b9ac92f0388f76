"""Time and memory at the usual size and at ten times it, as rows for docs/performance.md.

python tests/benchmarks/scaling.py [COMMAND ...] [--repeats N]
"""

from functools import partial

import numpy as np
from timing import ROOT, chosen, icestools, once, side_by_side

HADDOCK = ROOT / "standard_datasets" / "haddock"
# Years and ages.
USUAL, TENFOLD = (40, 10), (160, 25)
# Years of a stock without ages.
USUAL_YEARS = 25
SIMULATIONS = {"mtp": 10_000, "hcr": 10_000, "eqsim": 1000}
COMMANDS = ("check", "xsa", "ica", "advise", "stf", "ypr", "production", "dls", *SIMULATIONS)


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


def write_advice(year_count, age_count, folder):
    """That stock, with the settings for XSA, a forecast and the upload file."""
    write_stock(year_count, age_count, folder)
    settings = (
        *("[advise]", "assessment = 'xsa'"),
        *("[stock]", "fbar = [3, 6]", "fmsy = 0.2", "btrigger = 500000", "blim = 300000"),
        *("[sag]", "stock_code = 'cod.27.0'", "category = 1", "contact = 'assessor@example.org'"),
    )
    (folder / "icestools.toml").write_text("\n".join(settings))


def write_series(year_count, folder):
    """Catches and an index of a Schaefer stock, under a harvest rate that rises and falls every 25 years."""
    random, biomass, rows = np.random.default_rng(1), 10_000.0, ["year,catch,index"]
    for step in range(year_count):
        catch = biomass * 0.18 * (1.1 - np.cos(2 * np.pi * step / USUAL_YEARS))
        rows.append(f"{2021 - year_count + step},{catch:.1f},{biomass * random.lognormal(-7, 0.1):.4f}")
        biomass += 0.5 * biomass * (1 - biomass / 10_000) - catch
    (folder / "data.csv").write_text("\n".join(rows) + "\n")


def write_lengths(year_count, folder):
    """Those series, with the catch in 50 length classes in each year, and the settings of the rfb rule."""
    write_series(year_count, folder)
    rows = [
        f"{year},{length},{1000 * np.exp(-(((length - 32) / 8) ** 2)):.3f}\n"
        for year in range(2021 - year_count, 2021)
        for length in range(10, 60)
    ]
    (folder / "lengths.csv").write_text("year,length,numbers\n" + "".join(rows))
    settings = ("[stock]", "advice = 500", "[dls]", "rule = 'rfb'", "lengths = 'lengths.csv'", "linf = 60", "k = 0.14")
    (folder / "icestools.toml").write_text("\n".join(settings))


def jobs(command):
    if command in SIMULATIONS:
        words = (command, "--seed", 1, "--workers", 1, "--simulations")
        return [partial(once, icestools(*words, SIMULATIONS[command] * times), HADDOCK) for times in (1, 10)]
    if command in ("production", "dls"):
        write = write_lengths if command == "dls" else write_series
        line = icestools(command, "data.csv")
        return [partial(once, line, prepare=partial(write, USUAL_YEARS * times)) for times in (1, 10)]
    line = icestools(command, "catches.txt" if command in ("xsa", "ica", "advise") else "index.txt")
    write = write_advice if command == "advise" else write_stock
    return [partial(once, line, prepare=partial(write, *size)) for size in (USUAL, TENFOLD)]


if __name__ == "__main__":
    commands, repeats = chosen(__doc__, COMMANDS, repeats=3)
    print("| Command | Usual, s | Ten times, s | Time | Memory |\n|---|---|---|---|---|")
    for command in commands:
        # The large run of eqsim is half of the whole time.
        usual, large = side_by_side(dict(enumerate(jobs(command))), 1 if command == "eqsim" else repeats).values()
        name = f"`{command}`" + (f", from {SIMULATIONS[command]:,}" if command in SIMULATIONS else "")
        seconds = f"{usual.seconds:.2f} | {large.seconds:.2f} | {large.seconds / usual.seconds:.1f} x"
        memory = f"{large.megabytes / usual.megabytes:.1f} x, to {large.megabytes:.0f} MB"
        print(f"| {name} | {seconds} | {memory} |", flush=True)
