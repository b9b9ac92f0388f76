"""XSA and VPA: diagnostics against FLXSA, a known population, identities, and the hand-over to other commands."""

import csv
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import linregress
from support import DATA, edit, read, write

from icestools.assessment.cohorts import Catches
from icestools.assessment.vpa.terminal_f import FixedF
from icestools.assessment.vpa.untuned import count_back

YEARS, AGES = range(2001, 2021), range(1, 9)
M = np.full((len(YEARS), len(AGES)), 0.2)


def population(rng):
    """True N, F and catch, by the textbook equations. The last age is no true plus group, which XSA ignores."""
    f = np.outer(rng.uniform(0.3, 0.7, len(YEARS)), [0.2, 0.6, 1, 1, 1, 1, 1, 1])
    n = np.empty_like(f)
    n[0], n[:, 0] = 1e5 * np.exp(-0.6 * np.arange(len(AGES))), 1e5 * rng.lognormal(0, 0.5, len(YEARS))
    for t in range(1, len(YEARS)):
        n[t, 1:] = n[t - 1, :-1] * np.exp(-f - M)[t - 1, :-1]
    return n, f, n * f / (f + M) * (1 - np.exp(-f - M))


def rows(values):
    return "".join(" ".join(map(repr, row)) + "\n" for row in values.tolist())


def write_stock(catch, index):
    head = "{}\n1 {}\n2001 2020\n1 8\n{}\n"
    names = {3: ("weca", 1), 4: ("west", 1), 5: ("natmor", 0.2), 6: ("matprop", 1), 7: ("fprop", 0), 8: ("mprop", 0)}
    write("canum.txt", head.format("canum", 2, 1) + rows(catch))
    for code, (name, value) in names.items():
        write(f"{name}.txt", head.format(name, code, 3) + f"{value}\n")
    write("fleet.txt", "Tuning\n101\nSurvey\n2001 2020\n1 1 0 0\n1 7\n" + rows(np.insert(index[:, :7], 0, 1, axis=1)))
    write("index.txt", "Known\n1\ncanum.txt\n" + "".join(f"{name}.txt\n" for name, _ in names.values()) + "fleet.txt\n")


KNOWN = "xsa index.txt --fbar 3-5 --exact --rage -1 --qage 4 --tspower 0 --fse 2 --shk-ages 3 --retro 0"


def true_ages(figures, quantity):
    return np.array([[figures.value(quantity, year=year, age=age) for age in AGES[:-1]] for year in YEARS])


def test_perfect_data_give_back_the_population(run):
    n, f, catch = population(np.random.default_rng(1))
    write_stock(catch, n * 1e-3)
    found = run(KNOWN + " --no-shk-f").figures
    assert true_ages(found, "n") == pytest.approx(n[:, :-1], rel=1e-5)
    assert true_ages(found, "f") == pytest.approx(f[:, :-1], rel=1e-5)
    assert found.value("log_q", name="Survey", age=2) == pytest.approx(np.log(1e-3), abs=1e-5)


def test_noisy_data_give_it_back_on_average(run):
    rng, errors = np.random.default_rng(2), []
    for _ in range(30):
        n, _, catch = population(rng)
        write_stock(catch * rng.lognormal(0, 0.05, n.shape), n * 1e-3 * rng.lognormal(0, 0.25, n.shape))
        errors.append(np.log(true_ages(run(KNOWN).figures, "n") / n[:, :-1]))
    bias, spread = np.mean(errors, axis=0), np.std(errors, axis=0)
    assert abs(bias[-1].mean()) < 0.05
    assert (abs(bias) < 4 * spread / np.sqrt(len(errors))).all()
    assert spread[:10, 0].max() < 0.06 < spread[-1, 0] < 0.4


@given(st.integers(0, 2**32))
def test_exact_vpa_undoes_the_catch_equation(seed):
    n, f, catch = population(np.random.default_rng(seed))
    catches = Catches(years=YEARS, ages=AGES, catch=catch, m=M)
    found = count_back(catches, last_f=FixedF(f[-1, :-1], "true"), oldest_f=FixedF(f[:, -2], "true"), exact=True)
    assert found.n[:-1, :-1] == pytest.approx(n[:, :-1], rel=1e-9)
    assert found.f == pytest.approx(f, rel=1e-9)


def peer(case, name):
    with (DATA / "xsa" / case / "peer" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("case", ["cod_taper_retro", "herring_power", "plaice_gaps_plusgroup"])
def test_diagnostics_are_those_of_flxsa(case, use, run):
    use("simulated_cod" if case == "cod_taper_retro" else f"xsa/{case}")
    found = run("xsa index.txt").figures
    fleets = [line.strip() for line in read("fleet.txt").splitlines()[2:] if line[:1].isalpha()]
    names = {"fshk": "F shrinkage", "nshk": "Population shrinkage"} | {str(i): n for i, n in enumerate(fleets, 1)}
    for row in peer(case, "q.csv"):
        for quantity in ("log_q", "intercept", "slope"):
            if row[quantity]:
                ours = found.value(quantity, name=names[row["fleet"]], age=int(row["age"]))
                assert ours == pytest.approx(float(row[quantity]), rel=1e-5), row
    last_year = int(read("canum.txt").splitlines()[2].split()[1])
    cohorts = defaultdict(lambda: defaultdict(list))
    for row in peer(case, "terminal.csv"):
        estimate = (np.log(float(row["survivors"])), float(row["weight"]))
        cohorts[last_year - int(row["year_class"])][names[row["source"]]].append(estimate)
    for age, sources in cohorts.items():
        total = sum(weight for estimates in sources.values() for _, weight in estimates)
        # FLXSA lists population shrinkage for the youngest age only, though it applies it to the others too.
        total /= sum(found.value("scaled_weight", name=name, year=last_year, age=age) for name in sources)
        for name, estimates in sources.items():
            logs, weights = np.array(estimates).T
            labels = {"name": name, "year": last_year, "age": age}
            assert found.value("survivors", **labels) == pytest.approx(np.exp(np.average(logs, None, weights)), 1e-5)
            assert found.value("scaled_weight", **labels) == pytest.approx(weights.sum() / total, 1e-5)


@pytest.fixture
def cod(use):
    return use("simulated_cod")


@pytest.mark.parametrize("command", ["xsa", "vpa", "vpa --separable --ref-age 4 --terminal-f 0.4"])
def test_the_forecast_starts_from_the_survivors(command, cod, run):
    assessed = run(f"{command} --report md", out="a").figures
    forecast = run("stf a")
    assert "Warning" not in forecast.stderr
    weights = np.loadtxt("west.txt", skiprows=5)[-3:].mean(axis=0)
    survivors = [assessed.value("n", year=2021, age=age) for age in range(2, 11)]
    found = {name: forecast.figures.value(name, scenario=1, year=2021) for name in ("recruitment", "tsb")}
    assert found["tsb"] == pytest.approx(weights @ [found["recruitment"], *survivors])


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--maxit 30", 0, "did not converge in 30"),
        ("--qage 2", 0, "Trawlers"),
        ("--retro 0 --shk-n", 0, "shk_n had no effect"),
        ("--rage 7", 1, "below qage"),
        ("--tsrange 0", 2, "tsrange"),
        ("--fleets Seiners", 1, "Seiners"),
        ("--retro 40", 1, "at most 31 peels"),
        ("--retro 0 --no-shk-f --fse 2", 0, "--fse had no effect"),
        ("--retro 0 --fleets 1 --fleet-ages Trawlers=3-5", 0, "not among the fleets: Trawlers"),
        ("--last-year 2030", 1, "1985-2020"),
    ],
)
def test_doubtful_settings_are_named(flags, status, words, cod, run):
    outcome = run(f"xsa {flags}")
    assert (bool(outcome.status), words in outcome.stderr) == (bool(status), True), outcome.stderr


def test_a_window_is_the_same_as_cutting_the_fleets(cod, run):
    cut = run("xsa --retro 0 --fleet-years 1=2011-2020,2=2011-2020,3=2011-2020").figures
    assert run("xsa --retro 0 --window 10").figures.value("ssb", year=2020) == cut.value("ssb", year=2020)
    assert run("xsa --retro 0").figures.value("ssb", year=2020) != cut.value("ssb", year=2020)


def test_a_zero_catch_has_an_f_of_exactly_zero(cod, run):
    edit("canum.txt", "3039.6", "0")
    assert run("xsa").figures.value("f", year=1986, age=1) == 0


def test_surplus_columns_are_dropped_with_a_warning(cod, run):
    clean = run("xsa").figures.value("ssb", year=2020)
    west = read("west.txt").splitlines()
    write("west.txt", "\n".join(west[:5] + [f"{row} 9 9" for row in west[5:]]))
    outcome = run("xsa")
    assert outcome.figures.value("ssb", year=2020) == clean
    assert "12 values for 10 ages" in outcome.stderr


def test_the_power_model_statistics_are_those_of_a_plain_regression(run):
    rng = np.random.default_rng(3)
    n, _, catch = population(rng)
    index = n**0.8 * rng.lognormal(0, 0.2, n.shape)
    write_stock(catch, index)
    found = run(KNOWN.replace("--rage -1", "--rage 1")).figures
    line = linregress(np.log(true_ages(found, "n")[:, 0]), np.log(index[:, 0]))
    ours = {name: found.value(name, name="Survey", age=1) for name in ("slope", "r2", "t")}
    # The inverted slope is 1 / g, so its s.e. is that of g over g squared.
    t = (1 - 1 / line.slope) / (line.stderr / line.slope**2)
    assert ours == pytest.approx({"slope": 1 / line.slope, "r2": line.rvalue**2, "t": t}, rel=1e-5)


def test_standard_errors_follow_from_the_estimates_of_flxsa(cod, run):
    found = run("xsa").figures
    rows = [row for row in peer("cod_taper_retro", "terminal.csv") if row["year_class"] == "2017"]
    logs, weights = np.log([float(row["survivors"]) for row in rows]), np.array([float(row["weight"]) for row in rows])
    to_come = [sum(found.value("f", year=2017 + a, age=a) for a in range(int(row["age"] or 4), 4)) for row in rows]
    to_come = np.array(to_come) * [row["source"].isdigit() for row in rows]
    scatter = np.average((logs - np.average(logs, weights=weights)) ** 2, weights=weights)
    assert found.value("external_se", year=2020, age=3) == pytest.approx(np.sqrt(scatter / (len(rows) - 1)), rel=1e-5)
    internal = np.sqrt(weights @ np.exp(-to_come)) / weights.sum()
    assert found.value("internal_se", year=2020, age=3) == pytest.approx(internal, rel=1e-5)


def test_the_separable_plus_group_gives_back_its_catch(cod, run):
    found = run("vpa --separable --ref-age 4 --terminal-f 0.4").figures
    n, f = (found.value(name, year=2020, age=10) for name in ("n", "f"))
    caught = np.loadtxt("canum.txt", skiprows=5)[-1, -1]
    assert n * f / (f + 0.2) * (1 - np.exp(-f - 0.2)) == pytest.approx(caught)
