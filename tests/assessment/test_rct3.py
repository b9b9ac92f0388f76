"""`rct3` and its way into a forecast. The R package's cases are in tests/data/rct3."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA

from icestools.assessment.rct3.calibration import Rct3Options, predict
from icestools.core.stock import Role
from icestools.formats import stock_files

LINES = (DATA / "rct3/plain/input.txt").read_text(encoding="utf-8").splitlines()
TITLE, COUNTS, ROWS, NAMES = LINES[0], LINES[1], LINES[2:-4], LINES[-4:]
PLAIN = "--power 0 --min-se 0 --no-log-plus-one"


def write(name, lines):
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")


@pytest.mark.parametrize(
    "lines",
    [
        LINES,
        [TITLE, COUNTS, *(f"'{row[:4]}'{row[4:]}" for row in ROWS), *(f"'{name}'" for name in NAMES)],
        [TITLE, COUNTS, " ".join(f'"{name}"' for name in ["Yearclass", "VPA", *NAMES]), *ROWS],
        [",".join(["year_class", "vpa", *NAMES]), *(row.replace("-11", "").replace(" ", ",") for row in ROWS[::-1])],
    ],
)
def test_every_layout_gives_the_figures_of_the_r_package(run, lines):
    write("in.txt", lines)
    value = run(f"rct3 in.txt {PLAIN}").figures.value
    assert value("recruitment", year=2018) == pytest.approx(104494.97)
    regression = [value(key, name="AUT0", year=2018) for key in ("se", "r2", "points", "log_index")]
    assert regression == pytest.approx([0.37712874, 0.73484189, 24, 4.9746626])
    weights, logs = np.array([0.19642203, 0.47564275, 0.32793523]), np.array([11.74204, 11.745374, 10.819553])
    external = math.sqrt(weights @ (logs - 11.44111) ** 2 / 2)
    assert value("external_se", year=2019) == pytest.approx(external, rel=1e-5)
    assert value("variance_ratio", year=2019) == pytest.approx((external / 0.17890557) ** 2, rel=1e-5)
    assert "RCT3 input" in run("check in.txt").stdout


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([TITLE, COUNTS, *ROWS[1:], *NAMES], "expected row"),
        ([TITLE, COUNTS, "1900 1 1 1 1 1", *ROWS, *NAMES], "expected survey names"),
        ([TITLE, COUNTS, ROWS[0] + " 7", *ROWS[1:], *NAMES], "line 3: expected 6 values"),
        ([TITLE, COUNTS, ROWS[1], *ROWS[1:], *NAMES], "line 4: expected a year class that has no other row"),
    ],
)
def test_faulty_files_are_refused(run, lines, message):
    write("in.txt", lines)
    outcome = run("rct3 in.txt")
    assert outcome.status == 1
    assert message in outcome.stderr


def test_a_short_survey_is_left_out_aloud(run):
    write("in.csv", ["year_class,vpa,a,b", "2000,100,11,", "2001,300,29,5", "2002,200,23,4", "2003,,20,9"])
    outcome = run("rct3 in.csv")
    assert "b is left out" in outcome.stderr
    assert outcome.figures.value("weight", name="a", year=2003) == 1


@given(st.integers(0, 10_000), st.floats(0.2, 5), st.floats(-5, 5))
def test_index_units_later_years_and_weightless_years_change_nothing(seed, power, shift):
    random, years = np.random.default_rng(seed), np.arange(30.0)
    y = random.normal(10, 1, 30)
    x = y[:, None] + random.normal(0, 0.4, (30, 3))
    options = Rct3Options(range=12, shrink=True, weighted_means=True)
    whole = predict(years, log_vpa=y, log_indices=x, target=25, options=options)
    part = predict(years[13:26], log_vpa=y[13:26], log_indices=power * x[13:26] + shift, target=25, options=options)
    assert (part.log_wap, part.internal_se) == pytest.approx((whole.log_wap, whole.internal_se))
    assert whole.weights.sum() == pytest.approx(1)


@pytest.fixture
def stock(haddock):
    # The example's own recruits and numbers would win over any prediction.
    settings = haddock / "icestools.toml"
    lines = settings.read_text(encoding="utf-8").splitlines()
    write(settings, [line for line in lines if not line.startswith(("recruits", "numbers"))])
    return stock_files.read_stock(haddock / "index.txt").stock


def test_a_forecast_takes_the_predictions(run, stock):
    f, m = stock.need(Role.F), stock.need(Role.M)
    last = f.years[-1]
    write("p.csv", ["year_class,age,prediction", f"{last},0,2e7", f"{last + 1},0,3e7", f"{last + 2},0,4e7"])
    survivors = 2e7 * math.exp(-f.values[-1, 0] - m.values[-1, 0])
    linked = run("stf index.txt --rct3 p.csv")
    typed = run(f"stf index.txt --recruits {last + 1}=3e7,{last + 2}=4e7 --numbers 1={survivors!r}")
    own = run(f"stf index.txt --rct3 p.csv --recruits {last + 1}=5e7,{last + 2}=6e7 --numbers 1=7e6")
    assert "RCT3" in linked.stdout
    assert f"year class {last}-{last + 2} is not used" in own.stderr
    assert "RCT3" not in own.stdout
    assert linked.figures.rows == pytest.approx(typed.figures.rows, nan_ok=True)


@pytest.mark.parametrize(
    ("row", "message"),
    [("{next},0,,3e10", "out of scale"), ("{next},0,3e7,3e7", "hindcast"), ("{next},1,,3e6", "reaches age 1 only")],
)
def test_doubtful_predictions_are_warned_of(run, stock, row, message):
    write("p.csv", ["year_class,age,vpa,prediction", row.format(next=stock.need(Role.F).years.stop)])
    assert message in run("stf index.txt --rct3 p.csv").stderr


def test_a_stock_with_an_exact_survey_gives_back_its_own_recruits(run, stock):
    n, years = stock.need(Role.N), stock.need(Role.F).years
    recruits = n.at(years, range(1))[:, 0].tolist()
    # The survey sees each year class a year later, at age 1.
    rows = [f"{effort} {effort * value / 1000!r}" for effort, value in enumerate(recruits, 1)]
    write("tun.dat", ["Survey", "101", "Trawl", f"{years[0] + 1} {years[-1] + 1}", "1 1 0 0.1", "1 1", *rows])
    write("index.txt", [*Path("index.txt").read_text(encoding="utf-8").splitlines(), "tun.dat"])
    figures = run("rct3 index.txt --fleets trawl", out="r").figures
    assert "The fleets are: 1 " in run("rct3 index.txt --fleets seine").stderr
    assert figures.array("recruitment", year=years[-3:]) == pytest.approx([math.nan, *recruits[-2:]], nan_ok=True)
    forecast = run("stf index.txt --rct3 r", out="f")
    assert "age 1-2 from the RCT3 estimate" in " ".join(forecast.stdout.split())
    assert run("rerun f").status == 0
