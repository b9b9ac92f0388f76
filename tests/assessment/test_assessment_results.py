"""The tables that xsa, vpa, rct3 and check give in Python, against the figures of FLXSA, FLAssess and rct3."""

import csv
from dataclasses import MISSING, fields

import pandas as pd
import pytest
from support import DATA, DATASETS, write

import icestools
from icestools.assessment.rct3.calibration import Rct3Options
from icestools.assessment.rct3.series import SeriesOptions
from icestools.assessment.vpa.separable import SeparableOptions
from icestools.assessment.vpa.untuned import VpaOptions
from icestools.assessment.xsa.options import XsaOptions
from icestools.commands.base import load

COD = DATASETS / "simulated_cod"


def expected(path, quantity):
    """The rows of one quantity that are by year and age, as a table."""
    rows = pd.read_csv(path).query("quantity == @quantity").dropna(subset=["year", "age"])
    return rows.astype({"year": int, "age": int}).pivot(index="year", columns="age", values="value")


@pytest.fixture(scope="module")
def fit():
    return icestools.xsa(COD)


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("xsa", XsaOptions),
        ("vpa", VpaOptions),
        ("vpa", SeparableOptions),
        ("rct3", Rct3Options),
        ("rct3", SeriesOptions),
    ],
)
def test_options_have_the_defaults_of_their_settings(command, options):
    settings = {setting.key: setting.default for setting in load(command).settings}
    defaults = {field.name: None if field.default is MISSING else field.default for field in fields(options)}
    assert defaults == {name: settings[name] for name in defaults}


def test_xsa_gives_the_stock(fit):
    pd.testing.assert_frame_equal(fit.f, expected(DATASETS / "expected/xsa.csv", "f"), rtol=1e-5)
    pd.testing.assert_frame_equal(fit.n.loc[:2020], expected(DATASETS / "expected/xsa.csv", "n").loc[:2020], rtol=1e-5)
    assert fit.n.loc[2021].isna().tolist() == [True] + [False] * 9
    assert list(fit.summary) == ["recruitment", "ssb", "tsb", "catch", "f"]
    assert fit.summary.loc[2020, ["recruitment", "ssb", "f"]].tolist() == pytest.approx(
        [168155.76, 590377.69, 0.40048455]
    )


def test_xsa_gives_its_retrospective(fit):
    assert fit.mohn_rho.to_dict() == pytest.approx({"recruitment": 0.095742, "ssb": 0.060968, "f": -0.065195}, rel=1e-4)
    assert fit.retrospective.index.names == ["peel", "year"]
    last_years = fit.retrospective.groupby("peel").tail(1).droplevel("peel")
    assert last_years.index.tolist() == [2019, 2018, 2017, 2016, 2015]
    assert (last_years["ssb"] / fit.summary["ssb"] - 1).mean() == pytest.approx(0.060968, rel=1e-4)


def test_xsa_gives_its_diagnostics(fit):
    with (DATA / "xsa/cod_taper_retro/peer/q.csv").open(encoding="utf-8", newline="") as file:
        first = next(csv.DictReader(file))
    assert fit.converged is True
    assert fit.catchability.index.names == ["fleet", "age"]
    assert fit.catchability.loc[("Survey Q1", int(first["age"])), "log_q"] == pytest.approx(float(first["log_q"]), 1e-5)
    assert (fit.residuals.index.names, fit.residuals.columns.name) == (["fleet", "year"], "age")
    # A catchability is the taper-weighted mean, so the weighted residuals add up to nothing.
    residuals = fit.residuals.loc["Survey Q1", 1].dropna()
    assert residuals @ fit.figures.array("taper", year=residuals.index.tolist()) == pytest.approx(0, abs=1e-9)
    assert fit.survivors.index.names == ["age", "source"]
    assert fit.survivors.loc[(3, "Weighted mean"), "survivors"] == pytest.approx(fit.n.loc[2021, 4])
    assert fit.survivors.loc[3, "scaled_weight"].drop("Weighted mean").sum() == pytest.approx(1)


def test_an_untuned_vpa_has_no_separable_model_and_no_retrospective():
    found = icestools.vpa(COD, exact=True)
    pd.testing.assert_frame_equal(found.f, expected(DATASETS / "expected/vpa.csv", "f"), rtol=1e-5)
    tables = (found.f_level, found.selection, found.residuals, found.retrospective, found.mohn_rho)
    assert [table.empty for table in tables] == [True] * 5


def test_a_separable_vpa_gives_its_model():
    found = icestools.vpa(COD, separable=True, first_year=2011, ref_age=4, terminal_f=0.4)
    f = expected(DATA / "xsa/cod_separable/expected.csv", "f")
    assert found.f_level["f_level"].to_dict() == pytest.approx(f[4].to_dict(), rel=1e-5)
    assert found.selection["selection"].to_dict() == pytest.approx((f.loc[2020, :9] / 0.4).to_dict(), rel=1e-5)
    assert (found.residuals.index.tolist(), list(found.residuals)) == (list(range(2011, 2020)), list(range(1, 9)))


def test_rct3_gives_predictions_and_estimates():
    found = icestools.rct3(DATA / "rct3/plain/input.txt", power=0, min_se=0, log_plus_one=False)
    assert (found.predictions.index.name, found.predictions.index.tolist()) == ("year_class", [2018, 2019, 2020])
    assert found.predictions.loc[2018, "recruitment"] == pytest.approx(104494.97)
    assert found.estimates.loc[(2018, "AUT0"), ["se", "points"]].tolist() == pytest.approx([0.37712874, 24])
    assert found.estimates["weight"].groupby("year_class").sum().tolist() == pytest.approx([1, 1, 1])


def test_check_lists_the_files_read():
    files = icestools.check(COD / "index.txt").files_read
    assert files.loc["canum.txt"].tolist() == ["catch numbers", "1985-2020", "1-10", 0]
    assert files.loc["index.txt", "missing"] is pd.NA


def test_check_takes_a_stock_in_memory():
    files = icestools.check(icestools.read_stock(COD / "index.txt")).files_read
    assert files["understood"].tolist() == icestools.check(COD / "index.txt").files_read["understood"].tolist()


@pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
def test_check_lists_the_fleets_of_a_stock_in_memory():
    understood = icestools.check(icestools.read_stock(DATASETS / "haddock/index.txt")).files_read["understood"]
    assert understood.str.fullmatch(r"fleet .*: total numbers").sum() == 2
    assert understood.str.fullmatch(r"fleet .*: discards weights").sum() == 1


@pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")
@pytest.mark.parametrize(
    ("heading", "slot", "understood"),
    [("", "", ["an FLR table"]), ("slot,", "m,", ["stock: flr", "natural mortality"])],
)
def test_an_flr_table_is_a_stock_only_if_it_has_slots(tmp_path, heading, slot, understood):
    write(tmp_path / "flr.csv", f"{heading}age,year,data\n{slot}1,2001,0.2\n{slot}2,2001,0.3\n")
    assert icestools.check(tmp_path / "flr.csv").files_read["understood"].tolist() == understood
