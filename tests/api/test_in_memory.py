"""Data in memory give the figures that their files give, and their logs rerun."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, read, write

import icestools

pytestmark = [pytest.mark.usefixtures("run"), pytest.mark.filterwarnings("ignore::icestools.IcesWarning")]
FEW = {"simulations": 20, "seed": 1}
SCAN = {**FEW, "years": 100, "f_scan": "0:1.2:0.3", "models": "segreg"}


def assert_same(first, second):
    pd.testing.assert_frame_equal(first.figures.to_frame(), second.figures.to_frame(), check_exact=True)


def exact_frame(name):
    """pandas may round the last digit of a number as it reads it."""
    return pd.read_csv(name, dtype=str).map(float)


def assert_reruns_alone(result):
    log = read(result.folder / f"{result.command}.log")
    assert all("<" in entry["path"] for entry in tomllib.loads(log)["input"])
    assert_same(icestools.rerun(result)[0], result)


@pytest.mark.parametrize(
    ("data", "command", "keywords"),
    [
        ("simulated_cod", "xsa", {"retro": 1}),
        ("simulated_cod", "vpa", {}),
        ("haddock", "prepare", {}),
        ("haddock", "stf", {}),
        ("haddock", "ypr", {}),
        ("haddock", "sr", {"bootstraps": 5, "seed": 1}),
        ("haddock", "mtp", FEW),
        ("haddock", "hcr", {**FEW, "years": 5}),
        ("assessed_cod", "eqsim", SCAN),
        ("assessed_cod", "refpts", {**SCAN, "stock_type": 5}),
    ],
)
def test_a_stock_is_as_its_files(use, data, command, keywords):
    use(data)
    function = getattr(icestools, command)
    result = function(icestools.read_stock("index.txt"), out="out", **keywords)
    assert_same(result, function("index.txt", **keywords))
    assert_reruns_alone(result)


def test_check_takes_stocks(haddock):
    stock = icestools.read_stock()
    total = {"name": "n.dat", "statistic": "sum"}
    assert icestools.check(stock).figures.value("value", **total) == icestools.check().figures.value("value", **total)


def test_results_chain_as_their_folders_do(use):
    use("simulated_cod")
    fit = icestools.xsa(retro=0, out="fit")
    recruits = icestools.rct3(fit, out="recruits")
    points = icestools.refpts(fit, stock_type=5, out="points", **SCAN)
    curves = icestools.sr(fit, bootstraps=5, seed=1, out="curves")
    assert_same(recruits, icestools.rct3("fit"))
    forecast = icestools.stf(fit, rct3=recruits, settings=points, out="forecast")
    assert_same(forecast, icestools.stf("fit", rct3="recruits", settings="points"))
    assert_reruns_alone(forecast)
    assert_same(icestools.mtp(fit, sr=curves, **FEW), icestools.mtp("fit", sr="curves", **FEW))
    assert_same(icestools.eqsim(fit, sr_sets=curves, **SCAN), icestools.eqsim("fit", sr_sets="curves", **SCAN))
    assert_same(icestools.ypr(icestools.read_stock(fit)), icestools.ypr("fit"))


def test_a_result_needs_no_folder(haddock):
    before = set(Path().iterdir())
    prepared = icestools.prepare()
    assert icestools.stf(prepared).advice.equals(icestools.stf().advice)
    assert set(Path().iterdir()) == before
    icestools.write_report(prepared, icestools.ypr(prepared), out="report", format="txt")
    assert "Yield per recruit" in read("report/report.txt")
    assert icestools.rerun("report", out="again")[1]


def test_a_dataframe_is_as_its_csv(haddock):
    icestools.prepare(out="prepared")
    inputs, pairs = (exact_frame(f"prepared/{name}.csv") for name in ("inputs", "stock_recruit"))
    for frame in (inputs, inputs.set_index("age"), inputs.iloc[::-1]):
        assert_same(icestools.stf(frame, settings="prepared"), icestools.stf("prepared"))
    fit = icestools.sr(pairs, bootstraps=0, out="fit")
    assert_same(fit, icestools.sr("prepared/stock_recruit.csv", bootstraps=0))
    assert_reruns_alone(fit)


def test_frames_as_the_input_and_as_settings(use):
    use("simulated_cod")
    fit = icestools.xsa(retro=0)
    expected = icestools.stf(fit).options
    frames = icestools.read_stock(fit).to_frames()
    pd.testing.assert_frame_equal(icestools.stf(frames, fbar=(3, 6)).options, expected)
    unnamed = fit.f.rename_axis(index=None, columns=None)
    pd.testing.assert_frame_equal(icestools.stf("index.txt", n=fit.n, f=unnamed).options, expected)
    pd.testing.assert_frame_equal(icestools.stf("index.txt", n=fit, f=fit).options, expected)


def test_the_ages_of_a_matrix_are_not_read_as_a_replicate(haddock):
    replicates = pd.DataFrame(np.full((2, 11), 1000.0), columns=range(11))
    projection = icestools.mtp(numbers_bootstrap=replicates, years=1, **FEW).to_frame()
    assert projection.query("quantity == 'ssb' and statistic == 'sd'")["value"].tolist() == pytest.approx([0], abs=1e-9)
    for misleading in (
        replicates.iloc[:, ::-1].rename(columns=float),
        replicates.add_prefix("age").sort_index(axis="columns"),
        replicates.iloc[:, 1:].reset_index(names="iteration"),
    ):
        with pytest.raises(icestools.InputError, match="rising order"):
            icestools.mtp(numbers_bootstrap=misleading)


def test_settings_that_are_handed_on_take_their_table_with_them(use):
    use("assessed_cod")
    sets = pd.read_csv("sr_sets.csv")
    first = icestools.refpts(sr_sets=sets, stock_type=5, out="points", **FEW, years=100, f_scan="0:1.2:0.3")
    assert_same(icestools.refpts(settings="points"), first)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: icestools.stf([1, 2]), "expected a path, a Stock"),
        (lambda: icestools.stf(icestools.ypr()), "a result that holds neither"),
        (lambda: icestools.stf(pd.DataFrame({"a": [1]})), "expected .*an index file"),
        (lambda: icestools.stf(n=pd.DataFrame(np.ones((3, 3)))), "row numbers"),
        (lambda: icestools.stf(recruits=pd.DataFrame()), "found a DataFrame"),
        (lambda: icestools.stf(recruits=pd.Series({1999: 1e6}).rename_axis("year_class")), "by year class"),
        (lambda: icestools.stf(recruits=pd.Series([1e6, 2e6], index=[1999, 1999])), "repeats"),
        (lambda: icestools.stf(settings=pd.DataFrame()), "as keywords"),
        (lambda: icestools.stf(settings=icestools.ypr()), "found one of ypr"),
        (lambda: icestools.stf(rct3=icestools.ypr()), "the result of rct3"),
        (lambda: icestools.stf(n=icestools.ypr()), "the result of an assessment"),
        (lambda: icestools.stf(data="index.txt"), "first argument"),
        (lambda: icestools.stf(out=True), "out: expected a path"),
        (lambda: icestools.mtp(workers="2"), "whole number"),
        (lambda: icestools.rerun(icestools.ypr()), "has no log"),
        (lambda: icestools.read_stock("n.dat"), "found a Lowestoft data file"),
    ],
)
def test_the_wrong_data_get_a_message(haddock, call, message):
    with pytest.raises(icestools.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: stored.update(icestools_stock=3), "Upgrade"),
        (lambda stored: stored.pop("tables"), "no entry 'tables'"),
        (lambda stored: stored["tables"]["n"]["values"].pop(), "do not fit"),
        (lambda stored: stored["tables"]["n"]["years"].reverse(), "not consecutive"),
        (lambda stored: stored["tables"]["f"]["values"][0].__setitem__(0, -1), "negative"),
        (lambda stored: stored["summary"]["columns"].pop("f"), "no entry 'f'"),
    ],
)
def test_a_damaged_stock_file_is_refused(run, damage, message):
    log = tomllib.loads(read(DATA / "stored" / "0.2.0" / "stf_stock" / "stf.log"))
    stored = json.loads(next(entry["text"] for entry in log["input"] if entry["path"].endswith("stock.json")))
    damage(stored)
    write("stock.json", json.dumps(stored))
    outcome = run("stf stock.json --fbar 2-6")
    assert (outcome.status, message in outcome.stderr) == (1, True), outcome.stderr


def test_the_pairs_of_a_fit_give_that_fit(haddock):
    fit = icestools.sr(bootstraps=0, models="ricker", remove_years=[1967])
    for pairs in (fit.pairs, fit.pairs.reset_index()):
        pd.testing.assert_frame_equal(icestools.sr(pairs, bootstraps=0, models="ricker").fits, fit.fits)
    assert icestools.sr(fit.pairs, bootstraps=0, models="ricker", remove_years=[]).pairs["used"].all()
    assert len(icestools.sr(stock_recruit=fit, bootstraps=0, models="ricker").pairs) == fit.pairs["used"].sum()


def test_a_result_is_not_taken_for_a_later_run_in_its_folder(haddock):
    first = icestools.mtp(out="out", **FEW)
    icestools.mtp(out="out", force=True, years=2, **FEW)
    with pytest.raises(icestools.InputError, match="has replaced it"):
        icestools.rerun(first)
    icestools.write_report(first, out="report", format="txt")
    assert first.run_id in read("report/report.txt")


def test_a_result_reruns_from_another_folder(haddock, monkeypatch):
    result = icestools.ypr(out="out")
    monkeypatch.chdir("out")
    assert icestools.rerun(result)[1]


def test_a_tilde_is_the_home_folder(haddock, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(haddock))
    icestools.ypr("~/index.txt", n="~/n.dat", settings="~/icestools.toml", out="~/out")
    assert (haddock / "out" / "ypr.log").is_file()


def test_an_error_says_what_its_flags_are_in_python(haddock):
    icestools.ypr(out="out")
    with pytest.raises(icestools.InputError) as raised:
        icestools.ypr(out="out")
    assert raised.value.__notes__ == ["In Python, --out is out= and --force is force=True"]


def test_one_figure_takes_known_and_single_labels(haddock):
    figures = icestools.stf().figures
    with pytest.raises(TypeError, match="Did you mean year"):
        figures.value("ssb", yaer=1999)
    with pytest.warns(icestools.IcesWarning, match="use array"):
        figures.value("ssb", year=[1999, 2000])
